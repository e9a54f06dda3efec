"""Where batches come from: a shuffled table used once, or a simulated source of any size."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from l1dp.numerics import Array, IntArray
from l1dp.numerics.arguments import require_trials
from l1dp.problems.sign_means import draw_sign_means

BLOCK_ENTRIES = 2**18
"""The means that are drawn at once hold about this many numbers at most."""


class Batch(Protocol):
    """Fresh records for each replicate."""

    def mean(self) -> Array:
        """The mean record of each replicate, shape (replicates, width); zeros if it has none."""

    def chunks(self, replicate: int, rows: int) -> Iterator[NDArray[Any]]:
        """One replicate's records, a few at a time.

        Args:
            rows: The most records in one chunk.
        """


class RecordSource(ABC):
    """Hands out records to several runs at once. No run gets a record twice.

    Args:
        size: The number of records that each replicate may take in all.
    """

    def __init__(self, size: int, replicates: int) -> None:
        self.size, self.replicates = size, replicates
        self._used: int | IntArray = 0

    @property
    def used(self) -> int:
        """The most records that any replicate has taken."""
        return int(self._used.max()) if isinstance(self._used, np.ndarray) else self._used

    @property
    def width(self) -> int:
        """The numbers in a record, where that is known."""
        return 1

    def take(self, count: int | IntArray) -> Batch:
        """The next records of each replicate, as a batch.

        Args:
            count: How many to take: one number, or one for each replicate.

        Raises:
            RuntimeError: If a replicate has too few left.
        """
        return self._batch(self._advance(count), count)

    def partition(self, parts: int, size: int) -> RecordSource:
        """The next parts·size records, as disjoint sources side by side.

        Part p of replicate r is replicate r·parts + p of the result.

        Args:
            parts: The number of parts that each replicate is split into.
            size: The number of records in each part.
        """
        return self._parts(self._advance(parts * size), parts, size)

    def singles(self) -> list[RecordSource]:
        """The records that are left, as one source for each replicate."""
        left = self.size - self.used
        return self.partition(1, left)._singles()

    def take_means(self, counts: IntArray) -> Array:
        """The means of the next batches, one row each, in a source of one replicate.

        Args:
            counts: The size of each batch, in order.
        """
        return np.concatenate([self.take(int(count)).mean() for count in counts])

    def _singles(self) -> list[RecordSource]:
        raise NotImplementedError(f"{type(self).__name__} cannot be split by replicate")

    def _advance(self, count: int | IntArray) -> int | IntArray:
        start = self._used
        self._used = start + count
        if self.used > self.size:
            raise RuntimeError(f"asked for {self.used:,} records from a source of {self.size:,}")
        return start

    @abstractmethod
    def _batch(self, start: int | IntArray, count: int | IntArray) -> Batch: ...

    @abstractmethod
    def _parts(self, start: int | IntArray, parts: int, size: int) -> RecordSource: ...


@dataclass(frozen=True)
class TableBatch:
    """Rows of a table: `rows[r]` indexes those of replicate r."""

    records: NDArray[Any]
    rows: list[IntArray]

    def mean(self) -> Array:
        totals = [self.records[rows].sum(axis=0) / max(len(rows), 1) for rows in self.rows]
        return np.array(totals, dtype=float)

    def chunks(self, replicate: int, rows: int) -> Iterator[NDArray[Any]]:
        chosen = self.rows[replicate]
        for start in range(0, len(chosen), rows):
            some = chosen[start : start + rows]
            # `take` is the faster, but would first copy the whole of any other array.
            yield (
                self.records.take(some, 0)
                if self.records.flags.c_contiguous
                else self.records[some]
            )


class TableSource(RecordSource):
    """A source that reads the rows of an array in a given order.

    Args:
        records: An array whose first axis is the record.
        order: Indices into `records`, shape (replicates, size). Replicate r reads those of
            `order[r]` in turn.
    """

    def __init__(self, records: NDArray[Any], order: IntArray) -> None:
        super().__init__(size=order.shape[1], replicates=order.shape[0])
        self.records, self.order = records, order

    @classmethod
    def shuffled(cls, records: NDArray[Any], rng: Generator, replicates: int = 1) -> TableSource:
        """Each replicate reads the records in its own random order."""
        order = np.tile(np.arange(len(records)), (replicates, 1))
        return cls(records, rng.permuted(order, axis=1, out=order))

    @property
    def width(self) -> int:
        return self.records[:1].size

    def _slices(self, start: int | IntArray, count: int | IntArray) -> list[IntArray]:
        zeros = np.zeros(self.replicates, np.int64)
        ends = zip(self.order, zeros + start, zeros + start + count, strict=True)
        return [order[first:last] for order, first, last in ends]

    def _batch(self, start: int | IntArray, count: int | IntArray) -> TableBatch:
        return TableBatch(self.records, self._slices(start, count))

    def _parts(self, start: int | IntArray, parts: int, size: int) -> TableSource:
        order = np.array(self._slices(start, parts * size))
        return TableSource(self.records, order.reshape(-1, size))

    def _singles(self) -> list[RecordSource]:
        return [TableSource(self.records, order[None]) for order in self.order]


class Population(Protocol):
    """A law of records under which the mean of a batch can be drawn directly."""

    def draw_records(self, count: int, rng: Generator) -> Array:
        """Independent records, shape (count, width)."""

    def draw_means(self, counts: int | IntArray, batches: int, rng: Generator) -> Array:
        """The means of independent batches of `counts` records, shape (batches, width)."""


@dataclass(frozen=True)
class Signs:
    """A population of records whose entries are independent, and each +1 or −1.

    Args:
        width: The number of entries in a record.
        mean: The expectation of every entry, or a tuple with that of each; from −1 to 1.
    """

    width: int
    mean: float | tuple[float, ...] = 0.0

    @cached_property
    def _chances(self) -> tuple[Array, IntArray]:
        """The distinct chances of +1, and which of them each entry has."""
        chances = np.broadcast_to((1 + np.array(self.mean)) / 2, self.width)
        if not np.all((chances >= 0) & (chances <= 1)):
            raise ValueError("the mean of a sign must lie between -1 and 1")
        return np.unique(chances, return_inverse=True)

    def draw_records(self, count: int, rng: Generator) -> Array:
        """Independent records, shape (count, width)."""
        return np.where(rng.random((count, self.width)) < (1 + np.array(self.mean)) / 2, 1.0, -1.0)

    def draw_means(self, counts: int | IntArray, batches: int, rng: Generator) -> Array:
        """The means of independent batches, shape (batches, width), without drawing each record.

        Args:
            counts: The number of records in every batch, or an array with that of each.
        """
        require_trials(counts)
        return draw_sign_means(np.full(batches, counts, np.int64), *self._chances, rng)


@dataclass(slots=True)
class SimulatedBatch:
    """A batch known only by its mean, which suffices for a loss that is affine in the record."""

    means: Array

    def mean(self) -> Array:
        return self.means

    def chunks(self, replicate: int, rows: int) -> Iterator[NDArray[Any]]:
        raise TypeError("a simulated batch holds only its mean; use a TableSource for records")


class SimulatedSource(RecordSource):
    """Draws each batch's mean exactly in distribution, so a run costs its steps whatever n is.

    Args:
        population: The law of a record, such as `Signs`.
    """

    _BLOCK_ROWS = 4096

    def __init__(self, population: Population, size: int, replicates: int, rng: Generator) -> None:
        require_trials(size)
        super().__init__(size, replicates)
        self._population, self._rng = population, rng
        self._ahead: list[Array] = []
        self._ahead_count, self._steps_ahead = -1, 1

    @cached_property
    def width(self) -> int:
        """The number of entries in a record."""
        return self._population.draw_records(0, self._rng).shape[1]

    def _batch(self, start: int | IntArray, count: int | IntArray) -> SimulatedBatch:
        if isinstance(count, np.ndarray):
            return SimulatedBatch(self._population.draw_means(count, self.replicates, self._rng))
        repeated = count == self._ahead_count
        if not (repeated and self._ahead):
            # A size asked for twice running is drawn many steps ahead, to spread the call's cost.
            steps = self._steps_ahead if repeated else 1
            means = self._population.draw_means(count, steps * self.replicates, self._rng)
            self._ahead = list(means.reshape(steps, self.replicates, -1))
            rows = min(self._BLOCK_ROWS, BLOCK_ENTRIES // self._ahead[0].shape[1])
            self._ahead_count, self._steps_ahead = count, max(1, min(64, rows // self.replicates))
        return SimulatedBatch(self._ahead.pop())

    def _parts(self, start: int | IntArray, parts: int, size: int) -> SimulatedSource:
        return SimulatedSource(self._population, size, self.replicates * parts, self._rng)

    def take_means(self, counts: IntArray) -> Array:
        self._advance(int(counts.sum()))
        return np.ascontiguousarray(self._population.draw_means(counts, len(counts), self._rng))

    def _singles(self) -> list[RecordSource]:
        return [
            SimulatedSource(self._population, self.size, 1, self._rng)
            for _ in range(self.replicates)
        ]
