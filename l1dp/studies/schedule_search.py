"""The best private schedules that a search on pilot runs can find, measured on fresh runs."""

from dataclasses import dataclass, replace
from functools import cache, partial
from statistics import fmean

from numpy.random import Generator, default_rng

from l1dp.algorithms import load_method
from l1dp.algorithms.baselines import euclidean
from l1dp.algorithms.paper import vertex
from l1dp.comparison.race import on_new_games
from l1dp.privacy import Budget
from l1dp.problems import Constants, Instance, load_instance
from l1dp.verification.lattice_search import Place, descend
from l1dp.verification.rates import Errors, run_schedule

_PILOT_REPLICATES = 8
_PILOT_GAMES = 4
# Doublings of T, of K, and of τ as a share of the longest private step. The diagonal moves follow
# the valley on which TK, and so the privacy cost, is constant.
_MOVES = [
    (-1, 0, 0),
    (0, -1, 0),
    (1, -1, 0),
    (-1, 1, 0),
    (0, 1, 0),
    (1, 0, 0),
    (0, 0, -1),
    (0, 0, 1),
    (-1, 0, -1),
    (1, 0, 1),
]
_EVERY_WAY = [(-1, 1), (0, 1), (-1, 0), (1, 0), (0, -1), (1, -1), (1, 1), (-1, -1)]


@dataclass(frozen=True)
class SearchedErrors(Errors):
    """The errors of the chosen schedule on fresh replicates, and how many schedules were tried."""

    steps: int
    draws: int
    step_share: float
    tried: int


def searched(
    *,
    rng: Generator,
    instance: str,
    dim: int,
    n: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
) -> SearchedErrors:
    """Algorithm 1, at the best (T, K, τ) near its planned schedule."""
    problem, budget = load_instance(instance, dim), Budget(epsilon, delta, "paper")
    found = search_vertex(problem, n, budget, _PILOT_REPLICATES, rng)
    schedule = found.schedule(problem.constants, n, budget)
    errors = run_schedule(vertex.METHOD, problem, schedule, n, replicates, rng)
    return SearchedErrors(**vars(errors), **vars(found))


@dataclass(frozen=True)
class VertexSizes:
    """T, K, and τ as a share of the longest private step; and how many schedules were tried."""

    steps: int
    draws: int
    step_share: float
    tried: int = 0

    def schedule(self, constants: Constants, n: int, budget: Budget) -> vertex.VertexSchedule:
        sizes = {"steps": self.steps, "batch_size": n // self.steps, "draws": self.draws}
        longest = vertex.private_step(constants, budget, **sizes)
        return vertex.VertexSchedule(**sizes, step_size=self.step_share * longest)


def search_vertex(
    game: Instance, n: int, budget: Budget, pilots: int, rng: Generator
) -> VertexSizes:
    """Descend from Algorithm 1's planned schedule, and from one with a sixteenth of its steps."""
    planned, seed = vertex.plan(game.constants, n, budget), int(rng.integers(2**63))

    def sizes_at(place: Place) -> VertexSizes:
        steps = min(n, max(1, round(planned.steps * 2.0 ** place[0])))
        return VertexSizes(
            steps, max(1, round(planned.draws * 2.0 ** place[1])), 2.0 ** min(place[2], 0)
        )

    @cache
    def error(sizes: VertexSizes) -> float:
        schedule = sizes.schedule(game.constants, n, budget)
        return fmean(
            run_schedule(vertex.METHOD, game, schedule, n, pilots, default_rng(seed)).errors
        )

    def walk(first: int) -> VertexSizes:
        def moved(place: Place) -> VertexSizes:
            return sizes_at((first + place[0], *place[1:]))

        return moved(descend(lambda place: error(moved(place)), _MOVES)[0])

    best = min(walk(0), walk(-4), key=error)
    return replace(best, tried=error.cache_info().currsize)


def searched_euclidean(
    *,
    rng: Generator,
    instance: str,
    dim: int,
    n: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
) -> Errors:
    """The Euclidean baseline, at the best (T, τ) for the family. Each replicate has a new game.

    Every pilot runs on the same games with the same noise, so the search sees a smooth surface.
    It starts from far fewer and longer steps than the planner's, whose bound is very cautious.
    """
    budget, seed = Budget(epsilon, delta), int(rng.integers(2**63))

    def plan_at(place: Place, constants: Constants) -> euclidean.EuclideanSchedule:
        planned = euclidean.plan(constants, n, budget)
        steps = min(n, max(1, round(planned.steps * 2.0 ** (place[0] / 2 - 6))))
        return euclidean.EuclideanSchedule(
            steps=steps,
            batch_size=n // steps,
            noise=planned.noise * planned.batch_size / (n // steps),
            step_size=planned.step_size * 2.0 ** (place[1] / 2 + 8),
        )

    def run(place: Place, games: int, rng: Generator) -> Errors:
        return on_new_games(euclidean.METHOD, partial(plan_at, place), instance, dim, n, games, rng)

    def pilot(place: Place) -> float:
        return fmean(run(place, _PILOT_GAMES, default_rng(seed)).errors)

    return run(descend(pilot, _EVERY_WAY, strides=(2, 1))[0], replicates, rng)


def on_family(
    *,
    rng: Generator,
    method: str,
    instance: str,
    dim: int,
    n: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
    accountant: str = "zcdp",
) -> Errors:
    """A method on its planned schedule. Each replicate has a new game of the family."""
    budget = Budget(epsilon, delta, accountant)
    return on_new_games(load_method(method), None, instance, dim, n, replicates, rng, budget)
