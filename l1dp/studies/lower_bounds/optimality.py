"""The paper's two claims of optimality, which the lower bounds decide."""

import math
from collections.abc import Callable
from functools import partial
from itertools import product
from types import SimpleNamespace
from typing import Any

from l1dp.claims.section_1 import thm_1_1
from l1dp.claims.section_3.rem_3_2 import half_rate
from l1dp.primitives import lower_bounds
from l1dp.privacy import Budget
from l1dp.studies.lower_bounds.families import GAME, VARIANT_ATTAINS
from l1dp.verification import Check, ClaimPart, Evidence, Findings, combine, rules
from l1dp.verification.rates import Setting

Rate = Callable[[float, Budget, float, float], float]
"""Of n, the budget, log|Z| and log|Q|."""

_ENDS = 1e30, 1e90
_BUDGETS: dict[str, Callable[[float], tuple[float, float]]] = {
    "ε = 1, δ = 1e-6": lambda n: (1.0, 1e-6),
    "ε = 1, δ = 1/n²": lambda n: (1.0, n**-2),
    "ε = 1/√n, δ = 1/n": lambda n: (n**-0.5, 1 / n),
    "ε = 7 log n, δ = 1/n": lambda n: (7 * math.log(n), 1 / n),
}
# The logarithms of the cells in a block, and of the queries.
_DOMAINS: dict[str, Callable[[float], tuple[float, float]]] = {
    "blocks of n cells, n² queries": lambda n: (math.log(n), 2 * math.log(n)),
    "blocks of n⁴ cells, n³ queries": lambda n: (4 * math.log(n), 3 * math.log(n)),
    "exp(n^0.1) of each": lambda n: (n**0.1, n**0.1),
}
_UNSHOWN = (
    "Optimality rests on proofs/lower-bounds.md, which is model-written and not peer reviewed. The "
    "exponent 1/2 is proved for every (ε, δ)-private method with δ ≤ ε, once d is of order nε. The "
    "logarithms are proved only for methods that are ρ-zCDP, as this one is, on random queries "
    "that are too many to run. For other methods they rest on the work that the paper cites. The "
    "hard games have L₀ = 2 and L₁ = 1, so nothing is shown for constants that are far apart."
)


def _theorem(n: float, budget: Budget, log_cells: float, log_queries: float) -> float:
    sizes = {"constants": SimpleNamespace(log_dim=log_cells), "drawn": {"log|Q|": log_queries}}
    privacy = {"epsilon": budget.epsilon, "log_delta": -math.log(budget.delta)}
    return thm_1_1.expression(SimpleNamespace(n=n, **sizes, **privacy))


def _remark(n: float, budget: Budget, log_cells: float, log_queries: float) -> float:
    constants: Any = SimpleNamespace(log_dim=log_cells + log_queries + math.log(2))
    return half_rate(Setting(constants, round(n), budget.epsilon, budget.delta))


def _order(name: str, rate: Rate, spare_power: float = 0.0) -> Check:
    """The rate, times a spare power of log|Q|, ÷ Theorem 3's bound at the paper's ρ."""

    def log_ratio(n: float, privacy: str, domain: str) -> float:
        budget, (log_block, log_queries) = (
            Budget(*_BUDGETS[privacy](n), "paper"),
            _DOMAINS[domain](n),
        )
        log_cells = log_block + math.log(lower_bounds.blocks(n, budget.rho, log_block=log_block))
        bound = lower_bounds.query_bound(
            n, budget.rho, log_block=log_block, log_queries=log_queries
        )
        return math.log(rate(n, budget, log_cells, log_queries) * log_queries**spare_power / bound)

    rays = list(product(_BUDGETS, _DOMAINS))
    near, far = ([log_ratio(n, *ray) for ray in rays] for n in _ENDS)
    steepest = max(range(len(rays)), key=lambda ray: far[ray] - near[ray])
    return rules.order(name, near, far, steepest=", ".join(rays[steepest]))


def judge(rate: Rate, evidence: Evidence) -> Findings:
    return Findings(
        checks=[
            GAME.above("no private method passes the lower bound", evidence, twin=False),
            _order("the rate is within a constant of the lower bound for zCDP", rate),
        ],
        controls=[
            GAME.above("nor does a twin with no privacy", evidence, twin=True),
            _order("so is the rate times (log|Q|)^¼", rate, 1 / 4),
        ],
        notes=[_UNSHOWN],
    )


def judge_theorem(evidence: Evidence) -> Findings:
    return combine(judge(_theorem, evidence), Findings(checks=[VARIANT_ATTAINS.check(evidence)]))


THEOREM = ClaimPart(
    of="thm-1.1", title="Optimal on large domains", sweeps=GAME.sweeps, judge=judge_theorem
)
REMARK = ClaimPart(
    of="rem-3.2",
    title="Optimal in high dimension",
    sweeps=GAME.sweeps,
    judge=partial(judge, _remark),
)
