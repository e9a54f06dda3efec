"""The study of the tuned solver: how many records it saves, and which ideas save them."""

import math
from collections.abc import Sequence

import numpy as np

from l1dp.comparison import race
from l1dp.studies.tuned.saving_measures import Curves, Ideas, Saving, Variant
from l1dp.verification import (
    BANDS,
    Cell,
    Check,
    Estimate,
    Evidence,
    Figure,
    Findings,
    Observation,
    Panel,
    Series,
    Study,
    Table,
    mean_estimate,
    rules,
)

TARGETS = {"quadratic": 10, "second-order": 5, "first-order": 5}
"""How many times fewer records must suffice, in each smoothness class."""

_RIVALS = {
    "same_tuning": "like_for_like",
    "same_accountant": "same_accountant",
    "reference": "tuned_saving",
}
"""Each form of Algorithm 1, the fairest first, and the name of the saving over it."""


def judge(evidence: Evidence) -> Findings:
    savings = evidence.cells("tuned-saving", Saving)
    rates = evidence.cells("tuned-rate", Curves)
    ideas = evidence.cells("tuned-ideas", Ideas)
    checks: list[Check] = []
    headline: dict[str, float] = {}
    for name, target in TARGETS.items():
        cells = [cell for cell in savings if _smoothness_class(cell.result) == name]
        matches = [
            _match(cell, cell.result.gaps[cell.result.factors.index(target)]) for cell in cells
        ]
        checks.append(rules.bound(f"{name}: Algorithm 1's gap on n/{target} records", matches))
        for rival, key in _RIVALS.items():
            if estimates := [
                saving_estimate(c.result, rival) for c in cells if getattr(c.result, rival)
            ]:
                least, key = min(estimates), f"{key}_{name.replace('-', '_')}"
                ends = {key: least.value, f"{key}_low": least.low, f"{key}_high": least.high}
                headline |= {end: value for end, value in ends.items() if math.isfinite(value)}
    checks += [_rate_check(cell, 0.5) for cell in rates]
    controls = [
        rules.bound(
            "Algorithm 1 itself on n/5 records",
            [_match(cell, cell.result.control) for cell in savings],
        ),
        *(_rate_check(cell, 1.0) for cell in rates if cell["instance"] == "kinked"),
    ]
    return Findings(
        checks=checks,
        controls=controls,
        figures=[_ideas_figure(ideas)] if ideas else [],
        tables=[_saving_table(savings), _rivals_table(evidence.cells("tuned-rivals", Curves))],
        notes=[
            "Every run draws a new game, in a dimension that the solver was not tuned on, and "
            "the patrol family played no part in tuning. Savings depend on n and on the instance; "
            "each headline is the least in its class."
        ],
        headline=headline,
    )


def saving_estimate(saving: Saving, rival: str = "reference") -> Estimate:
    """The factor on the records at which the tuned gap rises to Algorithm 1's.

    Each limit crosses one method's upper confidence limit with the other's lower one.
    """
    reference = mean_estimate(getattr(saving, rival))
    values, lows, highs = zip(*(mean_estimate(gaps) for gaps in saving.gaps), strict=True)
    first, last = saving.factors[0], saving.factors[-1]
    return Estimate(
        min(_crossing(saving.factors, values, reference.value), last),
        min(_crossing(saving.factors, highs, reference.low), last),
        max(_crossing(saving.factors, lows, reference.high), first),
    )


def _crossing(factors: Sequence[int], gaps: Sequence[float], level: float) -> float:
    """Where the gaps first pass `level`, on log scales: 0 if at once, and infinite if never."""
    past = next((index for index, gap in enumerate(gaps) if gap > level), None)
    if past is None:
        return math.inf
    if past == 0:
        return 0.0
    ends = np.log(np.maximum(gaps[past - 1 : past + 1], math.ulp(0.0)))
    return math.exp(np.interp(math.log(level), ends, np.log(factors[past - 1 : past + 1])))


def _smoothness_class(saving: Saving) -> str:
    third = saving.constants.second_order_smoothness
    return "first-order" if third is None else "second-order" if third else "quadratic"


