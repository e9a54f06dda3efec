"""Theorem 3.10: the gap of Algorithm 3 falls as (nε)^−1/2, up to logarithms, with probability 0.99.

The proof bounds a mean and applies Markov's inequality, so the mean is judged too.
"""

import math
from typing import Any

import numpy as np

from l1dp import old_names
from l1dp.algorithms.paper import bias_reduced
from l1dp.claims import slips
from l1dp.claims.classes import SECOND_ORDER_GAMES
from l1dp.claims.measures import faults, terms
from l1dp.claims.section_3 import thm_3_10_measures
from l1dp.privacy import Budget
from l1dp.problems import load_instance
from l1dp.verification import Check, ClaimPart, Evidence, Findings, rules
from l1dp.verification.rates import RateTheorem, Setting, Sum, orders


def bias_reduced_rate(setting: Setting) -> float:
    """Theorem 3.10."""
    return setting.log_n * bracket_and_level(setting)[0]


@Sum
def proof_rate(setting: Setting) -> tuple[float, ...]:
    """The same with the proof's M + 1, which its last line replaces by the larger log n."""
    *both, level = _terms_and_level(setting)
    return tuple((level + 1) * term for term in both)


def bracket_and_level(setting: Setting) -> tuple[float, float]:
    """The bracket of Theorem 3.10, and M = log₂ √U before rounding."""
    statistical, private, level = _terms_and_level(setting)
    return statistical + private, level


def _terms_and_level(setting: Setting) -> tuple[float, float, float]:
    c, (_, level, moment) = setting.constants, _schedule(setting)
    private = moment**0.25 * (c.lipschitz * setting.private) ** 0.5
    return moment**0.5 * setting.statistical, private, level


def proof_bound(setting: Any) -> Any:
    """The explicit bound on the mean, at the theorem's schedule."""
    c, (work, level, moment) = setting.constants, _schedule(setting)
    bound = bias_reduced.bound_formula(
        c, work, level, work**0.5, (c.log_dim / (moment * work)) ** 0.5
    )
    return np.minimum(bound, 4 * c.lipschitz)


def _schedule(setting: Setting) -> tuple[Any, Any, Any]:
    """U, M and C as printed, near their fixed point (E11)."""
    c, level = setting.constants, 1.0
    for _ in range(4):
        moment = bias_reduced.second_moment(c, level)
        private = (moment / (4 * 48 * 81 * c.log_dim * setting.log_delta)) ** 0.5 / c.lipschitz
        work = np.maximum(setting.n * np.minimum(private * setting.epsilon, 0.5), 4)
        level = np.log(work) / math.log(4)
    return work, level, bias_reduced.second_moment(c, level)


def settings() -> list[Setting]:
    """A spread of games and sizes, on which planned schedules are held to the printed ones."""
    return [
        Setting(load_instance(name, dim).constants, round(reach / epsilon), epsilon, 1e-6)
        for name in SECOND_ORDER_GAMES
        for dim, epsilon in [(8, 1.0), (64, 1e-3)]
        for reach in (1e7, 1e9, 1e11)
    ]


def _printed_schedule(evidence: Evidence) -> Findings:
    """Within reach a smaller M does no harm, so only this check would see one."""
    every = settings()
    printed = np.array([_schedule(setting)[1] for setting in every])
    planned = np.array(
        [
            bias_reduced.plan(s.constants, s.n, Budget(s.epsilon, s.delta, "paper")).max_level
            for s in every
        ]
    )

    def check(name: str, levels: Any) -> Check:
        return rules.exact(f"Faithful: {name}", np.abs(levels - printed), _LEVEL_ROUNDING)

    name = "Order: the expression that slopes are held to, with M + 1"
    return Findings(
        checks=[
            check("the planned M is log₂ √U, rounded", planned),
            orders.order(name, proof_rate, bias_reduced_rate, orders.SECOND_ORDER),
        ],
        notes=[_NOTE],
        controls=[check("half as many levels planned", planned // 2)],
    )


# Rounding M down lowers C, and so U and M, a little further.
_LEVEL_ROUNDING = 1.25
_NOTE = (
    "The bound for probability 0.99 is 100 times that on the mean, and is above the starting gap "
    "at every n that is run, so the bound on the mean is checked. Slopes are held to the proof's "
    "M + 1, not the printed log n. It is the smaller, but grows faster in proportion, so a gap "
    "that followed the proof exactly would seem to miss the printed slope."
)

CLAIM = RateTheorem(
    id="thm-3.10",
    title="Gap of Algorithm 3",
    statement=(
        r"For a second-order-smooth loss, with probability 0.99 the gap of Algorithm 3 is of order "
        r"$\log n\,[\sqrt{C\ell/n} + \sqrt{L_0}\,C^{1/4}(\ell^{3/2}\sqrt{\log(1/\delta)}/"
        r"(n\varepsilon))^{1/2}]$, where $C = L_0^2 + L_2^2 + \ell M L_1^2$."
    ),
    method="bias_reduced",
    stem="bias-reduced",
    rates={SECOND_ORDER_GAMES: proof_rate},
    quantile=0.99,
    by_entropy=True,
    orders={
        SECOND_ORDER_GAMES: orders.Order(
            proof_bound,
            orders.SECOND_ORDER,
            bias_reduced_rate,
            {"without its log n": lambda setting: bracket_and_level(setting)[0]},
        )
    },
    terms=terms.algorithm_3,
    transcription=thm_3_10_measures.agreement,
    proof_steps=thm_3_10_measures.paths,
    twins=[faults.twin("no_bias_reduction", "No bias reduction, M = 0")],
    as_printed=faults.DESCENDING_Y,
    errata=["E1", "E2", "E11", "E19"],
    cause=slips.BY_ID["E1"],
    printed="Algorithm 3 has the same sign typo as Algorithm 1 (E1). The proof has the right sign.",
)
LEVELS = ClaimPart(of="thm-3.10", sweeps=[], judge=_printed_schedule)
__getattr__ = old_names.of(__name__)
