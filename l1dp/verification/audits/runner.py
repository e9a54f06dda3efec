"""Runs a mechanism for the search: with paired seeds or fresh ones, and whatever it raises."""

import copy
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Number
from types import GeneratorType
from typing import Any

import numpy as np
from numpy.random import Generator
from tqdm import tqdm

from l1dp.verification.audits.outputs import Outputs, from_batch, from_each, joined, raised

_RUNS_AT_ONCE, _ENTRIES_AT_ONCE, _FIRST_RUNS, _TRIES = 2**14, 2**20, 4, 256
# The fresh runs come in several batches, so that rows which depend on each other show.
_FEWEST_PARTS = 6
_QUIET_SECONDS = 10


def progress(steps: Iterable[Any] | None = None, **labels: Any) -> Any:
    """A bar that shows once an audit has taken a while. In a log it is seldom redrawn."""
    quiet = 1 if sys.stderr and sys.stderr.isatty() else _QUIET_SECONDS
    shown: Any = {"delay": quiet, "mininterval": quiet, "disable": not sys.stderr, "leave": False}
    return tqdm(steps, desc="auditing", ascii=True, **shown, **labels)


class Runner:
    """Calls `mechanism(data, rng)`, or `mechanism(data, rng, runs)` if it is `batched`.

    `report(runs)` hears of the runs made. `constant` holds an output while no other has been seen,
    and `one_by_one` the datasets on which a batch has raised.
    """

    def __init__(
        self,
        mechanism: Callable[..., Any],
        batched: bool,
        rng: Generator,
        report: Callable[[int], object] = lambda runs: None,
    ) -> None:
        self.mechanism, self.batched, self.rng, self.report = mechanism, batched, rng, report
        self.width, self.longest = 1, 0
        self.constant: Outputs | None = None
        self.one_by_one: set[int] = set()
        self._errors: list[Exception] = []
        self._flags: list[float] = []

    def start(self, datasets: Sequence[Any]) -> None:
        """Learn how wide an output is. If every run raises, that is the user's error."""
        for made in range(max(_TRIES // _FIRST_RUNS, len(datasets))):
            self._errors.clear()
            (self.constant,) = self.paired(datasets[made % len(datasets)], _FIRST_RUNS, self.seed())
            if len(self._errors) < _FIRST_RUNS:
                self.width = max(self.width, self.constant.width)
                count = max(_FIRST_RUNS, _TRIES // max(1, self.width // 8))
                some = self.paired(datasets[made % len(datasets)], count, self.seed())
                self._flags = joined(list(some)).flags()
                return
        self._errors[0].add_note("The mechanism raised on every run, so nothing was audited.")
        raise self._errors[0]

    def seed(self) -> int:
        return int(self.rng.integers(2**63))

    def paired(self, dataset: Any, count: int, seed: int) -> Iterator[Outputs]:
        """Runs in parts. With one seed, each run has the same random numbers on any dataset."""
        for part, size in enumerate(self._sizes(count)):
            rng = np.random.default_rng([seed, part])
            if (outputs := self._run(dataset, size, rng, restarts=True)) is None:
                self.one_by_one.add(id(dataset))
                outputs = self._run(dataset, size, rng, restarts=True)
            assert outputs is not None
            yield outputs

    def fresh(self, dataset: Any, count: int) -> Iterator[Outputs | int]:
        """Independent runs, in parts. A batch that raises is lost, and gives only its size.

        To run it again would favour the outcomes that do not raise.
        """
        for size in self._sizes(count, -(-count // _FEWEST_PARTS)):
            outputs = self._run(dataset, size, self.rng, restarts=False)
            yield size if outputs is None else outputs

    def _sizes(self, count: int, most: int = _RUNS_AT_ONCE) -> list[int]:
        step = max(1, min(most, _RUNS_AT_ONCE, _ENTRIES_AT_ONCE // self.width))
        return [min(step, count - done) for done in range(0, count, step)]

    def _run(self, dataset: Any, count: int, rng: Generator, restarts: bool) -> Outputs | None:
        if self.batched and id(dataset) not in self.one_by_one:
            try:
                batch = self.mechanism(_copier(dataset)(dataset), rng, count)
            except MemoryError:
                raise
            except Exception:
                return None
            outputs = from_batch(_rows(batch, count))
        else:
            outputs = from_each(self._each(dataset, count, rng, restarts))
        if self.constant and not joined([self.constant, outputs]).are_alike:
            self.constant = None
        self.longest = max(self.longest, int(outputs.lengths.max()))
        self.report(count)
        return outputs.labelling(self._flags)

    def _each(self, dataset: Any, count: int, rng: Generator, restarts: bool) -> Iterator[Any]:
        fresh, mechanism, bits = _copier(dataset), self.mechanism, rng.bit_generator
        state: Any = bits.state
        # A run may use more numbers on one dataset, so each starts at a place of its own.
        for start in rng.integers(2**63, size=count).tolist() if restarts else [0] * count:
            if restarts:
                state["state"]["state"] = start * (2**64 + 1)
                bits.state = state
            data = fresh(dataset)
            try:
                output = mechanism(data, rng, 1) if self.batched else mechanism(data, rng)
                output = list(output) if type(output) is GeneratorType else output
            except MemoryError:
                raise
            except Exception as error:
                self._errors[_FIRST_RUNS:] = []
                self._errors.append(error)
                yield raised(error)
            else:
                yield _rows(output, 1)[0] if self.batched else output


def _rows(batch: Any, count: int) -> Any:
    if isinstance(batch, Mapping) and batch:
        columns = [_rows(column, count) for column in batch.values()]
        return [dict(zip(batch, row, strict=True)) for row in zip(*columns, strict=True)]
    batch = np.asanyarray(batch) if hasattr(batch, "__array__") else batch
    shape = (len(batch),) if isinstance(batch, list | tuple) else getattr(batch, "shape", ())
    if shape[:1] != (count,):
        raise ValueError(
            f"a batched mechanism must return one row for each of its {count} runs, "
            f"not a {type(batch).__name__} of shape {shape}"
        )
    return batch


def _copier(data: Any) -> Callable[[Any], Any]:
    """The cheapest copy that keeps a mechanism from changing the pair."""
    if type(data) is np.ndarray and not data.dtype.hasobject:
        return np.ndarray.copy
    if type(data) in (list, tuple, set, dict):
        items = data.values() if isinstance(data, dict) else data
        if all(isinstance(item, Number | str) for item in items):
            return copy.copy
    return copy.copy if isinstance(data, Number | str) else copy.deepcopy
