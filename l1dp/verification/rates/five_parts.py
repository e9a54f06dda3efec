"""The parts of a rate verdict: faithful, bound, order, slope and mechanism (docs/verdicts.md)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any

import numpy as np

from l1dp.verification import (
    BANDS,
    Evidence,
    Figure,
    Findings,
    Observation,
    Series,
    Table,
    mean_estimate,
    rules,
)
from l1dp.verification.rates import orders
from l1dp.verification.rates.drawing import slope_text
from l1dp.verification.rates.errors import Errors
from l1dp.verification.rates.faithful import Agreement
from l1dp.verification.rates.orders import Formula, Rays
from l1dp.verification.rates.slopes import among
from l1dp.verification.rates.sweeps import (
    Axis,
    Rate,
    bound_check,
    setting_of,
)
from l1dp.verification.verdicts import Check, caught

PLANNER_ROOM = 1.5
"""How far rounding may take a planned schedule's bound above that of the proof's real numbers."""

_AGAINST = {
    "n": "the number of records",
    "epsilon": r"$n\varepsilon$, as $\varepsilon$ falls",
    "dim": "the dimension",
}


def named(part: str, check: Check) -> Check:
    return replace(check, name=f"{part}: {check.name}")


def rates_on(
    prefix: str,
    instances: Mapping[str, str],
    expression: Formula,
    *,
    in_epsilon: Iterable[str] = (),
    in_dim: Iterable[str] = (),
    stems: Mapping[str, str] | None = None,
    by_entropy: bool = False,
    method: str = "",
) -> list[Rate]:
    """The rate in n on every instance, and in ε and d on those named; elsewhere ε is optional.

    A sweep is named prefix-instance-axis, with the instance's entry in `stems` if it has one.
    """

    def rate(instance: str, axis: Axis, optional: bool = False) -> Rate:
        sweep = f"{prefix}-{(stems or {}).get(instance, instance)}-{axis}"
        return Rate(
            instances[instance],
            sweep,
            axis,
            expression,
            optional=optional,
            by_entropy=by_entropy,
            method=method,
        )

    return [
        *(rate(instance, "n") for instance in instances),
        *(rate(instance, "epsilon", instance not in in_epsilon) for instance in instances),
        *(rate(instance, "dim") for instance in instances if instance in in_dim),
    ]


def faithful(evidence: Evidence, sweep: str) -> Findings:
    """The shipped code agrees with the transcription to rounding, and its broken twins do not."""
    found = [cell.result for cell in evidence.cells(sweep, Agreement)]
    differences = {case: size for one in found for case, size in one.differences.items()}
    note = (
        f"The largest difference among {sum(one.compared for one in found):,} numbers, in "
        f"{len(differences)} runs; it is for "
        f"{max(differences, key=differences.__getitem__, default='none')}."
    )
    name = "Faithful: agrees step by step with a plain transcription"
    return Findings(
        checks=[rules.exact(name, list(differences.values()), 0.0, note=note)],
        controls=[
            rules.exact(f"Faithful: {twin}", size, 0.0)
            for one in found
            for twin, size in one.twins.items()
        ],
    )


def bounds(
    claim: str,
    evidence: Evidence,
    rates: Sequence[Rate],
    searches: Sequence[str],
    further: Mapping[str, str] | None = None,
) -> Findings:
    """The explicit bound on each instance, and on the worst that each search found.

    `further` gives, by label, a sweep that goes on to where the bound beats the starting error.
    """
    checks, rows = [], []
    for label in dict.fromkeys(rate.label for rate in rates):
        own = [rate.sweep for rate in rates if rate.label == label]
        own += [further[label]] if further and label in further else []
        checks.append(bound_check(f"Bound: {label}", evidence, own))
        rows += room_rows(label, [c.result for sweep in own for c in evidence.cells(sweep, Errors)])
    searched = worst_found(evidence, searches)
    return Findings(
        checks=[*checks, *searched[0]], tables=[room_table(claim, [*rows, *searched[1]])]
    )


def worst_found(evidence: Evidence, searches: Sequence[str]) -> tuple[list[Check], list[list[str]]]:
    """The check of the searches' worst instances, and their rows for `room_table`."""
    found = [cell.result for sweep in searches for cell in evidence.sweeps[sweep]]
    cells = [rules.Observation(i, one.errors, one.bound, one.start) for i, one in enumerate(found)]
    note = f"Fresh replicates, after a search of {sum(one.tried for one in found)} instances."
    return (
        [rules.bound("Bound: the worst instance found", cells, note=note)],
        [row for one in found for row in room_rows(f"Worst found: {one.witness}", [one])],
    )


def room_rows(label: str, results: Sequence[Any]) -> list[list[str]]:
    """A row for results with `errors`, `bound` and `start`; none if there are no results."""
    ratios = [(fmean(one.errors) / one.bound, one.bound / one.start) for one in results]
    return [[label, f"{max(ratios)[0]:.3g}", f"{min(r[1] for r in ratios):.2g}"]] if ratios else []


def room_table(claim: str, rows: Sequence[Sequence[str]]) -> Table:
    return Table(
        f"{claim}-bound",
        f"How close the error comes to the bound of {claim}. A bound says something only under the "
        "error of the start.",
        ["instance", "largest measured ÷ bound", "least bound ÷ starting error"],
        rows,
    )


def order(
    label: str, bound: Formula, expression: Formula, rays: Rays, weaker: Mapping[str, Formula]
) -> Findings:
    """The expression is the order of the bound on the proof's schedule. The `weaker` are not."""
    return Findings(
        checks=[orders.order(f"Order: {label}", bound, expression, rays)],
        controls=[
            orders.order(f"Order: {name}", bound, each, rays) for name, each in weaker.items()
        ],
    )


