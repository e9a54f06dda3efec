"""Theorem 3.10: the gap of Algorithm 3 falls as (nε)^−1/2, up to logarithms, with probability 0.99.

The proof bounds a mean and applies Markov's inequality, and so the mean is what is judged.
"""

import math
from typing import Any

import numpy as np

from l1dp.algorithms.paper import bias_reduced
from l1dp.claims import classes, slips
from l1dp.claims.section_3.thm_3_1 import printed_sign
from l1dp.privacy import Budget
from l1dp.verification import Check, Claim, Evidence, Findings, combine, rules
from l1dp.verification.rates import Axis, Rate, Setting, Sum, Twin, five_parts, orders, setting_of


def bias_reduced_rate(setting: Setting) -> float:
    """Theorem 3.10."""
    return setting.log_n * bracket_and_level(setting)[0]


@Sum
def proof_rate(setting: Setting) -> tuple[float, ...]:
    """The same with the proof's M + 1, which its last line replaces by the larger log n."""
    *terms, level = _terms_and_level(setting)
    return tuple((level + 1) * term for term in terms)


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


RATES = five_parts.rates_on(
    "bias-reduced",
    classes.SECOND_ORDER_GAMES,
    proof_rate,
    in_epsilon=["cubic"],
    in_dim=["cubic"],
    stems={"cubic": "tied"},
    by_entropy=True,
)
TIED = RATES[0]
_AXES: tuple[Axis, ...] = ("n", "epsilon", "dim")
QUANTILES = [
    Rate(
        "0.99 quantile, separated",
        f"bias-reduced-{axis}",
        axis,
        proof_rate,
        0.99,
        optional=True,
        by_entropy=True,
    )
    for axis in _AXES
]
IN_N = QUANTILES[0]
TWINS = [Twin("No bias reduction, M = 0", "bias-reduced-level-zero", TIED)]
_FURTHER = {
    classes.GAMES[instance]: f"bias-reduced-{instance}-far"
    for instance in ("maximal_loss", "cycling", "patrol")
}


def judge(evidence: Evidence) -> Findings:
    weaker = {"without its log n": lambda setting: bracket_and_level(setting)[0]}
    slopes_order = orders.order(
        "Order: the expression that slopes are held to, with M + 1",
        proof_rate,
        bias_reduced_rate,
        orders.SECOND_ORDER,
    )
    return combine(
        five_parts.faithful(evidence, "bias-reduced-faithful"),
        _printed_schedule(evidence),
        five_parts.bounds("thm-3.10", evidence, RATES, ["bias-reduced-worst"], _FURTHER),
        five_parts.order(
            "the printed expression", proof_bound, bias_reduced_rate, orders.SECOND_ORDER, weaker
        ),
        Findings(checks=[slopes_order]),
        five_parts.planner(evidence, dict.fromkeys(RATES, proof_bound)),
        five_parts.slopes("thm-3.10", evidence, [*RATES, *QUANTILES], "Algorithm 3's mean gap"),
        five_parts.mechanism("thm-3.10", evidence, TWINS, RATES),
        printed_sign(evidence, "bias-reduced-printed-sign"),
        Findings(notes=[_NOTE]),
    )


def _printed_schedule(evidence: Evidence) -> Findings:
    """Within reach a smaller M does no harm, so only this check would see one."""
    settings = [setting_of(cell) for rate in RATES for cell in rate.cells(evidence)]
    printed = np.array([_schedule(setting)[1] for setting in settings])
    planned = np.array(
        [
            bias_reduced.plan(s.constants, s.n, Budget(s.epsilon, s.delta, "paper")).max_level
            for s in settings
        ]
    )

    def check(name: str, levels: Any) -> Check:
        return rules.exact(f"Faithful: {name}", np.abs(levels - printed), _LEVEL_ROUNDING)

    return Findings(
        checks=[check("the planned M is log₂ √U, rounded", planned)],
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

CLAIM = Claim(
    id="thm-3.10",
    title="Gap of Algorithm 3",
    statement=(
        r"For a second-order-smooth loss, with probability 0.99 the gap of Algorithm 3 is of order "
        r"$\log n\,[\sqrt{C\ell/n} + \sqrt{L_0}\,C^{1/4}(\ell^{3/2}\sqrt{\log(1/\delta)}/"
        r"(n\varepsilon))^{1/2}]$, where $C = L_0^2 + L_2^2 + \ell M L_1^2$."
    ),
    sweeps=[
        "bias-reduced-faithful",
        *(rate.sweep for rate in [*RATES, *QUANTILES]),
        *(twin.sweep for twin in TWINS),
        *_FURTHER.values(),
        "bias-reduced-worst",
        "bias-reduced-printed-sign",
    ],
    judge=judge,
    errata=["E1", "E2", "E11", "E19"],
    cause=slips.BY_ID["E1"],
    printed="Algorithm 3 has the same sign typo as Algorithm 1 (E1). The proof has the right sign.",
)
