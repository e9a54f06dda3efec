"""Theorem 3.1: the expected duality gap of Algorithm 1, in three smoothness classes.

The gap falls as (nε)^−p, with p = 1/3 for a first-order-smooth game, 2/5 for a second-order-smooth
one and 1/2 for an affine gradient. As printed, the maximiser descends (E1).
"""

from functools import cache, partial
from typing import Any

import numpy as np

from l1dp import old_names
from l1dp.algorithms.paper import vertex
from l1dp.claims import slips
from l1dp.claims.classes import CURVED_GAMES, FIRST_ORDER_GAMES, QUADRATIC_GAMES
from l1dp.claims.measures import faults, terms
from l1dp.claims.section_3 import thm_3_1_measures
from l1dp.verification import BANDS, ClaimPart, Evidence, Figure, Findings, Panel
from l1dp.verification.rates import (
    AXIS_LABELS,
    Errors,
    Expression,
    RateTheorem,
    Setting,
    Sum,
    error_series,
    orders,
)
from l1dp.verification.rates.directions import in_records
from l1dp.verification.rates.instances import Instances
from l1dp.verification.rates.runs import Broken


@cache
def vertex_rate(power: float) -> Expression:
    """Theorem 3.1, where `power` is 1/2, 2/5 or 1/3."""

    @Sum
    def rate(setting: Setting) -> tuple[float, float]:
        c = setting.constants
        scale = c.lipschitz + c.smoothness + (c.second_order_smoothness or 0.0)
        return scale * setting.statistical, scale * setting.private**power

    return rate


def proof_bound(power: float, setting: Any) -> Any:
    """The explicit bound at the proof's T and K for this exponent."""
    c, reach = setting.constants, setting.n * setting.capacity**0.5
    if power == 1 / 3:
        steps = _between(reach ** (2 / 3), setting.n)
        draws = steps / c.log_dim
    elif power == 2 / 5:
        steps = _between(reach**0.8 / c.log_dim**0.2, setting.n)
        draws = (steps / c.log_dim) ** 0.5
    else:
        steps, draws = _between(reach / c.log_dim**0.5, setting.n), 1
    draws = np.maximum(draws, 1)
    step_size = vertex.best_step(c, setting, steps, setting.n / steps, draws)
    return np.minimum(vertex.bound_formula(c, steps, draws, step_size), 4 * c.lipschitz)


def _between(steps: Any, n: Any) -> Any:
    return np.minimum(np.maximum(steps, 1), n)


def _order(power: float, rays: orders.Rays) -> orders.Order:
    def fewer_logs(setting: Setting) -> float:
        return vertex_rate(power)(setting) / setting.constants.log_dim**0.1

    too_strong = {f"the exponent {power:.2g}, less a factor ℓ^0.1": fewer_logs}
    return orders.Order(partial(proof_bound, power), rays, too_strong=too_strong)


# Every record then has a step of its own, and privacy costs nothing more.
AT_LARGE_EPSILON = Instances(
    "Sampling error alone, at large ε",
    {"bilinear": "Bilinear"},
    along=[in_records(epsilon=100.0, key="large-epsilon", dim=8)],
)

CLAIM = RateTheorem(
    id="thm-3.1",
    title="Gap of Algorithm 1",
    statement=(
        r"With $\ell = \log d_x + \log d_y$, Algorithm 1 has a private schedule whose expected "
        r"duality gap is of order $\sqrt{\ell/n} + (\ell^{3/2}\sqrt{\log(1/\delta)}/(n\varepsilon))"
        r"^p$, where $p = 1/3$ for a first-order-smooth loss, $2/5$ for a second-order-smooth one "
        r"and $1/2$ if $L_2 = 0$. Its proof gives the explicit bound $2\ell/(\tau T) + 5\tau L_0^2 "
        r"+ 4b + 4L_1/T + 4L_1\sqrt{\ell/T}$, with bias $b = 4\sqrt{2}L_1/\sqrt{K}$ or $4L_2/K$."
    ),
    method="vertex",
    stem="vertex",
    rates={
        QUADRATIC_GAMES: vertex_rate(1 / 2),
        CURVED_GAMES: vertex_rate(2 / 5),
        FIRST_ORDER_GAMES: vertex_rate(1 / 3),
        AT_LARGE_EPSILON: lambda setting: setting.statistical,
    },
    by_entropy=True,
    orders={
        QUADRATIC_GAMES: _order(1 / 2, {**orders.FIRST_ORDER, "L₂/L₀": [None]}),
        CURVED_GAMES: _order(2 / 5, orders.SECOND_ORDER),
        FIRST_ORDER_GAMES: _order(1 / 3, orders.FIRST_ORDER),
    },
    terms=terms.algorithm_1,
    transcription=thm_3_1_measures.agreement,
    proof_steps=thm_3_1_measures.paths,
    twins=[
        faults.twin("one_draw", "K = 1, first order", on=FIRST_ORDER_GAMES),
        faults.twin("one_draw", "K = 1, second order", on=CURVED_GAMES),
        *faults.record_twins(),
        Broken("no growth in d at all", rate=lambda setting: 1.0, along="dim"),
    ],
    as_printed=faults.DESCENDING_Y,
    errata=["E1", "E13", "E14"],
    cause=slips.BY_ID["E1"],
    printed="A sign typo in Algorithm 1 makes its maximiser descend (E1). The proof has the "
    "right sign.",
)


_PLATEAU_SWEEP = "vertex-floor-epsilon"


def _plateau(evidence: Evidence) -> Findings:
    series = error_series("bilinear, fixed $n$", evidence.cells(_PLATEAU_SWEEP, Errors), "epsilon")
    panel = Panel("Where privacy stops costing", AXIS_LABELS["epsilon"], "duality gap", [series])
    caption = (
        r"At large $\varepsilon$ every record has a step of its own, and the gap stops at the "
        rf"sampling error, of order $\sqrt{{\ell/n}}$. {BANDS}"
    )
    return Findings(figures=[Figure("thm-3.1-plateau", caption, [panel])] if series.x else [])


PLATEAU = ClaimPart(of="thm-3.1", sweeps=[_PLATEAU_SWEEP], judge=_plateau)


__getattr__ = old_names.of(__name__)
