"""Theorem 3.10: Algorithm 3 beside its transcription, and the proof on its paths."""

from collections.abc import Callable
from itertools import groupby
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import Parts
from l1dp.algorithms.paper import bias_reduced
from l1dp.algorithms.paper.bias_reduced import compiled
from l1dp.claims import classes
from l1dp.claims.measures import recording
from l1dp.claims.measures.agreement import cases, twins
from l1dp.claims.measures.recording import Draw, Excesses, Paths, Recorder, apart, column, excess
from l1dp.claims.measures.transcriptions import algorithm_3
from l1dp.numerics import Array, IntArray, Points, sample_vertices
from l1dp.problems import Instance, RecordSource, SaddleOracle
from l1dp.verification.rates.faithful import Agreement, compare
from l1dp.verification.twins import FrozenGradient, PrintedSign

SCHEDULE = bias_reduced.BiasReducedSchedule(work=240, max_level=4, batch_scale=0.7, step_size=0.04)


def agreement(*, rng: Generator) -> Agreement:
    """On every second-order-smooth game."""
    games = cases(classes.SECOND_ORDER_GAMES, SCHEDULE)
    broken = twins("printed_sign", "no_bias_reduction")
    return compare(algorithm_3, levels_apart, compiled.run, games, broken, rng)


def levels_apart(
    oracle: SaddleOracle, source: RecordSource, schedule: Any, rng: Generator, parts: Parts
) -> tuple[Array, Array]:
    """`bias_reduced.run`, with its levels from a stream of their own as in the other two forms."""

    def sample(probabilities: Array, draws: int | IntArray, _: Generator) -> Points:
        return sample_vertices(probabilities, draws, rng)

    apart = Parts(sample, sample, parts.observer)
    return bias_reduced.run(oracle, source, schedule, rng.spawn(1)[0], apart)


def paths(*, rng: Generator, runs: int) -> Paths:
    """Random schedules, on every game whose gap has a closed form."""
    twins = {"the y step as printed": PrintedSign, "gradients at the centre": FrozenGradient}
    return recording.follow(_path, recording.solved(games=True), twins, runs, rng)


def _path(
    game: Instance, rng: Generator, twin: Callable[[SaddleOracle], SaddleOracle] | None = None
) -> Excesses:
    schedule = bias_reduced.BiasReducedSchedule(
        work=int(rng.integers(30, 60)),
        max_level=int(rng.integers(1, 4)),
        batch_scale=rng.uniform(0.3, 2),
        step_size=rng.uniform(0.01, 0.1),
    )
    seen, source = (
        Recorder(game),
        recording.table(game.population.draw_records(schedule.records, rng)),
    )
    output = bias_reduced.run(twin(seen) if twin else seen, source, schedule, rng, seen.parts)
    released = seen.releases[0::2], seen.releases[1::2]
    iterates = [column(own, "law") for own in released]

    steps = [list(asked) for _, asked in groupby(seen.queries, key=lambda query: query.drawn)]
    nested, halves, earlier = [], [], 0
    estimates: tuple[list[Array], list[Array]] = [], []
    for step, asked in enumerate(steps):
        drawn, earlier = seen.samples[earlier : asked[0].drawn], asked[0].drawn
        halves.append(half := sum(draw.size for draw in drawn) // 4)
        chance = 1 / half / np.sum(0.5 ** np.arange(schedule.max_level + 1))
        for player, name in enumerate("xy"):
            own = drawn[len(drawn) // 2 :] if player else drawn[: len(drawn) // 2]
            nested += [(draw.law, iterates[player][step]) for draw in own]
            nested += [(column(asked, name), _averages(own, [1, half, 2 * half]))]
            first, coarse, fine = column(asked, f"in_{name}")[[0, 1, -1]]
            estimates[player].append(first + (fine - coarse) / chance)
        nested += [
            (recording.rows_of(query.batch), recording.rows_of(asked[0].batch)) for query in asked
        ]
    top, work = 2**schedule.max_level, sum(halves)
    return {
        "a step's gradients share a batch, and 1, 2ᴺ and 2ᴺ⁺¹ draws from the iterates": apart(
            *nested
        ),
        "each batch has 2ᴺ/α fresh records": recording.staleness(
            [asked[0].batch for asked in steps], np.divide(halves, schedule.batch_scale)
        ),
        "the iterates have the regret of first + (fine − coarse) ÷ the level's chance": max(
            recording.regret_identity(path, sign * schedule.step_size * np.array(estimate))
            for path, sign, estimate in zip(iterates, (1, -1), estimates, strict=True)
        ),
        "the run stops with Σ 2ᴺ in (U − 2ᴹ, U]": excess(
            [schedule.work - top + 1, work, max(halves)], [work, schedule.work, top]
        ),
        "the output averages a draw from each iterate, as in Lemma 3.9": apart(
            *(
                (column(own, "point").mean(axis=0), z[0])
                for own, z in zip(released, output, strict=True)
            )
        ),
    }


def _averages(drawn: list[Draw], counts: list[int]) -> Array:
    """The average of the first so many vertices, for each count; NaN if no draw ends there."""
    ends = np.cumsum(column(drawn, "size")).tolist()
    totals = np.cumsum([draw.size * draw.point for draw in drawn], axis=0)
    return np.array(
        [totals[ends.index(n)] / n if n in ends else totals[0] * np.nan for n in counts]
    )
