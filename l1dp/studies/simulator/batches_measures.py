"""Simulated batches beside the means of real records, by every route that a method can take."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from l1dp.claims.section_1.thm_1_1_runs import FewCells
from l1dp.numerics import Array, IntArray
from l1dp.problems import RecordSource, SimulatedSource, load_instance
from l1dp.problems.instance import instance_names
from l1dp.problems.records import Population
from l1dp.verification import laws
from l1dp.verification.laws import LawTests

Fault = Literal["biased", "quiet", "repeated batches", "shared replicates", "capped"]
Opener = Callable[[int, int, Generator], RecordSource]
"""A source of this many records, for this many replicates."""

_DIM = 8
_SIZES = np.array([1, 6, 40])
# Each route gives a square of this many batches by this many replicates.
_SIDE = 96
_PARTS = 4
_PLENTY = 10**15
_RUNG, _RUNGS, _RUNG_SAMPLES = 6, 12, 1500
# Far above rounding and far under any noise, so that equal means tie in neither sample's favour.
_JITTER = 1e-11


@dataclass(frozen=True)
class Batches:
    """The tests of each property of a batch's mean."""

    properties: dict[str, LawTests]


def batches(*, rng: Generator, fault: Fault | None = None, stride: int = 1) -> Batches:
    """The source of synthetic data, and of one instance in `stride`. A `fault` runs the first."""
    cells = FewCells(_DIM)
    sources: dict[str, tuple[Population, Opener]] = {
        "synthetic data": (
            cells,
            partial(SimulatedSource, _Faulty(cells, fault) if fault else cells),
        )
    }
    for name in () if fault else instance_names()[::stride]:
        instance = load_instance(name, _DIM)
        sources[name] = instance.population, instance.source
    found: dict[str, LawTests] = defaultdict(LawTests)
    for name, (population, opener) in sources.items():
        _compare(found, name, population, partial(opener, _PLENTY), rng)
    return Batches(dict(found))


def _compare(
    found: dict[str, LawTests], name: str, population: Population, opener: Any, rng: Generator
) -> None:
    pilot = population.draw_records(4096, rng)
    width = pilot.shape[1]
    # The sum of a record's entries shows what they share, and a random direction the rest.
    directions = np.array([np.ones(width), rng.normal(size=width)]).T

    def seen(means: Array) -> Array:
        centred = (means - pilot.mean(axis=0)) @ directions
        return centred + rng.normal(0, _JITTER, centred.shape)

    def real(size: int) -> Array:
        total = sum(population.draw_records(2 * _SIDE**2 // len(_SIZES), rng) for _ in range(size))
        return seen(np.divide(total, size))

    reference = {size: real(size) for size in _SIZES}
    for label, route, sizes in _routes():
        runs = np.array([route(partial(opener, rng=rng), sizes) for _ in range(2)])
        for size, expected in reference.items():
            where = f"{name}, {label}, batches of {size}"
            simulated = seen(runs[:, sizes == size].reshape(-1, width))[-len(expected) :]
            for ours, theirs in zip(simulated.T, expected[: len(simulated)].T, strict=True):
                found["mean"].see(where, laws.same_law(ours, theirs))
                found["spread"].see(where, laws.same_law(np.abs(ours), np.abs(theirs)))
        # Whatever the sizes, the signs of two independent runs' differences are fair coins.
        signs = np.sign((runs[0] - runs[1]) @ directions[:, 1])
        for axis, rows in ("batches", signs), ("replicates", signs.T):
            found["independence"].see(f"{name}, {label}, {axis}", _independent(rows))

    for size in _RUNG ** np.arange(1, _RUNGS + 1):
        whole = opener(_RUNG_SAMPLES, rng).take(int(size)).mean()
        pieces = opener(_RUNG * _RUNG_SAMPLES, rng).take(int(size) // _RUNG).mean()
        pooled = pieces.reshape(_RUNG, -1, width).mean(axis=0)
        pair = seen(whole)[:, 1], seen(pooled)[:, 1]
        spreads = (np.abs(each[::2] - each[1::2]) for each in pair)
        log_p = [laws.same_law(*pair), laws.same_law(*spreads)]
        found["large batches"].see(f"{name}, batches of {size:,}", log_p)


def _independent(signs: Array) -> Array:
    """Every two rows agree half of the time, and so do all the neighbouring rows together."""
    sums, counts = signs @ signs.T, np.abs(signs) @ np.abs(signs).T
    total, trials = (
        np.append(each[np.triu_indices(len(signs), 1)], each.trace(1)) for each in (sums, counts)
    )
    return laws.binomial((trials + total) / 2, trials, 0.5)


def _routes() -> list[tuple[str, Callable[[Any, IntArray], Array], IntArray]]:
    """Each route, and the sizes that it is asked for, with axes (batch, replicate)."""
    batch, replicate = np.indices((_SIDE, _SIDE))
    changing, mixed = _SIZES[batch % len(_SIZES)], _SIZES[(batch + replicate) % len(_SIZES)]
    # The long run outlasts what is drawn ahead, and the last returns to a size that was left.
    in_runs = np.repeat(_SIZES[[0, 1, 2, 0]], [12, 24, 48, 12])[batch]
    return [
        ("take", _take, changing),
        ("the look-ahead", _take, in_runs),
        ("a size for each replicate", _take_each, mixed),
        ("partition", _partition, changing),
        ("singles and take_means", _singles, mixed),
    ]


def _take(opener: Any, sizes: IntArray) -> Array:
    source = opener(_SIDE)
    return np.array([source.take(int(row[0])).mean() for row in sizes])


def _take_each(opener: Any, sizes: IntArray) -> Array:
    source = opener(_SIDE)
    return np.array([source.take(row).mean() for row in sizes])


def _partition(opener: Any, sizes: IntArray) -> Array:
    source, stages = opener(_SIDE // _PARTS), np.split(sizes, 2)
    shares = [source.partition(_PARTS, int(stage[:, 0].sum())) for stage in stages]
    taken = zip(shares, stages, strict=True)
    return np.array([share.take(int(row[0])).mean() for share, stage in taken for row in stage])


def _singles(opener: Any, sizes: IntArray) -> Array:
    taken = zip(opener(_SIDE).singles(), sizes.T, strict=True)
    return np.stack([single.take_means(column) for single, column in taken], axis=1)


@dataclass(frozen=True)
class _Faulty:
    """A population whose means are not those of its records."""

    sound: Population
    fault: Fault

    def draw_records(self, count: int, rng: Generator) -> Array:
        return self.sound.draw_records(count, rng)

    def draw_means(self, counts: int | IntArray, batches: int, rng: Generator) -> Array:
        sizes = {"quiet": 2 * counts, "capped": np.minimum(counts, 10**6)}.get(self.fault, counts)
        means = self.sound.draw_means(sizes, batches, rng)
        if self.fault == "repeated batches" and batches >= 2 * _SIDE:
            means[-_SIDE:] = means[-2 * _SIDE : -_SIDE]
        if self.fault == "shared replicates":
            means[1] = means[0]
        return 0.95 * means if self.fault == "biased" else means
