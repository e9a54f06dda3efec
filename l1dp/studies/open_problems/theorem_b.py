"""Theorem B: on a smooth convex loss, the excess risk of `accelerated` falls as (nε)^−2/3."""

from functools import partial
from typing import Any

import numpy as np

from l1dp import old_names
from l1dp.algorithms.new import accelerated
from l1dp.claims import classes
from l1dp.studies.open_problems.shared import harmless, pooled_bounds, tail
from l1dp.verification import ClaimPart, Evidence, Findings, combine
from l1dp.verification.audits.findings import Audited
from l1dp.verification.rates import Rate, Setting, Sum, Twin, five_parts, orders

_STEM = "open-problems-theorem-b"
_NEAR_TIES = (
    "On near-ties, the excess has a closed form whose factor rises for five decades towards the "
    "proof's log d, and cannot pass it. A slope over that range can be refuted, though the excess "
    "is far under the explicit bound (docs/open-problems.md)."
)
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


RATES = five_parts.rates_on(
    "accelerated",
    classes.FIRST_ORDER_LOSSES | classes.LOSSES,
    rate,
    in_epsilon=["mixed_kinked_loss"],
    in_dim=["mixed_kinked_loss", "graded_loss"],
    by_entropy=True,
)
MIXED, RAY = RATES[0], next(each for each in RATES if each.axis == "epsilon")
SPREAD = Rate("Best schedule on the spread loss", "accelerated-spread", "n", rate, optional=True)
TWINS = [Twin("Equal weights", "accelerated-equal-weights", RAY)]
HARMLESS = [
    Twin(
        "Equal weights, with all the steps that the budget then buys", "accelerated-longer", MIXED
    ),
    *(
        Twin("No optimism", f"no-optimism-{sound.sweep}", sound)
        for sound in RATES
        if sound.axis == "n"
    ),
]


def judge(evidence: Evidence) -> Findings:
    weaker = {
        "less a factor ℓ^0.1": lambda setting: rate(setting) / setting.constants.log_dim**0.1,
    }
    attained = SPREAD.overclaimed(evidence, "Slope: some schedule has the exponent 0.8", -0.8)
    fixed_step = partial(proof_bound, fixed_step=True)
    return combine(
        five_parts.faithful(evidence, "accelerated-faithful"),
        pooled_bounds(_STEM, evidence, RATES, "accelerated-worst"),
        Findings(
            checks=[tail(accelerated, evidence, [each.sweep for each in RATES], "the excess")],
            controls=[
                tail(accelerated, evidence, [TWINS[0].sweep], "with equal weights, the excess"),
                orders.order("Order: with γL₁ held at 1/6", fixed_step, rate, orders.FIRST_ORDER),
            ],
        ),
        five_parts.order("first-order smooth", proof_bound, rate, orders.FIRST_ORDER, weaker),
        five_parts.planner(evidence, dict.fromkeys(RATES, proof_bound)),
        five_parts.slopes(_STEM, evidence, [*RATES, SPREAD], "The excess of `accelerated`"),
        Findings(notes=[_NEAR_TIES]),
        five_parts.mechanism(_STEM, evidence, TWINS, RATES),
        Findings(controls=[attained]) if SPREAD.cells(evidence) else Findings(),
        harmless(_STEM, evidence, HARMLESS),
        AUDITED.judge(evidence),
    )


PART = ClaimPart(
    of="open-problems",
    title="Theorem B",
    statement=(
        r"Not in the paper. With $L = \max(L_0, L_1)$, `accelerated` is private, and its expected "
        r"excess risk on a convex loss that is smooth on the simplex is of order "
        r"$L_0\sqrt{\ell/n} + L^{1/3}(L_0\ell\sqrt{\log(1/\delta)}/(n\varepsilon))^{2/3}$."
    ),
    sweeps=[
        "accelerated-faithful",
        *(each.sweep for each in [*RATES, SPREAD]),
        *(twin.sweep for twin in [*TWINS, *HARMLESS]),
        "accelerated-worst",
        AUDITED.sweep,
    ],
    judge=judge,
)
__getattr__ = old_names.of(__name__)
