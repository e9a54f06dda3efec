"""Theorem 4.2: Algorithm 5's expected excess risk falls as (nε)^−2/5, or (nε)^−1/2 given L₂."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from l1dp import old_names
from l1dp.algorithms.paper import anytime
from l1dp.claims import slips
from l1dp.claims.classes import FIRST_ORDER_LOSSES, SECOND_ORDER_LOSSES
from l1dp.claims.measures import faults, terms
from l1dp.claims.measures.linear import linear_losses
from l1dp.claims.section_4 import thm_4_2_measures
from l1dp.verification.rates import RateTheorem, Setting, Sum, orders
from l1dp.verification.rates.runs import Broken, Run


@Sum
def anytime_first_order_rate(setting: Setting, *, printed: bool = False) -> tuple[float, ...]:
    """Theorem 4.2 for a first-order-smooth loss. As `printed`, one term has a second L₀ (E18)."""
    c, n, log_dim = setting.constants, setting.n, setting.constants.log_dim
    private = setting.log_delta**0.2 / (n * setting.epsilon) ** 0.4
    inner = log_dim**0.7 * private * (c.lipschitz if printed else 1)
    both, stale = c.lipschitz + c.smoothness, c.smoothness * np.log(n**0.5 * log_dim)
    leading = both * setting.statistical, both * inner
    return *leading, stale / (log_dim * n**0.5), stale * private / log_dim**0.8


@Sum
def anytime_second_order_rate(setting: Setting) -> tuple[float, ...]:
    """Theorem 4.2 for a second-order-smooth loss."""
    c, n, log_dim = setting.constants, setting.n, setting.constants.log_dim
    assert c.second_order_smoothness is not None
    private = setting.log_delta**0.25 / np.sqrt(n * setting.epsilon)
    both, stale = c.lipschitz + c.smoothness, c.smoothness * np.log(n * log_dim) / 2
    leading = both * setting.statistical, both * log_dim * private
    bias = [
        c.second_order_smoothness * term
        for term in (n**-0.5 / log_dim**0.25, log_dim**0.25 * private)
    ]
    return *leading, *bias, stale * n**-0.5, stale * private


def proof_bound(setting: Any) -> Any:
    """The explicit bound at the proof's T, K and q."""
    c, n, log_dim = setting.constants, setting.n, setting.constants.log_dim
    reach = n * setting.epsilon / setting.log_delta**0.5
    if c.second_order_smoothness is None:
        steps = np.maximum(np.minimum(reach**0.8 / log_dim**0.4, n), 1)
        draws, length = steps / log_dim, steps**0.5 / log_dim
    else:
        steps = np.maximum(np.minimum(reach / log_dim, n), 1)
        draws, length = (steps * log_dim) ** 0.5, (steps / log_dim) ** 0.5
    draws, length = np.maximum(draws, 1), np.maximum(length, 1)
    step_size = anytime.best_step(c, setting, steps, n / steps, draws, length)
    return np.minimum(anytime.bound_formula(c, steps, draws, length, step_size), 2 * c.lipschitz)


def _short_step(run: Run) -> Run:
    return replace(run, schedule=replace(run.schedule, step_size=run.schedule.step_size / 30))


LINEAR_LOSSES = linear_losses("L₁ = 0 and L₀ ∝ 1/√n, at fixed nε", lambda n: 1e4 / n**0.5)
_PRINTED = Sum(partial(anytime_first_order_rate.terms, printed=True))
_FAULTS: dict[faults.Fault, str] = {
    "frozen_gradient": "Gradient frozen at the start",
    "one_draw": "K = 1",
    "no_reuse": "Draws never reused",
}

CLAIM = RateTheorem(
    id="thm-4.2",
    title="Excess risk of Algorithm 5",
    statement=(
        r"With $\ell = \log d$, Algorithm 5 has a private schedule with expected excess risk of "
        r"order $\sqrt{\ell/n} + \ell^{7/10}\log^{1/5}(1/\delta)/(n\varepsilon)^{2/5}$ for a "
        r"first-order-smooth loss, and $\sqrt{\ell/n} + \ell\log^{1/4}(1/\delta)/\sqrt{n"
        r"\varepsilon}$ for a second-order-smooth one, plus like terms with a factor $\log n$."
    ),
    method="anytime",
    stem="anytime",
    plan=anytime.theorem_plan,
    rates={
        SECOND_ORDER_LOSSES: anytime_second_order_rate,
        FIRST_ORDER_LOSSES: anytime_first_order_rate,
        LINEAR_LOSSES: anytime_first_order_rate,
    },
    dim=16,  # with 8, a mixed loss has no vertex beyond its optimum's and its decoy's
    by_entropy=True,
    orders={
        SECOND_ORDER_LOSSES: orders.Order(proof_bound, orders.SECOND_ORDER),
        FIRST_ORDER_LOSSES: orders.Order(
            proof_bound, orders.FIRST_ORDER, too_strong={"as printed (E18)": _PRINTED}
        ),
    },
    terms=terms.algorithm_5,
    transcription=thm_4_2_measures.agreement,
    proof_steps=thm_4_2_measures.paths,
    twins=[
        *(
            faults.twin(fault, f"{label}, {words} order", on=losses)
            for losses, words in [(SECOND_ORDER_LOSSES, "second"), (FIRST_ORDER_LOSSES, "first")]
            for fault, label in _FAULTS.items()
        ),
        *faults.record_twins(),
        Broken("a step 30 times too short", _short_step, breaks="bound"),
    ],
    as_printed=Broken("as printed (E18)", rate=_PRINTED, on=LINEAR_LOSSES, along="fixed-budget"),
    notes=[
        "Every run is on the schedule of the proof. The twin that never reuses its draws keeps T "
        "and K, and pays with a shorter step."
    ],
    errata=["E11", "E13", "E18"],
    cause=slips.BY_ID["E18"],
    printed="A typo puts L₀ twice in one term, so the first rate fails for small L₀ (E18).",
)
__getattr__ = old_names.of(__name__)
