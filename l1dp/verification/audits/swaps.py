"""Datasets that differ in one record, for a problem of any size, at no cost in n.

A method's privacy may rest only on what a `SaddleOracle` promises, so these records use the whole
of that promise: every entry of a gradient is at its limit, in whatever dimension.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from l1dp.numerics import Array, IntArray, Points
from l1dp.problems import Constants, RecordSource
from l1dp.problems.records import Batch

# So steep that a point which differs in its sixth digit gives another gradient.
_STEEPNESS = 1e6


class _Kind(NamedTuple):
    """The record's size on each side, and how its entries, and the other records, behave."""

    sizes: tuple[float, float] = 1.0, -1.0
    level: bool = False
    others: float = 0.0
    erratic: bool = False


KINDS = {
    "is reversed": _Kind(),
    "is reversed, and has all its entries alike": _Kind(level=True),
    "becomes zero": _Kind(sizes=(1.0, 0.0)),
    "is reversed, among records that agree with it": _Kind(others=0.5),
    "is reversed, and all gradients change with the point": _Kind(erratic=True),
}


@dataclass(frozen=True)
class Swap:
    """What happens to the record at `position`. A `scale` over 1 breaks its limit, as a control."""

    position: int
    kind: str = "is reversed"
    scale: float = 1.0

    def __str__(self) -> str:
        return f"record {self.position + 1:,} {self.kind}"


@dataclass(frozen=True)
class _Rows:
    """For each run, the table of its swap on one side: see `_Kind`. `position` may lie outside."""

    table: Array
    position: IntArray
    first: IntArray

    def __getitem__(self, rows: Any) -> "_Rows":
        return _Rows(self.table[rows], self.position[rows], self.first[rows])


@dataclass(frozen=True)
class SwapBatch:
    """The swapped record's `share` of each mean, and that of the `rest`."""

    rows: _Rows
    counts: IntArray
    share: Array
    rest: Array

    def mean(self) -> Array:
        size, _, others, _ = self.rows.table.T
        return (self.share * size + self.rest * others)[:, None]

    def chunks(self, replicate: int, rows: int) -> Iterator[Array]:
        size, _, others, _ = self.rows.table[replicate]
        for start in range(0, self.counts[replicate], rows):
            places = np.arange(start, min(start + rows, self.counts[replicate]))
            yield np.where(places == self.rows.position[replicate], size, others)[:, None]


class SwapSource(RecordSource):
    """`widths` collects the numbers of rows in the sources that it is split into."""

    def __init__(self, size: int, rows: _Rows, widths: set[int]) -> None:
        super().__init__(size, len(rows.table))
        self._rows, self.widths = rows, widths
        widths.add(self.replicates)

    @classmethod
    def of(cls, size: int, swaps: Sequence[Swap], side: int, copies: int = 1) -> "SwapSource":
        """A replicate for each swap, in so many `copies`, with the record of `side` 0 or 1."""
        table = [(s.scale * KINDS[s.kind].sizes[side], *KINDS[s.kind][1:]) for s in swaps]
        positions = np.array([swap.position for swap in swaps])
        rows = _Rows(np.array(table, dtype=float), positions, 0 * positions)
        return cls(size, rows[np.arange(len(swaps)).repeat(copies)], set())

    def _batch(self, start: int | IntArray, count: int | IntArray) -> SwapBatch:
        rows = _Rows(self._rows.table, self._rows.position - start, self._rows.first + start)
        counts = np.zeros(self.replicates, np.int64) + count
        share = ((rows.position >= 0) & (rows.position < counts)) / np.maximum(counts, 1)
        return SwapBatch(rows, counts, share, (counts > 0) - share)

    def _parts(self, start: int | IntArray, parts: int, size: int) -> "SwapSource":
        rows = self._rows[np.arange(self.replicates).repeat(parts)]
        skipped = (np.reshape(start, (-1, 1)) + np.zeros((self.replicates, 1), int)).repeat(parts)
        skipped += np.tile(size * np.arange(parts), self.replicates)
        moved = _Rows(rows.table, rows.position - skipped, rows.first + skipped)
        return SwapSource(size, moved, self.widths)

    def _singles(self) -> list[RecordSource]:
        return [SwapSource(self.size, self._rows[[row]], set()) for row in range(self.replicates)]


