"""What `method="auto"` picks, from public parameters only. docs/algorithms.md has the evidence."""

import math

from l1dp.privacy.accountants import Budget

# About 340 records at ε = 1, δ = 1e-6 under zCDP. With fewer, Algorithm 1 can beat "tuned".
_LEAST_REACH_FOR_TUNED = 150

CONVEX_METHOD = "frank_wolfe"


def saddle_method(n: int, budget: Budget) -> str:
    """The method for a game."""
    return "tuned" if n * math.sqrt(budget.capacity) >= _LEAST_REACH_FOR_TUNED else "vertex"
