"""What most schedules share."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, Self

from l1dp.numerics import require_count, require_positive, use_builtin_numbers
from l1dp.privacy import Budget, NoiseArithmetic
from l1dp.privacy.accountants import COST_PER_RHO
from l1dp.problems import Constants


class CostedSchedule(ABC):
    """A schedule whose privacy follows from the cost of its draws."""

    @abstractmethod
    def cost(self, constants: Any) -> float:
        """Σ η² over the draws, for a record in the worst position."""

    def epsilon(self, constants: Any, budget: Budget) -> float:
        return budget.epsilon_for(self.cost(constants))


@dataclass(frozen=True, kw_only=True)
class EqualBatches:
    """Each of the `steps` reads `batch_size` fresh records."""

    steps: int
    batch_size: int

    def __post_init__(self) -> None:
        use_builtin_numbers(self)
        require_count("steps", self.steps)
        require_count("batch_size", self.batch_size)

    @property
    def records(self) -> int:
        return self.steps * self.batch_size


class OneBatch(EqualBatches):
    """Each of the `steps` reads the same `batch_size` records."""

    @property
    def records(self) -> int:
        return self.batch_size


@dataclass(frozen=True, kw_only=True)
class NoisyPasses(OneBatch, ABC):
    """Each step releases a mean over the same records. `noise` is the deviation on each entry."""

    noise: float

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive("noise", self.noise, zero=True)

    @abstractmethod
    def longest(self, constants: Constants) -> float:
        """A bound on the Euclidean length of a record's part in one step's release."""

    def sensitivity(self, constants: Constants) -> float:
        """How far a record can move all the steps' releases together."""
        return 2 * self.longest(constants) * math.sqrt(self.steps) / self.batch_size

    def epsilon(self, constants: Constants, budget: Budget) -> float:
        if self.noise == 0:
            return math.inf
        shift = self.sensitivity(constants) / self.noise
        return budget.epsilon_for(COST_PER_RHO * shift**2 / 2)

    def calibrated(self, constants: Constants, budget: Budget) -> Self:
        """With the noise that spends the budget."""
        return replace(self, noise=self.sensitivity(constants) / math.sqrt(2 * budget.rho))

    def rounding(self, constants: Constants) -> NoiseArithmetic:
        entries = sum(constants.dims[player] for player in constants.private_players) or 1
        return NoiseArithmetic(self.longest(constants), self.batch_size, entries, self.noise)
