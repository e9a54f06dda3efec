"""Errors under which no private method can go. proofs/lower-bounds.md states and proves them.

Each bounds the expected error on a random instance of one family, and so on its worst instance.
"""

import math
from dataclasses import dataclass

from l1dp.numerics import require_count, require_positive

# Theorem 3 needs blocks of this many cells, and a chance of 1/24 that a sum of signs is large.
_LEAST_BLOCK, _ODDS = 256, 24


@dataclass(frozen=True)
class Closeness:
    """How close a method's laws of output are, on two datasets that differ in one record.

    Args:
        variation: The proofs' η, which bounds their total variation.
        chi: The proofs' c, whose square bounds their χ² divergence outside a rare event.
        delta: The probability of that event.
    """

    variation: float
    chi: float
    delta: float = 0.0

    def __post_init__(self) -> None:
        require_positive("variation", self.variation)
        require_positive("chi", self.chi, inf=True)
        require_positive("delta", self.delta, zero=True)

    @classmethod
    def of_approximate(cls, epsilon: float, delta: float = 0.0) -> "Closeness":
        """That of any (ε, δ)-private method."""
        require_positive("epsilon", epsilon, inf=True)
        require_positive("delta", delta, zero=True)
        if delta >= 1:
            raise ValueError(f"delta must be under 1, not {delta!r}")
        chi = 2 * math.sinh(epsilon / 2) if epsilon < 200 else math.inf
        return cls(delta + (1 - delta) * math.tanh(epsilon / 2), chi, delta)

    @classmethod
    def of_zcdp(cls, rho: float) -> "Closeness":
        """That of any ρ-zCDP method."""
        require_positive("rho", rho, inf=True)
        chi = math.sqrt(math.expm1(2 * rho)) if rho < 100 else math.inf
        return cls(min(1.0, math.sqrt(rho / 2)), chi)


def game_bound(n: int, closeness: Closeness, *, secrets: int, mass: float) -> float:
    """Theorem 1: the duality gap, or worst query error, when k secret coins share the mass m.

    Args:
        secrets: The family's number k of secrets.
        mass: The mass m < 1 that the secrets share.
    """
    _require_family(secrets, mass)
    require_count("n", n)
    return mass / math.sqrt(secrets) * max(0.0, 1 - n * closeness.variation * mass / secrets)


def game_records(closeness: Closeness, *, secrets: int, mass: float) -> int:
    """The n for which no other number of secrets gives a larger `game_bound`."""
    _require_family(secrets, mass)
    return max(1, round(secrets / (3 * closeness.variation * mass)))


def loss_bound(n: int, closeness: Closeness, *, secrets: int, mass: float) -> float:
    """Theorem 2: the excess risk, when each of k secret means lies within ±m/k."""
    _require_family(secrets, mass)
    require_count("n", n)
    reach = mass / secrets
    information = (n * closeness.chi) ** 2 / (1 - reach**2) + secrets * (math.pi / reach) ** 2
    return (secrets * max(0.0, 1 - 2 * n * closeness.delta * reach)) ** 2 / (2 * information)


def loss_records(closeness: Closeness, *, secrets: int, mass: float) -> int:
    """The n for which this is about the number of secrets with the largest `loss_bound`."""
    _require_family(secrets, mass)
    return max(1, round(math.pi * secrets**1.5 / (math.sqrt(2) * closeness.chi * mass)))


def blocks(n: float, rho: float, *, log_block: float) -> int:
    """Theorem 3's k: the number of blocks, each of exp(`log_block`) cells.

    Args:
        log_block: The logarithm of a block's number of cells, which is at least 256.
    """
    require_positive("n", n)
    require_positive("rho", rho, inf=True)
    require_positive("log_block", log_block)
    if log_block < math.log(_LEAST_BLOCK):
        raise ValueError(f"log_block must be at least log {_LEAST_BLOCK}, not {log_block!r}")
    return math.ceil(4 * n * math.sqrt(rho / log_block) if rho <= log_block / 16 else 8 * n)


def query_bound(n: float, rho: float, *, log_block: float, log_queries: float) -> float:
    """Theorem 3: the worst query error of a ρ-zCDP method, logarithms included.

    Args:
        rho: The method's parameter ρ of zCDP.
        log_queries: The logarithm of the number of queries.
    """
    require_positive("log_queries", log_queries)
    count = blocks(n, rho, log_block=log_block)
    groups = math.floor((log_queries - math.log(2 * count * log_block)) / math.log(_ODDS))
    return math.sqrt(min(max(groups, 0), count) / count) / 8


def _require_family(secrets: int, mass: float) -> None:
    require_count("secrets", secrets)
    require_positive("mass", mass)
    if mass >= 1:
        raise ValueError(f"mass must be under 1, not {mass!r}")
