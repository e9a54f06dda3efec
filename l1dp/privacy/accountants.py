"""The two accountants.

A draw from softmax(s) has range η when replacing a record changes s by a vector whose largest and
smallest entries differ by at most η. Both accountants see a run only through its *cost*, the sum
of η² over the draws that one record can affect. proofs/privacy.md has the arguments.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from l1dp.numerics import Array, require_positive, require_probability, use_builtin_numbers

ACCOUNTANTS = ("zcdp", "paper")
COST_PER_RHO = 8.0
"""A draw of range η is η²/8-zCDP (Cesar and Rogers 2021)."""

ROUNDING_ROOM = 1 - 1e-9
"""Schedules aim at this share of the capacity, so that rounding never takes them past it."""

# α − 1 for the Rényi orders tried. Every order gives a valid guarantee, so a grid is safe; this
# one is fine enough to be within one part in a million of the best.
_ORDERS_LESS_ONE = np.geomspace(1e-6, 1e12, 40_001)


def _conversion_terms(delta: float) -> Array:
    """ε − αρ at each order α (Canonne, Kamath and Steinke 2020)."""
    require_probability("delta", delta)
    excess = _ORDERS_LESS_ONE
    return -(math.log(delta) + np.log1p(excess)) / excess - np.log1p(1 / excess)


def zcdp_epsilon(rho: float, delta: float) -> float:
    """The ε for which ρ-zCDP implies (ε, δ)-DP."""
    if not rho >= 0:
        raise ValueError(f"rho must be zero or positive, not {rho!r}")
    if rho == 0:
        return 0.0
    return max(0.0, float(np.min((1 + _ORDERS_LESS_ONE) * rho + _conversion_terms(delta))))


def zcdp_rho(epsilon: float, delta: float) -> float:
    """The largest ρ for which ρ-zCDP implies (ε, δ)-DP."""
    return float(np.max((epsilon - _conversion_terms(delta)) / (1 + _ORDERS_LESS_ONE)))


@dataclass(frozen=True)
class Budget:
    """A request for (ε, δ)-privacy against replacing one record, and the accountant to use.

    Args:
        epsilon: The most ε to spend; positive, or `math.inf` for no privacy.
        delta: The δ of the guarantee, strictly between 0 and 1.
        accountant: "paper" is Corollary 3.6, and needs ε < 8 log(1/δ). "zcdp" allows about 21 times
            its cost at ε = 1, δ = 1e-6.
    """

    epsilon: float
    delta: float
    accountant: str = "zcdp"

    def __post_init__(self) -> None:
        use_builtin_numbers(self)
        require_positive("epsilon", self.epsilon, inf=True)
        require_probability("delta", self.delta)
        if self.accountant not in ACCOUNTANTS:
            raise ValueError(f"accountant must be 'zcdp' or 'paper', not {self.accountant!r}")
        limit = -8 * math.log(self.delta)
        if self.accountant == "paper" and limit <= self.epsilon < math.inf:
            raise ValueError(
                f"the paper's accountant needs epsilon < 8 log(1/delta) = {limit:.4g}, not "
                f"{self.epsilon:g}; lower epsilon or use accountant='zcdp'"
            )
        if self.capacity <= 0:
            raise ValueError(f"epsilon={self.epsilon:g} is too small to account for; raise it")

    @cached_property
    def capacity(self) -> float:
        """The largest cost Σ η² that a schedule may plan for."""
        if self.accountant == "paper":
            return ROUNDING_ROOM * self.epsilon**2 / (-8 * math.log(self.delta))
        return ROUNDING_ROOM * COST_PER_RHO * zcdp_rho(self.epsilon, self.delta)

    @property
    def rho(self) -> float:
        """The capacity as a zCDP parameter, for mechanisms that add Gaussian noise."""
        return self.capacity / COST_PER_RHO

    def epsilon_for(self, cost: float) -> float:
        """The ε that this accountant certifies, at this δ, for a run of this cost.

        Args:
            cost: Σ η² over the draws that one record can affect. A draw's range η bounds the
                largest less the smallest change in its scores when a record is replaced.
        """
        if self.epsilon == math.inf:
            return math.inf
        if self.accountant == "paper":
            return math.sqrt(-8 * math.log(self.delta) * cost)
        return zcdp_epsilon(cost / COST_PER_RHO, self.delta)


# Converting to ε and back loses less than this, and never gains.
_ROUNDING = 1 - 1e-12


def part_of(budget: Budget, share: float) -> Budget:
    """A budget with at most this share of the zCDP parameter ρ."""
    if budget.epsilon == math.inf:
        return budget
    epsilon = zcdp_epsilon(_ROUNDING * share * budget.rho, budget.delta)
    if epsilon <= 0:
        raise ValueError(f"epsilon={budget.epsilon:g} is too small to be split; raise it")
    return replace(budget, epsilon=epsilon, accountant="zcdp")
