"""What lets a run spend no more on a computer than its schedule declares."""

from dataclasses import dataclass, replace
from typing import Any

from l1dp.algorithms.method import Parts
from l1dp.numerics import Array, IntArray, Points
from l1dp.privacy import Arithmetic, NoiseArithmetic
from l1dp.privacy.exact.gaussian import DiscreteNoise, add_discrete_noise
from l1dp.privacy.exact.vertices import sample_exactly
from l1dp.problems import Batch, Constants, SplitConstants
from l1dp.problems.user import shortened

EXACT = Parts(sample=sample_exactly, release=sample_exactly, perturb=add_discrete_noise)


def exact_parts() -> Parts:
    """EXACT, for one run alone, which makes its noise faster."""
    return replace(EXACT, perturb=DiscreteNoise())


@dataclass(frozen=True)
class Damped:
    """An oracle whose every answer is scaled by a `factor` just under 1."""

    oracle: Any
    factor: float

    @property
    def constants(self) -> Constants:
        return self.oracle.constants

    def shortened(self, limit: float) -> "Damped":
        return Damped(shortened(self.oracle, limit), self.factor)

    def denoised(self, gradient: Array) -> Array:
        return getattr(self.oracle, "denoised", lambda same: same)(gradient)

    def mean_gradient(self, x: Points, y: Points, batch: Batch) -> tuple[Array, Array]:
        in_x, in_y = self.oracle.mean_gradient(x, y, batch)
        return self.factor * in_x, self.factor * in_y

    def mean_gradient_change(
        self, new: tuple[Points, Points], old: tuple[Points, Points], batch: Batch, limit: float
    ) -> tuple[Array, Array]:
        in_x, in_y = self.oracle.mean_gradient_change(new, old, batch, limit)
        return self.factor * in_x, self.factor * in_y

    def mean_value(self, x: Points, y: Points, batch: Batch) -> Array:
        return self.factor * self.oracle.mean_value(x, y, batch)

    def mean_record(self, batch: Batch) -> Array:
        return self.factor * self.oracle.mean_record(batch)

    def gradient_at(
        self, x: Points, y: Points, means: Array, which: IntArray
    ) -> tuple[Array, Array]:
        return self.oracle.gradient_at(x, y, means / (self.factor or 1.0), which)


def damping(schedule: Any, constants: Constants) -> float | None:
    """The factor for `Damped`; None for a schedule that does not declare its `rounding`."""
    if not hasattr(schedule, "rounding"):
        return None
    return damping_for(schedule.rounding(constants), constants)


def damping_for(arithmetic: Arithmetic | NoiseArithmetic, constants: Constants) -> float:
    """The factor that pays for these sums, and for what the problem's public part adds to them."""
    if isinstance(constants, SplitConstants):
        return arithmetic.damping_beside(constants.lipschitz, constants.public_limit)
    return arithmetic.damping
