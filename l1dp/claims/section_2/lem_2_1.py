"""Lemma 2.1: the bias of a smooth function's value at a sparsified point."""

import numpy as np

from l1dp.claims.section_2.orders import rising_weights
from l1dp.claims.section_2.shared import BIAS_SWEEPS
from l1dp.primitives import maurey
from l1dp.verification import BANDS, Claim, Evidence, Figure, Findings, rules, tightness


def _weighted_bound(draws: int) -> float:
    return maurey.value_bias_bound(
        smoothness=1, weights=rising_weights(draws), mean_squared_distances=np.ones(draws)
    )


def judge(evidence: Evidence) -> Findings:
    worst = tightness.worst_cases(evidence, "lem-2.1")
    curve = tightness.find_curve(evidence, "weighted value bias")
    panels = [
        tightness.bound_panel(
            "", "draws $T$", "value bias", tightness.observe(curve, _weighted_bound)
        )
    ]
    return Findings(
        checks=[
            *(tightness.within(one.name, [one]) for one in worst),
            tightness.confirmed(worst),
            rules.exponent(
                "order Σλ² with weights λ ∝ t", tightness.observe(curve, _weighted_bound)
            ),
        ],
        controls=[
            tightness.within("nine tenths of the bound", worst, 0.9),
            rules.exponent("order T^(−3/2)", tightness.observe(curve, lambda t: t**-1.5)),
        ],
        figures=[
            Figure(
                "lem-2.1",
                rf"Bias of a quadratic, with weights $\lambda_t \propto t$. {BANDS}",
                panels,
            )
        ],
        tables=[tightness.witness_table("lem-2.1", worst)],
        notes=["Quadratics attain the bound in both norms, so the constant ½ is tight."],
    )


CLAIM = Claim(
    id="lem-2.1",
    title="Value bias of sparsification",
    statement=r"For $L_1$-smooth $F$, any weights and martingale draws, in any norm, "
    r"$|E F(\bar{a}) - F(\bar{x})| \leq \frac{L_1}{2} \sum_t \lambda_t^2 E\|a^t - x^t\|^2$.",
    sweeps=BIAS_SWEEPS,
    judge=judge,
)
