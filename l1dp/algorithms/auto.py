"""What `method="auto"` picks, from public parameters only. docs/algorithms.md has the evidence."""

import math
from typing import Any, NamedTuple

from l1dp.algorithms.baselines import noisy_mean
from l1dp.algorithms.curvature import curvature
from l1dp.algorithms.method import Method, Schedule, load_method
from l1dp.algorithms.new import full_batch, noisy_hedge
from l1dp.algorithms.planning import as_planned, plan
from l1dp.numerics import Array
from l1dp.privacy import Budget
from l1dp.problems import Constants

# About 340 records at ε = 1, δ = 1e-6 under zCDP. With fewer, Algorithm 1 can beat the tuned loop.
_LEAST_REACH_FOR_TUNED = 150

CONVEX_METHOD = "accelerated"
"""The method for a convex loss when records are so many that one pass will do."""

# Past this many entries of gradients in a pass, the hundreds of passes of `polished` take too long.
_ONE_PASS_ENTRIES, _ONE_PASS_RESOLUTION = 500_000_000, 20_000

MOST_ENTRIES = 12 * 10**9
"""The most entries, of records and of their gradients, that it gives a method of many passes."""
_ENTRIES_TO_FETCH = 50
METHODS = (
    "noisy_hedge",
    "full_frank_wolfe",
    "vertex",
    "optimistic",
    "best_response",
    "polished",
    CONVEX_METHOD,
)
"""All that it may choose, where `affine` is not declared."""

# Fitted constants: each method's error ÷ its natural scale. Sampling, the faster, wins a near tie.
_VERTEX_ERROR, _RESPONSE_ERROR, _POLISHED_ERROR = 2.3, 0.7, 3.0
_MEAN_ERROR, _HEDGE_ERROR, _HEDGE_STEP_ERROR = 1.2, 4.3, 0.4
# A loss is steep past this L₁ ÷ L₀. Noise, as a share of L₀, then decides among three methods.
_STEEP, _HEDGE_NOISES, _FRANK_WOLFE_RESOLUTIONS, _FEWEST_PASSES = 4, (1.5e-3, 0.15), (1e3, 5e4), 300
# Gaussian noise is warned of where its error may pass one share of L₀, and not used past another.
_WARNED_ERROR, _USELESS_ERROR = 0.15, 0.7

# The noise, as `_noise` gives it, past which a game is warned of, and past which it is held back.
# Between the two, a weak signal is lost but a strong one is found, and the sizes cannot say which.
_NOISE_LIMITS, _NOISE_LIMITS_OF_RESPONSES = (0.075, 0.14), (0.2, 0.2)


class Choice(NamedTuple):
    """A `method`, whose result is kept within the share `reach` of the way from the start.

    It is `noisy` if the result may be no better than the start.
    """

    method: str
    reach: float = 1.0
    noisy: bool = False

    def held(self, points: Array) -> Array:
        """The method's points for one player, so kept. This reads no record."""
        if self.reach == 1:
            return points
        return self.reach * points + (1 - self.reach) / points.shape[-1]


def choose(
    constants: Constants,
    n: int,
    budget: Budget,
    *,
    convex: bool,
    width: int = 1,
    radius: float | None = None,
    in_ball: bool = False,
) -> Choice:
    """What `method="auto"` does.

    Args:
        constants: The problem's, with what it declares to be public.
        convex: True for `minimize`, whose method cuts its own reach.
        width: The number of entries in a record.
        radius: For a problem that is declared `affine`, the longest that a record can be, with each
            entry in units of half its range.
        in_ball: Whether a loss is over an ℓ₁ ball, where a solution is likely near the start.
    """
    passes, (whole, planned) = _most_passes(constants, n, width), as_planned(constants, budget)
    sizes = whole, max(n, 1), planned, passes
    choice, error = _for_a_loss(*sizes, in_ball) if convex else _for_a_game(*sizes)
    if radius is None:
        return choice
    own = _MEAN_ERROR * 2 * radius / (max(n, 1) * math.sqrt(2 * planned.rho))
    return Choice("noisy_mean", noisy=own > _WARNED_ERROR) if own <= error else choice


def method_of(choice: Choice) -> Method:
    """The package's own, though a project may have a method of this name."""
    newer = {"noisy_hedge": noisy_hedge.METHOD, "noisy_mean": noisy_mean.METHOD}
    return newer.get(choice.method) or load_method(choice.method)


