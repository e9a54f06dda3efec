"""The exact privacy loss of a mechanism's transcript between two neighbouring datasets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import NonPrivateStep, Parts
from l1dp.numerics import Array, IntArray
from l1dp.verification.audits.privacy_loss import (
    NEGLIGIBLE_RANGE,
    Bracket,
    LawPair,
    independent_draws,
)
from l1dp.verification.audits.transcripts import Dataset, Mechanism, Trace, ranges, replay

MAX_TRANSCRIPTS = 2**16
_SCRIPT_LENGTH = 2**16


@dataclass(frozen=True)
class Neighbours:
    """Two datasets that differ in the record at `position`, and the coins to run them with."""

    first: Dataset
    second: Dataset
    position: int
    label: str = ""
    coins: Sequence[float] = ()

    def __post_init__(self) -> None:
        if set(np.flatnonzero(self.first != self.second)) - {self.position}:
            raise ValueError(f"neighbours may differ only at position {self.position}")

    def traces(self, mechanism: Mechanism, scripts: IntArray) -> tuple[Trace, Trace]:
        first = replay(mechanism, self.first, scripts, self.coins)
        return first, replay(mechanism, self.second, scripts, self.coins)


class Enumeration(NamedTuple):
    """The laws of `transcripts` transcripts. They are all there are when `whole` is true."""

    laws: LawPair
    transcripts: int
    whole: bool


def costs(mechanism: Mechanism, candidates: Sequence[Neighbours], scripts: IntArray) -> Array:
    """The measured cost Σ η², shape (candidates, scripts)."""
    measured = np.empty((len(candidates), len(scripts)))
    for coins in {tuple(candidate.coins) for candidate in candidates}:
        members = [i for i, candidate in enumerate(candidates) if tuple(candidate.coins) == coins]
        sides = np.array([(candidates[i].first, candidates[i].second) for i in members])
        tiled = np.tile(scripts, (len(members), 1))
        first, second = (
            replay(mechanism, sides[:, side].repeat(len(scripts), axis=0), tiled, coins)
            for side in range(2)
        )
        measured[members] = (ranges(first, second) ** 2).sum(axis=1).reshape(len(members), -1)
    return measured


def enumerated_loss(
    mechanism: Mechanism, neighbours: Neighbours, script: IntArray, limit: int = MAX_TRANSCRIPTS
) -> Enumeration:
    """The laws of the draws and the output together, by running every transcript.

    Past `limit` transcripts, the draws that the replaced record does not affect stay as in
    `script`, and the laws are conditional on them. An output that differs between the datasets
    under the same draws gives the dataset away, and counts as an outcome of its own.
    """
    pilot = neighbours.traces(mechanism, script[None])
    dims, pinned = pilot[0].dims, pilot[0].vertices
    free = np.full(len(dims), math.prod(dims.tolist()) <= limit)
    traces = pilot
    while True:
        free |= (ranges(*traces) > NEGLIGIBLE_RANGE).any(axis=0)
        count = math.prod(dims[free].tolist())
        if count > max(limit, MAX_TRANSCRIPTS):
            raise ValueError(f"{count:,} transcripts are too many to enumerate; use fewer draws")
        scripts = pinned.repeat(count, axis=0)
        scripts[:, free] = np.indices(dims[free].tolist()).reshape(-1, count).T
        traces = neighbours.traces(mechanism, scripts if len(dims) else script[None])
        if not (ranges(*traces)[:, ~free] > NEGLIGIBLE_RANGE).any():
            break
    first, second = (trace.probabilities(free) for trace in traces)
    same = (traces[0].outputs == traces[1].outputs).all(axis=1)
    laws = LawPair(
        np.append(first[same], [first[~same].sum(), 0.0]),
        np.append(second[same], [0.0, second[~same].sum()]),
    )
    return Enumeration(laws, count, bool(free.all()))


def convolved_loss(
    mechanism: Mechanism, neighbours: Neighbours, rng: Generator, prefix: Sequence[int] = ()
) -> Bracket:
    """The loss of a long run on two vertices whose draws are independent, given the first few.

    That holds for a linear loss. It is checked on three scripts that share only `prefix`: one
    always draws the first vertex, one the second, and one is random.
    """
    scripts = rng.integers(2, size=(3, _SCRIPT_LENGTH))
    scripts[0], scripts[1], scripts[:, : len(prefix)] = 0, 1, prefix
    first, second = neighbours.traces(mechanism, scripts)
    affected = ranges(first, second).max(axis=0) > NEGLIGIBLE_RANGE
    if affected[: len(prefix)].any():
        raise ValueError("the replaced record affects a draw of the prefix; shorten the prefix")
    if not np.array_equal(first.outputs, second.outputs):
        raise ValueError("the output is not a function of the draws; use enumerated_loss")
    laws = np.array([first.laws[:, affected], second.laws[:, affected]])
    if (first.dims[affected] != 2).any() or not np.allclose(laws, laws[:, :1], rtol=1e-9, atol=0):
        raise ValueError("these are not independent draws on two vertices; use enumerated_loss")
    ratios = np.log(laws[0, 0] / laws[1, 0])
    return independent_draws(ratios.max(axis=1, initial=0), -ratios.min(axis=1, initial=0))


def gaussian_shift(
    mechanism: Mechanism, neighbours: Neighbours, public: Sequence[bool] = (False, False)
) -> float:
    """How many standard deviations apart the noisy gradients lie, for a linear loss.

    The noise on each entry is what the observer sees move when every normal deviate goes from 0 to
    1. A player with a single vertex releases nothing. A `public` player's gradient follows the
    releases, so it is read only at the first step, where it must not move.
    """

    def released(dataset: Dataset, deviate: float) -> Array:
        seen: list[Array] = []

        def observe(step: NonPrivateStep) -> None:
            gradients = step.gradient_x, step.gradient_y
            read = [g for g, skip in zip(gradients, public, strict=True) if not (skip and seen)]
            seen.extend(g[0].copy() for g in read if g is not None and g.shape[1] > 1)

        mechanism(dataset[None], cast(Generator, _Deviates(deviate)), Parts(observer=observe))
        return np.concatenate(seen)

    centre = released(neighbours.first, 0.0)
    noise = released(neighbours.first, 1.0) - centre
    shift = released(neighbours.second, 0.0) - centre
    with np.errstate(divide="ignore"):
        return float(np.linalg.norm(shift[shift != 0] / noise[shift != 0]))


@dataclass(frozen=True)
class _Deviates:
    """Stands in for a generator whose every standard normal deviate is `value`."""

    value: float

    def normal(self, mean: float, deviation: float, shape: tuple[int, ...]) -> Array:
        return np.full(shape, mean + deviation * self.value)
