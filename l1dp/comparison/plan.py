"""From settings to the cells of a comparison, less those whose results ship with the package."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from l1dp import old_names
from l1dp.algorithms import auto
from l1dp.comparison.rows import AUDITS, FIXED, GAMES, LOSSES, Row, select_rows
from l1dp.comparison.runs import describe
from l1dp.comparison.shipped import Shipped
from l1dp.problems.instance import instance_names, load_instance
from l1dp.workflow import project, stored
from l1dp.workflow.discovery import hint
from l1dp.workflow.fingerprint import Sources
from l1dp.workflow.grids import Point, Profile, expand, read_grids
from l1dp.workflow.plan import (
    NUMERICAL_PACKAGES,
    ROOT,
    Comparison,
    Plan,
    Settings,
    name_cell,
    provenance,
    versions,
)

GRID, SWEEP = ROOT / "experiments" / "grids" / "compare.yaml", "compare-problems"


_AUDIT = "l1dp.comparison.audit.audit"
_AUDIT_RUNS = {"smoke": 500, "quick": 1000, "full": 8000}
_LIMITS = {"smoke": 60, "quick": 60, "full": 600}
# An audit may take as long as two cells, and one more for so many of its sizes.
_SIZES_PER_LIMIT = 8
_CELLS_PER_JOB = 30

Problem = Mapping[str, Any]
"""The parameters of a cell, but for its method."""


def plan_comparison(settings: Settings) -> Plan:
    """Check the settings, and name every cell that has to be measured.

    The plan's `comparison` lists the `rows`, and `entries` for the cells and audits. An entry has
    its shipped `result`, or else names its `cell`.
    """
    asked = settings.compare or Comparison()
    project.load(settings.project, claims=False)
    sources, shipped = Sources(), Shipped(fresh=asked.fresh)
    libraries = versions(NUMERICAL_PACKAGES)
    rows = select_rows(asked.methods)
    problems = _problems(settings.profile, asked.instances, sources)

    entries: list[dict[str, Any]] = []
    cells: dict[str, Mapping[str, Any]] = {}
    jobs: dict[tuple[str, str, int], list[str]] = {}
    for name, kind, point in _points(rows, problems, settings.profile, sources):
        key = shipped.key(point, settings.seed, name)
        entry = {"method": name, "kind": kind, "parameters": point.parameters, "key": key}
        if key in shipped.results:
            entries.append({**entry, "result": shipped.results[key]})
            continue
        cell, specification = name_cell(point, settings.seed, libraries)
        cells[cell] = specification
        entries.append({**entry, "cell": cell})
        # The package's own code always ends, and so its results do not depend on the machine.
        limit = 0 if key else asked.limit or _LIMITS[settings.profile]
        limit *= 2 + len(point.parameters["sizes"]) // _SIZES_PER_LIMIT if kind == AUDITS else 1
        jobs.setdefault((name, kind, limit), []).append(cell)

    batches, limits = {}, {}
    for (_, _, limit), alike in jobs.items():
        count = math.ceil(len(alike) / _CELLS_PER_JOB)
        for batch in (alike[first::count] for first in range(count)):
            name = stored.digest(batch)[:10]
            batches[name], limits[name] = batch, limit
    used = len(entries) - len(cells)
    return Plan(
        provenance={
            **provenance(settings),
            "measured": len(cells),
            "shipped": used,
            "shipped_with": shipped.measured_with if used else None,
        },
        sections=[],
        skipped={},
        sweeps={},
        unjudged=[],
        cells=cells,
        judges=sources.fingerprint(),
        batches=batches,
        limits=limits,
        comparison={"rows": rows, "entries": entries},
    )


def _problems(profile: Profile, added: Sequence[str], sources: Sources) -> dict[str, list[Problem]]:
    """The games and the losses, from the least n up, so that a slow method loses only the last."""
    listed = [point.parameters for point in expand(read_grids([GRID])[SWEEP], profile, sources)]
    sizes = [each for each in listed if each["instance"] == listed[0]["instance"]]
    for name in dict.fromkeys(added):
        if name not in (known := instance_names()):
            raise ValueError(
                f"no instance {name!r}{hint(name, known)}; there are {', '.join(known)}"
            )
        if all(each["instance"] != name for each in listed):
            listed += [{**each, "instance": name} for each in sizes]
    families = dict.fromkeys((each["instance"], each["dim"]) for each in listed)
    kinds = {family: _kind(*family) for family in families}
    found: dict[str, list[Problem]] = {GAMES: [], LOSSES: []}
    for each in sorted(listed, key=lambda each: each["n"]):
        found[kinds[each["instance"], each["dim"]]].append(each)
    return found


def _kind(instance: str, dim: int) -> str:
    try:
        return LOSSES if load_instance(instance, dim).constants.dim_y == 1 else GAMES
    except Exception as error:
        reason = describe(error)
        raise ValueError(f"the instance {instance!r} fails at dim = {dim}: {reason}") from None


def _points(
    rows: Sequence[Row], problems: Mapping[str, list[Problem]], profile: Profile, sources: Sources
) -> Iterator[tuple[str, str, Point]]:
    """Each cell and each audit, after the name of its row and its kind."""

    def point(measure: str, parameters: Mapping[str, Any]) -> Point:
        named = sources.named(tuple(parameters.values()))
        module, _, function = measure.rpartition(".")
        stable_name = old_names.first_name(module, function) or measure
        return Point(stable_name, parameters, (module, *sorted(named)))

    for row in rows:
        own = {} if row.name in FIXED else {"method": row.name}
        for kind in row.kinds:
            for problem in problems[kind]:
                yield row.name, kind, point(row.measure, {**own, **problem})

    # `auto` has the audits of the methods that it chooses.
    budget = {name: problems[GAMES][0][name] for name in ("epsilon", "delta")}
    every = [*problems[GAMES], *problems[LOSSES]]
    sizes = tuple((each["instance"], each["dim"], each["n"]) for each in every)
    for name in dict.fromkeys([*(row.name for row in rows), *auto.METHODS]):
        if name not in FIXED:
            parameters = {"method": name, **budget, "runs": _AUDIT_RUNS[profile], "sizes": sizes}
            yield name, AUDITS, point(_AUDIT, parameters)
