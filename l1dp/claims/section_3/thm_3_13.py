"""Theorem 3.13: Algorithm 4 fails with probability at most β, at nearly Algorithm 3's rate."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from l1dp import old_names
from l1dp.algorithms.paper import boosted
from l1dp.algorithms.paper.boosted import DEFAULT_FAILURE_PROBABILITY
from l1dp.claims import slips
from l1dp.claims.classes import SECOND_ORDER_GAMES
from l1dp.claims.measures import faults
from l1dp.claims.section_3 import thm_3_10, thm_3_13_measures, thm_3_14
from l1dp.verification import ClaimPart
from l1dp.verification.audits.findings import Audited
from l1dp.verification.rates import RateTheorem, Setting, Sum, orders

AUDITED = Audited("Algorithm 4", "privacy-boosted")


@Sum
def boosted_rate(setting: Setting) -> tuple[float, ...]:
    """Theorem 3.13 with the log factors of its leading term, a candidate's gap."""
    candidates, _ = boosted.repetitions(DEFAULT_FAILURE_PROBABILITY)
    candidate = thm_3_10.proof_rate.terms(replace(setting, n=setting.n // (4 * candidates)))
    return *candidate, *_selecting.terms(setting)


@Sum
def _selecting(setting: Any) -> tuple[Any, Any]:
    size = setting.constants.value_bound
    return size * setting.n**-0.5, size / (setting.n * setting.epsilon)


def proof_bound(setting: Any) -> Any:
    """The explicit bound for probability 1 − β, with I and J as printed."""
    c, odds = setting.constants, 20 * setting.drawn["1/β"]
    candidates = np.log(4 * odds) / math.log(2)
    responses = np.log(8 * candidates * odds) / math.log(2)

    def share(parts: Any) -> Any:
        return replace(setting, n=np.maximum(setting.n / (4 * parts), 4))

    runs = thm_3_10.proof_bound(share(candidates)) + 2 * thm_3_14.proof_bound(
        share(candidates * responses)
    )
    selecting = boosted.selection_loss(
        c, candidates, responses, setting.n / 4, setting.epsilon, odds
    )
    return np.minimum(2 * runs + selecting, 4 * c.lipschitz)


def stated_rate(setting: Any, *, first: float = 1.0, delta: float = 0.25) -> Any:
    """The statement, for L₀ = L₁ = L₂ = 1. It has ℓ^`first`/√n, and log(1/δ)^`delta`."""
    n, log_dim = setting.n, setting.constants.log_dim
    private = log_dim * setting.log_delta**delta / (n * setting.epsilon) ** 0.5
    return _open_logs(setting) * (log_dim**first / n**0.5 + private + _selecting(setting))


def displayed_rate(setting: Any) -> Any:
    """The proof's last display without its Frank-Wolfe terms, for any constants."""
    return _open_logs(setting) * (thm_3_10.bracket_and_level(setting)[0] + _selecting(setting))


def _open_logs(setting: Any) -> Any:
    """The statement allows any power of log n and log(1/β)."""
    return (setting.log_n * np.log(20 * setting.drawn["1/β"])) ** 2


_VARIED = {"B/L₀": (-1, 0, 1), "1/β": (0, 1), "L₀": (0,)}
_UNIT_CONSTANTS = {**orders.FIRST_ORDER, **_VARIED, "L₁/L₀": (0,), "L₂/L₀": (0,)}
ANY_CONSTANTS = {**orders.SECOND_ORDER, **_VARIED}
_PRINTED = {
    "√(ℓ/n) as printed (E8)": partial(stated_rate, first=0.5),
    "no factor in δ, as printed (E22)": partial(stated_rate, delta=0.0),
}

CLAIM = RateTheorem(
    id="thm-3.13",
    title="Boosting to high probability",
    statement=(
        r"For a second-order-smooth loss bounded by $B$, Algorithm 4 is private, and with "
        r"probability $1 - \beta$ its gap is of order $\ell/\sqrt{n} + \ell\log^{1/4}(1/\delta)/"
        r"\sqrt{n\varepsilon} + B/\sqrt{n} + B/(n\varepsilon)$, up to factors "
        r"polylogarithmic in $n$ "
        r"and $1/\beta$. Slopes are held to those of a candidate's gap."
    ),
    method="boosted",
    stem="boosted",
    rates={SECOND_ORDER_GAMES: boosted_rate},
    quantile=1 - DEFAULT_FAILURE_PROBABILITY,
    by_entropy=True,
    orders={
        SECOND_ORDER_GAMES: orders.Order(
            proof_bound, _UNIT_CONSTANTS, stated_rate, _PRINTED, is_planned=False
        )
    },
    transcription=thm_3_13_measures.agreement,
    proof_steps=thm_3_13_measures.paths,
    twins=[faults.twin("no_bias_reduction", "No bias reduction, M = 0")],
    as_printed=faults.twin("printed_sign", "The y step as printed (E1)"),
    errata=["E1", "E8", "E17", "E22"],
    cause=slips.BY_ID["E1"],
    printed="It inherits Algorithm 3's sign typo (E1). The proof also gives a factor √ℓ (E8) "
    "and one in δ (E22) that the statement omits; no run shows those.",
)
PRIVACY = ClaimPart(of="thm-3.13", sweeps=[AUDITED.sweep], judge=AUDITED.judge)
__getattr__ = old_names.of(__name__)
