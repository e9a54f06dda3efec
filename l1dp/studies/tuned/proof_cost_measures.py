"""`optimistic` beside `tuned`, and beside Algorithm 1 with as much tuning."""

from dataclasses import dataclass

from numpy.random import Generator

from l1dp.algorithms.new import optimistic, tuned
from l1dp.algorithms.paper import vertex
from l1dp.comparison.race import ZCDP, Track
from l1dp.problems import load_instance
from l1dp.studies.schedule_search import search_vertex
from l1dp.studies.tuned.saving_measures import Saving

_FITTING_DIM, _PILOTS = 16, 2
_FACTORS = (1, 2, 4, 8, 16, 32, 64, 128, 256)


@dataclass(frozen=True)
class Paired:
    """The gap of each solver on each of several games of one family."""

    optimistic: list[float]
    tuned: list[float]


def beside_tuned(*, rng: Generator, instance: str, dim: int, n: int, games: int) -> Paired:
    """Both solvers were fitted on variant 0 alone."""
    track = Track(instance, dim, games, rng)
    return Paired(track.run(optimistic.METHOD, n), track.run(tuned.METHOD, n))


def saving(*, rng: Generator, instance: str, dim: int, n: int, replicates: int) -> Saving:
    """Algorithm 1, with T, K and τ searched on a fitting game, and ours on ever fewer records."""
    track = Track(instance, dim, replicates, rng)
    sizes = search_vertex(load_instance(instance, _FITTING_DIM), n, ZCDP, _PILOTS, rng)
    rival = track.run(vertex.METHOD, n, lambda constants: sizes.schedule(constants, n, ZCDP))
    gaps = [track.run(optimistic.METHOD, n // by) for by in _FACTORS]
    return Saving([], [], list(_FACTORS), gaps, track.last.start, track.last.constants, [], rival)
