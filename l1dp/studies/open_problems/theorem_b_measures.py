"""Theorem B: its method beside a transcription, and its twins."""

from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from l1dp import old_names
from l1dp.algorithms.new import accelerated
from l1dp.algorithms.new.accelerated import MAX_STEPS, AcceleratedSchedule, compiled, evenly_exposed
from l1dp.algorithms.phases import longest
from l1dp.claims import classes
from l1dp.claims.measures.agreement import cases, on_a_loss, twins
from l1dp.claims.measures.transcriptions import method_b
from l1dp.privacy import Budget
from l1dp.problems import Constants
from l1dp.verification.rates.faithful import Agreement, compare
from l1dp.verification.rates.runs import Broken, Run

Fault = Literal["no_optimism", "equal_weights"]
_FIELDS: dict[str, Any] = {"no_optimism": {"optimism": 0.0}, "equal_weights": {"growth": 0.0}}


def agreement(*, rng: Generator) -> Agreement:
    """On every convex loss."""
    few = AcceleratedSchedule(steps=30, batch_sizes=(2, 5, 3, 4), draws=3, step_size=0.05)
    broken = twins("frozen_gradient", "one_draw")
    for fault, fields in _FIELDS.items():
        broken[fault.replace("_", " ")] = partial(_with_fields, fields)
    runs = on_a_loss(accelerated.run), on_a_loss(compiled.run)
    return compare(method_b, *runs, cases(classes.LOSSES, few, replace(few, draws=21)), broken, rng)


def _with_fields(fields: Any, loss: Any, schedule: Any) -> tuple[Any, Any]:
    return loss, replace(schedule, **fields)


def twin(fault: Fault, label: str, *, replanned: bool = False, **where: Any) -> Broken:
    """It runs as ε falls, since at ε = 1 the sampling error hides the exponent 2/3."""
    return Broken(label, partial(changed, fault, replanned), along="epsilon", **where)


def changed(fault: Fault, replanned: bool, run: Run) -> Run:
    """If `replanned`, the twin makes one draw a round, and spends the budget on more steps."""
    schedule = replace(run.schedule, **_FIELDS[fault])
    if replanned:
        fields = {"step_size": schedule.step_size, **_FIELDS[fault]}
        schedule = longest_run(run.constants, run.setting.n, run.budget, np.inf, **fields)
    return replace(run, schedule=schedule)


def longest_run(
    constants: Constants, n: int, budget: Budget, steps_per_draw: float, **fields: Any
) -> AcceleratedSchedule:
    """As many steps as the budget buys, at this ratio to K and with these other fields."""

    def candidate(steps: int, draws: int) -> AcceleratedSchedule:
        return evenly_exposed(n, steps=steps, draws=max(draws, 1), **fields)

    return longest(candidate, steps_per_draw, min(n, MAX_STEPS), constants, n, budget)


__getattr__ = old_names.of(__name__)
