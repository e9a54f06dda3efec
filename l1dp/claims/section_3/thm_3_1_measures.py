"""Theorem 3.1: Algorithm 1 beside its transcription, and the proof on its paths."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from l1dp.algorithms.paper import vertex
from l1dp.algorithms.paper.vertex import compiled
from l1dp.claims import classes
from l1dp.claims.measures import recording
from l1dp.claims.measures.agreement import cases, twins
from l1dp.claims.measures.recording import Excesses, Paths, Recorder, apart, column, excess
from l1dp.claims.measures.transcriptions import algorithm_1
from l1dp.primitives import regret
from l1dp.problems import Instance, SaddleOracle, duality_gap
from l1dp.verification.rates.faithful import Agreement, compare
from l1dp.verification.twins import FrozenGradient, PrintedSign


def agreement(*, rng: Generator, draws: tuple[int, ...] = (3, 21)) -> Agreement:
    """On every game, with each of these K."""
    schedules = [
        vertex.VertexSchedule(steps=60, batch_size=3, draws=k, step_size=0.15) for k in draws
    ]
    broken = twins("printed_sign", "one_draw") if draws[0] > 1 else twins("printed_sign")
    return compare(
        algorithm_1, vertex.run, compiled.run, cases(classes.GAMES, *schedules), broken, rng
    )


def paths(*, rng: Generator, runs: int) -> Paths:
    """Random schedules, on every game whose gap has a closed form."""
    twins = {"the y step as printed": PrintedSign, "gradients at the centre": FrozenGradient}
    return recording.follow(_path, recording.solved(games=True), twins, runs, rng)


def _path(
    game: Instance, rng: Generator, twin: Callable[[SaddleOracle], SaddleOracle] | None = None
) -> Excesses:
    schedule = vertex.VertexSchedule(
        steps=int(rng.integers(10, 80)),
        batch_size=int(rng.integers(1, 5)),
        draws=int(rng.integers(1, 9)),
        step_size=rng.uniform(0.05, 0.5),
    )
    seen, source = (
        Recorder(game),
        recording.table(game.population.draw_records(schedule.records, rng)),
    )
    output = vertex.run(twin(seen) if twin else seen, source, schedule, rng, seen.parts)
    x, y = iterates = column(seen.steps, "x"), column(seen.steps, "y")
    in_x, in_y = estimates = column(seen.queries, "in_x"), column(seen.queries, "in_y")

    sampled, released = [], []
    for player, name in enumerate("xy"):
        used = [seen.samples[query.drawn - 2 + player] for query in seen.queries]
        sampled += [(column(used, "law"), iterates[player])]
        sampled += [(column(used, "point"), column(seen.queries, name))]
        own = seen.releases[player::2]
        released += [(column(own, "law"), iterates[player])]
        released += [(column(own, "point").mean(axis=0), output[player][0])]
    bound = regret.path_gap_bound(
        iterates=iterates,
        estimates=estimates,
        gradients=game.population_gradient(x, y),
        step_size=schedule.step_size,
    )
    return {
        "each gradient is taken at K draws from the iterates, on B fresh records": max(
            apart(*sampled),
            excess(schedule.draws, column(seen.samples, "size")),
            recording.staleness([query.batch for query in seen.queries], schedule.batch_size),
        ),
        "x has the regret of those gradients, and y of their negations": max(
            recording.regret_identity(x, schedule.step_size * in_x),
            recording.regret_identity(y, -schedule.step_size * in_y),
        ),
        "Lemma 3.7, for those gradients": excess(
            duality_gap(game, *(np.mean(z, axis=0, keepdims=True) for z in iterates)), bound
        ),
        "the output averages a draw from each iterate, as in Lemma 3.9": apart(*released),
    }
