"""What the releases of a replay cost, for each pair of neighbours."""

from typing import Any

import numpy as np

from l1dp.numerics import Array
from l1dp.privacy.accountants import COST_PER_RHO
from l1dp.verification.audits.privacy_loss import composed_epsilon

_ENTRIES_AT_ONCE = 2**16
# Smaller chances have lost their digits.
_LEAST_CHANCE = 1e-290


class Ledger:
    """A release has some rows for each of the `rows` pairs, in order. Read it after `settle`.

    `ranges` is Σ η² over the draws, and `shifts` the squared length of the record's effect on the
    noisy values, in deviations.
    """

    def __init__(self, rows: int) -> None:
        self.rows, self.ranges, self.shifts = rows, np.zeros(rows), np.zeros(rows)
        self._draws: list[Array] = [np.empty((4, 0))]
        self._waiting: dict[tuple[int, ...], list[tuple[Array, Array, Any]]] = {}

    @property
    def costs(self) -> Array:
        """In the accountants' unit, in which noise costs 8ρ."""
        return self.ranges + COST_PER_RHO * self.shifts / 2

    def draw(self, first: Array, second: Array, draws: Any) -> None:
        waiting = self._waiting.setdefault(first.shape, [])
        waiting.append((first, np.array(second), draws))
        if len(waiting) * first.size > _ENTRIES_AT_ONCE:
            self.settle()

    def noise(self, first: Array, second: Array, deviation: Any) -> None:
        gaps = np.where(first == second, 0, (first - second) / deviation)
        self.shifts += (gaps.reshape(self.rows, -1) ** 2).sum(axis=1)

    def settle(self) -> None:
        """Many small draws are costed together, which is far faster."""
        for (rows, _), waiting in self._waiting.items():
            first, second = (np.concatenate([entry[side] for entry in waiting]) for side in (0, 1))
            counts = np.zeros((len(waiting), rows))
            for row, entry in zip(counts, waiting, strict=True):
                row += entry[2]
            moved = np.flatnonzero((first != second).any(axis=1) & (counts.ravel() > 0))
            with np.errstate(all="ignore"):
                owners = moved % rows * self.rows // rows
                self._add(first[moved], second[moved], counts.ravel()[moved], owners)
        self._waiting.clear()

    def costliest(self) -> list[int]:
        """The pairs with the largest mean loss, and with the largest cost."""
        owners, up, down, counts = np.hstack(self._draws)
        products = counts * np.minimum(up, 50) * np.minimum(down, 50)
        means = np.bincount(owners.astype(int), products, self.rows) + self.shifts
        return sorted({int(means.argmax()), int(self.costs.argmax())})

    def epsilon(self, row: int, delta: float) -> float:
        """The ε of one pair's releases, each with the law that it had."""
        owners, *draws = np.hstack(self._draws)
        up, down, counts = (each[owners == row] for each in draws)
        shift = np.nan_to_num(self.shifts[row] ** 0.5, nan=np.inf, posinf=np.inf)
        return composed_epsilon(up, down, counts, float(shift), delta)

    def _add(self, first: Array, second: Array, counts: Array, owners: Any) -> None:
        known = np.maximum(first, second) > _LEAST_CHANCE
        ratios = np.where(known, np.log(first / second), 0)
        highest, lowest = ratios.max(axis=1, initial=0), ratios.min(axis=1, initial=0)
        ranges = highest - lowest
        self.ranges += np.bincount(owners, counts * ranges**2, self.rows)
        # To merge the vertices into two sets loses nothing when the record moves them all as far.
        # Where it moves some very far, those form a set, however rare they are.
        cuts = np.where(ranges > 1, (highest.clip(max=99) + lowest.clip(min=-99)) / 2, 0)[:, None]
        up, down = (
            np.log((first * side).sum(axis=1) / (second * side).sum(axis=1))
            for side in (ratios > cuts, ratios <= cuts)
        )
        kept = (up > 0) & (down < 0)
        self._draws.append(np.array([owners, up, -down, counts])[:, kept])
