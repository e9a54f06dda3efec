"""Run a method on two neighbouring datasets with its releases held equal, and add up their cost.

The first run draws its releases and the second is handed them. Both pass to `parts` the laws that
they would have drawn from, so the cost of each draw is known exactly, in any dimension.
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from queue import SimpleQueue
from threading import Thread
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator, default_rng

from l1dp.algorithms import FAITHFUL, Method, Parts
from l1dp.numerics import Array, IntArray, Points
from l1dp.problems import Constants
from l1dp.verification.audits.ledger import Ledger
from l1dp.verification.audits.swaps import KINDS, Swap, SwapBatch, SwapOracle, SwapSource

# A prime, so that the rows of another array are seldom taken for the replicates.
_SIDE_BY_SIDE = 13
_ENTRIES_AHEAD = 2**21


class CannotAuditError(ValueError):
    """An audit does not apply to this method, for the reason given."""


@dataclass(frozen=True)
class Planned:
    """A method with its schedule for `n` records of a problem with these constants."""

    method: Method
    constants: Constants
    schedule: Any
    n: int

    def play(self, oracle: SwapOracle, source: SwapSource, rng: Generator, parts: Parts) -> Array:
        return np.hstack(self.method.play(oracle, source, self.schedule, rng, parts))


class Survey(NamedTuple):
    """The `swaps` to try, the likeliest to cost most first, and the `questions` that a run asks."""

    swaps: list[Swap]
    questions: int


@dataclass(frozen=True)
class Replayed:
    """`ledger` has a row for each of `swaps`. `leak` says what, besides a release, read a record.

    With `own_noise` the method drew random numbers that `parts` never saw.
    """

    swaps: Sequence[Swap]
    ledger: Ledger
    leak: str
    own_noise: bool


def survey(planned: Planned, most: int, rng: Generator) -> Survey:
    """One run, to find the records that are read most often, or under the least noise."""
    reads, loudness = Counter[int](), Counter[int]()
    questions, first, size = 0, 0, 1

    def hear(_: Array, batch: SwapBatch) -> None:
        nonlocal questions, first, size
        questions, first, size = questions + 1, int(batch.rows.first[0]), int(batch.counts[0])
        reads[first] += size and size**-2  # type: ignore[assignment]
        if questions > most:
            raise CannotAuditError(f"a run takes over {most:,} gradients")

    def perturb(values: Array, noise: float, rng: Generator) -> Array:
        loudness[first] += size and max(size * np.min(noise), 1e-100) ** -2
        return FAITHFUL.perturb(values, noise, rng)

    source = SwapSource.of(planned.n, [Swap(0)], 0)
    planned.play(SwapOracle(planned.constants, hear), source, rng, Parts(perturb=perturb))
    last = max(source.used - 1, 0)
    likeliest = [place for own in (loudness, reads) for place, _ in own.most_common(1)]
    swaps = [Swap(place) for place in (getattr(planned.schedule, "most_exposed", 0), *likeliest)]
    swaps += [Swap(swaps[0].position, kind) for kind in KINDS]
    swaps += [
        Swap(last),
        Swap(last, "becomes zero"),
        *map(Swap, sorted(reads)[:3]),
        Swap(last // 2),
    ]
    swaps += [Swap(int(place)) for place in rng.integers(last + 1, size=_SIDE_BY_SIDE)]
    return Survey(list(dict.fromkeys(swaps))[:_SIDE_BY_SIDE], questions)


def replay(planned: Planned, swaps: Sequence[Swap], rng: Generator) -> list[Replayed]:
    """Side by side if each release has a row for each replicate, and otherwise one at a time."""
    seed = int(rng.integers(2**63))
    try:
        return [_replay(planned, swaps, seed)]
    except _MixedRowsError:
        return [_replay(planned, [swap], seed) for swap in swaps]


def is_repeatable(planned: Planned, swap: Swap) -> bool:
    """Whether one seed gives one run, as it does unless the method has a generator of its own."""
    found = _replay(planned, [swap], 0, other_side=0)
    return not (found.leak or found.ledger.costs.any())


class _MixedRowsError(BaseException):
    """These pass through the method, which must not take them for errors of its own."""


class _StoppedError(BaseException):
    pass


class _Release(NamedTuple):
    """What the first run passed to `parts`, got back, and had asked since its last release."""

    kind: str
    given: Array
    size: Any
    released: Any
    places: list[Array]


def _replay(planned: Planned, swaps: Sequence[Swap], seed: int, other_side: int = 1) -> Replayed:
    source, rng = SwapSource.of(planned.n, swaps, other_side), default_rng(seed)
    untouched, ledger, leak = _state(rng), Ledger(len(swaps)), ""
    with closing(_ahead(lambda emit: _lead(planned, swaps, seed, emit))) as releases:
        follower = _Follower(releases, ledger, source)
        try:
            with np.errstate(all="ignore"):
                oracle = SwapOracle(planned.constants, follower.hear)
                follower.finish(planned.play(oracle, source, rng, follower.parts))
        except _StoppedError as stop:
            row, reason = stop.args
            leak = f"{swaps[row]}; {reason}"
    ledger.settle()
    # Noise that is drawn apart from the values, and then added, is the method's own.
    apart = bool(leak) and follower.perturbs and not ledger.costs.any()
    return Replayed(swaps, ledger, leak, apart or _state(rng) != untouched)


def _state(rng: Any) -> str:
    return f"{rng.bit_generator.state} {rng.bit_generator.seed_seq.n_children_spawned}"


def _lead(planned: Planned, swaps: Sequence[Swap], seed: int, emit: Callable[..., None]) -> None:
    # The releases have a generator of their own, so both runs take the same numbers from theirs.
    noise, places = default_rng([seed, 1]), list[Array]()

    def record(kind: str, given: Array, size: Any, released: Any) -> Any:
        emit(_Release(kind, np.array(given), np.array(size), _copy(released), places.copy()))
        places.clear()
        return released

    def sample(probabilities: Array, draws: int | IntArray, _: Generator) -> Any:
        return record("draw", probabilities, draws, FAITHFUL.sample(probabilities, draws, noise))

    def perturb(values: Array, deviation: float, _: Generator) -> Any:
        return record("noise", values, deviation, FAITHFUL.perturb(values, deviation, noise))

    oracle = SwapOracle(planned.constants, lambda place, _: places.append(place))
    source, parts = SwapSource.of(planned.n, swaps, 0), Parts(sample, sample, perturb=perturb)
    with np.errstate(all="ignore"):
        record("output", planned.play(oracle, source, default_rng(seed), parts), 0, np.empty(0))


def _copy(released: Any) -> Any:
    if not isinstance(released, Points):
        return released.copy()
    if released.vertices is None:
        return Points.at(released.dense.copy())
    return Points.averaging(released.vertices.copy(), released.dim)


def _ahead(run: Callable[[Callable[[_Release], None]], None]) -> Any:
    """What `run` emits. A long run would not fit in memory, so it pauses in a thread of its own."""
    ready, wanted, held = SimpleQueue[Any](), SimpleQueue[bool](), list[_Release]()
    entries = 0

    def emit(release: _Release) -> None:
        nonlocal entries
        held.append(release)
        if (entries := entries + 2 * release.given.size + 100) > _ENTRIES_AHEAD:
            ready.put(held)
            if not wanted.get():
                raise _StoppedError
            entries = 0

    def work() -> None:
        try:
            run(emit)
            ready.put(held)
        except BaseException as error:
            ready.put(error)

    (thread := Thread(target=work, daemon=True)).start()
    try:
        while isinstance(found := ready.get(), list):
            yield from found
            held.clear()
            wanted.put(True)
        raise found
    finally:
        wanted.put(False)
        thread.join(1)


class _Follower:
    """The parts of the second run. It stops at what no release can account for."""

    def __init__(self, releases: Iterator[_Release], ledger: Ledger, source: SwapSource) -> None:
        self._releases, self._ledger, self._source = releases, ledger, source
        self.parts = Parts(self._sample, self._sample, perturb=self._perturb)
        self.perturbs, self._made, self._questions, self._asked = False, 0, 0, 0
        self._next = next(releases)
        self._strayed: dict[int, str] = {}

    def hear(self, place: Array, _: SwapBatch) -> None:
        self._questions, self._asked = self._questions + 1, self._asked + 1
        (expected,) = self._next.places[self._asked - 1 : self._asked] or [place]
        if len(self._strayed) < self._ledger.rows and not np.array_equal(place, expected):
            for row in set(self._rows(place, expected)) - self._strayed.keys():
                self._strayed[row] = (
                    f"at gradient {self._questions:,} ({_caller()}) the point already depends on "
                    "it: the step before read the records other than through a release"
                )

    def finish(self, outputs: Array) -> None:
        first = self._match("output", outputs, 0).given
        if not np.array_equal(first, outputs, equal_nan=True):
            last = f"after gradient {self._questions:,}, the last step read the records directly"
            row = self._rows(first, outputs)[0]
            raise _StoppedError(
                row, f"the same releases give another output, as {self._strayed.get(row, last)}"
            )

    def _sample(self, probabilities: Array, draws: int | IntArray, _: Generator) -> Any:
        first = self._match("draw", probabilities, draws)
        self._ledger.draw(first.given, probabilities, first.size)
        return first.released

    def _perturb(self, values: Array, deviation: float, _: Generator) -> Any:
        first, self.perturbs = self._match("noise", values, deviation), True
        self._ledger.noise(first.given, values, first.size)
        return first.released

    def _match(self, kind: str, given: Array, size: Any) -> _Release:
        first, self._made, self._asked = self._next, self._made + 1, 0
        if (first.kind, first.given.shape) != (kind, np.shape(given)):
            raise _StoppedError(0, f"whether {self._where()} is made depends on the records")
        if not np.array_equal(first.size, size):
            what = "size of the noise" if kind == "noise" else "number of draws"
            row = self._rows(first.size, size)[0]
            raise _StoppedError(row, f"the {what} in {self._where()} depends on the records")
        if self._ledger.rows > 1 and first.given.shape[:1] not in {
            (w,) for w in self._source.widths
        }:
            raise _MixedRowsError
        self._next = first if kind == "output" else next(self._releases)
        return first

    def _where(self) -> str:
        return f"release {self._made:,} ({_caller()})"

    def _rows(self, first: Array, second: Any) -> list[int]:
        """The replicates in which these differ."""
        if np.shape(first) != np.shape(second) or not np.ndim(first):
            return [0]
        return (np.nonzero(first != second)[0] * self._ledger.rows // len(first)).tolist() or [0]


def _caller() -> str:
    """The method's own line, which is the nearest outside the audit and the oracles."""
    frame: Any = sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(
        (__package__, "l1dp.problems")
    ):
        frame = frame.f_back
    return f"{Path(frame.f_code.co_filename).name}:{frame.f_lineno}"
