"""Theorem 4.2: the expected excess risk of Algorithm 5, in two smoothness classes."""

from l1dp.claims.base import Claim, Evidence, Findings
from l1dp.claims.expressions import anytime_first_order_rate, anytime_second_order_rate
from l1dp.claims.rates import Axis, Rate, bound_check
from l1dp.verification.exhibits import Figure

_AXES: tuple[Axis, ...] = ("n", "epsilon", "dim")
SECOND_ORDER, FIRST_ORDER = (
    [Rate(label, f"anytime-{instance}-{axis}", axis, expression) for axis in _AXES]
    for label, instance, expression in [
        ("Second-order smooth", "cubic", anytime_second_order_rate),
        ("First-order smooth", "kinked", anytime_first_order_rate),
    ]
)
RATES = [*SECOND_ORDER, *FIRST_ORDER]


def judge(evidence: Evidence) -> Findings:
    bounds = [
        bound_check(f"{rates[0].label}: explicit bound", evidence, [rate.sweep for rate in rates])
        for rates in (SECOND_ORDER, FIRST_ORDER)
    ]
    controls = [
        bound_check("A step 30 times too short: explicit bound", evidence, ["anytime-short-step"]),
        FIRST_ORDER[0].overclaimed(evidence, "Exponent 1/2 for the first-order schedule", -0.5),
    ]
    caption = r"Algorithm 5's excess risk against $n$, $\varepsilon$ and $d$."
    return Findings(
        checks=[*bounds, *(rate.check(evidence) for rate in RATES)],
        controls=controls,
        figures=[Figure("thm-4.2", caption, [rate.panel(evidence) for rate in RATES])],
    )


CLAIM = Claim(
    id="thm-4.2",
    title="Excess risk of Algorithm 5",
    statement=(
        r"With $\ell = \log d$, Algorithm 5 has a private schedule with expected excess risk of "
        r"order $\sqrt{\ell/n} + \ell^{7/10}\log^{1/5}(1/\delta)/(n\varepsilon)^{2/5}$ for a "
        r"first-order-smooth loss, and $\sqrt{\ell/n} + \ell\log^{1/4}(1/\delta)/\sqrt{n"
        r"\varepsilon}$ for a second-order-smooth one, plus like terms with a factor $\log n$."
    ),
    sweeps=[*(rate.sweep for rate in RATES), "anytime-short-step"],
    judge=judge,
    errata=["E11", "E13", "E18"],
)
