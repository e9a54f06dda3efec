"""Solve a user's problem privately."""

import math
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from l1dp.algorithms import auto, planning
from l1dp.algorithms.baselines import noisy_mean
from l1dp.algorithms.exact import Damped, damping, exact_parts
from l1dp.algorithms.method import (
    FAITHFUL,
    Method,
    NonPrivateStep,
    Parts,
    Schedule,
    TooFewRecordsError,
    load_method,
    methods,
    require_within_budget,
)
from l1dp.algorithms.schedules import NoisyPasses
from l1dp.numerics import Array
from l1dp.numerics.arguments import require_seed
from l1dp.privacy import Budget
from l1dp.privacy.exact.generator import private_generator
from l1dp.problems import Constants, ConvexProblem, SaddleOracle, SaddleProblem, TableSource
from l1dp.problems.affine import Region
from l1dp.problems.polytope import LossInBall

Observer = Callable[[NonPrivateStep], None]


_WARNED_REACH, _WARNED_DAMPING, _QUIET_SECONDS = 0.5, 0.9, 3


class NoiseWarning(UserWarning):
    """Noise may swamp the signal. Where it is likely to, the result was kept near the start."""


class PrivacyWarning(UserWarning):
    """Something is about to leave the protection of the stated (ε, δ)."""


@dataclass(frozen=True)
class Options:
    """The optional arguments of `solve_saddle`."""

    method: str = "auto"
    seed: int | None = None
    schedule: Schedule | None = None
    observer: Observer | None = None
    progress: bool | None = False
    failure_probability: float | None = None
    in_ball: bool = False


@dataclass(frozen=True, kw_only=True)
class ConvexResult:
    """A private point, and the (ε, δ) spent on it.

    Args:
        x: The approximate minimiser, a probability vector of shape (dim,).
        epsilon: The ε that was spent, which is at most what was asked for.
        delta: The δ at which that ε holds, as it was asked for.
        method: The name of the method that ran, never "auto".
        schedule: The parameters that it ran with, such as its steps and batch sizes.
    """

    x: Array
    epsilon: float
    delta: float
    method: str
    schedule: Schedule


@dataclass(frozen=True, kw_only=True)
class SaddleResult(ConvexResult):
    """A `ConvexResult` with both players' points: `x` is the minimising player's.

    Args:
        y: The maximising player's point, a probability vector of shape (dim_y,).
    """

    y: Array


def solve_saddle(
    game: SaddleProblem,
    records: ArrayLike,
    *,
    epsilon: float,
    delta: float,
    method: str = "auto",
    accountant: str = "zcdp",
    seed: int | None = None,
    schedule: Schedule | None = None,
    failure_probability: float | None = None,
    observer: Observer | None = None,
    progress: bool | None = None,
) -> SaddleResult:
    """An (ε, δ)-private approximate saddle point, against replacing one record.

    Where the public sizes say that noise may swamp the signal, "auto" gives a `NoiseWarning`; with
    more noise still, it stays near the start.

    Args:
        game: The convex-concave loss, with its constants.
        records: The private data, as an array whose first axis is the record.
        epsilon: The most ε to spend; positive. `math.inf` runs without privacy.
        delta: The δ of the guarantee, strictly between 0 and 1. Choose it well under
            1/len(records).
        method: "auto" chooses from the public sizes. The others are "noisy_mean" (for an `affine`
            problem), "noisy_hedge", "optimistic", "tuned", "vertex" (Algorithm 1), "bias_reduced"
            (3), "boosted" (4), "best_response" (for one private player), and the baselines
            "euclidean" and "nonprivate".
        accountant: How the draws add up to (ε, δ): "zcdp", or the looser "paper" (Corollary 3.6).
        seed: Makes the run repeatable. **A seed that others know voids the guarantee.** None takes
            fresh randomness.
        schedule: Parameters to run with in place of the planned ones. Its type selects the method,
            and it is refused if it would overspend.
        failure_probability: β, the chance that the error bound of "boosted" may fail. It needs that
            method and no `schedule`. None means 0.05.
        observer: A function that is called with a `NonPrivateStep` at each step. **It sees the
            iterates, which voids the guarantee.**
        progress: Whether to show a progress bar on a terminal. None shows it after a few seconds.

    Raises:
        TooFewRecordsError: If the method or the schedule needs more records than there are.
    """
    if isinstance(game, ConvexProblem):
        raise ValueError("game must be a SaddleProblem; use minimize for a ConvexProblem")
    if not isinstance(game, SaddleProblem):  # only it clips; an Instance has as_problem()
        raise ValueError(f"game must be a SaddleProblem, not {type(game).__name__}")
    budget = Budget(epsilon, delta, accountant)
    options = Options(method, seed, schedule, observer, progress, failure_probability)
    return solve_oracle(game, records, budget, options, convex=False)


