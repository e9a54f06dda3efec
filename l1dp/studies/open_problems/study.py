"""One figure: the paper's rate, ours and the lower bound, for each of the two questions."""

from statistics import fmean

from l1dp.claims.classes import FIRST_ORDER_GAMES, GAMES
from l1dp.claims.section_3 import thm_3_1
from l1dp.studies.lower_bounds.families import AXIS, GAME, LOSS, HardFamily, fitted_slope
from l1dp.studies.open_problems import theorem_a
from l1dp.verification import BANDS, Evidence, Figure, Findings, Panel, Series, Study
from l1dp.verification.rates import AXIS_LABELS
from l1dp.verification.rates.theorem_exhibits import found_by

_KINKED = {
    "optimistic": (theorem_a.THEOREM, GAMES),
    "Algorithm 1": (thm_3_1.CLAIM, FIRST_ORDER_GAMES),
}
_SWEEPS = [theorem.sweep(of, "n") for theorem, of in _KINKED.values()]
_HARD = {
    GAME: ["optimistic", "vertex"],
    LOSS: ["accelerated", "anytime", "frank_wolfe"],
}


def judge(evidence: Evidence) -> Findings:
    panels = [_kinked(evidence), *(_hard(family, evidence) for family in _HARD)]
    caption = (
        r"The paper's methods, optimistic (Theorem A) and accelerated (Theorem B). "
        r"Slopes are fitted where the error is under half of the "
        r"start's. The first panel has the envelopes over smooth games, at $\varepsilon = 1$ and "
        r"$d = 8$. The lower bounds are "
        r"proved for the two hard families, where $\varepsilon = 10^{-4}$ and $d$ grows with $n$. "
        f"{BANDS}"
    )
    return Findings(figures=[Figure("open-problems", caption, panels)])


def _kinked(evidence: Evidence) -> Panel:
    found = {
        label: one for label, (theorem, _) in _KINKED.items() for one in found_by(theorem, evidence)
    }
    series = [one.series(label)[0] for label, one in found.items()]
    note = _slopes({label: one.check.measured for label, one in found.items()})
    return Panel("First-order-smooth games", AXIS_LABELS["n"], "duality gap", series, note=note)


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
    sweeps=[*_SWEEPS, *GAME.sweeps[:2], *LOSS.sweeps[:2]],
    judge=judge,
)
