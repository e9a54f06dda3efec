"""One figure: the paper's rate, ours and the lower bound, for each of the two questions."""

from dataclasses import replace
from statistics import fmean

from l1dp.claims.section_3 import thm_3_1
from l1dp.studies.lower_bounds.families import AXIS, GAME, LOSS, HardFamily, fitted_slope
from l1dp.studies.open_problems import theorem_a
from l1dp.verification import BANDS, Evidence, Figure, Findings, Panel, Series, Study
from l1dp.verification.rates import AXIS_LABELS, error_series

_KINKED = [
    replace(theorem_a.KINKED, label="optimistic"),
    replace(thm_3_1.rate("kinked", "n"), label="Algorithm 1"),
]
_HARD = {
    GAME: ["optimistic", "vertex"],
    LOSS: ["accelerated", "anytime", "frank_wolfe"],
}


def judge(evidence: Evidence) -> Findings:
    panels = [_kinked(evidence), *(_hard(family, evidence) for family in _HARD)]
    caption = (
        r"The paper's methods, optimistic (Theorem A) and accelerated (Theorem B). "
        r"Slopes are fitted where the error is under half of the "
        r"start's. The first game has $\varepsilon = 1$ and a fixed $d$. The lower bounds are "
        r"proved for the two hard families, where $\varepsilon = 10^{-4}$ and $d$ grows with $n$. "
        f"{BANDS}"
    )
    return Findings(figures=[Figure("open-problems", caption, panels)])


def _kinked(evidence: Evidence) -> Panel:
    series = [error_series(rate.label, rate.cells(evidence), "n") for rate in _KINKED]
    note = _slopes({rate.label: rate.check(evidence).measured for rate in _KINKED})
    return Panel("First-order-smooth game", AXIS_LABELS["n"], "duality gap", series, note=note)


def _hard(family: HardFamily, evidence: Evidence) -> Panel:
    curves = {family.label(method): family.curve(evidence, method) for method in _HARD[family]}
    series = [
        Series(label, [cell.x for cell in cells], [fmean(cell.samples) for cell in cells])
        for label, cells in curves.items()
    ]
    series.append(family.bound_series(evidence, _HARD[family]))
    note = _slopes({label: fitted_slope(cells) for label, cells in curves.items()})
    return Panel(f"Hard {family.name}", AXIS, family.error, series, note=note)


def _slopes(slopes: dict[str, float | None]) -> str:
    lines = (f"{label}: slope {slope:.2f}" for label, slope in slopes.items() if slope is not None)
    return "\n".join(lines).replace(" -", " −")


STUDY = Study(
    id="open-problems",
    former_ids=["open-lemmas", "theorem-a", "theorem-b"],
    title="The two open problems",
    statement="The paper's rate, that of Theorem A or B, and the lower bound, side by side.",
    sweeps=[*(rate.sweep for rate in _KINKED), *GAME.sweeps[:2], *LOSS.sweeps[:2]],
    judge=judge,
)
