"""No private method passes under the lower bounds, and some follow their exponents."""

from dataclasses import replace
from statistics import fmean

from l1dp.studies.lower_bounds.families import (
    AXIS,
    GAME,
    HISTOGRAM_ATTAINS,
    LOSS,
    MEAN_ATTAINS,
    VARIANT_ATTAINS,
    HardFamily,
    fitted_slope,
    size,
)
from l1dp.studies.lower_bounds.measures import NO_PRIVACY
from l1dp.studies.open_problems.lemmas_measures import Inequalities
from l1dp.verification import (
    Check,
    ClaimPart,
    Evidence,
    Figure,
    Findings,
    Panel,
    Series,
    Study,
    Table,
    rules,
)

_FAMILIES = GAME, LOSS
_SHOWN = 3


def judge(evidence: Evidence) -> Findings:
    def above(who: str, *, twin: bool) -> list[Check]:
        name = "{} stays above the {}'s bound for {}"
        return [
            family.above(name.format(who, family.name, notion), evidence, twin=twin, zcdp=zcdp)
            for family in _FAMILIES
            for notion, zcdp in [("(ε, δ)", False), ("ρ, if it has one", True)]
        ]

    attained = HISTOGRAM_ATTAINS, VARIANT_ATTAINS, MEAN_ATTAINS
    panels = [_panel(family, evidence) for family in _FAMILIES if _methods(family, evidence)]
    caption = (
        r"Mean error ÷ the lower bound for $(\varepsilon, \delta)$, with $d$ growing "
        r"with $n\varepsilon$ and a fresh secret in each run. A level curve follows the bound's "
        "exponent. The three methods that end nearest the bound are shown, and the table has all. "
        "Only the twin with no privacy passes under 1."
    )
    return Findings(
        checks=[*above("Every method", twin=False), *(one.check(evidence) for one in attained)],
        controls=[
            *above("A twin with no privacy", twin=True),
            HISTOGRAM_ATTAINS.control(evidence, -2 / 3, "2/3"),
            MEAN_ATTAINS.control(evidence, -3 / 4, "3/4"),
        ],
        figures=[Figure("lower-bounds", caption, panels)] if panels else [],
        tables=[_ratios(evidence), _refusals(evidence)],
    )


def _methods(family: HardFamily, evidence: Evidence) -> list[str]:
    """The private methods that ran as d grew, with the one that ends nearest the bound first."""
    last = {
        method: fmean(runs.errors) / cell.result.bound
        for cell in family.cells(evidence, growing=True)
        for method, runs in cell.result.runs.items()
    }
    return sorted(last.keys() - {NO_PRIVACY}, key=last.__getitem__)


def _panel(family: HardFamily, evidence: Evidence) -> Panel:
    def ratios(method: str) -> Series:
        cells = family.curve(evidence, method)
        found = [fmean(cell.samples) / cell.predicted for cell in cells]
        return Series(family.label(method), [cell.x for cell in cells], found)

    shown = [*_methods(family, evidence)[:_SHOWN], NO_PRIVACY]
    bound = family.bound_series(evidence, shown)
    series = [*map(ratios, shown), replace(bound, y=[1.0] * len(bound.x))]
    return Panel(f"Hard {family.name}", AXIS, f"{family.error} ÷ lower bound", series)


def _ratios(evidence: Evidence) -> Table:
    rows = []
    for family in _FAMILIES:
        for method in [*_methods(family, evidence), NO_PRIVACY]:
            if not (cells := family.curve(evidence, method)):
                continue
            ratios = [fmean(cell.samples) / cell.predicted for cell in cells]
            held = [size(cell) for cell in family.cells(evidence) if method in cell.result.runs]
            slope = fitted_slope(cells)
            rows.append(
                [
                    family.name,
                    family.label(method),
                    _span([cell.x for cell in cells]),
                    _span(ratios),
                    "–" if slope is None else f"{slope:.2f}".replace("-", "−"),
                    _span(held),
                ]
            )
    header = ["family", "method", "nε", "error ÷ lower bound", "slope", "nε, with fixed d too"]
    caption = (
        r"Mean error ÷ the lower bound for $(\varepsilon, \delta)$, as $d$ grows with "
        r"$n\varepsilon$. The bounds have the slopes −1/2 and −2/3. A slope is fitted where the "
        "error is under half of the start's, and a dash marks fewer than three such sizes. A "
        "method that has only just left its start can fall more steeply than the bound."
    )
    return Table("lower-bounds-ratios", caption, header, rows)


def _refusals(evidence: Evidence) -> Table:
    rows = []
    for family in _FAMILIES:
        cells = family.cells(evidence)
        for method in dict.fromkeys(name for cell in cells for name in cell.result.refusals):
            refused = [cell for cell in cells if method in cell.result.refusals]
            sizes = "; ".join(_number(size(cell)) for cell in refused)
            reason = refused[0].result.refusals[method]
            rows.append([family.name, family.label(method), sizes, reason])
    header = ["family", "method", "nε", "its reason, at the first"]
    return Table("lower-bounds-refusals", "The sizes at which a method will not run.", header, rows)


def _span(values: list[float]) -> str:
    return " to ".join(dict.fromkeys(map(_number, (min(values), max(values)))))


def _number(value: float) -> str:
    return f"{float(f'{value:.2g}'):,.10g}"


STUDY = Study(
    id="lower-bounds",
    title="Lower bounds",
    statement=(
        r"Not in the paper. On a family of games whose $d$ grows with $n\varepsilon$, every "
        r"private method has an expected gap of at least about $0.54\sqrt{m/(n\varepsilon)}$. On a "
        r"family of losses, its excess risk is at least about $0.057\,m^{4/3}/(n\varepsilon)^{2/3}"
        r"$. Here $m < 1$ is the mass that the secrets share. Both exponents are attained."
    ),
    sweeps=[sweep for family in _FAMILIES for sweep in family.sweeps],
    judge=judge,
)


SWEEPS = [f"lower-bounds-steps-{part}" for part in ("game", "loss", "logarithms")]


def _judge_steps(evidence: Evidence) -> Findings:
    found = [cell.result for sweep in SWEEPS for cell in evidence.cells(sweep, Inequalities)]
    return Findings(
        checks=[rules.exact(name, *sides) for one in found for name, sides in one.holding.items()],
        controls=[rules.exact(name, *sides) for one in found for name, sides in one.broken.items()],
    )


PART = ClaimPart(
    of="lower-bounds",
    title="Steps of the proofs",
    statement="They hold by linear programming, by enumeration, or in closed form.",
    sweeps=SWEEPS,
    judge=_judge_steps,
)
