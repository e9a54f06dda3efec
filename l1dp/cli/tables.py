"""The commands `schema`, `synth` and `fit`. Each imports pandas only when it runs."""

import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    import pandas as pd

    from l1dp.applications import Schema

Decorator = Callable[[Any], Any]

_INPUT = click.Path(exists=True, dir_okay=False, path_type=Path)


def _together(*decorators: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


_table_options = _together(
    click.argument("table", type=_INPUT),
    click.option(
        "--out",
        required=True,
        type=click.Path(dir_okay=False, path_type=Path),
        help="The file to write.",
    ),
    click.option("--encoding", help="The table's code page, such as cp1252, if it is not Unicode."),
    click.option("--delimiter", help="The character between fields, if it is not detected."),
    click.option(
        "--decimal",
        type=click.Choice([".", ","]),
        help="The decimal mark, where numbers like 1,234 leave it open.",
    ),
    click.option(
        "--header-line",
        type=click.IntRange(1, 10**6),
        help="The header's line, if it is not detected.",
    ),
    click.option("--quiet", is_flag=True, help="Show no progress."),
)
_privacy_options = _together(
    click.option(
        "--schema", "schema_file", required=True, type=_INPUT, help="The public domain, as YAML."
    ),
    click.option("--epsilon", required=True, type=float, help="The privacy budget ε."),
    click.option("--delta", required=True, type=float, help="δ, well below 1 / rows."),
    click.option(
        "--seed",
        type=click.IntRange(min=0),
        help="Repeat a run. A seed that others can guess voids privacy.",
    ),
)


@click.command()
@_table_options
@click.option("--force", is_flag=True, help="Replace an existing schema.")
def schema(table: Path, out: Path, force: bool, **reading: Any) -> None:
    """Draft a schema from a table. The draft is NOT private: review it."""
    from l1dp.applications.drafting import WARNING, draft_schema
    from l1dp.files import write_text

    _check_output(out, table)
    if out.exists() and not force:
        raise ValueError(f"{out} exists and may hold your edits; pass --force to replace it")
    draft = draft_schema(_read(table, None, **reading))
    write_text(out, draft)
    for line in draft.splitlines():
        if line.startswith("# Note:"):
            click.echo(line.removeprefix("# "))
    click.echo(f"Wrote {out}.\n{WARNING}")


@click.command()
@_privacy_options
@click.option(
    "--method",
    type=click.Choice(["auto", "measure", "mirror"]),
    default="auto",
    show_default=True,
    help="measure: Gaussian noise on the marginals, then a fit. mirror: Theorem 1.1's variant.",
)
@click.option(
    "--way",
    type=click.IntRange(min=1),
    default=3,
    show_default=True,
    help="The columns in each marginal.",
)
@_table_options
def synth(
    table: Path,
    schema_file: Path,
    out: Path,
    epsilon: float,
    delta: float,
    seed: int | None,
    method: str,
    way: int,
    **reading: Any,
) -> None:
    """Write a private synthetic table that keeps the marginals."""
    from l1dp.applications import Schema, synthesize, write_table
    from l1dp.applications.synthesis import workload_of
    from l1dp.privacy.accountants import Budget

    _check_output(out, table, schema_file)
    Budget(epsilon, delta)
    domain = Schema.of(schema_file)
    workload = workload_of(domain, way)
    rows = _read(table, domain, **reading)
    result = synthesize(
        rows,
        domain,
        epsilon=epsilon,
        delta=delta,
        method=method,
        queries=workload,
        seed=seed,
        progress=not reading["quiet"],
    )
    write_table(result.table, out)
    click.echo(f"Wrote {len(rows):,} rows to {out}, by method {result.method}.")
    _report(result.epsilon, delta, len(rows), seed)


@click.command()
@_privacy_options
@click.option(
    "--target",
    required=True,
    help="The column to predict: two labels (logistic) or numbers (least squares).",
)
@click.option("--groups", help="Minimise the worst loss among this column's categories.")
@click.option(
    "--radius",
    type=float,
    default=2.0,
    show_default=True,
    help="The largest ℓ₁ norm of the coefficients.",
)
@click.option(
    "--method",
    default="auto",
    show_default=True,
    help="A method of minimize, or with --groups of solve_saddle.",
)
@_table_options
def fit(
    table: Path,
    schema_file: Path,
    out: Path,
    epsilon: float,
    delta: float,
    seed: int | None,
    target: str,
    groups: str | None,
    radius: float,
    method: str,
    **reading: Any,
) -> None:
    """Train a private linear model, and write it as JSON."""
    from l1dp.applications import Schema, fit_model
    from l1dp.applications.training import Task
    from l1dp.privacy.accountants import Budget

    # Everything public is checked before the table is read.
    _check_output(out, table, schema_file)
    Budget(epsilon, delta)
    domain = Schema.of(schema_file)
    Task(domain, target, groups, radius).require_method(method)
    rows = _read(table, domain, **reading)
    model = fit_model(
        rows,
        domain,
        target=target,
        epsilon=epsilon,
        delta=delta,
        groups=groups,
        radius=radius,
        method=method,
        seed=seed,
        progress=not reading["quiet"],
    )
    model.save(out)
    kind = "logistic" if model.loss == "logistic" else "least-squares"
    click.echo(f"Wrote a {kind} model to {out}, by method {model.method}.")
    _report(model.epsilon, delta, len(rows), seed)


def _check_output(out: Path, *inputs: Path) -> None:
    if out.exists() and any(out.samefile(path) for path in inputs):
        raise ValueError(f"--out {out} is one of the inputs; choose another name")
    if out.exists() and not out.is_file():
        raise ValueError(f"--out {out} is not an ordinary file; name a file to write")
    if not (out.parent.is_dir() and os.access(out.parent, os.W_OK)):
        raise ValueError(f"--out needs a folder that exists and is writable, unlike {out.parent}")


def _read(
    path: Path, domain: "Schema | None", quiet: bool, delimiter: str | None, **options: Any
) -> "pd.DataFrame":
    from l1dp.applications import read_table

    delimiter = "\t" if delimiter in ("\\t", "tab") else delimiter
    columns = None if domain is None else domain.columns
    options["keep_blank_rows"] = columns is not None and all(c.missing for c in columns.values())
    rows = read_table(path, columns, delimiter=delimiter, progress=not quiet, **options)
    click.echo(
        f"Read {len(rows):,} rows below the header on line {rows.attrs['header_line']}.", err=True
    )
    return rows


def _report(epsilon: float, delta: float, rows: int, seed: int | None) -> None:
    click.echo(
        f"Spent (ε, δ): epsilon = {epsilon:.6g}, delta = {delta:g}, against replacing one row."
    )
    cautions = {
        "With an infinite epsilon the output is NOT private.": epsilon == math.inf,
        "delta is at least 1 / rows, which protects little; lower it.": delta * rows >= 1,
        "Anyone who can guess --seed can undo the noise; omit it for a release.": seed is not None,
    }
    for caution, applies in cautions.items():
        if applies:
            click.echo(f"Warning: {caution}", err=True)
