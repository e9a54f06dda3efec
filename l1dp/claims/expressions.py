"""The theorems' rates as printed, log factors included. Each holds up to a constant."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from l1dp.algorithms import bias_reduced, boosted
from l1dp.privacy.accountants import Budget
from l1dp.problems.oracle import Constants


@dataclass(frozen=True)
class Setting:
    """Everything that a rate may depend on."""

    constants: Constants
    n: int
    epsilon: float
    delta: float

    @property
    def statistical(self) -> float:
        """√(ℓ/n)."""
        return math.sqrt(self.constants.log_dim / self.n)

    @property
    def private(self) -> float:
        """ℓ^(3/2)·√log(1/δ) / (nε)."""
        return self.constants.log_dim**1.5 * self.log_delta**0.5 / (self.n * self.epsilon)

    @property
    def log_delta(self) -> float:
        return -math.log(self.delta)


Expression = Callable[[Setting], float]


def vertex_rate(power: float) -> Expression:
    """Theorem 3.1, where `power` is 1/2, 2/5 or 1/3."""

    def rate(setting: Setting) -> float:
        c = setting.constants
        scale = c.lipschitz + c.smoothness + (c.second_order_smoothness or 0.0)
        return scale * (setting.statistical + setting.private**power)

    return rate


def bias_reduced_rate(setting: Setting) -> float:
    """Theorem 3.10."""
    return math.log(setting.n) * _bias_reduced_terms(setting)[0]


def boosted_rate(setting: Setting) -> float:
    """Theorem 3.13, whose statement leaves its log factors open.

    They are taken from its leading term, a candidate's gap: the factor M + 1 that the proof of
    Theorem 3.10 reaches before it bounds M by log n.
    """
    candidates, _ = boosted.repetitions(boosted.DEFAULT_FAILURE_PROBABILITY)
    terms, max_level = _bias_reduced_terms(replace(setting, n=setting.n // (4 * candidates)))
    bound = setting.constants.value_bound
    assert bound is not None
    return (max_level + 1) * terms + bound * (setting.n**-0.5 + 1 / (setting.n * setting.epsilon))


def _bias_reduced_terms(setting: Setting) -> tuple[float, float]:
    """The bracket of Theorem 3.10, and M = log₂ √U before rounding."""
    c, budget = setting.constants, Budget(setting.epsilon, setting.delta, "paper")
    max_level = math.log2(max(bias_reduced.work_and_level(c, setting.n, budget)[0], 4)) / 2
    moment = bias_reduced.second_moment(c, max_level)
    private = moment**0.25 * math.sqrt(c.lipschitz * setting.private)
    return math.sqrt(moment) * setting.statistical + private, max_level


def frank_wolfe_rate(setting: Setting) -> float:
    """Theorem 3.14."""
    c, log_n = setting.constants, math.log(setting.n)
    private = math.sqrt(c.smoothness) * c.lipschitz * setting.log_delta * c.log_dim * log_n**2
    statistical = (c.lipschitz + c.smoothness) * setting.statistical * log_n
    return statistical + (private / (setting.n * setting.epsilon)) ** (2 / 3)


def anytime_first_order_rate(setting: Setting) -> float:
    """Theorem 4.2 for a first-order-smooth loss."""
    c, n, log_dim = setting.constants, setting.n, setting.constants.log_dim
    private = setting.log_delta**0.2 / (n * setting.epsilon) ** 0.4
    leading = (c.lipschitz + c.smoothness) * (setting.statistical + log_dim**0.7 * private)
    stale = 1 / (log_dim * math.sqrt(n)) + private / log_dim**0.8
    return leading + c.smoothness * math.log(math.sqrt(n) * log_dim) * stale


def anytime_second_order_rate(setting: Setting) -> float:
    """Theorem 4.2 for a second-order-smooth loss."""
    c, n, log_dim = setting.constants, setting.n, setting.constants.log_dim
    assert c.second_order_smoothness is not None
    private = setting.log_delta**0.25 / math.sqrt(n * setting.epsilon)
    leading = (c.lipschitz + c.smoothness) * (setting.statistical + log_dim * private)
    bias = c.second_order_smoothness * (n**-0.5 / log_dim**0.25 + log_dim**0.25 * private)
    return leading + bias + c.smoothness * math.log(n * log_dim) / 2 * (n**-0.5 + private)
