"""An instance as a method may see it: its constants, and means over the records that it takes.

An instance also knows its population and its solution, and its gradient on no records is the
population's. This guards against using those by mistake. It is no sandbox.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from l1dp.numerics import Array, IntArray, Points
from l1dp.problems import Instance, RecordSource, SaddleOracle
from l1dp.problems.records import Batch


def sealed(instance: Instance, source: RecordSource) -> tuple[SaddleOracle, RecordSource]:
    return _Oracle(instance), _Source(source)


class _Batch:
    def __init__(self, batch: Batch, count: int | IntArray) -> None:
        self._batch, self._filled = batch, np.reshape(count, (-1, 1)) > 0

    def mean(self) -> Array:
        # A copy, or a method could write the population's mean into it.
        return self._batch.mean().copy()

    def chunks(self, replicate: int, rows: int) -> Iterator[Any]:
        return self._batch.chunks(replicate, rows)


class _Source(RecordSource):
    def __init__(self, source: RecordSource) -> None:
        super().__init__(source.size, source.replicates)
        self._source = source

    @property
    def width(self) -> int:
        return self._source.width

    def _batch(self, start: int | IntArray, count: int | IntArray) -> _Batch:
        if np.min(count) < 0:
            raise ValueError(f"cannot take {np.min(count)} records")
        return _Batch(self._source.take(count), count)

    def _parts(self, start: int | IntArray, parts: int, size: int) -> RecordSource:
        return _Source(self._source.partition(parts, size))

    def _singles(self) -> list[RecordSource]:
        return [_Source(single) for single in self._source.singles()]


class _Oracle:
    def __init__(self, instance: Instance) -> None:
        self.constants, self._instance = instance.constants, instance

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"in a comparison an oracle has no {name!r}: only batch means")

    def mean_gradient(self, x: Points, y: Points, batch: Batch) -> tuple[Array, Array]:
        records, filled = _opened(batch)
        in_x, in_y = self._instance.mean_gradient(x, y, records)
        return in_x * filled, in_y * filled

    def mean_gradient_change(
        self, new: tuple[Points, Points], old: tuple[Points, Points], batch: Batch, limit: float
    ) -> tuple[Array, Array]:
        records, filled = _opened(batch)
        changes = self._instance.mean_gradient_change(new, old, records, limit)
        # An instance clips nothing, so a limit of 0 would give a change at no cost in privacy.
        in_x, in_y = (np.clip(change, -limit, limit) * filled for change in changes)
        return in_x, in_y

    def mean_value(self, x: Points, y: Points, batch: Batch) -> Array:
        records, filled = _opened(batch)
        return self._instance.mean_value(x, y, records) * filled[:, 0]


def _opened(batch: Batch) -> tuple[Batch, Any]:
    if type(batch) is not _Batch:
        raise TypeError("an oracle takes only batches that came from the source")
    return batch._batch, batch._filled