def schedule_of(
    choice: Choice, constants: Constants, n: int, budget: Budget, width: int
) -> Schedule:
    """The method's own plan, cut to `MOST_ENTRIES`."""
    method, passes = method_of(choice), _most_passes(constants, n, width)
    if choice.method == "noisy_hedge":
        return plan(method, constants, n, budget, most_passes=passes)
    schedule: Any = plan(method, constants, n, budget)
    if choice.method == "full_frank_wolfe" and schedule.steps > passes:
        # On a steep loss, steps are worth more than records.
        return plan(method, constants, n * passes // schedule.steps, budget)
    return schedule


def _most_passes(constants: Constants, n: int, width: int) -> int:
    """How often the records may be read. To fetch one takes as long as some more entries."""
    return MOST_ENTRIES // (max(n, 1) * (width + sum(constants.dims) + _ENTRIES_TO_FETCH))


def _for_a_game(constants: Constants, n: int, budget: Budget, passes: int) -> tuple[Choice, float]:
    """Also a guess at its error ÷ L₀."""
    if min(constants.dims) > 1 and len(constants.private_players) == 1:
        method, scale, (warned, held) = "best_response", _RESPONSE_ERROR, _NOISE_LIMITS_OF_RESPONSES
    else:
        method, scale, (warned, held) = saddle_method(n, budget), _VERTEX_ERROR, _NOISE_LIMITS
    noise = _noise(constants, n, budget)
    stepping = _HEDGE_STEP_ERROR * constants.log_dim * curvature(constants) / max(passes, 1e-9)
    gaussian = _HEDGE_ERROR * noisy_hedge.mean_noise(constants, n, budget)
    own, reach = (gaussian + stepping) / constants.lipschitz, (held / max(noise, held)) ** 4
    # What is held back keeps the gap of the start, which is about L₀.
    error = min(reach * scale * noise + 1 - reach, _USELESS_ERROR)
    if own < error:
        return Choice("noisy_hedge", noisy=own > _WARNED_ERROR), own
    return Choice(method, reach, noise > warned), error


def _for_a_loss(
    constants: Constants, n: int, budget: Budget, passes: int, in_ball: bool
) -> tuple[Choice, float]:
    """Also a guess at its error ÷ L₀. `polished` has too few steps to cross a steep loss."""
    method, steepness = (
        convex_method(constants, n, budget),
        curvature(constants) / constants.lipschitz,
    )
    resolved = full_batch.resolution(constants, n, budget)
    noise = noisy_hedge.mean_noise(constants, n, budget) / constants.lipschitz
    is_held = in_ball and steepness > full_batch.steepest(min(resolved, 1e15))
    is_cut = steepness > _STEEP and full_batch.plan(constants, n, budget).reach < 1
    if method == "polished" and is_cut and not is_held:
        if _HEDGE_NOISES[0] < noise < _HEDGE_NOISES[1] and passes >= _FEWEST_PASSES:
            method = "noisy_hedge"
        elif resolved > _FRANK_WOLFE_RESOLUTIONS[0]:
            rich = resolved > _FRANK_WOLFE_RESOLUTIONS[1] or passes < _FEWEST_PASSES
            method = CONVEX_METHOD if rich else "full_frank_wolfe"
    return Choice(method), min(_POLISHED_ERROR * (steepness / resolved**2) ** (1 / 3), 0.5)


def _noise(constants: Constants, n: int, budget: Budget) -> float:
    """The gap that privacy adds ÷ L₀, up to a constant: the private term of Theorem A's rate."""
    resolution = max(n, 1) * math.sqrt(budget.capacity) / constants.log_dim**1.5
    return math.sqrt(curvature(constants) / constants.lipschitz / resolution)


def saddle_method(n: int, budget: Budget) -> str:
    """The method for a game."""
    return "optimistic" if n * math.sqrt(budget.capacity) >= _LEAST_REACH_FOR_TUNED else "vertex"


def convex_method(constants: Constants, n: int, budget: Budget) -> str:
    """The method for a convex loss."""
    rich = full_batch.resolution(constants, n, budget) >= _ONE_PASS_RESOLUTION
    return CONVEX_METHOD if rich and n * constants.dim_x >= _ONE_PASS_ENTRIES else "polished"
