"""The theorems' rates as printed, log factors included. Each holds up to a constant."""

import math
from collections.abc import Callable
from dataclasses import dataclass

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


def bias_reduced_rate(setting: Setting, runs: int = 1) -> float:
    """Theorem 3.10, for each of `runs` runs that share the records."""
    c, budget = setting.constants, Budget(setting.epsilon, setting.delta, "paper")
    work, _ = bias_reduced.work_and_level(c, setting.n // runs, budget)
    moment = bias_reduced.second_moment(c, math.log2(work) / 2)
    terms = (
        moment**0.5 * setting.statistical + moment**0.25 * (c.lipschitz * setting.private) ** 0.5
    )
    return math.log(setting.n) * math.sqrt(runs) * terms


def frank_wolfe_rate(setting: Setting) -> float:
    """Theorem 3.14."""
    c, log_n = setting.constants, math.log(setting.n)
    private = math.sqrt(c.smoothness) * c.lipschitz * setting.log_delta * c.log_dim * log_n**2
    statistical = (c.lipschitz + c.smoothness) * setting.statistical * log_n
    return statistical + (private / (setting.n * setting.epsilon)) ** (2 / 3)


def boosted_rate(setting: Setting) -> float:
    """Theorem 3.13 with the log factors that its proof gives: C₁ + C₂ + 4C₃ + C₄ + C₅."""
    c, beta = setting.constants, boosted.DEFAULT_FAILURE_PROBABILITY
    candidates, responses = boosted.repetitions(beta)
    runs, quarter = candidates * responses, setting.n // 4
    assert c.value_bound is not None
    responding = frank_wolfe_rate(Setting(c, quarter // runs, setting.epsilon, setting.delta))
    scoring = c.value_bound * math.sqrt(math.log(8 * runs / beta) / quarter)
    selecting = c.value_bound * math.log(4 * candidates / beta) / (quarter * setting.epsilon)
    return 2 * responding + 4 * scoring + selecting + bias_reduced_rate(setting, 4 * candidates)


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
