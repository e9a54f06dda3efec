"""Algorithm 4: several runs of Algorithm 3, and a private choice of the one with the least gap.

Each quarter of the records serves one stage: the candidates, x's best responses, y's best
responses, and the selection.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import FAITHFUL, AuditSizes, CostTerm, Method, Parts, Sizes, TooFewRecordsError
from l1dp.algorithms.exact import damping_for
from l1dp.algorithms.paper import bias_reduced, frank_wolfe
from l1dp.algorithms.paper.bias_reduced import BiasReducedSchedule
from l1dp.algorithms.paper.frank_wolfe import FrankWolfeSchedule
from l1dp.numerics import (
    Array,
    IntArray,
    Points,
    require_count,
    require_positive,
    require_probability,
    use_builtin_numbers,
)
from l1dp.privacy import Arithmetic, Budget, exponential_mechanism, mean_excess
from l1dp.problems import RecordSource
from l1dp.problems.oracle import Constants, ConvexOracle, SaddleOracle, player_constants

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

    @property
    def stages(self) -> int:
        """The runs of other methods that it makes."""
        return self.candidates * (1 + 2 * self.responses)

    @property
    def steps(self) -> int:
        """Those of all its runs together."""
        responding = self.responses * (self.response_x.steps + self.response_y.steps)
        return self.candidates * (self.candidate.steps + responding)

    def epsilon(self, constants: Constants, budget: Budget) -> float:
        # A record serves one run of one stage, so the costliest decides.
        stages = self.candidate, self.response_x, self.response_y
        return max(self.selection_epsilon, *(stage.epsilon(constants, budget) for stage in stages))

    def rounding(self, constants: Constants) -> Arithmetic:
        """That of the stage which rounding hurts most."""
        # The choice pays for its own softmax, and leaves only the rounding of the mean values.
        choice = Arithmetic(1.0, 0, 0, 0, excess=mean_excess(self.selection_records))
        stages = self.candidate, self.response_x, self.response_y
        found = [choice, *(stage.rounding(constants) for stage in stages)]
        return min(found, key=lambda arithmetic: damping_for(arithmetic, constants))


class Stages(NamedTuple):
    """The `run` that proposes a candidate, and the one that responds to it."""

    propose: Callable[..., tuple[Array, Array]] = bias_reduced.run
    respond: Callable[..., Array] = frank_wolfe.run


class Contest(NamedTuple):
    """The candidates, with axes (replicate, i, vertex), and responses (replicate, i, j, vertex)."""

    x: Array
    y: Array
    best_x: Array
    best_y: Array

    def gaps(self, value: Callable[[Array, Array], Array]) -> Array:
        """Each candidate's gap against its responses, for a function f of rows of x and y."""
        replicates, candidates, responses, _ = self.best_x.shape
        gaps = np.empty((replicates, candidates))
        for i in range(candidates):
            highs = [value(self.x[:, i], self.best_y[:, i, j]) for j in range(responses)]
            lows = [value(self.best_x[:, i, j], self.y[:, i]) for j in range(responses)]
            gaps[:, i] = np.max(highs, axis=0) - np.min(lows, axis=0)
        return gaps


_IN_NUMPY = Stages()


def run(
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: BoostedSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
    stages: Stages = _IN_NUMPY,
) -> tuple[Array, Array]:
    """The private (x, y) of each replicate."""
    _value_bound(oracle.constants)
    contest = hold_contest(oracle, source, schedule, rng, parts, stages)
    chosen = select(oracle, source, schedule, contest, rng, parts)
    rows = np.arange(source.replicates)
    return contest.x[rows, chosen], contest.y[rows, chosen]


def hold_contest(
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: BoostedSchedule,
    rng: Generator,
    parts: Parts = FAITHFUL,
    stages: Stages = _IN_NUMPY,
) -> Contest:
    """The candidates and the responses to them. The runs of a stage share the replicate axis."""
    shape = source.replicates, schedule.candidates

    def respond(player: Literal["x", "y"], against: Array, plan: FrankWolfeSchedule) -> Array:
        loss = ConvexOracle(oracle, player, Points.at(against.repeat(schedule.responses, axis=0)))
        share = source.partition(schedule.candidates * schedule.responses, plan.records)
        return stages.respond(loss, share, plan, rng, parts).reshape(*shape, schedule.responses, -1)

    share = source.partition(schedule.candidates, schedule.candidate.records)
    x, y = stages.propose(oracle, share, schedule.candidate, rng, parts)
    best_x, best_y = respond("x", y, schedule.response_x), respond("y", x, schedule.response_y)
    return Contest(x.reshape(*shape, -1), y.reshape(*shape, -1), best_x, best_y)


