"""Remark 3.2: one draw a step still gives the exponent 1/2 when L₂ is as small as that rate."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from types import SimpleNamespace
from typing import Any

from numpy.random import Generator, default_rng

from l1dp import old_names
from l1dp.algorithms.paper import vertex
from l1dp.claims import slips
from l1dp.claims.measures import faults
from l1dp.claims.measures.worst_case import ridge_of
from l1dp.claims.section_3 import thm_3_1, thm_3_1_measures
from l1dp.privacy import Budget
from l1dp.problems import Constants
from l1dp.problems.instances.planted import PlantedGame
from l1dp.problems.instances.ridge import Ridge
from l1dp.verification.rates import RateTheorem, Setting, Sum, orders
from l1dp.verification.rates.faithful import Agreement
from l1dp.verification.rates.instances import Instances
from l1dp.verification.rates.runs import Broken, Run
from l1dp.verification.worst_case_search import Knobs


@Sum
def half_rate(setting: Setting) -> tuple[float, float]:
    """The remark's r, without the constants in front, which here shrink with L₂ and so with n."""
    return setting.statistical, setting.private**0.5


def expression(setting: Setting) -> float:
    return (setting.constants.lipschitz + setting.constants.smoothness) * half_rate(setting)


def proof_bound(setting: Any, excess: Any = 1) -> Any:
    """The explicit bound at K = 1, with L₂ `excess` times the remark's limit."""
    constants = vars(setting.constants) | {"second_order_smoothness": excess * expression(setting)}
    return thm_3_1.proof_bound(1 / 2, replace(setting, constants=SimpleNamespace(**constants)))


def game(sizes: Mapping[str, Any], variant: int, quadratic: float, margin: float) -> PlantedGame:
    """With L₂ as large as the remark allows at these sizes."""
    flat = PlantedGame(sizes["dim"], default_rng(variant), Ridge(quadratic), margin).constants
    limit = expression(Setting(flat, sizes["n"], sizes["epsilon"], sizes["delta"]))
    ridge = Ridge(quadratic, min(limit, quadratic))
    return PlantedGame(sizes["dim"], default_rng(variant), ridge, margin)


def _shaped(knobs: Knobs, sizes: Mapping[str, Any], variant: int) -> tuple[PlantedGame, str]:
    shape = ridge_of(knobs, "quadratic").quadratic, max(0.0, float(knobs["margin"]))
    return game(sizes, variant, *shape), "planted game, quadratic {:g}, margin {:.2g}".format(
        *shape
    )


def one_draw_plan(constants: Constants, n: int, budget: Budget) -> vertex.VertexSchedule:
    return vertex.plan(replace(constants, second_order_smoothness=0.0), n, budget)


def _curved(run: Run) -> Run:
    flat: Any = run.instance
    curved = copy(flat)
    curved.ridge = replace(flat.ridge, cubic=0.5)
    return replace(run, instance=curved)


def agreement(*, rng: Generator) -> Agreement:
    return thm_3_1_measures.agreement(rng=rng, draws=(1,))


GAMES = Instances(
    "Nearly quadratic games",
    {"tied": "Small $L_2$, tied", "separated": "Small $L_2$, separated"},
    build=lambda name, sizes, variant: game(sizes, variant, 1.0, float(name == "separated")),
    shaped=_shaped,
)

CLAIM = RateTheorem(
    id="rem-3.2",
    title="Nearly quadratic losses",
    statement=(
        r"The rate $r = \sqrt{\ell/n} + (\ell^{3/2}\sqrt{\log(1/\delta)}/(n\varepsilon))^{1/2}$ of "
        r"Theorem 3.1 needs only $L_2 \leq (L_0 + L_1)\,r$, and is optimal "
        r"when $\log d_x$ and $\log d_y$ are alike and large."
    ),
    method="vertex",
    stem="nearly-quadratic",
    plan=one_draw_plan,
    rates={GAMES: half_rate},
    by_entropy=True,
    orders={GAMES: orders.Order(proof_bound, orders.FIRST_ORDER, expression, is_planned=False)},
    transcription=agreement,
    twins=[Broken("$L_2$ held at 1/2", _curved)],
    as_printed=faults.DESCENDING_Y,
    errata=["E1", "E23"],
    cause=slips.BY_ID["E1"],
    printed="It inherits Algorithm 1's sign typo (E1). Its optimality needs large dimensions "
    "(E23).",
)
TOO_CURVED = orders.control(
    "rem-3.2",
    "L₂ larger by a factor log n",
    lambda setting: proof_bound(setting, setting.log_n),
    expression,
    orders.FIRST_ORDER,
)
__getattr__ = old_names.of(__name__)
