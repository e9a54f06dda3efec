"""The six parts of a rate theorem's verdict (docs/verdicts.md)."""

from collections.abc import Iterable, Sequence
from typing import Any

from l1dp.verification import Check, Evidence, Findings, Observation, combine, rules
from l1dp.verification.audits.findings import method_checks
from l1dp.verification.rates import orders, theorem_exhibits
from l1dp.verification.rates.faithful import Agreement
from l1dp.verification.rates.orders import Formula, Rays
from l1dp.verification.rates.terms_measure import Terms
from l1dp.verification.rates.theorem import RateTheorem
from l1dp.verification.rates.theorem_exhibits import Found, found_by
from l1dp.verification.rates.theorem_measure import NO_EPSILON, PROOF, TAIL, WORST
from l1dp.verification.search.runs import BOUND, MOST_LOOKS
from l1dp.verification.search.searched import Searched
from l1dp.verification.statistics import shows_spread
from l1dp.verification.verdicts import caught

PLANNER_ROOM = 1.5
"""How far rounding may take a planned schedule's bound above that of the proof's real numbers."""

_NOT_RUN = "this profile does not run it"


def judge(theorem: RateTheorem, evidence: Evidence) -> Findings:
    found, stem = found_by(theorem, evidence), theorem.stem
    terms = [c.result for c in evidence.cells(f"{stem}-terms", Terms)] if theorem.terms else []
    return combine(
        faithful(evidence, f"{stem}-faithful") if theorem.transcription else Findings(),
        _paths(evidence, f"paths-{stem}") if theorem.proof_steps else Findings(),
        _bounds(found),
        *map(_terms, terms),
        _orders(theorem, found),
        _slopes(theorem, found),
        _mechanism(theorem, found),
        *map(_privacy, found),
        theorem_exhibits.exhibits(theorem, found, terms),
        Findings(notes=theorem.notes),
    )


def faithful(evidence: Evidence, sweep: str) -> Findings:
    """The shipped code agrees with the transcription to rounding, and its broken twins do not."""
    found = [cell.result for cell in evidence.cells(sweep, Agreement)]
    differences = {case: size for one in found for case, size in one.differences.items()}
    note = (
        f"The largest difference among {sum(one.compared for one in found):,} numbers, in "
        f"{len(differences)} runs; it is for "
        f"{max(differences, key=differences.__getitem__, default='none')}."
    )
    name = "agrees step by step with a plain transcription"
    return Findings(
        checks=[rules.exact(name, list(differences.values()), 0.0, note=note)],
        controls=[
            rules.exact(twin, size, 0.0) for one in found for twin, size in one.twins.items()
        ],
    ).titled("Faithful")


def _paths(evidence: Evidence, sweep: str) -> Findings:
    """Each step of the proof is a check, and each twin a control that some step must refute."""
    found: list[Any] = [cell.result for cell in evidence.sweeps[sweep]]
    return Findings(
        checks=[
            rules.exact(name, size, 0.0, note=f"Left side less right, on {one.runs} paths.")
            for one in found
            for name, size in one.steps.items()
        ],
        controls=[
            rules.exact(twin, size, 0.0) for one in found for twin, size in one.twins.items()
        ],
    ).titled("Path")


def _bounds(found: Sequence[Found]) -> Findings:
    """A check for each instance, which the fresh runs of every other search can refute too."""
    checks = []
    for one in found:
        for instance, held in one.result.bounds.items():
            name = one.label(instance) + f" among {one.of.title}" * (instance == WORST)
            alike = [other.result.sound for other in found if other.of is one.of]
            others = _refuted_by(name, (c for each in alike for c in _bound_cells(each, instance)))
            checks.append(others if caught(others) else held.check(name))
        for instance, held in one.result.tails.items():
            checks.append(held.check(f"its {held.quantile:g} quantile, on {one.label(instance)}"))
    return Findings(checks=checks).titled("Bound")


def _bound_cells(searched: Searched, instance: str = "") -> list[Observation]:
    return [
        runs.observed(searched.ray.x[place], BOUND)
        for name, own in searched.fresh.items()
        for place, runs in own.items()
        if BOUND in runs.formulas and instance in ("", name)
    ]


def _refuted_by(name: str, cells: Iterable[Observation]) -> Check:
    return rules.bound(
        name, [cell for cell in cells if shows_spread(cell.samples)], looks=MOST_LOOKS
    )