def _match(cell: Cell[Saving], gaps: Sequence[float]) -> Observation:
    """`gaps` against Algorithm 1's mean gap. Pairing puts the noise of both into the limits."""
    reference = np.array(cell.result.reference)
    paired = np.array(gaps) - reference + reference.mean()
    return Observation(cell["n"], paired.tolist(), float(reference.mean()), cell.result.start)


def _rate_check(cell: Cell[Curves], power: float) -> Check:
    cells = [
        Observation(n, errors, math.log(n) / n**power, cell.result.start)
        for n, errors in zip(cell["sizes"], cell.result.errors[0], strict=True)
    ]
    return rules.exponent(f"{cell['instance']}: the gap falls as log n / n^{power:g}", cells)


def _saving_table(cells: Sequence[Cell[Saving]]) -> Table:
    def text(saving: Saving, rival: str) -> str:
        if not getattr(saving, rival):
            return ""
        value, low, high = (
            "∞" if end == math.inf else f"{end:,.{end < 10:d}f}"
            for end in saving_estimate(saving, rival)
        )
        return f"{value} ({low} to {high})"

    rows = [
        [
            _smoothness_class(cell.result),
            cell["instance"],
            f"{cell['dim']:,}",
            f"{cell['n']:,}",
            *(text(cell.result, rival) for rival in _RIVALS),
        ]
        for cell in sorted(
            cells, key=lambda each: list(TARGETS).index(_smoothness_class(each.result))
        )
    ]
    return Table(
        "tuned-saving",
        "How many times fewer records the tuned solver needs to reach the gap that Algorithm 1 "
        "has on n records, at ε = 1, δ = 1e-6, with confidence limits. Like for like, both use "
        "zCDP, and Algorithm 1's T, K and τ are searched on a fitting game at the same n. A "
        "saving is interpolated between runs about a factor of 2 apart; 0 means under 1.",
        ["class", "instance", "d", "n", "like for like", "same accountant", "paper's accountant"],
        rows,
    )


def _rivals_table(cells: Sequence[Cell[Curves]]) -> Table:
    problems = race.grouped(
        (cell["instance"], method, n, errors)
        for cell in cells
        for method, own in zip(cell.result.methods, cell.result.errors, strict=True)
        for n, errors in zip(cell["sizes"], own, strict=True)
    )
    caption = (
        "A rival's mean error ÷ the tuned solver's, both under zCDP at ε = 1, δ = 1e-6. "
        "Under 1, the rival wins."
    )
    return race.ratio_table("tuned-rivals", caption, problems)


def _ideas_figure(cells: Sequence[Cell[Ideas]]) -> Figure:
    def panel(title: str, variants: Sequence[Sequence[Variant]]) -> Panel:
        series = [
            Series.of(
                cell["instance"],
                range(len(each)),
                [mean_estimate(variant.gaps) for variant in each],
                "points",
            )
            for cell, each in zip(cells, variants, strict=True)
        ]
        labels = [variant.label for variant in variants[0]]
        return Panel(title, "", "duality gap", series, "linear", "log", labels)

    return Figure(
        "tuned-ideas",
        f"What each idea contributes, on {cells[0]['n']:,} records at ε = 1, δ = 1e-6 and "
        f"d = {cells[0]['dim']}. Each variant spends the whole budget. Halving the gap is worth "
        f"about four times the records. {BANDS}",
        [
            panel("Adding the ideas in turn", [cell.result.added for cell in cells]),
            panel("Removing one idea", [cell.result.removed for cell in cells]),
        ],
    )


STUDY = Study(
    id="tuned",
    former_ids=["open-question", "optimistic"],
    title="The tuned solver",
    statement=(
        r"At equal $(\varepsilon, \delta)$ the tuned solver reaches the gap of the "
        r"paper's Algorithm 1 with at "
        r"least 10 times fewer records on bilinear and quadratic games, and 5 times fewer on the "
        r"other classes. Its gap falls as $\log n / \sqrt{n}$ or faster in all three. "
        "Most of that saving comes from the accountant and the schedule: see the "
        "like-for-like column."
    ),
    sweeps=["tuned-saving", "tuned-rate", "tuned-ideas", "tuned-rivals"],
    judge=judge,
)
