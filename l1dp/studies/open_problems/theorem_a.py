"""Theorem A: on every first-order-smooth game, the gap of `optimistic` falls as (nε)^−1/2."""

from dataclasses import replace
from typing import Any

import numpy as np

from l1dp import old_names
from l1dp.algorithms.new import optimistic
from l1dp.claims.classes import GAMES
from l1dp.studies.open_problems import terms, theorem_a_measures
from l1dp.studies.open_problems.theorem_a_measures import twin
from l1dp.verification import ClaimPart
from l1dp.verification.audits.findings import Audited
from l1dp.verification.rates import RateTheorem, Setting, Sum, orders

AUDITED = Audited("Optimistic", "privacy-optimistic")
TAIL_PROBABILITY = 0.2


@Sum
def rate(setting: Setting) -> tuple[float, ...]:
    """The paper's rate for quadratic games, and a term for L₁ so large that steps run out."""
    c = setting.constants
    largest = np.maximum(c.lipschitz, c.smoothness)
    private = np.sqrt(c.lipschitz * largest * setting.private)
    return c.lipschitz * setting.statistical, private, largest * c.log_dim / setting.n


def proof_bound(setting: Any) -> Any:
    """The explicit bound at the planner's ratios, with real numbers and equal batches."""
    c, n = setting.constants, setting.n
    step_size = optimistic.PROVED_STEP / np.maximum(c.smoothness, c.lipschitz / 8)
    # The cost is 2K(T + 3)(4L₀τT/n)², and the planner's largest T ÷ K is that of an affine game.
    spacing = optimistic.DRAW_SPACING * 100 * c.log_dim
    room = setting.capacity * (n / (4 * c.lipschitz * step_size)) ** 2 / 2
    private = np.minimum((spacing * room) ** (1 / 4), room ** (1 / 3))
    enough = optimistic.STEPS_PER_ROOT * np.sqrt(n * c.log_dim) / (step_size * c.lipschitz)
    steps = np.minimum(np.minimum(private, enough), n)
    sizes = steps, n / steps, np.maximum(steps / spacing, 1), step_size
    # Past the deepest floor the planner takes a warm-up, whose bound is smaller.
    deepest = 1 / np.exp(optimistic.DEEPEST_FLOOR * c.log_dim)
    floor = optimistic.planned_floor(c, steps, step_size)
    floored = optimistic.RAMP * steps * floor / np.maximum(floor, deepest)
    taper = {"floor": np.maximum(floor, deepest), "floored": floored}
    split = optimistic.noise_split(optimistic.PROVED_STEP)
    bound = optimistic.bound_formula(c, *sizes, warmed=False, split=split, **taper)
    return np.minimum(bound / (1 - optimistic.RAMP), 4 * c.lipschitz)


def _linear(setting: Any) -> Any:
    constants = type(setting.constants)(**{**vars(setting.constants), "smoothness": 0.0})
    return replace(setting, constants=constants)


_TOO_STRONG = {
    "less a factor ℓ^0.1": lambda setting: rate(setting) / setting.constants.log_dim**0.1,
    "the same rate at L₁ = 0": lambda setting: rate(_linear(setting)),
}
THEOREM = RateTheorem(
    id="open-problems-theorem-a",
    part_of="open-problems",
    title="Theorem A",
    statement=(
        r"Not in the paper. With $L = \max(L_0, L_1)$, `optimistic` is private, and its expected "
        r"gap on a first-order-smooth game is of order $L_0\sqrt{\ell/n} + L\ell/n + (L_0 L\,"
        r"\ell^{3/2}\sqrt{\log(1/\delta)}/(n\varepsilon))^{1/2}$."
    ),
    method="optimistic",
    stem="optimistic",
    rates={GAMES: rate},
    by_entropy=True,
    orders={GAMES: orders.Order(proof_bound, orders.FIRST_ORDER, too_strong=_TOO_STRONG)},
    terms=terms.theorem_a,
    tail=(TAIL_PROBABILITY, optimistic.tail_bound),
    transcription=theorem_a_measures.agreement,
    twins=[
        twin("no_optimism", "No optimism"),
        twin("separate_output", "Output from one separate draw a step"),
        twin("one_draw", "K = 1"),
        twin("one_draw", "its 0.8 quantile, with K = 1", breaks="tail"),
        twin("separate_samples", "Output from K separate draws a step", breaks="nothing"),
    ],
)
PRIVACY = ClaimPart(
    of="open-problems", title="Theorem A", sweeps=[AUDITED.sweep], judge=AUDITED.judge
)
__getattr__ = old_names.of(__name__)
