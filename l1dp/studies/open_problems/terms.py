"""The terms of the bounds of Theorems A, B and F, from the steps of proofs/open-problems.md.

They are written apart from the methods' own `bound`, which is held to them. A schedule that a proof
does not cover has no terms.
"""

import math
from typing import Any

import numpy as np

from l1dp.problems import Constants


def theorem_a(c: Constants, schedule: Any) -> dict[str, float]:
    """Each is its part of T′·E Gap, ÷ T′."""
    size, smoothness, step = c.lipschitz, _smoothness(c), schedule.step_size
    if 4 * step * smoothness >= 1:
        return {}
    (steps, batch), floored = schedule.counted(), 0.0
    distance, weighted = c.log_dim, steps - schedule.ramp * schedule.steps - schedule.warm_up / 2
    if schedule.floor:
        distance = 2 * c.log_dim - 2 * math.log(schedule.floor)
        floored = math.ceil(schedule.ramp * steps) * schedule.floor * math.exp(2 * step * size)
    elif schedule.warm_up:
        distance = 2 * c.log_dim + 2
    noise = (4 * max(6, 2 / (1 - 16 * (step * smoothness) ** 2)) + 10) * step * steps
    terms = {
        "the distance from the start": distance / step,
        "the floor": floored * (26 / step + 4 * size),
        "the first round": 4 * size * (1 + step * size),
        "the draws' noise": noise * 2 * smoothness**2 / schedule.draws,
        "the records' noise": noise * size**2 / batch,
        "Lemma S": 4 * smoothness * steps / schedule.draws,
        "the martingale": 2 * size * math.sqrt(c.log_dim * steps / batch),
    }
    return {name: term / weighted for name, term in terms.items()}


def theorem_b(c: Constants, schedule: Any) -> dict[str, float]:
    """Each is its part of A_T times the excess, ÷ A_T."""
    if (schedule.optimism, schedule.growth) != (1, 1):
        return {}
    size, smoothness, step, rounds = (
        c.lipschitz,
        _smoothness(c),
        schedule.step_size,
        schedule.steps + 1,
    )
    batches = schedule.sizes(range(schedule.steps))
    fading = math.exp(min(2 - 2 / (3 * step * smoothness), 0)) if smoothness else 0.0
    terms = {
        "the distance from the start": c.log_dim / step,
        "the first round": 2 * size,
        "the records' noise": 25
        / 3
        * step
        * size**2
        * np.sum(np.arange(2, rounds + 1.0) ** 2 / batches),
        "Lemma S": 4 * smoothness * rounds / schedule.draws,
        "the change of gradient": rounds
        * min(8 * smoothness * fading, 3 * step * (size * rounds) ** 2),
    }
    return {name: 2 * term / (rounds * (rounds + 1)) for name, term in terms.items()}


def theorem_f(c: Constants, schedule: Any) -> dict[str, float]:
    """With the population's part for a loss that need not be linear."""
    if schedule.optimism < 1:
        return {}
    size, smoothness, reach, steps = c.lipschitz, _smoothness(c), schedule.reach, schedule.steps
    share = reach / ((steps + 1) * (steps + 2) / 2 - 1)
    sampling = 2 * size * math.sqrt(2 * c.log_dim / schedule.batch_size)
    vertices = max(1, round((4 * smoothness / sampling) ** (2 / 3)))
    return {
        "the distance from the start": share * c.log_dim / schedule.step_size,
        "the first round": share * 2 * size,
        "the change of gradient": share * 8 * reach * smoothness * steps,
        "a short reach": 2 * (1 - reach) * size,
        "a mean of few vertices": 2 * smoothness / vertices,
        "the population": sampling * math.sqrt(vertices),
    }


def _smoothness(c: Constants) -> float:
    """An affine gradient lets min(L₀, L₁) stand for L₁."""
    return min(c.lipschitz, c.smoothness) if c.second_order_smoothness == 0 else c.smoothness
