"""Theorem F: `full_batch` is within its bound, and goes on improving as n grows."""

from dataclasses import replace

import numpy as np

from l1dp.algorithms.new import full_batch
from l1dp.claims.classes import LOSSES
from l1dp.studies.open_problems import terms, theorem_b
from l1dp.verification.rates import RateTheorem, Setting, Sum
from l1dp.verification.rates.runs import Broken, Run


@Sum
def rate(setting: Setting) -> tuple[float, ...]:
    """Theorem B's rate, and a term for the limit on the steps."""
    largest = np.maximum(setting.constants.lipschitz, setting.constants.smoothness)
    return *theorem_b.rate.terms(setting), largest / setting.n**0.5


def held_steps(run: Run, planned_for: int = 10**6) -> Run:
    """The plan for n records, with the steps of the plan for fewer, and as many draws in all."""
    planned, n = run.schedule, run.setting.n
    held = full_batch.plan(run.constants, min(n, planned_for), run.budget)
    draws = max(1, planned.steps * planned.draws // held.steps)
    return replace(run, schedule=replace(held, batch_size=n, draws=draws))


THEOREM = RateTheorem(
    id="open-problems-theorem-f",
    part_of="open-problems",
    title="Theorem F",
    statement=(
        r"Not in the paper. After $T$ rounds with any step $\gamma$, `full_batch` has an expected "
        r"excess on its records of order $\ell/(\gamma T^2) + L/T$. The slope holds its excess "
        r"risk to $L/\sqrt{n}$ plus Theorem B's rate, which is proved only for linear models."
    ),
    method="full_batch",
    stem="full-batch",
    rates={LOSSES: rate},
    along=["n"],
    dim=16,
    terms=terms.theorem_f,
    twins=[Broken("No more steps than at n = 1e6", held_steps)],
)
