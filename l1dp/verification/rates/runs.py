"""A method on one game at one size: its schedule, its errors, and what running it costs."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import Method, load_method
from l1dp.algorithms.compiled.choice import is_compiled
from l1dp.algorithms.method import require_within_budget
from l1dp.numerics import Array, uniform
from l1dp.privacy import Budget
from l1dp.problems import Constants, Instance, SaddleOracle
from l1dp.verification.rates.errors import entropy_share, errors_of, start_error
from l1dp.verification.rates.instances import Instances
from l1dp.verification.rates.setting import Expression, Setting

# Counted costs, in microseconds of the machine in docs/performance.md.
_A_GAME, _A_RUN, _A_SOLVE, _NUMPY_CALLS = 4000, 300, 30_000, 50
_method = cache(load_method)


@dataclass(frozen=True)
class Run:
    """A twin replaces some of these. `oracle` is what the method sees, if not the instance."""

    method: Method
    instance: Instance
    schedule: Any
    setting: Setting
    oracle: SaddleOracle | None = None

    @classmethod
    def planned(
        cls,
        method: str,
        instance: Instance,
        sizes: Mapping[str, Any],
        plan: Callable[..., Any] | None = None,
    ) -> "Run":
        """On the method's schedule for the sizes `n`, `epsilon` and `delta`."""
        setting = Setting(instance.constants, sizes["n"], sizes["epsilon"], sizes["delta"])
        own = _method(method)
        return cls(own, instance, _schedule(plan or own.plan, setting), setting)

    @staticmethod
    def has_bound(method: str) -> bool:
        return _method(method).bound is not None

    def by(self, method: str) -> "Run":
        """The same game and sizes, for another method."""
        return self.planned(method, self.instance, vars(self.setting))

    def with_schedule(self, schedule: Any) -> "Run":
        """On any schedule, with as many records as it reads."""
        return replace(self, schedule=schedule, setting=replace(self.setting, n=schedule.records))

    @property
    def constants(self) -> Constants:
        return self.instance.constants

    @property
    def budget(self) -> Budget:
        return Budget(self.setting.epsilon, self.setting.delta, "paper")

    @property
    def bound(self) -> float | None:
        return self.method.bound(self.constants, self.schedule) if self.method.bound else None

    @property
    def start(self) -> float:
        return start_error(self.instance)

    @property
    def entropy_share(self) -> float:
        return entropy_share(self.instance)

    def errors(self, repeats: int, rng: Generator) -> list[float]:
        given = self.method, self.instance, self.schedule, self.setting.n
        return errors_of(*given, repeats, rng, oracle=self.oracle)

    @staticmethod
    def errors_of_each(runs: Sequence["Run"], repeats: int, rng: Generator) -> Array:
        return np.array([run.errors(repeats, rng) for run in runs])

    def cost(self, repeats: int) -> float:
        """In seconds, counted from the schedule and never timed, so that a seed has one verdict."""
        if (steps := getattr(self.schedule, "steps", None)) is None:
            raise ValueError(
                f"a search counts the cost of a run by its schedule's `steps`: give "
                f"{type(self.schedule).__name__} that attribute"
            )
        c, draws = self.constants, getattr(self.schedule, "draws", 1)
        weights, redrawn = c.dim_x + c.dim_y, 1 / getattr(self.schedule, "round_length", 1)
        # Many draws make a dense point, whose gradient takes a transform or a product.
        step = 0.1 + 0.002 * weights * min(1 + math.log2(draws), 7) ** (c.dim_y > 1)
        step += 0.05 * min(draws - 1, weights) * redrawn
        if c.dim_y > 1 and not hasattr(self.instance, "matrix"):
            step += 0.0005 * min(draws * weights, c.dim_x * c.dim_y)
        if is_compiled(self.method.run, self.oracle or self.instance, self.schedule, repeats):
            running = steps * repeats * step
        else:
            running = steps * (_NUMPY_CALLS + 4 * repeats * step)
        solved = self.instance.closed_form_gap(uniform(1, c.dim_x), uniform(1, c.dim_y)) is None
        scoring = _A_RUN * getattr(self.schedule, "stages", 1) + solved * (
            _A_SOLVE + 25 * c.dim_x * c.dim_y
        )
        return (_A_GAME + running + repeats * scoring) / 1e6


@dataclass(frozen=True)
class Broken:
    """A control: the method with `change(run)` applied, which must then miss what it `breaks`.

    Or else the method as it is, held to a false `rate`. It is run `on` one class, by default the
    first. One that breaks "nothing" is only reported.
    """

    label: str
    change: Callable[[Any], Any] = lambda run: run
    on: Instances | None = None
    along: str = "n"
    breaks: Literal["rate", "bound", "tail", "nothing"] = "rate"
    rate: Expression | None = None

    @classmethod
    def of(cls, given: "Broken | str") -> "Broken":
        """A twin may be given as the name of a method."""
        return given if isinstance(given, Broken) else cls(given, lambda run: run.by(given))


@lru_cache(4096)
def _schedule(plan: Callable[..., Any], setting: Setting) -> Any:
    """Planning can take longer than a short run, and many games have the same constants."""
    budget = Budget(setting.epsilon, setting.delta, "paper")
    schedule = plan(setting.constants, setting.n, budget)
    require_within_budget(schedule, setting.constants, budget)
    return schedule
