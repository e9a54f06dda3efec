"""The solver with a proof: its gap beside `tuned`'s, and the records it saves."""

from collections.abc import Sequence
from statistics import geometric_mean

import numpy as np

from l1dp.comparison import race
from l1dp.studies.tuned.proof_cost_measures import Paired
from l1dp.studies.tuned.saving_measures import Saving
from l1dp.studies.tuned.study import saving_estimate
from l1dp.verification import (
    BANDS,
    Cell,
    Check,
    ClaimPart,
    Evidence,
    Figure,
    Findings,
    Observation,
    Panel,
    Series,
    Table,
    rules,
)
from l1dp.verification.rates import AXIS_LABELS

ALLOWANCE = 1.5
"""How many times `tuned`'s gap the default may have."""


def judge(evidence: Evidence) -> Findings:
    pairs = evidence.cells("optimistic-beside-tuned", Paired)
    savings = evidence.cells("optimistic-saving", Saving)
    ratios = [_ratio(cell) for cell in pairs]
    return Findings(
        notes=[_reading(pairs, ratios)],
        tables=[_ratios_table(pairs)] + ([_savings_table(savings)] if savings else []),
        figures=[_savings_figure(savings)] if savings else [],
    )


def _reading(cells: Sequence[Cell[Paired]], ratios: Sequence[float]) -> str:
    """The aim is no claim of l1dp's, so its verdict is told and does not set the exit code."""
    over = [cell["instance"] for cell, r in zip(cells, ratios, strict=True) if r > ALLOWANCE]
    where = f" ({', '.join(dict.fromkeys(over))})" if over else ""
    return (
        f"Is the gap within {ALLOWANCE} times that of `tuned` in every cell? By the "
        f"bound rule that is {_within(cells).verdict}. The ratio is above it in {len(over)} of "
        f"{len(cells)} cells{where}. Its geometric mean is {geometric_mean(ratios):.2f}, and it "
        f"runs from {min(ratios):.2f} to {max(ratios):.2f}."
    )


def _ratio(cell: Cell[Paired]) -> float:
    return float(np.mean(cell.result.optimistic) / np.mean(cell.result.tuned))


def _within(cells: Sequence[Cell[Paired]]) -> Check:
    """In every cell. Pairing by game puts the noise of both solvers into the limits."""
    observed = []
    for index, cell in enumerate(cells):
        allowed = ALLOWANCE * np.array(cell.result.tuned)
        paired = np.array(cell.result.optimistic) - allowed + allowed.mean()
        observed.append(Observation(index, paired.tolist(), float(allowed.mean())))
    return rules.bound("within the allowance", observed)


def _ratios_table(cells: Sequence[Cell[Paired]]) -> Table:
    problems = race.grouped(
        (f"{cell['instance']}, d = {cell['dim']}", method, cell["n"], getattr(cell.result, method))
        for cell in cells
        for method in ("tuned", "optimistic")
    )
    caption = (
        "The mean gap of `optimistic` ÷ that of `tuned`, on games that neither was fitted on, "
        "under zCDP at ε = 1, δ = 1e-6."
    )
    return race.ratio_table("tuned-optimistic-ratio", caption, problems)


_SAVING = (
    "How many times fewer records `optimistic` needs to reach Algorithm 1's gap on n records, with "
    "99.99% confidence limits. Both use zCDP, and Algorithm 1's T, K and τ are searched "
    "at each n on another game of the family."
)


def _savings_table(cells: Sequence[Cell[Saving]]) -> Table:
    sizes = sorted({cell["n"] for cell in cells})
    rows: dict[str, list[str]] = {}
    for cell in cells:
        value, low, high = (f"{end:.3g}" for end in saving_estimate(cell.result, "same_tuning"))
        row = rows.setdefault(cell["instance"], [cell["instance"]] + [""] * len(sizes))
        row[1 + sizes.index(cell["n"])] = f"{value} ({low} to {high})"
    header = ["instance", *(f"n = {n:.0e}".replace("+0", "").replace("+", "") for n in sizes)]
    return Table("tuned-optimistic-saving", _SAVING, header, list(rows.values()))


def _savings_figure(cells: Sequence[Cell[Saving]]) -> Figure:
    series = []
    for instance in dict.fromkeys(cell["instance"] for cell in cells):
        own = [cell for cell in cells if cell["instance"] == instance]
        estimates = [saving_estimate(cell.result, "same_tuning") for cell in own]
        series.append(Series.of(instance, [cell["n"] for cell in own], estimates))
    panel = Panel("Like for like", AXIS_LABELS["n"], "saving in records", series)
    return Figure("tuned-optimistic-saving", f"{_SAVING} {BANDS}", [panel])


PART = ClaimPart(
    of="tuned",
    title="What the proof costs",
    statement=(
        "The gap of `optimistic`, on a schedule that Theorem A covers, beside that of `tuned` on "
        "held-out games; and the records that it saves over Algorithm 1, like for like."
    ),
    sweeps=["optimistic-beside-tuned", "optimistic-saving"],
    judge=judge,
)
