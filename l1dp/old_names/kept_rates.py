"""Each theorem's rates on its released sweeps, and the parts that judged them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from types import SimpleNamespace
from typing import Any

from l1dp.claims import classes
from l1dp.claims.section_1 import thm_1_1
from l1dp.claims.section_3 import rem_3_2, thm_3_1, thm_3_10, thm_3_13, thm_3_14
from l1dp.claims.section_4 import thm_4_2
from l1dp.old_names import kept_measures
from l1dp.old_names.kept_sweeps import by_point, names_of, rate_of, released
from l1dp.studies.open_problems import theorem_a, theorem_b
from l1dp.verification import Check, Evidence, Figure, Findings, Series, Table, rules
from l1dp.verification.rates import Rate, RateTheorem, Twin, bound_check, setting_of, slope_text
from l1dp.verification.rates.drawing import rate_series
from l1dp.verification.rates.sweep_twins import mechanism  # noqa: F401
from l1dp.verification.rates.theorem_judge import PLANNER_ROOM, faithful, order  # noqa: F401


def named(part: str, check: Check) -> Check:
    return replace(check, name=f"{part}: {check.name}")


def among(rate: Rate, peers: Sequence[Rate], evidence: Evidence) -> Check:
    return rate.check(evidence, peers)


def rates_on(
    prefix: str,
    instances: Mapping[str, str],
    expression: Any,
    *,
    in_epsilon: Iterable[str] = (),
    in_dim: Iterable[str] = (),
    stems: Mapping[str, str] | None = None,
) -> list[Rate]:
    return [
        Rate(
            label,
            f"{prefix}-{(stems or {}).get(name, name)}-{axis}",
            axis,
            expression,
            optional=axis == "epsilon" and name not in in_epsilon,
        )
        for axis in ("n", "epsilon", "dim")
        for name, label in instances.items()
        if axis != "dim" or name in in_dim
    ]


def room_rows(label: str, results: Sequence[Any]) -> list[list[str]]:
    ratios = [(fmean(one.errors) / one.bound, one.bound / one.start) for one in results]
    return [[label, f"{max(ratios)[0]:.3g}", f"{min(r[1] for r in ratios):.2g}"]] if ratios else []


def room_table(claim: str, rows: Sequence[Sequence[str]]) -> Table:
    header = ["instance", "largest measured ÷ bound", "least bound ÷ starting error"]
    return Table(
        f"{claim}-bound", f"How close the error comes to the bound of {claim}.", header, rows
    )


def worst_found(evidence: Evidence, searches: Sequence[str]) -> tuple[list[Check], list[list[str]]]:
    found = [cell.result for sweep in searches for cell in evidence.sweeps[sweep]]
    rows = [row for one in found for row in room_rows(f"Worst found: {one.witness}", [one])]
    return [bound_check("Bound: the worst instance found", evidence, searches)], rows


def bounds(
    claim: str,
    evidence: Evidence,
    rates: Sequence[Rate],
    searches: Sequence[str],
    further: Mapping[str, str] | None = None,
) -> Findings:
    checks, rows = [], []
    for label in dict.fromkeys(rate.label for rate in rates):
        own = [rate.sweep for rate in rates if rate.label == label]
        own += [further[label]] if further and label in further else []
        checks.append(bound_check(f"Bound: {label}", evidence, own))
        rows += room_rows(label, [cell.result for sweep in own for cell in evidence.sweeps[sweep]])
    worst, more = worst_found(evidence, searches)
    return Findings(checks=[*checks, *worst], tables=[room_table(claim, [*rows, *more])])


def pooled_bounds(study: str, evidence: Evidence, rates: Sequence[Rate], search: str) -> Findings:
    return bounds(
        study, evidence, [replace(rate, label="every instance") for rate in rates], [search]
    )


def planner(evidence: Evidence, rates: Mapping[Rate, Any]) -> Findings:
    ratios = [
        min(cell.result.bound or cell.result.start, cell.result.start) / bound(setting_of(cell))
        for rate, bound in rates.items()
        for cell in rate.cells(evidence)
    ]
    name = "Order: the schedules that ran have the bound of the proof's"
    return Findings(checks=[rules.exact(name, ratios, PLANNER_ROOM)])


def slopes(claim: str, evidence: Evidence, rates: Sequence[Rate], error: str) -> Findings:
    judged = [rate for rate in rates if rate.cells(evidence) or not rate.optional]
    rays = {r.expression: r for r in reversed(judged) if r.axis == "epsilon" and not r.optional}
    figures = [
        Figure(
            f"{claim}-{axis}",
            f"{error}. Bands are at 99.99%.",
            [r.panel(evidence) for r in judged if r.axis == axis],
        )
        for axis in dict.fromkeys(rate.axis for rate in judged)
    ]
    checks = [rate.check(evidence, judged) for rate in judged]
    controls = [ray.privacy_for_free(evidence) for ray in rays.values()]
    return Findings(checks=checks, controls=controls, figures=figures).titled("Slope")


def harmless(study: str, evidence: Evidence, twins: Sequence[Twin]) -> Findings:
    rows = [[t.label, slope_text(t.rate.check(evidence))] for t in twins if t.rate.cells(evidence)]
    table = Table(f"{study}-harmless", "Twins that keep the exponent.", ["twin", "slope"], rows)
    return Findings(tables=[table] * bool(rows))


def printed_sign(evidence: Evidence, sweep: str) -> Findings:
    check = bound_check("Bound: the y step as printed (E1)", evidence, [sweep])
    return Findings(controls=[check], as_printed=[check])


@dataclass(frozen=True)
class Curve:
    """Theorem 1.1's errors along one axis."""

    label: str
    sweep: str
    axis: str

    def _bound_to(self, evidence: Evidence) -> tuple[Rate, Evidence]:
        cells = by_point(evidence.sweeps[self.sweep])
        return Rate(self.label, self.sweep, self.axis, thm_1_1.theorem), Evidence(
            {self.sweep: cells}
        )

    def points(self, evidence: Evidence) -> list[Any]:
        return [cell.result for cell in Rate.cells(*self._bound_to(evidence))]

    def observations(self, evidence: Evidence) -> list[rules.Observation]:
        return Rate.observations(*self._bound_to(evidence))

    def check(self, evidence: Evidence) -> Check:
        rule = rules.exponent if self.axis in ("n", "epsilon") else rules.dimension
        return rule(self.label, self.observations(evidence))

    def overclaimed(self, evidence: Evidence, name: str, power: float) -> Check:
        return Rate.overclaimed(*self._bound_to(evidence), name, power)

    def series(self, evidence: Evidence, label: str) -> Series:
        return rate_series(self.observations(evidence), label)[0]


