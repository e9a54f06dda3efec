"""The terms of each explicit bound, from the inequalities that they come from.

They are written apart from the algorithms' own `bound`, which is held to them. proofs/bounds.md
has the derivations. A schedule that a proof does not cover has no terms.
"""

import math
from typing import Any

from l1dp.primitives import maurey
from l1dp.problems import Constants


def algorithm_1(c: Constants, schedule: Any) -> dict[str, float]:
    """Lemma 3.7, whose error term is at most 2L₀, and Lemma 3.9. Each player makes K draws."""
    steps, step = schedule.steps, schedule.step_size
    first, second = _biases(c, schedule.draws)
    return {
        "the distance from the start": 2 * c.log_dim / (step * steps),
        "the gradients' size": step * (c.lipschitz**2 + (2 * c.lipschitz) ** 2),
        "their bias": 4 * min(math.sqrt(2) * first, 2 * second),
        "the output's bias": 2
        * maurey.simplex_value_bias_bound(smoothness=c.smoothness, draws=steps),
        "the output's spread": 4 * c.smoothness * math.sqrt(c.log_dim / steps),
    }


def algorithm_3(c: Constants, schedule: Any) -> dict[str, float]:
    """The sum A over the expected number of steps, and the chance of stopping early."""
    top, step, curved = 2**schedule.max_level, schedule.step_size, c.second_order_smoothness or 0.0
    if (room := schedule.work - top) < 1:
        return {}
    levels, width = schedule.max_level + 1, c.log_dim + 2.4
    size = c.lipschitz + 6 * curved + c.smoothness * math.sqrt(20 * width * levels)
    mean_cost = levels / sum(0.5**level for level in range(levels))
    steps, per_step = schedule.work / mean_cost, 1.25 * mean_cost / room
    return {
        "the distance from the start": per_step * 2 * c.log_dim / step,
        "the estimates' size": per_step * steps * step * (size**2 + (size + c.lipschitz) ** 2),
        "their bias": per_step * steps * 8 * curved / top,
        "the last iterate": per_step * 4 * c.lipschitz,
        "the output's draws": per_step
        * 4
        * c.smoothness
        * (1 + math.sqrt(c.log_dim * (steps + 1))),
        "stopping early": 4 * c.lipschitz * (1 + room / (240 * top)) ** -4,
    }


def frank_wolfe(c: Constants, schedule: Any) -> dict[str, float]:
    """The last phase's recursion, which forgets eight ninths of the phase before."""
    leaves, size = 2**schedule.phases, schedule.batch_size
    rounding = min(2, 1 + 2 * leaves / size)
    corrections = rounding * min(40 * c.smoothness**2, 64 * c.lipschitz * c.smoothness)
    return {
        "stepping": 7 * c.smoothness / leaves,
        "selecting": 9 / 8 * c.log_dim * math.sqrt(leaves) / schedule.sharpness,
        "estimating": 9 / 4 * math.sqrt(2 * c.log_dim * (c.lipschitz**2 + corrections) / size),
    }


def algorithm_5(c: Constants, schedule: Any) -> dict[str, float]:
    """Lemma 4.1, with Corollaries 2.2 to 2.4, 2.7 and 2.8."""
    steps, draws, step, length = (
        getattr(schedule, name) for name in ("steps", "draws", "step_size", "round_length")
    )
    if step > (1 + 1e-9) / (4 * c.lipschitz * length) or length > steps:
        return {}
    known = {"smoothness": c.smoothness, "draws": draws, "dim": c.dim_x}
    squared = maurey.first_order_gradient_moment_bound(lipschitz=c.lipschitz, **known)
    if (curved := c.second_order_smoothness) is not None:
        smooth = maurey.second_order_gradient_moment_bound(second_order_smoothness=curved, **known)
        squared = min(squared, smooth)
    stale = (length - 1) * (1 + math.log(steps / length)) / steps
    return {
        "the distance from the start": c.log_dim / (step * steps),
        "the gradients' size": step * c.lipschitz**2 / 2,
        "their bias": 2 * min(_biases(c, draws)),
        "reusing the draws": 4 * step * (length - 1) * squared,
        "their staleness": 4 * c.smoothness * stale,
        "the output's draws": maurey.simplex_value_bias_bound(smoothness=c.smoothness, draws=draws),
    }


def query_game(queries: Any, schedule: Any) -> dict[str, float]:
    """The two regrets, and Hoeffding's bound for the records read and for those drawn."""
    spread, steps, log_queries = queries.spread, schedule.steps, math.log(2 * queries.count)
    return {
        "the cells' distance": math.log(queries.cells) / (schedule.cell_step * steps),
        "the cells' step": schedule.cell_step * spread**2 / 8,
        "the queries' distance": log_queries / (schedule.query_step * steps),
        "the queries' step": schedule.query_step * spread**2 / 2,
        "the records read": spread * math.sqrt(log_queries / (2 * schedule.records)),
        "the records drawn": spread * math.sqrt(log_queries / (2 * queries.records)),
    }


def _biases(c: Constants, draws: int) -> tuple[float, float]:
    """Corollaries 2.4 and 2.3."""
    first = maurey.first_order_gradient_bias_bound(smoothness=c.smoothness, draws=draws)
    if (curved := c.second_order_smoothness) is None:
        return first, math.inf
    return first, maurey.second_order_gradient_bias_bound(
        second_order_smoothness=curved, draws=draws
    )
