"""Theorem 3.14: private Frank-Wolfe's excess risk falls as (nε)^−2/3. It is a reconstruction.

As printed, the cost of privacy vanishes at L₁ = 0, which no private method can achieve (E21).
"""

import math
from typing import Any

import numpy as np

from l1dp import old_names
from l1dp.algorithms.paper import frank_wolfe
from l1dp.claims import slips
from l1dp.claims.classes import LOSSES
from l1dp.claims.measures import faults, terms
from l1dp.claims.measures.linear import linear_losses
from l1dp.claims.section_3 import thm_3_14_measures
from l1dp.privacy import Budget
from l1dp.verification import ClaimPart
from l1dp.verification.audits.findings import Audited
from l1dp.verification.rates import RateTheorem, Setting, Sum, orders
from l1dp.verification.rates.runs import Broken

AUDITED = Audited("Frank-Wolfe", "privacy-frank-wolfe")


@Sum
def printed_rate(setting: Setting) -> tuple[float, ...]:
    """Theorem 3.14 as printed."""
    return _two_terms(setting, setting.constants.lipschitz, setting.log_n)


@Sum
def frank_wolfe_rate(setting: Setting) -> tuple[float, ...]:
    """Theorem 3.14 with E21's term, and the reconstruction's √(L₀L₁) where L₁ > L₀."""
    return _three_terms(setting, setting.log_n)


@Sum
def proof_rate(setting: Setting) -> tuple[float, ...]:
    """The same with the number of phases, which the theorem replaces by the larger log n."""
    budget = Budget(setting.epsilon, setting.delta, "paper")
    return _three_terms(setting, frank_wolfe.plan(setting.constants, setting.n, budget).phases)


def _two_terms(setting: Setting, lipschitz: Any, phases: Any) -> tuple[float, ...]:
    c = setting.constants
    private = c.smoothness**0.5 * lipschitz * _per_record(setting, phases)
    return (c.lipschitz + c.smoothness) * setting.statistical * phases, private ** (2 / 3)


def _three_terms(setting: Setting, phases: Any) -> tuple[float, ...]:
    c = setting.constants
    widened = np.maximum(c.lipschitz, (c.lipschitz * c.smoothness) ** 0.5)
    linear = c.lipschitz * _per_record(setting, phases) / setting.log_delta**0.5
    return *_two_terms(setting, widened, phases), linear


def _per_record(setting: Setting, phases: Any) -> float:
    return setting.log_delta * setting.constants.log_dim * phases**2 / (setting.n * setting.epsilon)


def proof_bound(setting: Any) -> Any:
    """The explicit bound, at the number of phases that balances stepping and selecting."""
    c, batch_size = setting.constants, setting.n / (setting.log_n / math.log(2)) ** 2
    change = 8 * np.minimum(c.smoothness, (c.lipschitz * c.smoothness) ** 0.5)
    sharpness = batch_size * setting.capacity**0.5 / (4 * np.maximum(c.lipschitz, change))
    leaves = np.minimum((c.smoothness * sharpness / c.log_dim) ** (2 / 3), batch_size)
    bound = frank_wolfe.bound_formula(c, np.maximum(leaves, 2), batch_size, sharpness)
    return np.minimum(bound, 2 * c.lipschitz)


LINEAR_LOSSES = linear_losses("L₁ = 0, at fixed nε")
_NOTE = (
    "The algorithm is a reconstruction, and docs/algorithms.md says how it differs. Where L₁ > L₀ "
    "its bound has √(L₀L₁) for the printed L₀. That is its own loss and no erratum: the original "
    "is not implemented here. Slopes are held to the number of phases, not the printed "
    "log n: it is the smaller, but grows with ε. The twin without variance reduction has its own "
    "best number of phases, and the sharpness that its privacy allows."
)

CLAIM = RateTheorem(
    id="thm-3.14",
    title="Private Frank-Wolfe",
    statement=(
        r"Private variance-reduced Frank-Wolfe is $(\varepsilon, \delta)$-DP. Let "
        r"$X = \log(1/\delta)\log d\,\log^2 n/(n\varepsilon)$. For $L_1 \leq L_0$, "
        r"$\delta \leq 1/e$ and $\varepsilon \leq 8\log(1/\delta)$, its expected excess risk is "
        r"of order $(L_0 + L_1)\sqrt{\log d}\,\log n/\sqrt{n} + (\sqrt{L_1}L_0X)^{2/3} + "
        r"L_0X/\sqrt{\log(1/\delta)}$. The paper omits the last term."
    ),
    method="frank_wolfe",
    stem="frank-wolfe",
    rates={LOSSES: proof_rate, LINEAR_LOSSES: frank_wolfe_rate},
    dim=128,  # near-ties, on which alone the exponent 2/3 is attained, need many vertices
    orders={LOSSES: orders.Order(proof_bound, orders.FIRST_ORDER, frank_wolfe_rate)},
    terms=terms.frank_wolfe,
    transcription=thm_3_14_measures.agreement,
    proof_steps=thm_3_14_measures.paths,
    twins=[
        faults.twin("frozen_gradient", "Gradient frozen at the start"),
        faults.twin("no_corrections", "No corrections within a phase"),
        faults.twin("no_variance_reduction", "No variance reduction", along="epsilon"),
        faults.twin("blunt_selection", "A selection that never sharpens", along="epsilon"),
        *faults.record_twins(),
    ],
    as_printed=Broken(
        "L₁ = 0, as printed (E21)", rate=printed_rate, on=LINEAR_LOSSES, along="fixed-budget"
    ),
    notes=[_NOTE],
    errata=["E21"],
    cause=slips.BY_ID["E21"],
    printed="The paper quotes this theorem from Asi, Feldman, Koren and Talwar. It lacks a "
    "lower limit on L₁: at L₁ = 0 it says that privacy is free (E21).",
)
PRIVACY = ClaimPart(of="thm-3.14", sweeps=[AUDITED.sweep], judge=AUDITED.judge)
AS_PRINTED = orders.control(
    "thm-3.14",
    "as printed, for L₁ ≤ L₀ (E21)",
    proof_bound,
    printed_rate,
    {**orders.FIRST_ORDER, "L₁/L₀": (None, -4, -1, 0)},
)
__getattr__ = old_names.of(__name__)
