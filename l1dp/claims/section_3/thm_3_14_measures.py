"""Theorem 3.14: Frank-Wolfe beside its transcription, and the proof on its paths."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.special import entr, logsumexp

from l1dp.algorithms.paper import frank_wolfe
from l1dp.algorithms.paper.frank_wolfe import compiled
from l1dp.claims import classes
from l1dp.claims.measures import recording, transcriptions
from l1dp.claims.measures.agreement import cases, on_a_loss, twins
from l1dp.claims.measures.recording import Excesses, Paths, Recorder, apart, column, excess
from l1dp.numerics import Points
from l1dp.problems import Instance, SaddleOracle, duality_gap
from l1dp.verification.rates.faithful import Agreement, compare
from l1dp.verification.twins import NoCorrections


def agreement(*, rng: Generator) -> Agreement:
    """On every convex loss."""
    schedule = frank_wolfe.FrankWolfeSchedule(phases=6, batch_size=100, sharpness=100.0)
    broken = twins("frozen_gradient", "no_corrections", "fresh_gradients")
    numpy_run, compiled_run = map(on_a_loss, (frank_wolfe.run, compiled.run))
    return compare(
        transcriptions.frank_wolfe,
        numpy_run,
        compiled_run,
        cases(classes.LOSSES, schedule),
        broken,
        rng,
    )


def paths(*, rng: Generator, runs: int) -> Paths:
    """Random schedules, on every convex loss."""
    return recording.follow(
        _path, recording.solved(games=False), {"no corrections": NoCorrections}, runs, rng
    )


def _path(
    loss: Instance, rng: Generator, twin: Callable[[SaddleOracle], SaddleOracle] | None = None
) -> Excesses:
    phases = int(rng.integers(3, 6))
    schedule = frank_wolfe.FrankWolfeSchedule(
        phases=phases, batch_size=2**phases * int(rng.integers(1, 3)), sharpness=rng.uniform(1, 30)
    )
    # Equal records leave a batch no noise, so the corrections must add up to the gradient itself.
    record, seen = loss.population.draw_records(1, rng), Recorder(loss)
    source = recording.table(record.repeat(schedule.records, axis=0))
    output, _ = frank_wolfe.METHOD.play(
        twin(seen) if twin else seen, source, schedule, rng, seen.parts
    )
    x, estimates = column(seen.steps, "x"), column(seen.steps, "gradient_x")
    laws, vertices = column(seen.samples, "law"), column(seen.samples, "point")
    after, ones = np.vstack([x[1:], output]), np.ones((len(x), 1))

    leaves = [(t, k) for t in range(1, phases + 1) for k in range(2 ** (t - 1), 3 * 2 ** (t - 1))]
    phase, k = np.transpose(leaves)
    share, sharpness = 2 / (k + 1), schedule.sharpness * 2 ** (-phase / 2)
    slopes = loss.population_gradient(x, ones)[0]
    shortfall = np.sum(slopes * vertices, axis=1) - slopes.min(axis=1)
    moves = [np.abs(q.x - q.old).sum() if q.old is not None else 8 for q in seen.queries]
    true = loss.gradient(Points.at(x), Points.at(ones), record.repeat(len(x), axis=0))[0]
    return {
        "a leaf's estimate is the gradient at its point, but for noise": apart((estimates, true)),
        "a root reads b fresh records, and a correction over a move m, mb/8": recording.staleness(
            [query.batch for query in seen.queries], np.multiply(moves, schedule.batch_size / 8)
        ),
        "the selection loses its entropy ÷ its sharpness against the soft minimum": apart(
            (
                sharpness * np.sum(laws * estimates, axis=1) - entr(laws).sum(axis=1),
                -logsumexp(-sharpness[:, None] * estimates, axis=1),
            )
        ),
        "x moves η = 2/(k + 1) of the way to the vertex": apart(
            (after, x + share[:, None] * (vertices - x))
        ),
        "a step takes the excess h to at most (1 − η)h + ηe + 2L₁η²": excess(
            duality_gap(loss, after, ones),
            (1 - share) * duality_gap(loss, x, ones)
            + share * shortfall
            + 2 * loss.constants.smoothness * share**2,
        ),
    }
