"""Any method's plan for a problem whose gradient has a public part.

A planner knows one L₀, which sets both its steps and their cost. It is given the size of the whole
gradient, and a budget that is larger by as much as it will then overstate the cost. Privacy does
not rest on this: the schedule is charged afterwards, for the record's part and the true budget.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from l1dp.algorithms.method import Method, Schedule
from l1dp.algorithms.schedules import NoisyPasses
from l1dp.privacy import Budget
from l1dp.problems import Constants

# Past this, planners would ask for more draws than the exact sampler can make in good time.
_MOST_STRETCH = 1e4
_BISECTIONS = 8


@dataclass(frozen=True)
class _Stretched(Budget):
    """A budget for costs that are overstated `stretch` times."""

    stretch: float = 1.0

    @cached_property
    def capacity(self) -> float:
        return self.stretch * Budget(self.epsilon, self.delta, self.accountant).capacity

    def epsilon_for(self, cost: float) -> float:
        return super().epsilon_for(cost / self.stretch)


def as_planned(constants: Constants, budget: Budget, power: float = 1) -> tuple[Constants, Budget]:
    """The constants and the budget that a planner is given; `power` takes less of the stretch."""
    whole = constants.whole
    stretch = min((whole.lipschitz / constants.lipschitz) ** 2, _MOST_STRETCH) ** power
    if stretch == 1 or budget.epsilon == math.inf:
        return whole, budget
    return whole, _Stretched(budget.epsilon, budget.delta, budget.accountant, stretch)


def plan(method: Method, constants: Constants, n: int, budget: Budget, **options: Any) -> Schedule:
    """The method's schedule, with steps for the whole gradient and a cost for the record's part.

    Args:
        constants: The problem's. With no public part, this is just `method.plan`.
    """

    def planned(power: float) -> Schedule:
        whole, stretched = as_planned(constants, budget, power)
        return method.plan(whole, n, stretched, **options)

    def fits(schedule: Schedule) -> bool:
        return schedule.epsilon(constants, budget) <= budget.epsilon

    schedule = planned(1)
    if isinstance(schedule, NoisyPasses) and constants.whole is not constants:
        # Noise has no draws to limit the stretch, so it is simply set for the true budget.
        return schedule.calibrated(constants, budget)
    if constants.whole is constants or fits(schedule):
        return schedule
    # Some of this method's cost does not scale with L₀, as Frank-Wolfe's for changes of gradient.
    low, high, schedule = 0.0, 1.0, planned(0)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if fits(candidate := planned(middle)):
            low, schedule = middle, candidate
        else:
            high = middle
    return schedule