def select(
    oracle: SaddleOracle,
    source: RecordSource,
    schedule: BoostedSchedule,
    contest: Contest,
    rng: Generator,
    parts: Parts = FAITHFUL,
) -> IntArray:
    """The private choice of each replicate's candidate, on fresh records."""
    batch = source.take(schedule.selection_records)
    gaps = contest.gaps(lambda x, y: oracle.mean_value(Points.at(x), Points.at(y), batch))
    return exponential_mechanism(
        -gaps,
        epsilon=schedule.selection_epsilon,
        sensitivity=4 * _value_bound(oracle.constants) / schedule.selection_records,
        rng=rng,
        sample=parts.release,
    )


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


def quantile_bound(
    constants: Constants,
    schedule: BoostedSchedule,
    failure_probability: float = DEFAULT_FAILURE_PROBABILITY,
) -> float:
    """The gap passes this with at most the β that was planned for. proofs/bounds.md derives it."""
    candidates, responses = repetitions(failure_probability)
    if schedule.candidates != candidates or schedule.responses < responses:
        raise ValueError(f"this schedule was not planned for a β of {failure_probability:g}")
    responding = frank_wolfe.bound(player_constants(constants, "x"), schedule.response_x)
    responding += frank_wolfe.bound(player_constants(constants, "y"), schedule.response_y)
    runs = bias_reduced.bound(constants, schedule.candidate) + responding
    sizes = schedule.candidates, schedule.responses, schedule.selection_records
    odds = 1 / failure_probability
    return float(2 * runs + selection_loss(constants, *sizes, schedule.selection_epsilon, odds))


def selection_loss(
    constants: Constants, candidates: Any, responses: Any, records: Any, epsilon: Any, odds: Any = 0
) -> Any:
    """How far the selected candidate's gap against its responses may be above the least.

    It holds on average, or, given `odds` = 1/β, with probability 1 − β/2.
    """
    union, value_bound = np.maximum(4 * odds, 1), _value_bound(constants)
    estimating = np.sqrt(2 * np.log(4 * candidates * responses * union) / records)
    return 4 * value_bound * (estimating + 2 * np.log(candidates * union) / (records * epsilon))


def repetitions(failure_probability: float) -> tuple[int, int]:
    """I = ⌈log₂(4/β)⌉ and J = ⌈log₂(8I/β)⌉."""
    require_probability("failure_probability", failure_probability)
    candidates = math.ceil(math.log2(4 / failure_probability))
    return candidates, math.ceil(math.log2(8 * candidates / failure_probability))


def _value_bound(constants: Constants) -> float:
    if constants.value_bound is None:
        raise ValueError("method 'boosted' needs the problem's value and value_bound; pass both")
    return constants.value_bound


def _audited(candidate: Sizes) -> Sizes:
    one_phase = {"phases": 1, "batch_size": 2}
    responses = {"responses": 1, "response_x": one_phase, "response_y": one_phase}
    return {"candidates": 2, "candidate": candidate, **responses, "selection_records": 16}


def _with_idle_stages(**busy: Any) -> Sizes:
    """The stages that are not given cost next to nothing."""
    response = {"phases": 1, "batch_size": 2, "sharpness": 1e-6}
    idle = {
        "candidate": {"work": 2, "max_level": 0, "batch_scale": 1.0, "step_size": 1e-8},
        "response_x": response,
        "response_y": response,
        "selection_epsilon": 1e-6,
    }
    return {"candidates": 1, "responses": 1, "selection_records": 2, **idle, **busy}


_PROPOSING = bias_reduced.AUDIT.terms[0]
AUDIT = AuditSizes(
    small=_audited(bias_reduced.AUDIT.small),
    long=_audited(bias_reduced.AUDIT.long),
    observed=_audited({**bias_reduced.AUDIT.small, "work": 8}),
    positions=range(21),
    # The selection spends its whole ε when the other records all but rule a candidate out.
    suspects=[(20, "steep", "+steep")],
    coins=bias_reduced.AUDIT.coins[:1],
    worst_kind="kinked",
    prefix=[0, 0, 0, 0] + [0, 0, 1, 1, 0, 0, 0, 0] * 2,
    overstep=128.0,
    planned_records=100_000,
    terms=[
        replace(
            _PROPOSING, name="a candidate", sizes=_with_idle_stages(candidate=_PROPOSING.sizes)
        ),
        *(
            replace(
                term,
                name=f"{stage[-1]}'s response: {term.name}",
                sizes=_with_idle_stages(**{stage: term.sizes}),
                positions=None,
            )
            for stage in ("response_x", "response_y")
            for term in frank_wolfe.AUDIT.terms[:2]
        ),
        CostTerm(
            "the selection",
            _with_idle_stages(candidates=2, selection_epsilon=0.5),
            kinds=["steep", "non-finite"],
            positions=[17],
            tries=256,
            pure=True,
        ),
    ],
)
METHOD = Method("saddle", BoostedSchedule, plan, run, label="Algorithm 4", audit=AUDIT)
