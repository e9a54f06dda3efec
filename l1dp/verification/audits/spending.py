"""What one method spends under each accountant, by every audit that applies to it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from l1dp.algorithms.audit_sizes import LEVEL_ZERO, AuditSizes
from l1dp.privacy.accountants import ACCOUNTANTS, Budget
from l1dp.verification.audits import black_box, leaky_problems, losses
from l1dp.verification.audits.exact_audit import Neighbours
from l1dp.verification.audits.losses import Curve, Loss
from l1dp.verification.audits.subjects import Subject, audit_sizes
from l1dp.verification.audits.transcripts import Mechanism
from l1dp.verification.statistics import LEVEL

BLACK_BOX = "black box"
LONG_OVERSTEP = 1.5
_SUSPECT_SCRIPTS, _ROUNDING = 1024, 1e-9
# Counting outputs cannot see events as rare as 1e-6, so the black box is run at a δ that it can.
BLACK_BOX_DELTA = 0.01
CURVE_DELTAS = np.geomspace(1e-12, 1e-2, 21).tolist()


@dataclass(frozen=True)
class Audit:
    """One audit of a schedule that reports (ε, δ). An `overstep` above 1 makes it a control.

    `kind` is "small" or "long" for the runs of the method's audit sizes, "planned" for its own
    schedule, or "black box", whose loss is a lower confidence limit.
    """

    kind: str
    accountant: str
    epsilon: float
    delta: float
    loss: Loss
    overstep: float = 1.0

    @property
    def share(self) -> float:
        """The least that is spent, ÷ ε."""
        return self.loss.low / self.epsilon

    @property
    def overspends(self) -> bool:
        return self.share > 1 + _ROUNDING


@dataclass(frozen=True)
class Curves:
    """ε at each δ for the long run calibrated by `accountant`: the truth, and each one's bound."""

    accountant: str
    deltas: list[float]
    exact: list[float]
    zcdp: list[float]
    paper: list[float]


@dataclass(frozen=True)
class Spending:
    audits: list[Audit]
    curves: list[Curves]


def spending(
    *,
    rng: Generator,
    method: str,
    reuse: bool = False,
    epsilon: float = 1.0,
    delta: float = 1e-6,
    planned: bool = True,
    backgrounds: int = 1,
    finalists: int = 1,
    runs: int = 4000,
) -> Spending:
    """Search among this many `backgrounds`, and enumerate `finalists` for each position.

    With no `finalists` the small run is left out, and with no `runs` the black box.
    """
    design = audit_sizes(method, reuse)
    budgets = [Budget(epsilon, delta, accountant) for accountant in ACCOUNTANTS]
    found, curves = _long_runs(method, design, budgets, rng)
    if planned:
        found += [_planned_run(method, design, budget, rng) for budget in budgets]
    if finalists:
        found += _small_runs(method, design, budgets, backgrounds, finalists, rng)
    if runs:
        coarse = [replace(budget, delta=BLACK_BOX_DELTA) for budget in budgets]
        found += _black_boxes(method, design, coarse, runs, rng)
    return Spending(found, curves)


def black_box_loss(
    subject: Mechanism, pair: Neighbours, delta: float, runs: int, rng: Generator
) -> Loss:
    return black_box_search(subject, [pair], delta, runs, rng)


def black_box_search(
    subject: Mechanism,
    searched: Sequence[Neighbours],
    delta: float,
    runs: int,
    rng: Generator,
    level: float = LEVEL,
) -> Loss:
    """The black box's lower limit, on the pair that it finds the most telling."""
    pairs = [(pair.first, pair.second) for pair in searched]
    found = black_box.witness(subject, pairs, delta=delta, runs=runs, rng=rng, level=level)
    witness = (
        f"{searched[found.pair].label}; {found.event}; {sum(found.trials):,} runs, "
        f"which could show up to ε = {found.power:.2f}"
    )
    return Loss(found.limit, found.limit, witness, found.power)