def minimize(
    loss: ConvexProblem,
    records: ArrayLike,
    *,
    epsilon: float,
    delta: float,
    method: str = "auto",
    accountant: str = "zcdp",
    seed: int | None = None,
    schedule: Schedule | None = None,
    observer: Observer | None = None,
    progress: bool | None = None,
) -> ConvexResult:
    """An (ε, δ)-private approximate minimiser, against replacing one record.

    Args:
        loss: The convex loss, with its constants.
        records: The private data, as an array whose first axis is the record.
        epsilon: The most ε to spend; positive. `math.inf` runs without privacy.
        delta: The δ of the guarantee, strictly between 0 and 1. Choose it well under
            1/len(records).
        method: "auto" chooses from the public sizes. The others are "polished", "full_batch",
            "accelerated", "anytime" (Algorithm 5), "frank_wolfe", the baselines "full_frank_wolfe"
            and "noisy_descent", and any method of `solve_saddle`.
        accountant: How the draws add up to (ε, δ): "zcdp", or the looser "paper" (Corollary 3.6).
        seed: Makes the run repeatable. **A seed that others know voids the guarantee.** None takes
            fresh randomness.
        schedule: Parameters to run with in place of the planned ones. Its type selects the method,
            and it is refused if it would overspend.
        observer: A function that is called with a `NonPrivateStep` at each step. **It sees the
            iterates, which voids the guarantee.**
        progress: Whether to show a progress bar on a terminal. None shows it after a few seconds.

    Raises:
        TooFewRecordsError: If the method or the schedule needs more records than there are.
    """
    if not isinstance(loss, ConvexProblem):
        raise ValueError(f"loss must be a ConvexProblem, not {type(loss).__name__}")
    budget = Budget(epsilon, delta, accountant)
    options = Options(
        method, seed, schedule, observer, progress, in_ball=isinstance(loss, LossInBall)
    )
    result = solve_oracle(loss.as_game(), records, budget, options, convex=True)
    return ConvexResult(**{name: value for name, value in vars(result).items() if name != "y"})


def solve_oracle(
    game: SaddleOracle, records: ArrayLike, budget: Budget, options: Options, *, convex: bool
) -> SaddleResult:
    """`solve_saddle` for any oracle. It is private only if the oracle clips, as it promises to."""
    table = np.asarray(records)
    if table.ndim == 0:
        raise ValueError("records must be an array whose first axis is the record")
    require_seed(options.seed)
    game, radius = _prepared(game, table)
    constants, width = game.constants, math.prod(table.shape[1:])
    choice, schedule = choose(constants, len(table), budget, options, convex, width, radius)
    name = choice.method
    if schedule.records > len(table):
        raise TooFewRecordsError(name, len(table), schedule.records)
    spent = require_within_budget(schedule, constants, budget)
    rng = private_generator(options.seed)
    # A mean of the whole table needs no shuffle, and is far faster without one.
    is_whole = isinstance(schedule, NoisyPasses) and schedule.records == len(table)
    in_order = TableSource(table, np.arange(len(table))[None])
    source = in_order if is_whole else TableSource.shuffled(table, rng)
    if budget.epsilon < math.inf:
        game = _paying_for_rounding(game, schedule)
    # A floating-point warning could reveal something of a record.
    with watched(schedule, budget, options) as parts, np.errstate(all="ignore"):
        x, y = map(choice.held, _method(choice, options).play(game, source, schedule, rng, parts))
    return SaddleResult(
        x=x[0], y=y[0], epsilon=spent, delta=budget.delta, method=name, schedule=schedule
    )


def _prepared(game: SaddleOracle, table: Any) -> tuple[SaddleOracle, float | None]:
    """The game with no constant in its public part to round the rest; and its records' radius."""
    if not isinstance(game, SaddleProblem):
        return game, None
    if game.public_part:
        game = replace(game, public_gradient=game.public_part.centred)
    if game.affine is None:
        return game, None
    (region := Region(game.affine)).require_fits(table)
    return game, region.radius(table.shape[1:])


