"""Lemma 2.1 and Corollaries 2.2 to 2.4: the bias of a value or a gradient at sampled vertices."""

import numpy as np

from l1dp import maurey
from l1dp.claims import room
from l1dp.claims.base import Claim, Evidence, Findings
from l1dp.claims.measures.maurey_orders import WIDE, rising_weights
from l1dp.verification import rules
from l1dp.verification.exhibits import Figure, Panel

_SWEEPS = ("maurey-bias-search", "maurey-orders")
# Two points of the simplex are at most 2 apart, which bounds any bias at unit constants.
_TRIVIAL = 2.0


def _weighted_bound(draws: int) -> float:
    return maurey.value_bias_bound(
        smoothness=1, weights=rising_weights(draws), mean_squared_distances=np.ones(draws)
    )


def _value_bound(draws: int) -> float:
    return maurey.simplex_value_bias_bound(smoothness=1, draws=draws)


def _second_order_bound(draws: int) -> float:
    return maurey.second_order_gradient_bias_bound(second_order_smoothness=1, draws=draws)


def _first_order_bound(draws: int) -> float:
    return maurey.first_order_gradient_bias_bound(smoothness=1, draws=draws)


def judge_lemma(evidence: Evidence) -> Findings:
    worst = room.worst_cases(evidence, "lem-2.1")
    curve = room.find_curve(evidence, "weighted value bias")
    return Findings(
        checks=[
            *(room.within(one.name, [one]) for one in worst),
            room.confirmed(worst),
            rules.exponent("order Σλ² with weights λ ∝ t", room.observe(curve, _weighted_bound)),
        ],
        controls=[
            room.within("nine tenths of the bound", worst, 0.9),
            rules.exponent("order T^(−3/2)", room.observe(curve, lambda t: t**-1.5)),
        ],
        tables=[room.witness_table("lem-2.1", worst)],
        notes=["Quadratics attain the bound in both norms, so the constant ½ has no room."],
    )


def judge_value(evidence: Evidence) -> Findings:
    worst = room.worst_cases(evidence, "cor-2.2")
    narrow, wide = (room.find_curve(evidence, name) for name in ("value bias", "wide value bias"))
    panel = Panel(
        "Corollary 2.2",
        "draws $T$",
        "value bias",
        [
            room.measured("2 vertices, exact", narrow),
            room.measured(f"{WIDE} vertices, sampled", wide, 1),
            room.dashed("$2L_1/T$", narrow, _value_bound, 2),
        ],
    )
    return Findings(
        checks=[
            room.within("the bound, by enumeration", worst),
            room.within("half of the bound, which is sharp (E14)", worst, 0.5),
            room.confirmed(worst),
            rules.bound(f"the bound at d = {WIDE}", room.observe(wide, _value_bound, _TRIVIAL)),
            rules.exponent("order 1/T", room.observe(narrow, _value_bound)),
        ],
        controls=[
            room.within("a third of the bound", worst, 1 / 3),
            rules.bound(
                "a third of the bound, sampled",
                room.observe(wide, lambda t: _value_bound(t) / 3, _TRIVIAL),
            ),
            rules.exponent("order T^(−3/2)", room.observe(narrow, lambda t: t**-1.5)),
        ],
        figures=[
            Figure(
                "maurey-value-bias",
                "Bias of a quadratic with $L_1 = 1$ at the centre of the simplex.",
                [panel],
            )
        ],
        tables=[room.witness_table("cor-2.2", worst)],
        notes=[
            "The Hessian $2I - 11^T$ reaches $(1 - 1/d)/2$ of the bound, and nothing can pass ½."
        ],
    )


def judge_second_order(evidence: Evidence) -> Findings:
    worst = room.worst_cases(evidence, "cor-2.3")
    curve = room.find_curve(evidence, "cubic gradient bias")
    return Findings(
        checks=[
            room.within("the bound, by enumeration", worst),
            room.confirmed(worst),
            rules.bound("the bound on a cubic", room.observe(curve, _second_order_bound, _TRIVIAL)),
            rules.exponent("order 1/T", room.observe(curve, _second_order_bound)),
        ],
        controls=[
            room.within("a fifth of the bound", worst, 0.2),
            rules.exponent(
                "order 1/T without second-order smoothness",
                room.observe(
                    room.find_curve(evidence, "kinked gradient bias"), _second_order_bound
                ),
            ),
        ],
        tables=[room.witness_table("cor-2.3", worst)],
    )


def judge_first_order(evidence: Evidence) -> Findings:
    worst = room.worst_cases(evidence, "cor-2.4")
    kinked = room.find_curve(evidence, "kinked gradient bias")
    cubic = room.find_curve(evidence, "cubic gradient bias")
    panel = Panel(
        "Corollaries 2.3 and 2.4",
        "draws $T$",
        "gradient bias",
        [
            room.measured("kink at the mean", kinked),
            room.dashed(r"$4L_1/\sqrt{T}$", kinked, _first_order_bound),
            room.measured("cubic", cubic, 1),
            room.dashed("$2L_2/T$", cubic, _second_order_bound, 1),
        ],
    )
    return Findings(
        checks=[
            room.within("the bound, by enumeration", worst),
            room.confirmed(worst),
            rules.bound("the bound at a kink", room.observe(kinked, _first_order_bound, _TRIVIAL)),
            rules.exponent("order 1/√T", room.observe(kinked, _first_order_bound)),
        ],
        controls=[
            room.within("a fifth of the bound", worst, 0.2),
            rules.exponent("order T^(−0.6)", room.observe(kinked, lambda t: t**-0.6)),
        ],
        figures=[
            Figure(
                "maurey-gradient-bias",
                "Exact gradient bias on two vertices, at unit constants: both orders are attained.",
                [panel],
            )
        ],
        tables=[room.witness_table("cor-2.4", worst)],
    )


LEMMA = Claim(
    id="lem-2.1",
    title="Value bias of sparsification",
    statement=r"For $L_1$-smooth $F$, any weights and martingale draws, in any norm, "
    r"$|E F(\bar{a}) - F(\bar{x})| \leq \frac{L_1}{2} \sum_t \lambda_t^2 E\|a^t - x^t\|^2$.",
    sweeps=_SWEEPS,
    judge=judge_lemma,
)
VALUE = Claim(
    id="cor-2.2",
    title="Value bias on the simplex",
    statement=r"With $T$ draws on the simplex, $|E F(\bar{a}) - F(\bar{x})| \leq 2L_1/T$.",
    sweeps=_SWEEPS,
    judge=judge_value,
)
SECOND_ORDER = Claim(
    id="cor-2.3",
    title="Gradient bias, second-order smooth",
    statement=r"If the partial derivatives are $L_2$-smooth, "
    r"$\|E \nabla F(\bar{a}) - \nabla F(\bar{x})\|_\infty \leq 2L_2/T$.",
    sweeps=_SWEEPS,
    judge=judge_second_order,
)
FIRST_ORDER = Claim(
    id="cor-2.4",
    title="Gradient bias, first-order smooth",
    statement=r"If $F$ is $L_1$-smooth on the whole space, "
    r"$\|E \nabla F(\bar{a}) - \nabla F(\bar{x})\|_\infty \leq 4L_1/\sqrt{T}$.",
    sweeps=_SWEEPS,
    judge=judge_first_order,
    errata=("E13",),
)