def _terms(found: Terms) -> Findings:
    """The code's bound has each term of the proof's, on schedules where that term leads."""

    def check(name: str, dropped: str = "") -> Check:
        pairs = zip(found.bounds, found.terms, strict=True)
        shares = [1 - (bound - own.get(dropped, 0)) / sum(own.values()) for bound, own in pairs]
        note = f"The share of the proof's bound that it lacks, on {len(shares)} schedules."
        return rules.exact(name, shares, 0.0, note=note)

    names = dict.fromkeys(name for terms in found.terms for name in terms if terms[name])
    runs = [Observation(0, one.errors, one.bound, one.start) for one in found.leading.values()]
    broken = _refuted_by("on schedules where one term leads", runs)
    return Findings(
        checks=[broken if caught(broken) else check("it has every term of the proof's")],
        controls=[check(f"without its term for {name}", name) for name in names],
    ).titled("Bound")


def order(
    label: str, bound: Formula, expression: Formula, rays: Rays, weaker: Any = ()
) -> Findings:
    """The expression is the order of the bound on the proof's schedule. The `weaker` are not."""
    return Findings(
        checks=[orders.order(label, bound, expression, rays)],
        controls=[orders.order(name, bound, each, rays) for name, each in dict(weaker).items()],
    ).titled("Order")


def _orders(theorem: RateTheorem, found: Sequence[Found]) -> Findings:
    parts = [
        order(of.title, one.bound, one.stated or theorem.rates[of], one.rays, one.too_strong)
        for of, one in theorem.orders.items()
    ]
    if not any(one.is_planned for one in theorem.orders.values()):
        return combine(*parts)
    # This ties the order to the code: no planned schedule's bound is much above the proof's.
    ratios = [
        (runs.formulas[BOUND].clip(max=runs.start) / runs.formulas[PROOF]).max()
        for one in found
        for own in (*one.result.sound.pilot.values(), *one.result.sound.fresh.values())
        for runs in own.values()
        if PROOF in runs.formulas
    ]
    name = "Order: the schedules that ran have the bound of the proof's"
    planned = rules.exact(name, ratios, PLANNER_ROOM, note="Planned ÷ the proof's.")
    return combine(*parts, Findings(checks=[planned]))


def _slopes(theorem: RateTheorem, found: Sequence[Found]) -> Findings:
    checks, controls = [one.check for one in found], []
    for of, way in theorem.searches():
        own = [one for one in found if one.of is of and one.way is way and not one.of_quantile]
        if not own:
            name = f"{of.title}: in {way.symbol}"
            checks.append(Check(name=name, kind=way.kind, verdict="inconclusive", note=_NOT_RUN))
        for one in own:
            if way.key == "epsilon":
                name = f"{of.title}, with ε dropped"
                controls.append(one.result.sound.slope(name, NO_EPSILON).check)
    return Findings(checks=checks, controls=controls).titled("Slope")


def _privacy(one: Found) -> Findings:
    checks = method_checks([one.result.audit]) if one.result.audit else []
    return Findings(checks=checks).titled(f"Privacy along {one.way.symbol}, on {one.of.title}")


def _mechanism(theorem: RateTheorem, found: Sequence[Found]) -> Findings:
    controls, printed = [], list[Check]()
    for twin in theorem.controls:
        part = "Bound" if twin.breaks in (BOUND, TAIL) else "Slope" if twin.rate else "Mechanism"
        name, checks = f"{part}: {twin.label}", []
        for one in found:
            if twin in theorem.controls_on(one.of, one.way.key) and twin.breaks != "nothing":
                held, by_bound = one.result.broken.get(twin.label), f"{name}: explicit bound"
                if searched := one.result.twins.get(twin.label):
                    slope, cells = searched.slope(name).check, _bound_cells(searched)
                    bound = held.check(by_bound) if held else _refuted_by(by_bound, cells)
                    checks.append(bound if caught(bound) and not caught(slope) else slope)
                elif held:
                    checks.append(held.check(name))
        if not checks and twin.breaks != "nothing":
            checks = [Check(name=name, kind="exponent", verdict="inconclusive", note=_NOT_RUN)]
        controls += checks
        printed += checks if twin is theorem.as_printed else []
    return Findings(controls=controls, as_printed=printed)
