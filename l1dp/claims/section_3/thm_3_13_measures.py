"""Theorem 3.13: Algorithm 4 beside its transcription, with spoiled candidates, and on paths."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby
from statistics import fmean
from typing import Any, Literal

import numpy as np
from numpy.random import Generator
from scipy.special import softmax

from l1dp.algorithms import FAITHFUL, NonPrivateStep, Parts
from l1dp.algorithms.paper import bias_reduced, boosted, frank_wolfe
from l1dp.algorithms.paper.bias_reduced import compiled as compiled_candidates
from l1dp.algorithms.paper.frank_wolfe import compiled as compiled_responses
from l1dp.claims import classes
from l1dp.claims.measures import recording
from l1dp.claims.measures.agreement import cases, twins
from l1dp.claims.measures.recording import Excesses, Paths, Recorder, apart, excess
from l1dp.claims.measures.transcriptions import algorithm_4
from l1dp.claims.section_3 import thm_3_10_measures
from l1dp.numerics import Array, IntArray, Points, sample_vertices
from l1dp.privacy import Budget
from l1dp.problems import (
    Batch,
    ConvexOracle,
    Instance,
    RecordSource,
    SaddleOracle,
    duality_gap,
    load_instance,
)
from l1dp.verification.rates import run_schedule
from l1dp.verification.rates.faithful import Agreement, compare
from l1dp.verification.twins import OracleWrapper, PrintedSign

_PILOT_REPLICATES = 64
_TRIALS_AT_ONCE = 50


class SpoiledCandidates(OracleWrapper):
    """Each candidate run climbs where it should descend, with probability ½.

    The proof asks only that a candidate be good half of the time. Real ones almost always are, so
    without this a selection that did nothing would pass.
    """

    def __init__(self, oracle: SaddleOracle, runs: int, rng: Generator) -> None:
        super().__init__(oracle)
        self._signs = rng.choice([-1.0, 1.0], (runs, 1))

    def mean_gradient(self, x: Points, y: Points, batch: Batch) -> tuple[Array, Array]:
        in_x, in_y = self.oracle.mean_gradient(x, y, batch)
        if len(in_x) != len(self._signs):  # the best responses have J times as many rows
            return in_x, in_y
        return self._signs * in_x, self._signs * in_y


@dataclass(frozen=True)
class Failures:
    """Of `trials` runs, `failures` had a gap above `threshold`."""

    failures: int
    trials: int
    threshold: float


def failures(
    *,
    rng: Generator,
    instance: str,
    dim: int,
    n: int,
    failure_probability: float,
    trials: int,
    selection: Literal["private", "blind"] = "private",
) -> Failures:
    """The threshold, from a pilot, is twice a sound candidate's mean gap (Markov's inequality)."""
    problem = load_instance(instance, dim)
    schedule = boosted.plan(problem.constants, n, Budget(1.0, 1e-6, "paper"), failure_probability)
    if selection == "blind":
        schedule = replace(schedule, selection_epsilon=1e-12)
    pilot = run_schedule(
        bias_reduced.METHOD, problem, schedule.candidate, n, _PILOT_REPLICATES, rng
    )
    threshold, count = 2 * fmean(pilot.errors), 0
    for done in range(0, trials, _TRIALS_AT_ONCE):
        runs = min(_TRIALS_AT_ONCE, trials - done)
        oracle = SpoiledCandidates(problem, runs * schedule.candidates, rng)
        x, y = boosted.run(oracle, problem.source(n, runs, rng), schedule, rng)
        count += int(np.sum(duality_gap(problem, x, y) > threshold))
    return Failures(count, trials, threshold)


def agreement(*, rng: Generator) -> Agreement:
    """On every second-order-smooth game: the law of the selection, and the pair returned."""
    response = frank_wolfe.FrankWolfeSchedule(phases=3, batch_size=12, sharpness=20.0)
    schedule = boosted.BoostedSchedule(
        candidates=3,
        responses=2,
        candidate=replace(thm_3_10_measures.SCHEDULE, work=64),
        response_x=response,
        response_y=replace(response, phases=2),
        selection_records=50,
        selection_epsilon=2.0,
    )
    in_numpy = _one_at_a_time(thm_3_10_measures.levels_apart, frank_wolfe.run)
    compiled = _one_at_a_time(compiled_candidates.run, compiled_responses.run)
    games = cases(classes.SECOND_ORDER_GAMES, schedule)
    return compare(algorithm_4, in_numpy, compiled, games, twins("printed_sign"), rng)


def _one_at_a_time(
    propose: Callable[..., Any], respond: Callable[..., Array]
) -> Callable[..., Any]:
    """Algorithm 4, with the runs of each stage in turn, as the transcription makes them."""

    def proposals(oracle: Any, source: RecordSource, plan: Any, rng: Generator, _: Parts) -> Any:
        pairs = [propose(oracle, single, plan, rng, FAITHFUL) for single in source.singles()]
        return tuple(map(np.concatenate, zip(*pairs, strict=True)))

    def responses(loss: Any, source: RecordSource, plan: Any, rng: Generator, _: Parts) -> Array:
        singles = zip(loss.singles(), source.singles(), strict=True)
        return np.concatenate([respond(*single, plan, rng, FAITHFUL) for single in singles])

    def run(oracle: Any, source: RecordSource, plan: Any, rng: Generator, parts: Parts) -> Any:
        def select(law: Array, draws: int | IntArray, rng: Generator) -> Points:
            if parts.observer:
                parts.observer(NonPrivateStep(law, None))  # type: ignore[arg-type]
            return sample_vertices(law, draws, rng)

        stages = boosted.Stages(proposals, responses)
        return boosted.run(oracle, source, plan, rng, Parts(release=select), stages)

    return run


def paths(*, rng: Generator, runs: int) -> Paths:
    """Random schedules, on every game whose gap has a closed form."""
    twins = {"y's responses minimise": PrintedSign, "the players' values swapped": _NegatedValue}
    return recording.follow(_path, recording.solved(games=True), twins, runs, rng)


class _NegatedValue(OracleWrapper):
    def mean_value(self, x: Points, y: Points, batch: Batch) -> Array:
        return -self.oracle.mean_value(x, y, batch)


class _Contest(Recorder):
    """Also keeps what each stage returns, and the batches on which values are asked for."""

    def __init__(self, oracle: SaddleOracle) -> None:
        super().__init__(oracle)
        self.scored: list[Batch] = []
        self.responses: dict[str, tuple[Array, Array]] = {}
        self.first_losses: list[tuple[Array, Array]] = []

    def mean_value(self, x: Points, y: Points, batch: Batch) -> Array:
        self.scored.append(batch)
        return self.oracle.mean_value(x, y, batch)

    def propose(self, *given: Any) -> tuple[Array, Array]:
        self.candidates = bias_reduced.run(*given)
        return self.candidates

    def respond(self, loss: ConvexOracle, *given: Any) -> Array:
        queries, steps = len(self.queries), len(self.steps)
        found, asked = frank_wolfe.run(loss, *given), self.queries[queries]
        own = asked.in_x if loss.player == "x" else -asked.in_y
        self.first_losses.append((self.steps[steps].gradient_x, own))
        self.responses[loss.player] = found, loss.opponent.dense
        return found


def _path(
    game: Instance, rng: Generator, twin: Callable[[SaddleOracle], SaddleOracle] | None = None
) -> Excesses:
    response = frank_wolfe.FrankWolfeSchedule(phases=2, batch_size=8, sharpness=rng.uniform(1, 30))
    count, each, records = (int(rng.integers(2, top)) for top in (5, 4, 40))
    schedule = boosted.BoostedSchedule(
        candidates=count,
        responses=each,
        candidate=bias_reduced.BiasReducedSchedule(
            work=12, max_level=1, batch_scale=1, step_size=0.2
        ),
        response_x=response,
        response_y=response,
        selection_records=records,
        selection_epsilon=rng.uniform(0.5, 5),
    )
    seen, source = (
        _Contest(game),
        recording.table(game.population.draw_records(schedule.records, rng)),
    )
    stages = boosted.Stages(seen.propose, seen.respond)
    output = boosted.run(twin(seen) if twin else seen, source, schedule, rng, seen.parts, stages)
    (x, y), choice, batch = seen.candidates, seen.releases[-1], seen.scored[0]
    (best_x, against_y), (best_y, against_x) = seen.responses["x"], seen.responses["y"]

    def contest_gaps(value: Callable[[Array, Array], Array]) -> Array:
        highs, lows = value(against_x, best_y), value(best_x, against_y)
        return highs.reshape(count, -1).max(axis=1) - lows.reshape(count, -1).min(axis=1)

    def on_the_batch(x: Array, y: Array) -> Array:
        return game.value(Points.at(x), Points.at(y), batch.mean().repeat(len(x), axis=0))

    scores, gaps = contest_gaps(on_the_batch), contest_gaps(game.population_value)
    scale = 8 * (game.constants.value_bound or math.nan) / (records * schedule.selection_epsilon)
    batches = [*(query.batch for query in seen.queries), *seen.scored]
    return {
        "each candidate has J responses from each player, who minimises its own loss": apart(
            (against_x, x.repeat(each, axis=0)),
            (against_y, y.repeat(each, axis=0)),
            *seen.first_losses,
        ),
        "no two runs share a record, and the selection has m of its own": max(
            recording.staleness([next(same) for _, same in groupby(batches, key=id)], 0),
            recording.staleness([batch], records),
        ),
        "the output is the exponential mechanism's choice among the contest gaps": apart(
            (choice.law, softmax(-scores / scale)),
            (np.hstack(output)[0], choice.point @ np.hstack([x, y])),
        ),
        "a contest gap is at most the true gap": excess(gaps, duality_gap(game, x, y)),
        "the choice loses at most twice the scores' error, plus 8B·log(I)/(mε)": excess(
            choice.law @ gaps - gaps.min(),
            2 * np.abs(scores - gaps).max() + scale * math.log(count),
        ),
    }
