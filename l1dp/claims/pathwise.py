"""Lemmas 3.7, 3.8 and 4.1, which hold on every path."""

import numpy as np

from l1dp.claims import room
from l1dp.claims.base import Claim, Evidence, Findings
from l1dp.verification import rules
from l1dp.verification.verdicts import Check


def _at_most(evidence: Evidence, name: str, curve: str, limit: float = 0.0) -> Check:
    return rules.exact(name, np.concatenate(room.find_curve(evidence, curve).samples), limit)


def sign_checks(evidence: Evidence) -> tuple[Check, Check]:
    """Lemma 3.7 on long runs with the y step as corrected and as printed."""
    corrected, printed = (
        _at_most(evidence, f"gap less bound, with the {sign} sign", f"gap less bound, {sign} sign")
        for sign in ("corrected", "printed")
    )
    return corrected, printed


def divergence_checks(evidence: Evidence) -> tuple[Check, Check]:
    """Lemma 3.8 from lopsided starts, as corrected and as printed."""
    corrected, printed = (
        _at_most(
            evidence, f"regret ÷ bound, with the {form} divergence", f"regret ÷ bound, {form}", 1.0
        )
        for form in ("corrected", "printed")
    )
    return corrected, printed


def judge_gap(evidence: Evidence) -> Findings:
    corrected, printed = sign_checks(evidence)
    return Findings(
        checks=[_at_most(evidence, "gap less bound, on every path", "gap less bound"), corrected],
        controls=[printed],
        tables=[room.witness_table("lem-3.7", room.worst_cases(evidence, "lem-3.7"))],
        notes=[
            "The paths are those of Algorithm 1, and the auxiliary sequences are built for each."
        ],
    )


def judge_regret(evidence: Evidence) -> Findings:
    worst = room.worst_cases(evidence, "lem-3.8")
    corrected, printed = divergence_checks(evidence)
    return Findings(
        checks=[room.within("the bound on every sequence", worst), corrected],
        controls=[printed, room.within("nine tenths of the bound", worst, 0.9)],
        tables=[room.witness_table("lem-3.8", worst)],
        notes=[
            "Only the entropy is tested, which is the case that the paper uses. "
            "Small alternating losses attain the bound in the limit."
        ],
    )


def judge_anytime(evidence: Evidence) -> Findings:
    return Findings(
        checks=[_at_most(evidence, "excess less bound, on every path", "excess less bound")],
        controls=[
            _at_most(evidence, "the plain average as the answer", "unweighted excess less bound"),
            _at_most(evidence, "the first gradient kept throughout", "excess less stale bound"),
        ],
        tables=[room.witness_table("lem-4.1", room.worst_cases(evidence, "lem-4.1"))],
        notes=["A linear function gives equality, whatever the iterates and weights."],
    )


GAP = Claim(
    id="lem-3.7",
    title="Gap of the averaged iterates, on every path",
    statement=r"With $z^t = (x^t, y^t)$, gradient errors $\Delta_t$ and predictable $u^t$, "
    r"$T \, \mathrm{Gap}(\bar{x}, \bar{y}) \leq 2\ell/\tau + \tau \sum_t (\|g^t\|_\infty^2 + "
    r"\|\Delta_t\|_\infty^2) + \sum_t \langle \Delta_t, z^t - u^t \rangle$.",
    sweeps=("gap-paths",),
    judge=judge_gap,
    errata=("E1",),
)
REGRET = Claim(
    id="lem-3.8",
    title="Regret of mirror descent, on every path",
    statement=r"For any losses and any $w$, $\sum_t \langle \xi^t, w^t - w \rangle \leq "
    r"D_\psi(w, w^1) + \frac{1}{2} \sum_t \|\xi^t\|_*^2$.",
    sweeps=("regret-paths",),
    judge=judge_regret,
    errata=("E6",),
)
ANYTIME = Claim(
    id="lem-4.1",
    title="Anytime online-to-batch conversion",
    statement=r"For convex $F$, any iterates, any weights $\beta_t > 0$ "
    r"and running averages $w^t$, "
    r"$(F(w^T) - F(x)) \sum_t \beta_t \leq \sum_t \beta_t \langle \nabla F(w^t), x^t - x \rangle$.",
    sweeps=("anytime-paths",),
    judge=judge_anytime,
)
