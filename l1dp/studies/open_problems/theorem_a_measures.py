"""Theorem A: its method beside a transcription, and its twins."""

from dataclasses import replace
from functools import partial
from typing import Any, Literal

from numpy.random import Generator

from l1dp import old_names
from l1dp.algorithms import Method, Parts
from l1dp.algorithms.new import optimistic, tuned
from l1dp.algorithms.new.optimistic import OptimisticSchedule, compiled
from l1dp.claims import classes
from l1dp.claims.measures.agreement import cases, twins
from l1dp.claims.measures.transcriptions import method_a
from l1dp.numerics import Array, Points, sample_vertices
from l1dp.problems import RecordSource, SaddleOracle
from l1dp.verification.rates.faithful import Agreement, compare
from l1dp.verification.rates.runs import Broken, Run

Fault = Literal["no_optimism", "separate_output", "separate_samples", "one_draw"]


def agreement(*, rng: Generator) -> Agreement:
    """On every game, in each of the theorem's three forms."""
    plain = OptimisticSchedule(steps=50, batch_sizes=(5, 3, 2), draws=3, step_size=0.2)
    warmed = replace(plain, draws=21, warm_up=20, step_size=0.4)
    tapered = replace(plain, step_size=0.4, floor=0.4, ramp=0.33)
    broken = twins("printed_sign", "one_draw")
    broken["no warm-up"] = lambda game, schedule: (game, replace(schedule, warm_up=0))
    every = cases(classes.GAMES, warmed, plain, tapered)
    return compare(method_a, optimistic.run, compiled.run, every, broken, rng)


def twin(fault: Fault, label: str, **where: Any) -> Broken:
    return Broken(label, partial(changed, fault), **where)


def changed(fault: Fault, run: Run) -> Run:
    planned = run.schedule
    method, schedule = {
        "no_optimism": (tuned.METHOD, replace(planned.as_tuned(), optimism=0.0)),
        "separate_output": (_with_separate_output(1), planned),
        "separate_samples": (_with_separate_output(planned.draws), planned),
        "one_draw": (optimistic.METHOD, replace(planned, draws=1)),
    }[fault]
    return replace(run, method=method, schedule=schedule)


def _with_separate_output(draws: int) -> Method:
    """As in Algorithm 1, the output has draws of its own. They are not charged for."""
    return replace(optimistic.METHOD, run=partial(_run_with_separate_output, draws))


def _run_with_separate_output(
    output_draws: int,
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: OptimisticSchedule,
    rng: Generator,
    _parts: Parts,
) -> tuple[Array, Array]:
    totals: list[Any] = [0.0, 0.0]
    calls, weight = 0, schedule.as_tuned().weight

    def sample_twice(probabilities: Array, draws: Any, rng: Generator) -> Points:
        nonlocal calls
        if step := calls // 2:
            totals[calls % 2] += (
                weight(step - 1) * sample_vertices(probabilities, output_draws, rng).dense
            )
        calls += 1
        return sample_vertices(probabilities, draws, rng)

    optimistic.run(oracle, source, schedule, rng, Parts(sample_twice, sample_twice))
    x, y = (total / total.sum(axis=1, keepdims=True) for total in totals)
    return x, y


__getattr__ = old_names.of(__name__)
