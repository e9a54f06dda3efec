"""Lemma 3.9: the gap added by sampling the output."""

import math
from collections.abc import Callable
from dataclasses import replace

from scipy.integrate import quad

from l1dp.claims.section_3.lem_3_9_measures import GAME_DIM, GAMES, HADAMARD_DIM, HADAMARD_STEPS
from l1dp.primitives.smoothing import sampled_gap_bound
from l1dp.verification import (
    BANDS,
    Check,
    Claim,
    Evidence,
    Figure,
    Findings,
    Observation,
    Panel,
    Series,
    rules,
    tightness,
)

Bound = Callable[[int, int], float]

# No point of a bilinear game with entries in [−1, 1] has a larger gap.
_TRIVIAL = 2.0


def _proved(dim: int, steps: int) -> float:
    return sampled_gap_bound(smoothness=1, dim_x=dim, dim_y=dim, steps=steps)


def _largest_normal(dim: int, steps: int) -> float:
    """The mean of the largest of d/2 normal errors in size, which the proof bounds by √(2 log d).

    It is the smaller, and gains on that bound for as long as any run can reach.
    """
    return quad(lambda t: 1 - math.erf(t / math.sqrt(2)) ** (dim / 2), 0, 10)[0] / math.sqrt(steps)


def _with_constant(constant: float) -> Bound:
    return lambda dim, steps: 4 / steps + constant * math.sqrt(2 * math.log(dim) / steps)


def _in_steps(evidence: Evidence, bound: Bound) -> list[Observation]:
    curve = tightness.find_curve(evidence, "Hadamard gap in T")
    return tightness.observe(curve, lambda steps: bound(HADAMARD_DIM, steps), _TRIVIAL)


def _by_terms(evidence: Evidence) -> list[Observation]:
    return [
        replace(cell, terms=(1 / cell.x, 1 / math.sqrt(cell.x)))
        for cell in _in_steps(evidence, _proved)
    ]


def _in_dim(evidence: Evidence, bound: Bound) -> list[Observation]:
    curve = tightness.find_curve(evidence, "Hadamard gap in d")
    return tightness.observe(curve, lambda dim: bound(dim, HADAMARD_STEPS), _TRIVIAL)


def _in_runs(evidence: Evidence, bound: Bound) -> list[Observation]:
    curves = [tightness.find_curve(evidence, f"added gap, {name}") for name in GAMES]
    return [
        cell
        for curve in curves
        for cell in tightness.observe(curve, lambda steps: bound(GAME_DIM, steps), _TRIVIAL)
    ]


def printed_constant_check(evidence: Evidence) -> Check:
    """Lemma 3.9 with its printed constant, on every sampled cell."""
    printed = _with_constant(2)
    cells = _in_runs(evidence, printed) + _in_steps(evidence, printed) + _in_dim(evidence, printed)
    return rules.bound("the printed constant 2", cells)


def judge(evidence: Evidence) -> Findings:
    worst = tightness.worst_cases(evidence, "lem-3.9")
    in_steps, in_dim = (tightness.find_curve(evidence, f"Hadamard gap in {x}") for x in "Td")
    panels = [
        Panel(
            f"Hadamard game, $d = {HADAMARD_DIM}$",
            "steps $T$",
            "added gap",
            [
                tightness.measured("measured", in_steps),
                tightness.dashed(
                    "printed constant 2", in_steps, lambda t: _with_constant(2)(HADAMARD_DIM, t), 1
                ),
                tightness.dashed(
                    "the proof's constant 4", in_steps, lambda t: _proved(HADAMARD_DIM, t), 2
                ),
            ],
        ),
        Panel(
            f"Hadamard game, $T = {HADAMARD_STEPS}$",
            "vertices $d$",
            "measured ÷ bound",
            [
                tightness.relative(
                    "÷ printed constant 2",
                    in_dim,
                    lambda d: _with_constant(2)(d, HADAMARD_STEPS),
                    1,
                ),
                tightness.relative(
                    "÷ the proof's constant 4", in_dim, lambda d: _proved(d, HADAMARD_STEPS), 2
                ),
                Series("the bound", in_dim.x, [1.0] * len(in_dim.x), style="bound"),
            ],
            y_scale="linear",
        ),
    ]
    return Findings(
        checks=[
            tightness.within("the bound on small games, by enumeration", worst),
            tightness.confirmed(worst),
            rules.bound("the bound in runs of Algorithm 1", _in_runs(evidence, _proved)),
            rules.bound(
                "the bound on Hadamard games",
                _in_steps(evidence, _proved) + _in_dim(evidence, _proved),
            ),
            rules.exponent("order 1/√T", _by_terms(evidence)),
            rules.dimension("order √ℓ", _in_dim(evidence, _largest_normal)),
        ],
        as_printed=[printed_constant_check(evidence)],
        controls=[
            rules.bound("the constant 1.5", _in_dim(evidence, _with_constant(1.5))),
            rules.exponent("order T^(−2/3)", _in_steps(evidence, lambda _, t: t ** (-2 / 3))),
        ],
        figures=[
            Figure(
                "lem-3.9",
                f"Lemma 3.9. Hadamard games approach the printed constant from below (E4). {BANDS}",
                panels,
            )
        ],
        tables=[tightness.witness_table("lem-3.9", worst)],
    )


CLAIM = Claim(
    id="lem-3.9",
    title="Gap added by sampling the output",
    statement=r"$E[\mathrm{Gap}(\tilde{x}, \tilde{y}) - \mathrm{Gap}(\bar{x}, \bar{y})] \leq "
    r"4L_1/T + 4L_1\sqrt{\ell/T}$. The paper prints 2 for the last 4.",
    sweeps=("sampled-gap",),
    judge=judge,
    errata=("E4", "E12"),
    printed="The proof gives twice the printed constant (E4), but no game tried exceeds it.",
)
