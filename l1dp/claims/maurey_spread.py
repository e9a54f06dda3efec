"""Lemmas 2.5 and 2.6 and Corollaries 2.7 and 2.8: tails and second moments at sampled vertices."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from l1dp import maurey
from l1dp.claims import room
from l1dp.claims.base import Claim, Evidence, Findings
from l1dp.claims.measures.maurey_orders import LONG, TAIL_DRAWS, WIDE, drifting_smoothness
from l1dp.verification import rules
from l1dp.verification.exhibits import Figure, Panel, Series
from l1dp.verification.rules import Observation
from l1dp.verification.verdicts import Check

_SWEEPS = ("maurey-spread-search", "maurey-orders")
# Two points of the simplex are at most 2 apart, which bounds a squared error at unit constants.
_TRIVIAL = 4.0


def _lemma_bound(functions: int, draws: int, smoothness: float = 0, radius: float = 2) -> float:
    return maurey.largest_error_moment_bound(
        lipschitz=1,
        smoothness=smoothness,
        radius=radius,
        weights=np.full(draws, 1 / draws),
        functions=functions,
    )


def _corrected_drifting_bound(size: int) -> float:
    return _lemma_bound(size, size, drifting_smoothness(size), radius=1)


def _printed_drifting_bound(size: int) -> float:
    return drifting_smoothness(size) ** 2 / (2 * size**2) + 2 * (4 + math.log(size)) / size


def drifting_checks(evidence: Evidence) -> tuple[Check, Check]:
    """Lemma 2.6 as corrected and as printed, on functions that drift and fluctuate at once."""
    curve = room.find_curve(evidence, "drifting moment")
    return (
        rules.bound(
            "the corrected constant, with drift",
            room.observe(curve, _corrected_drifting_bound, 1.0),
        ),
        rules.bound(
            "the printed constant, with drift", room.observe(curve, _printed_drifting_bound, 1.0)
        ),
    )


def _second_order_bound(dim: int, draws: int) -> float:
    return maurey.second_order_gradient_moment_bound(
        smoothness=1, second_order_smoothness=0, dim=dim, draws=draws
    )


def _first_order_bound(draws: int) -> float:
    return maurey.first_order_gradient_moment_bound(lipschitz=1, smoothness=1, dim=2, draws=draws)


def _stronger_bound(dim: int, draws: int) -> float:
    """What Corollary 2.8's hypotheses give at L₁ = 1; docs/errata.md has the argument."""
    return (4 + math.sqrt(2 * (1 + math.log(2 * dim)))) ** 2 / draws


def _hadamard_cells(
    evidence: Evidence, bound: Callable[[int, int], float]
) -> tuple[list[Observation], list[Observation]]:
    """The cells in T and in d of E‖H(ā − x̄)‖∞², beside a bound in (d, T)."""
    in_draws, in_dim = (room.find_curve(evidence, f"Hadamard moment in {x}") for x in "Td")
    return (
        room.observe(in_draws, partial(bound, WIDE), _TRIVIAL),
        room.observe(in_dim, lambda dim: bound(dim, LONG), _TRIVIAL),
    )


def _hadamard_findings(
    evidence: Evidence, bound: Callable[[int, int], float], size: str
) -> tuple[list[Check], list[Check]]:
    """The bound and both its orders, and their controls. `size` names what the maximum is over."""
    in_draws, in_dim = _hadamard_cells(evidence, bound)
    too_fast, flat = _hadamard_cells(evidence, lambda _, draws: draws**-1.25)
    logarithm = _hadamard_cells(evidence, lambda dim, _: math.log(dim))[1]
    checks = [
        rules.bound("the bound on Hadamard rows", in_draws + in_dim),
        rules.exponent("order 1/T", in_draws),
        rules.dimension(f"order log {size}", logarithm),
    ]
    controls = [
        rules.exponent("order T^(−5/4)", too_fast),
        rules.dimension(f"no growth with {size}", flat),
    ]
    return checks, controls


def judge_tail(evidence: Evidence) -> Findings:
    worst = room.worst_cases(evidence, "lem-2.5")
    curve = room.find_curve(evidence, "tail")
    betas, tails = np.array(curve.x), np.ravel(curve.samples)
    sampled = room.find_curve(evidence, "weighted tail hits")
    hits, trials = round(sampled.samples[0][0]), round(sampled.x[0])
    panel = Panel(
        "Lemma 2.5",
        r"$\beta$",
        "probability of reaching the threshold",
        [
            room.measured(f"linear, {LONG} draws, exact", curve),
            Series(r"$\exp(-\beta^2)$", curve.x, np.exp(-(betas**2)).tolist(), style="bound"),
        ],
        x_scale="linear",
    )
    return Findings(
        checks=[
            room.within("the tail at every β ≥ ½, by enumeration", worst),
            room.confirmed(worst),
            rules.exact(f"the tail of {LONG} draws", tails * np.exp(betas**2), 1.0),
            rules.tail(f"{TAIL_DRAWS} weighted draws at β = 1", hits, trials, math.exp(-1)),
        ],
        controls=[
            room.within("three quarters of the bound", worst, 0.75),
            rules.exact("exp(−1.5β²)", tails * np.exp(1.5 * betas**2), 1.0),
            rules.tail("exp(−4β²), sampled", hits, trials, math.exp(-4)),
        ],
        figures=[
            Figure(
                "maurey-tail",
                "The exact tail runs nearly parallel to the bound: the exponent has no room.",
                [panel],
            )
        ],
        tables=[room.witness_table("lem-2.5", worst)],
    )


