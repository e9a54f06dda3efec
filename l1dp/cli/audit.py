"""`l1dp audit`."""

import textwrap

import click


@click.command()
@click.argument("method")
@click.option(
    "--project",
    type=click.Path(exists=True, file_okay=False),
    help="A folder made by `l1dp new`, whose methods may then be named.",
)
@click.option(
    "--dim",
    type=click.IntRange(2, 2**16),
    help="The dimension to audit it in. By default 2, 16, 128 and 1,024.",
)
@click.option(
    "--n",
    type=click.IntRange(1, 10**15),
    help="The number of records. By default 1,000 and 30,000, or as many as it needs.",
)
@click.option("--epsilon", default=1.0, show_default=True, help="The ε to ask the method for.")
@click.option("--delta", default=1e-6, show_default=True, help="The δ to ask it for.")
@click.option(
    "--runs",
    type=click.IntRange(0, 10**7),
    default=8000,
    show_default=True,
    help="The size of the black-box audit; 0 leaves it out.",
)
@click.option(
    "--seed", type=click.IntRange(min=0), default=0, show_default=True, help="The audits' seed."
)
def audit(
    method: str,
    project: str | None,
    epsilon: float,
    delta: float,
    runs: int,
    seed: int,
    dim: int | None = None,
    n: int | None = None,
) -> None:
    """Audit the privacy of a method: exactly, and from its outputs alone.

    Exits 0, or 1 when it spends more than its schedule declares, and 2 on bad input or when it
    is unaudited at some size.
    """
    import numpy as np
    from tabulate import tabulate

    from l1dp.verification.audits import audit_method
    from l1dp.verification.audits.findings import BLACK_BOX, KINDS
    from l1dp.verification.audits.sites import USUAL_DIMS, USUAL_RECORDS
    from l1dp.workflow.project import load

    load(project, claims=False)
    rng = np.random.default_rng(seed)
    dims, records = [dim] if dim else USUAL_DIMS, [n] if n else (0, USUAL_RECORDS[-1])
    sizes = [("", each, count) for each in dims for count in records] if dim or n else []
    found = audit_method(
        rng=rng, method=method, epsilon=epsilon, delta=delta, runs=runs, sizes=sizes
    )
    if found.verdict == "unaudited":
        raise ValueError(f"the ε of {method} is unaudited: {found.reason}")
    ranked = sorted(found.audits, key=lambda each: each.share)
    worst = {(each.kind, each.accountant): each for each in ranked}
    rows = [
        [
            KINDS[each.kind],
            each.accountant,
            f"{each.delta:g}",
            f"{each.epsilon:.4g}",
            "≥ " * (each.kind == BLACK_BOX or each.loss.high > 1.001 * each.loss.low)
            + f"{each.loss.low:.4g}",
            f"{each.share:.3f}",
        ]
        for each in found.audits
        if each is worst[each.kind, each.accountant]
    ]
    header = ["audit", "accountant", "δ", "ε declared", "ε spent", "spent ÷ declared"]
    click.echo(tabulate(rows, header, disable_numparse=True) + "\n")
    for name, black_box in ("exact audit", False), ("black box", True):
        if alike := [each for each in ranked if (each.kind == BLACK_BOX) == black_box]:
            click.echo(textwrap.fill(f"The {name}'s worst case: {alike[-1].loss.witness}.", 100))
    if found.overspends:
        click.echo(textwrap.fill(f"FAILED {method} overspends: {found.reason}.", 100))
        raise click.exceptions.Exit(1)
    where = f"at {found.covers}" if found.covers else "on these records"
    text = f"No violation found: {method} spends {found.share:.3g} of its ε {where}."
    click.echo(textwrap.fill(text + f" But {found.reason}." * bool(found.reason), 100))
