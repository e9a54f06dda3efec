"""A rate from another paper, for a baseline, judged as the paper's theorems are."""

import math

from l1dp.algorithms.baselines import full_frank_wolfe
from l1dp.claims.classes import LOSSES
from l1dp.privacy import Budget
from l1dp.problems import Constants
from l1dp.verification.rates import RateTheorem, Setting
from l1dp.verification.rates.runs import Broken


def plan(constants: Constants, n: int, budget: Budget) -> full_frank_wolfe.FullFrankWolfeSchedule:
    """The paper's number of steps, (L₁nε/L₀)^(2/3), in the units of our accountant."""
    reach = n * math.sqrt(budget.capacity) * max(constants.smoothness / constants.lipschitz, 1 / 8)
    return full_frank_wolfe.with_steps(constants, n, budget, math.ceil(reach ** (2 / 3)))


def rate(setting: Setting, power: float = 2 / 3) -> tuple[float, float]:
    """The excess on the records; and what the population adds, since the losses are affine."""
    c = setting.constants
    logs = math.log(setting.n * c.dim_x) * math.sqrt(setting.log_delta)
    scale = max(c.lipschitz, c.smoothness) ** (1 / 3) * c.lipschitz ** (2 / 3)
    return c.lipschitz * setting.statistical, scale * logs / (setting.n * setting.epsilon) ** power


def too_fast(setting: Setting) -> float:
    return rate(setting, 1.0)[1]


THEOREM = RateTheorem(
    id="known-answers-lasso",
    part_of="known-answers",
    title="Talwar, Thakurta and Zhang (2015)",
    statement=(
        r"Private Frank-Wolfe on full batches has an excess of order $\sqrt{\ell/n} + \log(nd)"
        r"\sqrt{\log(1/\delta)}/(n\varepsilon)^{2/3}$. Its false neighbour has the exponent 1."
    ),
    method="full_frank_wolfe",
    plan=plan,
    rates={LOSSES: rate},
    along=["epsilon"],
    dim=128,
    twins=[Broken("the exponent 1", rate=too_fast, along="epsilon")],
)
