"""The cost Σ η² of the shipped code and the shipped clipping, beside what its schedule declares."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, get_type_hints

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import AuditSizes, CostTerm, Sizes, methods
from l1dp.algorithms.exact import Damped
from l1dp.algorithms.paper import synthetic
from l1dp.numerics import Array, IntArray
from l1dp.privacy import Budget
from l1dp.privacy.accountants import ACCOUNTANTS, COST_PER_RHO
from l1dp.problems import MatrixQueries, SaddleProblem
from l1dp.verification.audits import Subject, exact_audit, leaky_problems
from l1dp.verification.audits.exact_audit import Neighbours

OVERSTEP = 1.12
"""A step this many times too long costs a quarter more."""

LOOSENESS = 1.5
_BUDGET = Budget(1.0, 1e-6)
_SCRIPT_LENGTH = 64
# None of these is 1, or equal to another, so that a cost that leaves one out comes out too small.
_LIPSCHITZ, _VALUE_BOUND, _SPREAD = 4.0, 7.0, 3.0
_PUBLIC_SIZE = 5 * _LIPSCHITZ
# Under a release's damping, an answer that escapes it costs too much.
_DAMPING = 0.5
# Gaussian noise pays for each coordinate, so two vertices would hide a wrong power of d.
_COPIES = 3


@dataclass(frozen=True)
class Spent:
    """The ε of the measured cost ÷ the declared ε, under the accountant for which that is largest.

    `overstepping` is the same for a step that is too long, and `loose` for clips that are too wide.
    The first is run for each declared term, and the second for a method's first.
    `beside_public` is `share` for that first term, once a large public gradient is added.
    """

    method: str
    term: str
    share: float
    overstepping: float | None = None
    loose: float | None = None
    beside_public: float | None = None


@dataclass(frozen=True)
class Costs:
    terms: list[Spent]


def costs(*, rng: Generator) -> Costs:
    """Every term of every method that declares audit sizes."""
    audited = [(name, m.schedule_type, m.audit) for name, m in methods().items() if m.audit]
    for design in synthetic.AUDIT, synthetic.AUDIT_REUSING:
        audited.append(("synthetic", synthetic.SyntheticSchedule, design))
    return Costs([spent for method in audited for spent in _terms(*method, rng)])


def _terms(method: str, kind: type, design: AuditSizes, rng: Generator) -> Iterator[Spent]:
    if not design.terms:
        subject = Subject.on_witness(method).calibrated(design.small, _BUDGET)
        term = CostTerm(
            "its small run",
            design.small,
            kinds=leaky_problems.KINDS,
            positions=design.positions,
            tries=8,
        )
        found = _costs(subject, *_searched(subject, term, design, rng))
        yield Spent(method, term.name, _share(found.max(), subject, term))
    for term in design.terms:
        subject = _subject(method, _schedule(kind, term.sizes), term, design)
        pairs, scripts = _searched(subject, term, design, rng)
        found = _costs(subject, pairs, scripts)
        pair, script = np.unravel_index(found.argmax(), found.shape)
        twins = {"overstepping": subject.overstepping(OVERSTEP)}
        if term is design.terms[0] and isinstance(subject.problem, Damped):
            twins["loose"] = _subject(method, subject.schedule, term, design, LOOSENESS)
            assert isinstance(subject.problem.oracle, SaddleProblem)
            public = leaky_problems.with_public_part(subject.problem.oracle, _PUBLIC_SIZE)
            twins["beside_public"] = replace(subject, problem=Damped(public, _DAMPING))
        shares = {
            name: _share(
                _costs(twin, [pairs[pair]], scripts[[script]]).max(),
                twin if name == "beside_public" else subject,
                term,
            )
            for name, twin in twins.items()
        }
        yield Spent(method, term.name, _share(found.max(), subject, term), **shares)


def _schedule(kind: type, sizes: Sizes) -> Any:
    types = get_type_hints(kind)
    stages = {
        k: _schedule(types[k], size) for k, size in sizes.items() if isinstance(size, Mapping)
    }
    return kind(**{**sizes, **stages})


def _subject(
    method: str, schedule: Any, term: CostTerm, design: AuditSizes, looseness: float = 1.0
) -> Subject:
    if isinstance(schedule, synthetic.SyntheticSchedule):
        queries = MatrixQueries([[_SPREAD, _SPREAD / 2, 0.0]])
        return Subject(method, queries, leaky_problems.CELLS, schedule)
    game = leaky_problems.game(term.dim_y or design.dim_y, term.curvature * _LIPSCHITZ, _COPIES)
    game = replace(game, lipschitz=looseness * _LIPSCHITZ, value_bound=_VALUE_BOUND)
    game = leaky_problems.with_public_player(game, term.public_player)
    # Twice the limit, so that every kind of record is clipped.
    records = 2 * _LIPSCHITZ * leaky_problems.RECORDS
    return Subject(method, Damped(game, _DAMPING), records, schedule)


def _searched(
    subject: Subject, term: CostTerm, design: AuditSizes, rng: Generator
) -> tuple[list[Neighbours], IntArray]:
    size, scripts = subject.schedule.records, rng.integers(2, size=(term.tries, _SCRIPT_LENGTH))
    scripts[:, : len(term.prefix)] = term.prefix
    choices = product(term.positions or range(size), term.kinds)
    return [leaky_problems.neighbours(size, *c, coins=design.coins[0]) for c in choices], scripts


def _costs(subject: Subject, pairs: Sequence[Neighbours], scripts: IntArray) -> Array:
    """The cost of each pair under each script, as it would be without the damping."""
    try:
        with np.errstate(all="ignore"):
            if hasattr(subject.schedule, "noise"):
                public = [share == 0 for share in subject.problem.constants.shares]
                shifts = np.array([[exact_audit.gaussian_shift(subject, p, public)] for p in pairs])
                found = COST_PER_RHO * shifts**2 / 2
            else:
                found = exact_audit.costs(subject, pairs, scripts)
    except IndexError:  # a record that stops the run gives itself away
        found = np.full((1, 1), math.inf)
    damping = subject.problem.factor if isinstance(subject.problem, Damped) else 1.0
    return np.where(np.isnan(found), math.inf, found / damping**2)


def _share(cost: float, subject: Subject, term: CostTerm) -> float:
    def under(budget: Budget) -> float:
        slack = term.paper_slack if budget.accountant == "paper" else 1.0
        spent = math.sqrt(cost) if term.pure else budget.epsilon_for(cost / slack)
        declared = subject.declared_epsilon(budget)
        return float(spent / declared) if declared else math.inf

    return max(under(replace(_BUDGET, accountant=name)) for name in ACCOUNTANTS)
