"""Lemma 2.5: the tail of the value error at a sparsified point."""

import math

import numpy as np

from l1dp.claims.section_2.orders import LONG, TAIL_DRAWS
from l1dp.claims.section_2.shared import SPREAD_SWEEPS
from l1dp.verification import Claim, Evidence, Figure, Findings, Panel, Series, rules, tightness


def judge(evidence: Evidence) -> Findings:
    worst = tightness.worst_cases(evidence, "lem-2.5")
    curve = tightness.find_curve(evidence, "tail")
    betas, tails = np.array(curve.x), np.ravel(curve.samples)
    sampled = tightness.find_curve(evidence, "weighted tail hits")
    hits, trials = round(sampled.samples[0][0]), round(sampled.x[0])
    panel = Panel(
        "Lemma 2.5",
        r"$\beta$",
        "probability of reaching the threshold",
        [
            tightness.measured(f"linear, {LONG} draws, exact", curve),
            Series(r"$\exp(-\beta^2)$", curve.x, np.exp(-(betas**2)).tolist(), style="bound"),
        ],
        x_scale="linear",
    )
    return Findings(
        checks=[
            tightness.within("the tail at every β ≥ ½, by enumeration", worst),
            tightness.confirmed(worst),
            rules.exact(f"the tail of {LONG} draws", tails * np.exp(betas**2), 1.0),
            rules.tail(f"{TAIL_DRAWS} weighted draws at β = 1", hits, trials, math.exp(-1)),
        ],
        controls=[
            tightness.within("three quarters of the bound", worst, 0.75),
            rules.exact("exp(−1.5β²)", tails * np.exp(1.5 * betas**2), 1.0),
            rules.tail("exp(−4β²), sampled", hits, trials, math.exp(-4)),
        ],
        figures=[
            Figure(
                "lem-2.5",
                "The exact tail runs nearly parallel to the bound: the exponent is tight.",
                [panel],
            )
        ],
        tables=[tightness.witness_table("lem-2.5", worst)],
    )


CLAIM = Claim(
    id="lem-2.5",
    title="Value error with high probability",
    statement=r"With $s = \sum_t \lambda_t^2$, $F(\bar{a}) - F(\bar{x})$ reaches "
    r"$L_1 D^2 s / 2 + \beta L_0 D \sqrt{2s}$ with probability at most $\exp(-\beta^2)$.",
    sweeps=SPREAD_SWEEPS,
    judge=judge,
)
