"""What a rate may depend on."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce, update_wrapper
from operator import add
from typing import Any

import numpy as np

from l1dp.problems import Constants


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
        return (self.constants.log_dim / self.n) ** 0.5

    @property
    def private(self) -> float:
        """ℓ^(3/2)·√log(1/δ) / (nε)."""
        return self.constants.log_dim**1.5 * self.log_delta**0.5 / (self.n * self.epsilon)

    @property
    def log_n(self) -> float:
        """The natural logarithm of n."""
        return np.log(1.0 * self.n)  # n may be an array, or an integer too large for NumPy

    @property
    def log_delta(self) -> float:
        """log(1/δ), which is positive."""
        return -math.log(self.delta)

    @property
    def capacity(self) -> float:
        """The cost Σ η² that the paper's accountant allows."""
        return self.epsilon**2 / (8 * self.log_delta)


Expression = Callable[[Any], Any]
"""A rate up to a constant, or a tuple of its terms, as a function of a `Setting`."""


class Sum:
    """A rate that is a sum. Calling it gives the total. A slope allows each term a constant.

    Args:
        terms: A function that returns the terms as a tuple. `Sum` can decorate it.
    """

    def __init__(self, terms: Callable[..., tuple[Any, ...]]) -> None:
        update_wrapper(self, terms)
        self.terms = terms

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        return reduce(add, self.terms(*arguments, **options))


def terms_of(expression: Expression, setting: Any) -> tuple[float, ...]:
    """The terms of any expression."""
    found = expression.terms(setting) if isinstance(expression, Sum) else expression(setting)
    return tuple(map(float, found if isinstance(found, tuple | list) else [found]))


def free_of_epsilon(expression: Expression) -> Expression:
    """The same rate at ε = 1, whatever ε is: the claim that a smaller ε costs nothing."""
    return lambda setting: terms_of(expression, type(setting)(**vars(setting) | {"epsilon": 1.0}))