def _paying_for_rounding(game: SaddleOracle, schedule: Schedule) -> SaddleOracle:
    factor = damping(schedule, game.constants)
    if factor is None:
        warnings.warn(
            f"{type(schedule).__name__} declares no rounding(constants), so its epsilon holds for "
            "real numbers, and not quite in floating point",
            PrivacyWarning,
            stacklevel=4,
        )
        return game
    if factor < _WARNED_DAMPING:
        warnings.warn(
            "rounding could leak over so long a run, at so small an epsilon, or beside so large a "
            f"public gradient, so each step was cut to {factor:.0%} of its length; method='auto' "
            "takes the fewest steps",
            NoiseWarning,
            stacklevel=4,
        )
    return Damped(game, factor)


@contextmanager
def watched(schedule: Schedule, budget: Budget, options: Options) -> Iterator[Parts]:
    """A release's parts. They show each step to the caller's observer, and count it on a bar."""
    parts = exact_parts() if budget.epsilon < math.inf else FAITHFUL
    if options.progress is False:
        yield replace(parts, observer=options.observer)
        return
    steps = getattr(schedule, "steps", None)
    quiet = 0 if options.progress else _QUIET_SECONDS
    with tqdm(total=steps, desc="solving", unit=" steps", disable=None, delay=quiet) as bar:

        def observe(step: NonPrivateStep) -> None:
            bar.update()
            if options.observer:
                options.observer(step)

        yield replace(parts, observer=options.observer if bar.disable else observe)


def warn_of_noise(reach: float) -> None:
    """Say so if the result was held to this share of the way from the starting point."""
    if reach < _WARNED_REACH:
        warnings.warn(
            f"noise would swamp the signal, so the result was held to {reach:.2%} of the way from "
            "the starting point; use a smaller radius or tighter bounds, add records, or "
            "raise epsilon",
            NoiseWarning,
            stacklevel=5,
        )


def _warn_of_noisy_game(reach: float) -> None:
    held = f"was held to {reach:.2%} of the way from" if reach < 1 else "may be no better than"
    warnings.warn(
        f"noise may swamp the signal, so the result {held} the starting point; tighten lipschitz, "
        "declare what is public, add records, or raise epsilon",
        NoiseWarning,
        stacklevel=5,
    )


def choose(
    constants: Constants,
    n: int,
    budget: Budget,
    options: Options,
    convex: bool,
    width: int = 1,
    radius: float | None = None,
) -> tuple[auto.Choice, Schedule]:
    """The method, its reach and the schedule of a call. `l1dp compare` takes `auto` from here."""
    choice, schedule = auto.Choice(options.method), options.schedule
    if schedule is not None:
        choice = auto.Choice(_method_of(schedule, options.method))
    elif options.method == "auto":
        choice = auto.choose(
            constants, n, budget, convex=convex, width=width, radius=radius, in_ball=options.in_ball
        )
    name = choice.method
    method = _method(choice, options)
    if method.kind == "convex" and not convex:
        raise ValueError(f"method {name!r} minimises a convex loss; use minimize")
    if method is noisy_mean.METHOD and radius is None:
        raise ValueError("method 'noisy_mean' needs a problem that is declared with affine=")
    chance = options.failure_probability
    if chance is not None and (name != "boosted" or schedule is not None):
        raise ValueError("failure_probability plans method='boosted'; pass that, and no schedule")
    if schedule is None:
        boosting = {} if chance is None else {"failure_probability": chance}
        if options.method == "auto":
            schedule = auto.schedule_of(choice, constants, n, budget, width)
        else:
            schedule = planning.plan(method, constants, n, budget, **boosting)
        warn_of_noise(getattr(schedule, "reach", 1.0))
    if choice.noisy:
        _warn_of_noisy_game(choice.reach)
    return choice, schedule


def _method(choice: auto.Choice, options: Options) -> Method:
    """The one that is planned for and charged is the one that runs."""
    is_chosen = options.method == "auto" and options.schedule is None
    return auto.method_of(choice) if is_chosen else load_method(choice.method)


def _method_of(schedule: Schedule, requested: str) -> str:
    for name, method in methods().items():
        if type(schedule) is method.schedule_type and requested in ("auto", name):
            return name
    raise ValueError(
        f"schedule is a {type(schedule).__name__}, which method {requested!r} cannot run"
    )
