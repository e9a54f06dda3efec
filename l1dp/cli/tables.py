"""The commands `schema`, `synth`, `fit` and `predict`. Each imports pandas only when it runs."""

import math
import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from l1dp import old_names
from l1dp.cli.table_options import INPUT, privacy_options, seed_option, table_options
from l1dp.privacy import Budget

if TYPE_CHECKING:
    import pandas as pd

    from l1dp.applications import Schema

__getattr__ = old_names.of(__name__)


@click.command()
@table_options
@click.option("--epsilon", type=float, help="Make the draft private, with this ε.")
@click.option("--delta", type=float, help="δ for a private draft, well below 1 / rows.")
@seed_option
@click.option("--force", is_flag=True, help="Replace an existing schema.")
def schema(table: Path, out: Path, force: bool, **options: Any) -> None:
    """Draft a schema from a table. Without --epsilon and --delta it is NOT private: review it."""
    from l1dp.applications.schema.drafting import WARNING, draft_schema
    from l1dp.atomic_files import write_text

    _check_output(out, table)
    if out.exists() and not force:
        raise ValueError(f"{out} exists and may hold your edits; pass --force to replace it")
    reading, epsilon, delta = _reading(options), options["epsilon"], options["delta"]
    budget = None if epsilon is None or delta is None else Budget(epsilon, delta)
    if budget is None and any(value is not None for value in options.values()):
        raise ValueError("a private draft needs both --epsilon and --delta")
    rows = _read(table, None, **reading)
    draft = draft_schema(rows, **options)
    write_text(out, draft)
    _note(
        line.removeprefix("# Note: ") for line in draft.splitlines() if line.startswith("# Note:")
    )
    click.echo(f"Wrote {out}.")
    if budget:
        _report(epsilon, rows, None, options)
    else:
        click.echo(WARNING)


@click.command()
@privacy_options
@click.option(
    "--method",
    type=click.Choice(["auto", "noisy_answers", "mirror", "graphical", "measure"]),
    metavar="[auto|noisy_answers|mirror|graphical]",
    default="auto",
    show_default=True,
    help="noisy_answers: Gaussian noise on the marginals, then a fit. mirror: Theorem 1.1's "
    "variant. graphical: chosen pairs of columns, for wide tables.",
)
@click.option(
    "--way",
    type=click.IntRange(min=1),
    default=3,
    show_default=True,
    help="The columns in each marginal.",
)
@click.option("--rows", type=click.IntRange(min=1), help="How many rows to write.")
@click.option(
    "--compare",
    "page",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also write an HTML page of real and synthetic marginals. It is NOT private.",
)
@table_options
def synth(
    table: Path, schema_file: Path | None, out: Path, page: Path | None, **options: Any
) -> None:
    """Write a private synthetic table that keeps the marginals."""
    from l1dp.applications import synthesize, write_comparison, write_table
    from l1dp.applications.files.writing import require_writable
    from l1dp.applications.synthetic.synthesis import planned_workload

    _check_output(out, table, schema_file)
    if page is not None:
        _check_output(page, table, schema_file, option="--compare")
        if page.resolve() == out.resolve():
            raise ValueError("--compare and --out name one file; choose another name")
    reading, domain = _reading(options), _domain(schema_file, options)
    require_writable(out, options["rows"] or 0)
    workload = planned_workload(domain, options["method"], options["way"]) if domain else None
    rows = _read(table, domain, **reading)
    require_writable(out, options["rows"] or len(rows))
    with _noted() as notes:
        progress = not reading["quiet"]
        result = synthesize(rows, domain, queries=workload, progress=progress, **options)
    write_table(result.table, out)
    click.echo(f"Wrote {len(result.table):,} rows to {out}, by method {result.method}.")
    if page is not None and result.schema is not None:
        write_comparison(rows, result.table, result.schema, page)
        click.echo(f"Wrote {page}, which is NOT private: it shows the real table.")
    _note(notes)
    _report(result.epsilon, rows, domain, options)


@click.command()
@privacy_options
@click.option(
    "--target",
    required=True,
    help="The column to predict: two labels (logistic) or numbers (least squares).",
)
@click.option("--groups", help="Minimise the worst loss among this column's categories.")
@click.option(
    "--radius",
    type=float,
    help="Keep the coefficients' ℓ₁ norm within this. With groups or a method it is 2 by default.",
)
@click.option(
    "--method",
    default="auto",
    show_default=True,
    help="newton, a method of minimize, or with --groups of solve_saddle.",
)
@table_options
def fit(table: Path, schema_file: Path | None, out: Path, **options: Any) -> None:
    """Train a private linear model, and write it as JSON."""
    from l1dp.applications import fit_model
    from l1dp.applications.models.from_table import Task

    # Everything public is checked before the table is read.
    _check_output(out, table, schema_file)
    reading, domain = _reading(options), _domain(schema_file, options)
    if domain:
        task = Task(domain, options["target"], options["groups"], options["radius"])
        task.require_method(options["method"])
    rows = _read(table, domain, **reading)
    with _noted() as notes:
        model = fit_model(rows, domain, progress=not reading["quiet"], **options)
    model.save(out)
    kind = "logistic" if model.loss == "logistic" else "least-squares"
    click.echo(f"Wrote a {kind} model to {out}, by method {model.method}.")
    click.echo(model.summary())
    _note(notes)
    _report(model.epsilon, rows, domain, options)


