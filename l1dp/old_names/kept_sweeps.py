"""The sweeps in sweeps.yaml, which a search has replaced. A user's grid may still size one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from l1dp.verification import BANDS, Cell, Evidence, Figure, Findings, combine
from l1dp.verification.rates import Rate, RateTheorem, bound_check
from l1dp.verification.rates.theorem_exhibits import found_by
from l1dp.workflow.grids import PROFILES, Sweep, read_yaml

_FILE = Path(__file__).with_name("sweeps.yaml")


@dataclass(frozen=True)
class Released:
    theorem: str
    measure: str
    role: str
    axis: str
    parameters: Mapping[str, Any]


@cache
def released() -> dict[str, Released]:
    return {
        name: Released(theorem, measure, role.split()[0], role.partition(" ")[2], parameters)
        for theorem, measures in read_yaml(_FILE).items()
        for measure, sweeps in measures.items()
        for name, (role, parameters) in sweeps.items()
    }


def sweep(own: Sweep) -> Sweep | None:
    """What a user's entry builds on. It has no cells in a profile that the user gives no sizes."""
    if (known := released().get(own.name)) is None:
        return None
    sized = {"values", known.axis or "n"} & set(own.entry.get("all", {}))
    blocks: dict[str, Any] = {name: {} if sized else [] for name in PROFILES}
    return Sweep(own.name, {"measure": known.measure, "all": known.parameters, **blocks}, _FILE, 1)


def names_of(theorem: RateTheorem) -> list[str]:
    return [name for name, known in released().items() if theorem.id.endswith(known.theorem)]


def rate_of(theorem: RateTheorem, name: str, cells: Sequence[Cell[Any]] = ()) -> Rate:
    """The theorem's rate for the class that the sweep's instance is in."""
    known, classes = released()[name], list(theorem.rates)
    instance = (cells[0].parameters if cells else known.parameters).get("instance", "")
    home = next((of for of in classes if instance in of), classes[0])
    home = classes[-1] if name.endswith(("-linear", "-floor-n")) else home
    options: Any = {"twin": known.role == "twin", "method": theorem.method}
    by_entropy = theorem.by_entropy and known.axis == "dim"
    return Rate(
        home.get(instance, home.title),
        name,
        known.axis,
        theorem.rates[home],
        by_entropy=by_entropy,
        **options,
    )


def by_point(cells: Sequence[Cell[Any]]) -> list[Cell[Any]]:
    """A cell of Theorem 1.1's old measure holds a whole axis."""
    return [
        Cell(vars(point), point) if point is not cell.result else cell
        for cell in cells
        for point in getattr(cell.result, "points", [cell.result])
    ]


def judged(theorem: RateTheorem, sweeps: Mapping[str, Sequence[Cell[Any]]]) -> Findings:
    """The findings on each of the theorem's released sweeps that a user gave sizes."""
    evidence, found = Evidence({name: by_point(cells) for name, cells in sweeps.items()}), []
    for name in filter(sweeps.get, names_of(theorem)):
        role, label = released()[name].role, f"{name}, at your sizes"
        bound = bound_check(f"Bound: {label}", evidence, [name])
        if role in ("bound", "over"):
            found.append(Findings(**{"checks" if role == "bound" else "controls": [bound]}))  # type: ignore[arg-type]
        elif role != "none":
            rate = replace(rate_of(theorem, name, sweeps[name]), label=f"Slope: {label}")
            found.append(_slope(theorem, rate, evidence))
            found += [Findings(checks=[bound])] * (role == "rate" and bound.verdict == "refuted")
    return combine(*found).titled(theorem.title if theorem.part_of else "")


def _slope(theorem: RateTheorem, rate: Rate, evidence: Evidence) -> Findings:
    """The envelope decides, so a slope that lies wholly beneath it is reported and is no check."""
    check = rate.check(evidence)
    figures = [
        Figure(f"{theorem.id}-{rate.sweep}", f"At your sizes. {BANDS}", [rate.panel(evidence)])
    ]
    if rate.twin:
        return Findings(controls=[check], figures=figures)
    searched = [
        cell
        for one in found_by(theorem, evidence)
        if theorem.rates[one.of] is rate.expression and one.way.key == rate.axis
        for cell in one.result.sound.envelope()[0]
    ]
    own, envelope = (
        [np.mean(cell.samples) / cell.predicted for cell in cells]
        for cells in (rate.observations(evidence), searched)
    )
    if check.verdict == "refuted" and envelope and max(own) < min(envelope):
        note = f"{check.name}: it rises, with slope {check.measured:.3f}, but beneath the envelope."
        return Findings(notes=[note], figures=figures)
    return Findings(checks=[check], figures=figures)
