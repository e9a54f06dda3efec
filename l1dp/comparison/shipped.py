"""The results that ship with the package, each tied to its cell and to how its code behaves.

A key holds what the cell's method and instance do in a small trial, so a refactor keeps it and a
change of behaviour loses it. It leaves out the versions of libraries, which change the samples as a
new seed would, but not their law. ship.py writes the file.
"""

import json
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from l1dp.algorithms import auto
from l1dp.numerics import Points
from l1dp.privacy import Budget
from l1dp.problems import Constants, duality_gap, load_instance
from l1dp.workflow import stored
from l1dp.workflow.fingerprint import in_package
from l1dp.workflow.grids import Point

FILE = Path(__file__).with_name("shipped.json")
COMMAND = "python -m l1dp.comparison.ship"
_BUDGET, _TRIAL_BUDGET, _TRIAL_RECORDS = Budget(1.0, 1e-6), Budget(20.0, 1e-6), 2000
_SIZES = [(dim, n) for dim in (16, 128) for n in (10**3, 10**4, 10**5)]


class Shipped:
    """Looks up cells. With `fresh`, or with no file, it finds none."""

    def __init__(self, *, fresh: bool = False) -> None:
        document = {} if fresh or not FILE.exists() else stored.read(FILE)
        self.results: dict[str, Any] = document.get("results", {})
        self.measured_with: dict[str, Any] = document.get("measured_with", {})

    def key(self, point: Point, seed: int, row: str) -> str | None:
        """The name under which a cell of this row would ship; None if it runs a project's code."""
        if not all(map(in_package, point.modules)):
            return None
        instance = point.parameters.get("instance")
        behaviour = _of_row(row), _of_instance(instance) if instance else ""
        cell = stored.digest([point.measure, seed, point.parameters])
        return f"{cell[:12]}-{stored.digest(behaviour)[:12]}"


@cache
def _of_instance(name: str) -> str:
    """Its constants, its records, and its gradient and gap at one point."""
    instance, rng = load_instance(name, 16), np.random.default_rng(0)
    x, y = (rng.dirichlet(np.ones(dim), 1) for dim in instance.constants.dims)
    record = instance.source(100, 1, rng).take(100).mean()
    found = *instance.gradient(Points.at(x), Points.at(y), record), duality_gap(instance, x, y)
    return _rounded([vars(instance.constants), record, *found])


@cache
def _of_row(name: str) -> str:
    """Its plan for many records, and its result on a few; for `auto`, its plans at every size."""
    if name == "start":
        return ""
    if name == "auto":
        plans = [
            (choice, auto.schedule_of(choice, constants, n, _BUDGET, 2))
            for dim, n in _SIZES
            for dim_y, steepness in ((dim, 1.0), (1, 1.0), (1, 100.0))
            for constants in [Constants(dim, dim_y, 2.0, steepness)]
            for choice in [auto.choose(constants, n, _BUDGET, convex=dim_y == 1)]
        ]
        return _rounded([plans, [*map(_of_row, auto.METHODS)]])
    method, found = auto.method_of(auto.Choice(name)), list[Any]()
    instance = load_instance("cubic" if method.kind == "saddle" else "cubic_loss", 4)
    for n, budget in (10**5, _BUDGET), (_TRIAL_RECORDS, _TRIAL_BUDGET):
        with suppress(ValueError):
            found.append(schedule := method.plan(instance.constants, n, budget))
            if n == _TRIAL_RECORDS:
                rng = np.random.default_rng(0)
                found.append(method.play(instance, instance.source(n, 1, rng), schedule, rng))
    return _rounded(found)


def _rounded(value: Any) -> str:
    """To three digits, on which every processor agrees."""
    text = json.dumps(stored.plain(value))
    return json.dumps(json.loads(text, parse_float=lambda x: f"{round(float(x), 6) + 0:.3g}"))
