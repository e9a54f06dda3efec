"""Theorem B: on a smooth convex loss, the excess risk of `accelerated` falls as (nε)^−2/3."""

from functools import partial
from typing import Any

import numpy as np

from l1dp import old_names
from l1dp.algorithms.new import accelerated
from l1dp.claims.classes import LOSSES
from l1dp.studies.open_problems import terms, theorem_b_measures
from l1dp.studies.open_problems.theorem_b_measures import twin
from l1dp.verification import ClaimPart, Evidence, Findings, combine
from l1dp.verification.audits.findings import Audited
from l1dp.verification.rates import Rate, RateTheorem, Setting, Sum, orders

AUDITED = Audited("Accelerated", "privacy-accelerated")


@Sum
def rate(setting: Setting, *, with_one_draw: bool = True) -> tuple[float, ...]:
    """The optimal rate. `with_one_draw` is ignored: no term is needed for where K is 1."""
    c, n = setting.constants, setting.n
    largest = np.maximum(c.lipschitz, c.smoothness)
    reach = (n * setting.epsilon * largest / c.lipschitz) ** 2 / setting.log_delta
    return c.lipschitz * setting.statistical, largest * (c.log_dim**2 / reach) ** (1 / 3)


def proof_bound(setting: Any, *, fixed_step: bool = False) -> Any:
    """The explicit bound at the planner's ratios, with real numbers and equal batches."""
    c, n = setting.constants, setting.n
    smoothness = np.maximum(c.smoothness, c.lipschitz / 8)
    usual = accelerated.PROVED_STEP / smoothness
    step_size = (
        usual if fixed_step else accelerated.planned_step(c, smoothness, n, setting.capacity)
    )
    spacing = accelerated.DRAW_SPACING * c.log_dim * usual / step_size
    room = accelerated.affordable(c, n, setting.capacity, step_size)
    private = np.minimum((spacing * room) ** (1 / 6), room ** (1 / 5))
    rounds = np.minimum(np.minimum(private, accelerated.useful_rounds(c, n, step_size)), n)
    draws = np.maximum(rounds / spacing, 1)
    bound = accelerated.bound_formula(c, rounds, rounds**4 / (3 * n), draws, step_size)
    return np.minimum(bound, 2 * c.lipschitz)


def _fewer_logs(setting: Setting) -> float:
    return rate(setting) / setting.constants.log_dim**0.1


THEOREM = RateTheorem(
    id="open-problems-theorem-b",
    part_of="open-problems",
    title="Theorem B",
    statement=(
        r"Not in the paper. With $L = \max(L_0, L_1)$, `accelerated` is private, and its expected "
        r"excess risk on a convex loss that is smooth on the simplex is of order "
        r"$L_0\sqrt{\ell/n} + L^{1/3}(L_0\ell\sqrt{\log(1/\delta)}/(n\varepsilon))^{2/3}$."
    ),
    method="accelerated",
    stem="accelerated",
    rates={LOSSES: rate},
    dim=128,  # near-ties need many vertices
    by_entropy=True,
    orders={
        LOSSES: orders.Order(
            proof_bound, orders.FIRST_ORDER, None, {"less a factor ℓ^0.1": _fewer_logs}
        )
    },
    terms=terms.theorem_b,
    tail=(0.2, accelerated.tail_bound),
    transcription=theorem_b_measures.agreement,
    twins=[
        twin("equal_weights", "Equal weights"),
        twin("equal_weights", "its 0.8 quantile, with equal weights", breaks="tail"),
        twin(
            "equal_weights",
            "Equal weights, and all the steps that the budget then buys",
            replanned=True,
            breaks="nothing",
        ),
        twin("no_optimism", "No optimism", breaks="nothing"),
    ],
)
SPREAD = Rate("Slope: the best schedule on the spread loss", "accelerated-spread", "n", rate)


def _further(evidence: Evidence) -> Findings:
    """Its audits; that the step must shrink; and, in `full`, that no schedule has a better rate."""
    fixed_step = partial(proof_bound, fixed_step=True)
    held = orders.order("Order: with γL₁ held at 1/6", fixed_step, rate, orders.FIRST_ORDER)
    found = combine(AUDITED.judge(evidence), Findings(controls=[held]))
    if not SPREAD.cells(evidence):
        return found
    better = SPREAD.overclaimed(evidence, "Slope: some schedule has the exponent 0.8", -0.8)
    return combine(found, Findings(checks=[SPREAD.check(evidence)], controls=[better]))


FURTHER = ClaimPart(
    of="open-problems", title="Theorem B", sweeps=[AUDITED.sweep, SPREAD.sweep], judge=_further
)
__getattr__ = old_names.of(__name__)