def judge_largest_error(evidence: Evidence) -> Findings:
    worst = room.worst_cases(evidence, "lem-2.6")
    checks, controls = _hadamard_findings(evidence, _lemma_bound, "M")
    corrected, printed = drifting_checks(evidence)
    in_dim = room.find_curve(evidence, "Hadamard moment in d")
    drifting = room.find_curve(evidence, "drifting moment")
    panels = [
        Panel(
            f"Linear functions, $T = {LONG}$",
            "functions $M$",
            "second moment of the largest error",
            [
                room.measured("Hadamard rows", in_dim),
                room.dashed("corrected bound", in_dim, lambda size: _lemma_bound(size, LONG), 1),
            ],
            x_scale="log2",
        ),
        Panel(
            "With drift, $M = T$",
            "functions $M$",
            "measured ÷ bound",
            [
                room.relative("printed bound", drifting, _printed_drifting_bound, 2),
                room.relative("corrected bound", drifting, _corrected_drifting_bound, 1),
                Series("", drifting.x, [1.0] * len(drifting.x), style="guide", colour=0),
            ],
            x_scale="log2",
            y_scale="linear",
        ),
    ]
    return Findings(
        checks=[
            room.within("the bound, by enumeration", worst),
            room.confirmed(worst),
            corrected,
            *checks,
        ],
        controls=[printed, room.within("a twentieth of the bound", worst, 0.05), *controls],
        figures=[
            Figure(
                "maurey-largest-error",
                "Lemma 2.6. Many functions that both drift and fluctuate exceed the printed "
                "constant (E5).",
                panels,
            )
        ],
        tables=[room.witness_table("lem-2.6", worst)],
        notes=[
            "The functions with drift come nearest the bound. Each is a row of a Hadamard matrix "
            r"plus a clipped quadratic with $L_1 = 2\sqrt{T \log T}$, at draws $\pm e_t$."
        ],
    )


def judge_second_order(evidence: Evidence) -> Findings:
    worst = room.worst_cases(evidence, "cor-2.7")
    checks, controls = _hadamard_findings(evidence, _second_order_bound, "d")
    return Findings(
        checks=[room.within("the bound, by enumeration", worst), room.confirmed(worst), *checks],
        controls=[room.within("a fiftieth of the bound", worst, 0.02), *controls],
        tables=[room.witness_table("cor-2.7", worst)],
        notes=[
            "The printed constant stands despite E5. Nearest to the bound comes "
            "$p^T H p / 2$ for a Hadamard matrix $H$."
        ],
    )


def judge_first_order(evidence: Evidence) -> Findings:
    worst = room.worst_cases(evidence, "cor-2.8")
    huber = room.find_curve(evidence, "Huber moment")
    in_draws, in_dim = _hadamard_cells(evidence, _stronger_bound)
    on_huber = room.observe(huber, partial(_stronger_bound, 2), _TRIVIAL)
    cells = room.observe(huber, _first_order_bound, _TRIVIAL)
    return Findings(
        checks=[
            room.within("the bound, by enumeration", worst),
            room.confirmed(worst),
            rules.bound("the bound on Huber's function", cells),
            rules.exponent("order 1/√T", cells),
            rules.bound("the stronger bound of order log(d)/T", on_huber + in_draws + in_dim),
        ],
        controls=[
            room.within("a hundredth of the bound", worst, 0.01),
            rules.bound("the bound L₁²/2T", room.observe(huber, lambda t: 0.5 / t, _TRIVIAL)),
            rules.exponent("order T^(−5/4)", room.observe(huber, lambda t: t**-1.25)),
        ],
        tables=[room.witness_table("cor-2.8", worst)],
        notes=[
            r"No function attains the order $1/\sqrt{T}$, and none can: the same hypotheses give "
            r"$L_1^2 (4 + \sqrt{2 + 2 \log 2d})^2 / T$, with no $L_0$."
        ],
    )


TAIL = Claim(
    id="lem-2.5",
    title="Value error with high probability",
    statement=r"With $s = \sum_t \lambda_t^2$, $F(\bar{a}) - F(\bar{x})$ reaches "
    r"$L_1 D^2 s / 2 + \beta L_0 D \sqrt{2s}$ with probability at most $\exp(-\beta^2)$.",
    sweeps=_SWEEPS,
    judge=judge_tail,
)
LARGEST_ERROR = Claim(
    id="lem-2.6",
    title="Second moment of the largest of M errors",
    statement=r"With $s = \sum_t \lambda_t^2$, $E \max_j |F_j(\bar{a}) - F_j(\bar{x})|^2 \leq "
    r"L_1^2 D^4 s^2 / 2 + 4 L_0^2 D^2 (4 + \log M) s$. The paper prints 2 for the factor 4.",
    sweeps=(*_SWEEPS, "maurey-drift"),
    judge=judge_largest_error,
    errata=("E5",),
)
SECOND_ORDER = Claim(
    id="cor-2.7",
    title="Squared gradient error, second-order smooth",
    statement=r"$E\|\nabla F(\bar{a}) - \nabla F(\bar{x})\|_\infty^2 \leq "
    r"8L_2^2/T^2 + 8L_1^2(4 + \log d)/T$.",
    sweeps=_SWEEPS,
    judge=judge_second_order,
    errata=("E5",),
)
FIRST_ORDER = Claim(
    id="cor-2.8",
    title="Squared gradient error, first-order smooth",
    statement=r"If $F$ is Lipschitz and smooth on the whole space, then with "
    r"$r = \sqrt{4 + \log d}$, "
    r"$E\|\nabla F(\bar{a}) - \nabla F(\bar{x})\|_\infty^2 \leq "
    r"8\sqrt{2/T} \, (L_1^2/(rT) + (L_0^2 + L_1^2) r)$.",
    sweeps=_SWEEPS,
    judge=judge_first_order,
    errata=("E5", "E13"),
)
