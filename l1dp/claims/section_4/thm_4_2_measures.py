"""Theorem 4.2: Algorithm 5 beside its transcription, and the proof on its paths.

The w are the running averages of the iterates.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp import old_names
from l1dp.algorithms import Parts
from l1dp.algorithms.paper import anytime
from l1dp.algorithms.paper.anytime import compiled
from l1dp.claims import classes
from l1dp.claims.measures import recording
from l1dp.claims.measures.agreement import cases, on_a_loss, twins
from l1dp.claims.measures.recording import Excesses, Paths, Recorder, apart, column, excess
from l1dp.claims.measures.transcriptions import algorithm_5
from l1dp.numerics import Points
from l1dp.primitives.online_to_batch import running_averages
from l1dp.problems import Instance, duality_gap
from l1dp.verification.rates.faithful import Agreement, compare


def agreement(*, rng: Generator) -> Agreement:
    """On every convex loss."""
    schedule = anytime.AnytimeSchedule(
        steps=80, batch_size=3, draws=9, round_length=6, step_size=0.2
    )
    numpy_run, compiled_run = map(on_a_loss, (anytime.run, compiled.run))
    broken = twins("frozen_gradient", "one_draw")
    return compare(
        algorithm_5, numpy_run, compiled_run, cases(classes.LOSSES, schedule), broken, rng
    )


def paths(*, rng: Generator, runs: int) -> Paths:
    """Random schedules, on every convex loss."""
    twins = {"gradients at the iterate, not the average": _at_the_iterate}
    return recording.follow(_path, recording.solved(games=False), twins, runs, rng)


def _at_the_iterate(seen: Recorder) -> Parts:
    def sample(law: Any, draws: Any, rng: Generator) -> Points:
        return seen.parts.sample(seen.steps[-1].x[None] if seen.steps else law, draws, rng)

    return replace(seen.parts, sample=sample)


def _path(
    loss: Instance, rng: Generator, twin: Callable[[Recorder], Parts] | None = None
) -> Excesses:
    length = int(rng.integers(1, 6))
    schedule = anytime.AnytimeSchedule(
        steps=int(rng.integers(10, 80)),
        batch_size=int(rng.integers(1, 5)),
        draws=int(rng.integers(1, 9)),
        round_length=length,
        step_size=rng.uniform(0.05, 0.5),
    )
    seen, source = (
        Recorder(loss),
        recording.table(loss.population.draw_records(schedule.records, rng)),
    )
    output, _ = anytime.METHOD.play(seen, source, schedule, rng, twin(seen) if twin else seen.parts)
    x, last = column(seen.steps, "x"), seen.releases[-1]
    used = [seen.samples[query.drawn - 1] for query in seen.queries]
    w, laws, times = running_averages(x), column(used, "law"), np.arange(1, len(x) + 1)
    lag = np.where(times <= length, 0, 2 * (length - 1) / times)

    ones = np.ones((len(x), 1))
    slopes = loss.population_gradient(laws, ones)[0]
    regret = np.sum(slopes * x) - slopes.sum(axis=0).min()
    return {
        "each gradient is taken at K draws, on B fresh records": max(
            apart((column(seen.queries, "x"), column(used, "point"))),
            excess(schedule.draws, column(used, "size")),
            recording.staleness([query.batch for query in seen.queries], schedule.batch_size),
        ),
        "the law of those draws is within 2(q − 1)/t of wᵗ": excess(np.abs(laws - w).sum(1), lag),
        "the iterates have the regret of those gradients": recording.regret_identity(
            x, schedule.step_size * column(seen.queries, "in_x")
        ),
        "the output is K draws from the last average": max(
            apart((last.law, w[-1]), (last.point, output[0])), schedule.draws - last.size
        ),
        "Lemma 4.1, for the laws that were drawn from": excess(
            len(x) * duality_gap(loss, last.law[None], ones[:1]),
            regret + 2 * loss.constants.smoothness * lag.sum(),
        ),
    }


__getattr__ = old_names.of(__name__)
