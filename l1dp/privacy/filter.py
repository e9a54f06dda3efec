"""A privacy filter: a run may choose its costs as it goes, and stops before their sum overruns."""

import numpy as np

from l1dp.numerics import Array, BoolArray, IntArray


class PrivacyFilter:
    """The running cost of each replicate against a capacity fixed in advance (Theorem 3.5).

    Args:
        capacity: The most cost Σ η² that a replicate may spend, such as a `Budget`'s `capacity`.
    """

    def __init__(self, capacity: float, replicates: int) -> None:
        self.capacity = capacity
        self.spent = np.zeros(replicates)

    def allows(self, cost: float | Array | IntArray) -> BoolArray:
        """Which replicates can still afford `cost`.

        Args:
            cost: The Σ η² of the next draws: one number, or one for each replicate.
        """
        return self.spent + cost <= self.capacity

    def spend(self, cost: float | Array | IntArray) -> None:
        """Charge `cost`, before the draws that it pays for are made.

        Raises:
            RuntimeError: If any replicate cannot afford it. Nothing is then charged.
        """
        if not self.allows(cost).all():
            raise RuntimeError("this cost would overrun the privacy filter; ask allows() first")
        self.spent += cost