def _with_control(budgets: list[Budget], overstep: float) -> list[tuple[Budget, float]]:
    return [*((budget, 1.0) for budget in budgets), (budgets[0], overstep)]


def _audit(kind: str, budget: Budget, loss: Loss, overstep: float = 1.0) -> Audit:
    return Audit(kind, budget.accountant, budget.epsilon, budget.delta, loss, overstep)


def _adds_noise(subject: Subject) -> bool:
    return hasattr(subject.schedule, "noise")


def _linear_curve(subject: Subject, rng: Generator) -> Curve:
    size = subject.schedule.records
    if _adds_noise(subject):
        return losses.gaussian(subject, size)
    pair = leaky_problems.neighbours(size, subject.exposed, "linear", coins=[LEVEL_ZERO])
    return losses.convolved(subject, pair, rng)


def _long_runs(
    method: str, design: AuditSizes, budgets: list[Budget], rng: Generator
) -> tuple[list[Audit], list[Curves]]:
    # A loss declared linear leaves Frank-Wolfe's whole budget to the records that this audit moves.
    linear, found, curves = Subject.on_witness(method, smoothness=0.0), [], []
    for budget, overstep in _with_control(budgets, LONG_OVERSTEP):
        subject = linear.calibrated(design.long, budget).overstepping(overstep)
        if design.prefix:
            size, coins = subject.schedule.records, design.coins[0]
            pair = leaky_problems.neighbours(size, 0, design.worst_kind, coins=coins)
            curve = losses.convolved(subject, pair, rng, design.prefix)
        else:
            curve = _linear_curve(subject, rng)
        found.append(_audit("long", budget, curve(budget.delta), overstep))
        if overstep == 1:
            zcdp, paper = (
                [subject.declared_epsilon(replace(by, delta=delta)) for delta in CURVE_DELTAS]
                for by in budgets
            )
            exact = [curve(delta).high for delta in CURVE_DELTAS]
            curves.append(Curves(budget.accountant, CURVE_DELTAS, exact, zcdp, paper))
    return found, curves


def _planned_run(method: str, design: AuditSizes, budget: Budget, rng: Generator) -> Audit:
    subject = Subject.on_witness(method).planned(design, budget)
    return _audit("planned", budget, _linear_curve(subject, rng)(budget.delta))


def _small_runs(
    method: str,
    design: AuditSizes,
    budgets: list[Budget],
    backgrounds: int,
    count: int,
    rng: Generator,
) -> list[Audit]:
    witness = Subject.on_witness(method)
    subject = witness.calibrated(design.small, budgets[0])
    if _adds_noise(subject):
        return []
    size = subject.schedule.records
    searched = losses.candidates(design, size, losses.BACKGROUNDS[:backgrounds])
    suspects = [
        leaky_problems.neighbours(size, *choice, design.coins[0]) for choice in design.suspects
    ]
    chosen, found = losses.finalists(subject, searched, count, rng), []
    chosen += losses.finalists(subject, suspects, count, rng, _SUSPECT_SCRIPTS)
    for budget, overstep in _with_control(budgets, design.overstep):
        subject = witness.calibrated(design.small, budget).overstepping(overstep)
        loss = losses.enumerated(subject, chosen if overstep == 1 else chosen[:3], budget.delta)
        found.append(_audit("small", budget, loss, overstep))
    return found


def _black_boxes(
    method: str, design: AuditSizes, budgets: list[Budget], runs: int, rng: Generator
) -> list[Audit]:
    witness, found = Subject.on_witness(method, smoothness=0.0), []
    for budget, overstep in _with_control(budgets, design.overstep):
        subject = witness.calibrated(design.observed or design.small, budget).overstepping(overstep)
        pair = leaky_problems.neighbours(subject.schedule.records, subject.exposed, "linear")
        loss = black_box_loss(subject.on_linear_records(), pair, budget.delta, runs, rng)
        found.append(_audit(BLACK_BOX, budget, loss, overstep))
    return found
