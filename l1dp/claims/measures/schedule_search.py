"""The best (T, K, τ) for Algorithm 1 that a search can find under the privacy constraint."""

from dataclasses import dataclass
from functools import cache
from statistics import fmean

from numpy.random import Generator

from l1dp.algorithms import vertex
from l1dp.claims.measures.rates import Errors, run_schedule
from l1dp.privacy.accountants import Budget
from l1dp.problems.instance import load_instance

_PILOT_REPLICATES = 8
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
]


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
    """Walk from the planned schedule, by factors of 4 and then 2, while a pilot improves."""
    problem, budget = load_instance(instance, dim), Budget(epsilon, delta, "paper")
    planned = vertex.plan(problem.constants, n, budget)

    def schedule_at(place: tuple[int, ...]) -> vertex.VertexSchedule:
        steps = min(n, max(1, round(planned.steps * 2.0 ** place[0])))
        draws = max(1, round(planned.draws * 2.0 ** place[1]))
        longest = vertex.private_step(problem.constants, budget, steps, n // steps, draws)
        return vertex.VertexSchedule(
            steps=steps, batch_size=n // steps, draws=draws, step_size=longest * 2.0 ** place[2]
        )

    def run(place: tuple[int, ...], count: int) -> Errors:
        return run_schedule(vertex.METHOD, problem, schedule_at(place), n, count, rng)

    @cache
    def pilot(place: tuple[int, ...]) -> float:
        return fmean(run(place, _PILOT_REPLICATES).errors)

    best: tuple[int, ...] = (0, 0, 0)
    for stride in (2, 1):
        while True:
            nearby = (
                tuple(at + stride * by for at, by in zip(best, move, strict=True))
                for move in _MOVES
            )
            better = next((p for p in nearby if p[2] <= 0 and pilot(p) < pilot(best)), None)
            if better is None:
                break
            best = better
    chosen = schedule_at(best)
    return SearchedErrors(
        **vars(run(best, replicates)),
        steps=chosen.steps,
        draws=chosen.draws,
        step_share=2.0 ** best[2],
        tried=pilot.cache_info().currsize,
    )