def _names(theorem: RateTheorem, sweeps: Mapping[str, str], **more: Any) -> SimpleNamespace:
    """`RATES`, `TWINS`, `judge`, and a `Rate` for each sweep named without the theorem's stem."""
    own = {name: rate_of(theorem, name) for name in names_of(theorem) if released()[name].axis}
    rates = [rate for rate in own.values() if not rate.twin]
    twins = [
        Twin(name, name, next(one for one in rates if one.axis == rate.axis))
        for name, rate in own.items()
        if rate.twin
    ]
    chosen = {key: own.get(name) or own[f"{theorem.stem}-{name}"] for key, name in sweeps.items()}
    return SimpleNamespace(RATES=rates, TWINS=twins, judge=theorem.judge, **chosen, **more)


def _along(rates: Sequence[Rate], **where: Any) -> list[Rate]:
    return [rate for rate in rates if all(getattr(rate, key) == where[key] for key in where)]


OF_3_1 = _names(
    thm_3_1.CLAIM,
    {"FLOOR": "floor-n", "ONE_DRAW": "one-draw"},
    CLASSES={
        name: (label, power)
        for games, power in [
            (classes.QUADRATIC_GAMES, 1 / 2),
            (classes.CURVED_GAMES, 2 / 5),
            (classes.FIRST_ORDER_GAMES, 1 / 3),
        ]
        for name, label in games.items()
    },
    FOUR_CLASSES=("bilinear", "quadratic", "maximal_loss", "kinked"),
    rate=lambda instance, axis: replace(
        rate_of(thm_3_1.CLAIM, f"vertex-{instance}-n"), sweep=f"vertex-{instance}-{axis}", axis=axis
    ),
    printed_sign=printed_sign,
)
vars(OF_3_1).update(
    {f"IN_{a.upper()}": _along(OF_3_1.RATES, axis=a) for a in ("n", "epsilon", "dim")}
)
OF_3_2 = _names(rem_3_2.CLAIM, {"FIXED": "fixed-curvature-n"}, **vars(kept_measures.OF_REMARK))
OF_3_10 = _names(thm_3_10.CLAIM, {"TIED": "tied-n"})
OF_3_13 = _names(thm_3_13.CLAIM, {"TIED": "tied-n"})
for _own, _theorem in (OF_3_10, thm_3_10.CLAIM), (OF_3_13, thm_3_13.CLAIM):
    _sweeps = [f"{_theorem.stem}-{axis}" for axis in ("n", "epsilon", "dim")]
    _own.QUANTILES = [
        replace(rate_of(_theorem, name), quantile=_theorem.quantile) for name in _sweeps
    ]
    _own.IN_N = _own.QUANTILES[0]
OF_3_14 = _names(thm_3_14.CLAIM, {"IN_N": "n", "BLUNT": "blunt", "LINEAR": "linear"})
OF_4_2 = _names(thm_4_2.CLAIM, {"LINEAR": "linear"})
OF_4_2.SECOND_ORDER = _along(OF_4_2.RATES, expression=thm_4_2.anytime_second_order_rate)
OF_4_2.FIRST_ORDER = _along(OF_4_2.RATES, expression=thm_4_2.anytime_first_order_rate)
OF_A = _names(theorem_a.THEOREM, {"KINKED": "kinked-n", "BILINEAR": "bilinear-n"})
OF_A.HARMLESS = [
    Twin(name, f"optimistic-{name}", OF_A.KINKED)
    for name in ("no-optimism-kinked", "separate-samples")
]
OF_B = _names(theorem_b.THEOREM, {"MIXED": "mixed_kinked_loss-n"})
OF_B.HARMLESS = [Twin("Equal weights, replanned", "accelerated-longer", OF_B.MIXED)]

_CURVES = {
    name.removeprefix("synthetic-"): Curve(name, name, released()[name].parameters.get("axis", "n"))
    for name in names_of(thm_1_1.CLAIM)
}
OF_1_1 = SimpleNamespace(
    **{f"IN_{axis.upper()}": _CURVES[axis] for axis in ("n", "epsilon", "queries", "cells")},
    FLOOR=_CURVES["floor"],
    SMALL_DOMAIN=_CURVES["small-domain"],
    CURVES=[curve for curve in _CURVES.values() if released()[curve.sweep].role == "rate"],
    TWINS={
        _CURVES[axis]: _CURVES[twin]
        for axis, twin in [
            ("n", "one-sided"),
            ("queries", "noisy-answers"),
            ("cells", "noisy-histogram"),
        ]
    },
    Curve=Curve,
    judge=thm_1_1.CLAIM.judge,
)