def planner(evidence: Evidence, rates: Mapping[Rate, Formula]) -> Findings:
    """Ties the order to the code: no planned schedule's bound is much above the proof's."""
    ratios = [
        min(cell.result.bound or np.inf, cell.result.start) / bound(setting_of(cell))
        for rate, bound in rates.items()
        for cell in rate.cells(evidence)
    ]
    name = "Order: the schedules that ran have the bound of the proof's"
    return Findings(checks=[rules.exact(name, ratios, PLANNER_ROOM, note="Planned ÷ the proof's.")])


def slopes(claim: str, evidence: Evidence, rates: Sequence[Rate], error: str) -> Findings:
    """Each rate's check, a control on ε, a figure for each axis, and a table of the slopes."""
    judged = [rate for rate in rates if rate.cells(evidence) or not rate.optional]
    checks = [among(rate, judged, evidence) for rate in judged]
    figures = [
        Figure(f"{claim}-{axis}", f"{error} against {_AGAINST.get(axis, axis)}. {BANDS}", panels)
        for axis in dict.fromkeys(rate.axis for rate in judged)
        if (panels := [r.panel(evidence) for r in judged if r.axis == axis and not r.quantile])
    ]
    rows = [
        [
            check.name,
            f"{cells[0].x:.3g} to {cells[-1].x:.3g}",
            slope_text(check),
            "" if check.predicted is None else f"{check.predicted:.3f}".replace("-", "−"),
            check.verdict,
        ]
        for rate, check in zip(judged, checks, strict=True)
        if (cells := rate.observations(evidence))
    ]
    caption = (
        f"The slopes of {claim}, with 99.99% confidence intervals. In d the slope is that of "
        "measured ÷ predicted."
    )
    header = ["check", "range", "fitted", "predicted", "verdict"]
    # The first ray of each expression is that of its hardest instance.
    rays = {
        rate.expression: rate
        for rate in reversed(judged)
        if rate.axis == "epsilon" and not rate.optional
    }
    return Findings(
        checks=[named("Slope", check) for check in checks],
        controls=[
            named("Slope", ray.privacy_for_free(evidence)) for ray in reversed(rays.values())
        ],
        figures=figures,
        tables=[Table(f"{claim}-slopes", caption, header, rows)],
    )


@dataclass(frozen=True)
class Twin:
    """A control: the algorithm without one of its ideas, which should then miss the rate.

    Args:
        label: Says what was broken, in the check's name and the legend.
        sweep: The name of the sweep that runs the broken algorithm.
        sound: The rate of the unbroken algorithm. The twin is run at its sizes and judged by its
            rule.
    """

    label: str
    sweep: str
    sound: Rate

    @property
    def rate(self) -> Rate:
        """The sound algorithm's rate, applied to the twin's sweep."""
        return replace(self.sound, label=self.label, sweep=self.sweep, twin=True)

    def check(self, evidence: Evidence, peers: Sequence[Rate] = ()) -> Check:
        """The check of the twin's slope, or of its explicit bound if only that refutes.

        Args:
            evidence: The measurements that the judge was given.
            peers: The sound algorithm's rates on other instances. A slope does not refute while its
                errors, relative to the rate, are still under those of a peer that follows it.
        """
        rate = self.rate
        places = {cell[rate.axis] for cell in rate.cells(evidence)}
        if places != {cell[rate.axis] for cell in self.sound.cells(evidence)}:
            note = f"its cells are not those of the sweep {self.sound.sweep}"
            return Check(name=self.label, kind="exponent", verdict="inconclusive", note=note)
        slope = among(rate, peers, evidence)
        bound = bound_check(f"{self.label}: explicit bound", evidence, [self.sweep])
        return bound if caught(bound) and not caught(slope) else slope


def mechanism(
    claim: str, evidence: Evidence, twins: Sequence[Twin], peers: Sequence[Rate] = ()
) -> Findings:
    """Each twin as a control, and a panel for each sound sweep with its twins.

    Args:
        claim: The claim's id, which starts the figure's name.
        evidence: The measurements that the judge was given.
        twins: The broken variants, each of which must be refuted.
        peers: The sound algorithm's rates on other instances. A slope does not refute while its
            errors, relative to the rate, are still under those of a peer that follows it.
    """
    panels = []
    for sound in dict.fromkeys(twin.sound for twin in twins):
        rates = {sound.method_label(evidence): sound} | {
            twin.label: twin.rate for twin in twins if twin.sound == sound
        }
        series = [_series(label, rate.observations(evidence)) for label, rate in rates.items()]
        panels.append(replace(sound.panel(evidence), series=series, note=""))
    caption = (
        f"The algorithm, and broken twins of it that each lack one idea, on the same cells. {BANDS}"
    )
    return Findings(
        controls=[named("Mechanism", twin.check(evidence, peers)) for twin in twins],
        figures=[Figure(f"{claim}-mechanism", caption, panels)],
    )


def _series(label: str, cells: Sequence[Observation]) -> Series:
    estimates = [mean_estimate(cell.samples, exact=cell.exact) for cell in cells]
    return Series.of(label, [cell.x for cell in cells], estimates)


def record_twins(prefix: str, sound: Rate) -> list[Twin]:
    """The twins that ignore their records, and that shrink them."""
    return [
        Twin("It reads no record", f"{prefix}-reads-no-record", sound),
        Twin("It halves the records", f"{prefix}-halves-the-records", sound),
    ]
