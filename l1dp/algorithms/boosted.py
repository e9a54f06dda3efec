"""Algorithm 4: several runs of Algorithm 3, and a private choice of the one with the least gap.

Each quarter of the records serves one stage: the candidates, x's best responses, y's best
responses, and the selection.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import bias_reduced, frank_wolfe
from l1dp.algorithms.bias_reduced import BiasReducedSchedule
from l1dp.algorithms.frank_wolfe import FrankWolfeSchedule
from l1dp.algorithms.method import FAITHFUL, Method, Parts, TooFewRecordsError
from l1dp.arrays import Array
from l1dp.privacy.accountants import Budget
from l1dp.privacy.exponential import exponential_mechanism
from l1dp.problems.oracle import Constants, ConvexOracle, SaddleOracle, player_constants
from l1dp.records import RecordSource
from l1dp.simplex import Points
from l1dp.validation import (
    require_count,
    require_positive,
    require_probability,
    use_builtin_numbers,
)

DEFAULT_FAILURE_PROBABILITY = 0.05
_MAX_RESPONSE_ENTRIES = 2**24


@dataclass(frozen=True, kw_only=True)
class BoostedSchedule:
    """`candidates` is I and `responses` J. The selection is `selection_epsilon`-DP."""

    candidates: int
    responses: int
    candidate: BiasReducedSchedule
    response_x: FrankWolfeSchedule
    response_y: FrankWolfeSchedule
    selection_records: int
    selection_epsilon: float

    def __post_init__(self) -> None:
        use_builtin_numbers(self)
        require_count("candidates", self.candidates)
        require_count("responses", self.responses)
        require_count("selection_records", self.selection_records)
        require_positive("selection_epsilon", self.selection_epsilon, inf=True)

    @property
    def records(self) -> int:
        responding = self.responses * (self.response_x.records + self.response_y.records)
        return self.candidates * (self.candidate.records + responding) + self.selection_records

    def epsilon(self, constants: Constants, budget: Budget) -> float:
        # A record serves one run of one stage, so the costliest decides.
        stages = self.candidate, self.response_x, self.response_y
        return max(self.selection_epsilon, *(stage.epsilon(constants, budget) for stage in stages))


def run(
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: BoostedSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> tuple[Array, Array]:
    """The private (x, y) of each replicate. The runs of a stage share the replicate axis."""
    value_bound = _value_bound(oracle.constants)
    shape = source.replicates, schedule.candidates

    def respond(player: Literal["x", "y"], against: Array, plan: FrankWolfeSchedule) -> Array:
        loss = ConvexOracle(oracle, player, Points.at(against.repeat(schedule.responses, axis=0)))
        share = source.partition(schedule.candidates * schedule.responses, plan.records)
        return frank_wolfe.run(loss, share, plan, rng, parts).reshape(
            *shape, schedule.responses, -1
        )

    share = source.partition(schedule.candidates, schedule.candidate.records)
    x, y = bias_reduced.run(oracle, share, schedule.candidate, rng, parts)
    best_x, best_y = respond("x", y, schedule.response_x), respond("y", x, schedule.response_y)
    x, y = x.reshape(*shape, -1), y.reshape(*shape, -1)

    batch = source.take(schedule.selection_records)

    def value(at_x: Array, at_y: Array) -> Array:
        return oracle.mean_value(Points.at(at_x), Points.at(at_y), batch)

    gaps = np.empty(shape)
    for i in range(schedule.candidates):
        highs = [value(x[:, i], best_y[:, i, j]) for j in range(schedule.responses)]
        lows = [value(best_x[:, i, j], y[:, i]) for j in range(schedule.responses)]
        gaps[:, i] = np.max(highs, axis=0) - np.min(lows, axis=0)
    chosen = exponential_mechanism(
        -gaps,
        epsilon=schedule.selection_epsilon,
        sensitivity=4 * value_bound / schedule.selection_records,
        rng=rng,
        sample=parts.release,
    )
    rows = np.arange(source.replicates)
    return x[rows, chosen], y[rows, chosen]


def plan(
    constants: Constants,
    n: int,
    budget: Budget,
    failure_probability: float = DEFAULT_FAILURE_PROBABILITY,
) -> BoostedSchedule:
    """The schedule of Theorem 3.13, where `failure_probability` is β."""
    _value_bound(constants)
    candidates, responses = repetitions(failure_probability)
    if candidates * responses * max(constants.dim_x, constants.dim_y) > _MAX_RESPONSE_ENTRIES:
        most = _MAX_RESPONSE_ENTRIES // (candidates * responses)
        raise ValueError(f"method 'boosted' takes dim_x and dim_y up to {most:,}; choose another")
    needed = (4 * candidates) * max(
        bias_reduced.records_needed(constants, budget), responses * frank_wolfe.LEAST_RECORDS
    )
    if n < needed:
        raise TooFewRecordsError("boosted", n, needed)
    per_response = n // (4 * candidates * responses)
    return BoostedSchedule(
        candidates=candidates,
        responses=responses,
        candidate=bias_reduced.plan(constants, n // (4 * candidates), budget),
        response_x=frank_wolfe.plan(player_constants(constants, "x"), per_response, budget),
        response_y=frank_wolfe.plan(player_constants(constants, "y"), per_response, budget),
        selection_records=n // 4,
        selection_epsilon=budget.epsilon,
    )


def repetitions(failure_probability: float) -> tuple[int, int]:
    """I = ⌈log₂(4/β)⌉ and J = ⌈log₂(8I/β)⌉."""
    require_probability("failure_probability", failure_probability)
    candidates = math.ceil(math.log2(4 / failure_probability))
    return candidates, math.ceil(math.log2(8 * candidates / failure_probability))


def _value_bound(constants: Constants) -> float:
    if constants.value_bound is None:
        raise ValueError("method 'boosted' needs the problem's value and value_bound; pass both")
    return constants.value_bound


METHOD = Method("saddle", BoostedSchedule, plan, run)
