"""What `method="auto"` picks, from public parameters only. docs/algorithms.md has the evidence."""

from l1dp.privacy.accountants import Budget
from l1dp.problems.oracle import Constants


def saddle_method(constants: Constants, n: int, budget: Budget) -> str:
    """The method for a game."""
    return "tuned"


def convex_method(constants: Constants, n: int, budget: Budget) -> str:
    """The method for a convex loss."""
    return "frank_wolfe"