class SwapOracle:
    """The loss of those records. `hear(place, batch)` is told a fingerprint of each question."""

    def __init__(
        self, constants: Constants, hear: Callable[[Array, SwapBatch], object] = lambda *_: None
    ) -> None:
        self.constants, self.limits = constants, constants.lipschitz * np.array(constants.shares)
        self._hear = hear
        self._probes = [
            np.cos(np.arange(dim) + 0.5 * side) for side, dim in enumerate(constants.dims)
        ]
        # Signs that alternate, signs that are all alike, and a pattern across the first.
        self._patterns = [
            np.array([np.resize(signs, dim) for signs in ([1.0, -1], [1.0], [1.0, 1, -1, -1])])
            # A player with one vertex never moves, so its gradient need not be released.
            * (dim > 1)
            for dim in constants.dims
        ]
        self._flips: dict[int, tuple[Array, Array]] = {}

    def shortened(self, limit: float) -> "SwapOracle":
        """With x's part of a record's gradient no longer than this."""
        short = copy(self)
        short.limits = np.minimum(self.limits, [limit / math.sqrt(self.constants.dim_x), math.inf])
        return short

    def mean_gradient(self, x: Points, y: Points, batch: Batch) -> tuple[Array, Array]:
        return self._mean(self._ask(x, y, batch), batch, self.limits, steady=1.0)

    def mean_gradient_change(
        self, new: tuple[Points, Points], old: tuple[Points, Points], batch: Batch, limit: float
    ) -> tuple[Array, Array]:
        places = self._ask(*new, batch), self._place(*old)
        limits, moved = np.minimum(limit, 2 * self.limits), (places[0] != places[1])[:, None]
        in_x, in_y = self._mean(places[0] - places[1], batch, limits, steady=0.0)
        return in_x * moved, in_y * moved

    def mean_value(self, x: Points, y: Points, batch: Batch) -> Array:
        assert isinstance(batch, SwapBatch)
        wave, (size, _, _, erratic) = (
            np.sin(_STEEPNESS * self._ask(x, y, batch)),
            batch.rows.table.T,
        )
        shares = batch.share * size * np.sign(wave) + batch.rest * erratic * wave
        return shares * (self.constants.value_bound or 0.0)

    def mean_record(self, batch: SwapBatch) -> Array:
        self._hear(np.zeros(len(batch.share)), batch)
        return batch.mean()

    def gradient_at(
        self, x: Points, y: Points, means: Array, which: IntArray
    ) -> tuple[Array, Array]:
        """That of a game whose solution shows the mean record."""
        tilts = [np.tanh(means[which]) * pattern[0] for pattern in self._patterns]
        return np.log(x.dense) + tilts[0], tilts[1] - np.log(y.dense)

    def _place(self, x: Points, y: Points) -> Array:
        return x.dot(self._probes[0]) + y.dot(self._probes[1])

    def _ask(self, x: Points, y: Points, batch: Batch) -> Array:
        if not isinstance(batch, SwapBatch):
            raise TypeError("an oracle takes only batches that came from the source")
        self._hear(place := self._place(x, y), batch)
        return place

    def _mean(self, place: Array, batch: Any, limits: Array, steady: float) -> tuple[Array, Array]:
        size, level, others, erratic = batch.rows.table.T
        own, weights = batch.share * size, np.zeros((len(place), 3))
        if erratic.any():
            # Its sign turns at each new point, which is the worst for a difference of gradients.
            before, signs = self._flips.get(len(place), (place, np.ones(len(place))))
            self._flips[len(place)] = place, np.where(place == before, signs, -signs)
            own = own * np.where(erratic, self._flips[len(place)][1], 1)
            weights[:, 2] = batch.rest * erratic * np.sin(_STEEPNESS * place)
        weights[:, 1] = own * level
        weights[:, 0] = own - weights[:, 1] + steady * batch.rest * others
        return limits[0] * weights @ self._patterns[0], limits[1] * weights @ self._patterns[1]