@click.command()
@click.option("--model", "model_file", required=True, type=INPUT, help="A model that fit wrote.")
@table_options
def predict(table: Path, model_file: Path, out: Path, **options: Any) -> None:
    """Apply a saved model to each row of a table. The predictions are as private as that table."""
    from l1dp.applications import Model, Schema, write_table
    from l1dp.applications.files.writing import require_writable

    _check_output(out, table, model_file)
    require_writable(out)
    model = Model.load(model_file)
    # A model of a table's only column has no inputs, so that column just counts the rows.
    inputs = {name: c for name, c in model.columns.items() if name != model.target} or model.columns
    rows = _read(table, Schema(columns=inputs), **_reading(options))
    if line := rows.attrs.get("unsettled", {}).get("keep_blank_rows"):
        click.echo(f"Warning: blank rows get no prediction; the first is line {line}.", err=True)
    predictions = model.predictions(rows)
    write_table(predictions, out)
    click.echo(f"Wrote {len(predictions):,} predictions to {out}.")


def _reading(options: dict[str, Any]) -> dict[str, Any]:
    """Take out the options that say how to read the table. The rest are the library's own."""
    names = "encoding", "delimiter", "decimal", "date_order", "header_line", "multiline", "quiet"
    keep = {"keep": True, "skip": False, None: None}[options.pop("blank_rows")]
    return {name: options.pop(name) for name in names} | {"keep_blank_rows": keep}


def _domain(path: Path | None, options: dict[str, Any]) -> "Schema | None":
    """The schema, if there is one, once the budget is known to be sound."""
    from l1dp.applications import Schema

    Budget(options["epsilon"], options["delta"])
    return Schema.of(path) if path else None


@contextmanager
def _noted() -> Iterator[list[str]]:
    """Collects the text of each `DataWarning`. Other warnings are shown as they come."""
    from l1dp.applications import DataWarning

    notes: list[str] = []
    with warnings.catch_warnings(action="always", category=DataWarning):
        show = warnings.showwarning
        warnings.showwarning = lambda text, kind, *place, **more: (
            notes.append(str(text)) if kind is DataWarning else show(text, kind, *place, **more)
        )
        yield notes


def _note(notes: Iterable[str]) -> None:
    for note in notes:
        click.echo(f"Note: {note}")


def _check_output(out: Path, *inputs: Path | None, option: str = "--out") -> None:
    if out.exists() and any(path and out.samefile(path) for path in inputs):
        raise ValueError(f"{option} {out} is one of the inputs; choose another name")
    if out.exists() and not out.is_file():
        raise ValueError(f"{option} {out} is not an ordinary file; name a file to write")
    if not (out.parent.is_dir() and os.access(out.parent, os.W_OK)):
        raise ValueError(
            f"{option} needs a folder that exists and is writable, unlike {out.parent}"
        )


def _read(
    path: Path, domain: "Schema | None", quiet: bool, delimiter: str | None, **options: Any
) -> "pd.DataFrame":
    from l1dp.applications import read_table

    delimiter = "\t" if delimiter in ("\\t", "tab") else delimiter
    columns = None if domain is None else domain.columns
    admitted = columns and all(c.missing or c.other is not None for c in columns.values())
    if admitted and options["keep_blank_rows"] is None:
        options["keep_blank_rows"] = "inner"
    options["labels"] = domain.labels if domain else ()
    rows = read_table(path, columns, delimiter=delimiter, progress=not quiet, **options)
    below = f" below the header on line {line}" if (line := rows.attrs.get("header_line")) else ""
    click.echo(f"Read {len(rows):,} rows{below}.", err=True)
    return rows


def _report(
    epsilon: float, table: "pd.DataFrame", domain: "Schema | None", options: dict[str, Any]
) -> None:
    from l1dp.applications.files.frames import shortlist

    delta, seed = options["delta"], options["seed"]
    rows, names = len(table), f"the column names {shortlist(list(table.columns), 200)}"
    click.echo(
        f"Spent (ε, δ): epsilon = {epsilon:.6g}, delta = {delta:g}, against replacing one row."
    )
    if domain is None:
        click.echo(f"That covers the private draft of the schema. Taken as public: {names}.")
    elif domain.unreviewed:
        click.echo("That leaves out the schema's labels and ranges, which are NOT private.")
    elif domain.spent:
        click.echo(
            "The schema's draft spent epsilon = {:g}, delta = {:g} besides.".format(*domain.spent)
        )
    if "header_line" not in table.attrs:
        click.echo("The file's types are taken as public, though they may have come from its rows.")
    cautions = {
        "With an infinite epsilon the output is NOT private.": epsilon == math.inf,
        "delta is at least 1 / rows, which protects little; lower it.": delta * rows >= 1,
        "Anyone who can guess --seed can undo the noise; omit it for a release.": seed is not None,
    }
    for caution, applies in cautions.items():
        if applies:
            click.echo(f"Warning: {caution}", err=True)
