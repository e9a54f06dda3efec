"""Theorem 3.13: how good Algorithm 4's choice among its candidates is, and four wrong choices.

A candidate's *contest gap* is its population gap against the responses found for it. The proof
bounds how far that of the chosen candidate lies above the least.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import Parts
from l1dp.algorithms.paper import boosted
from l1dp.algorithms.paper.boosted.compiled import STAGES
from l1dp.claims.measures.worst_case import shaped_game
from l1dp.numerics import Array, IntArray, Points, sample_vertices
from l1dp.privacy import Budget
from l1dp.privacy.exponential import selection_probabilities
from l1dp.problems import Instance, duality_gap, load_instance
from l1dp.verification.worst_case_search import Knobs, climb, start_knobs

SOUND, BLIND = "Algorithm 4", "A blind choice"


@dataclass(frozen=True)
class Choices:
    """By way of choosing, and averaged over that choice's own randomness, for each contest:

    `excess` is the contest gap less the least, and `gaps` the true gap. `spread` is the
    candidates' sd ÷ mean, and `allowed` the proof's bound on the expected excess.
    """

    excess: dict[str, list[float]]
    gaps: dict[str, list[float]]
    spread: float
    allowed: float
    witness: str = ""


def choices(
    *,
    rng: Generator,
    instance: str,
    dim: int,
    n: int,
    epsilon: float,
    replicates: int,
    true_gaps: bool = False,
) -> Choices:
    """Every way of choosing sees the same candidates and responses."""
    return _choices(load_instance(instance, dim), n, epsilon, replicates, true_gaps, rng)


def worst_choices(
    *, rng: Generator, n: int, epsilon: float, tries: int, replicates: int
) -> Choices:
    """On the planted game with the largest excess ÷ bound that a search finds, measured afresh."""

    def game_of(knobs: Knobs) -> tuple[Instance, str]:
        return shaped_game(
            "second_order", knobs, {"dim": 8}, round(50 * (1 + float(knobs["signs"])))
        )

    def ratio(knobs: Knobs) -> float:
        found = _choices(game_of(knobs)[0], n, epsilon, 2, False, rng)
        return float(np.mean(found.excess[SOUND]) / found.allowed)

    game, witness = game_of(climb(ratio, start_knobs(), tries, rng)[1])
    return replace(_choices(game, n, epsilon, replicates, False, rng), witness=witness)


def _choices(
    game: Instance, n: int, epsilon: float, replicates: int, true_gaps: bool, rng: Generator
) -> Choices:
    schedule = boosted.plan(game.constants, n, Budget(epsilon, 1e-6, "paper"))
    source, laws = game.source(n, replicates, rng), {}
    contest = boosted.hold_contest(game, source, schedule, rng, stages=STAGES)

    def record(law: Array, draws: int | IntArray, rng: Generator) -> Points:
        laws[SOUND] = law.copy()
        return sample_vertices(law, draws, rng)

    boosted.select(game, source, schedule, contest, rng, Parts(release=record))

    def values(x: Array, y: Array) -> Array:
        shape = np.broadcast_shapes(x.shape[:-1], y.shape[:-1])
        x, y = (np.broadcast_to(p, (*shape, p.shape[-1])).reshape(-1, p.shape[-1]) for p in (x, y))
        return game.population_value(x, y).reshape(shape)

    highs = values(contest.x[:, :, None], contest.best_y).max(axis=2)
    gaps = highs - values(contest.best_x, contest.y[:, :, None]).min(axis=2)
    # The wrong choices are even given the population's values, and no noise.
    wrong_scores = {
        BLIND: 0 * gaps,
        "Ignoring the responses": values(contest.x, contest.y),
        "One player's responses only": highs,
        "The largest gap": -gaps,
    }
    for name, scores in wrong_scores.items():
        laws[name] = selection_probabilities(-scores, epsilon=math.inf, sensitivity=0)

    def chosen(quantity: Array) -> dict[str, list[float]]:
        return {name: np.sum(law * quantity, axis=1).tolist() for name, law in laws.items()}

    true = gaps
    if true_gaps:
        true = duality_gap(game, np.concatenate(contest.x), np.concatenate(contest.y))
    sizes = schedule.candidates, schedule.responses, schedule.selection_records
    return Choices(
        excess=chosen(gaps - gaps.min(axis=1, keepdims=True)),
        gaps=chosen(true.reshape(gaps.shape)) if true_gaps else {},
        spread=float(true.std() / true.mean()),
        allowed=float(boosted.selection_loss(game.constants, *sizes, epsilon)),
    )
