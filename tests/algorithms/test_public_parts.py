"""What every method must do beside any public part."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import l1dp
from l1dp.algorithms import methods, planning
from l1dp.privacy import Budget
from l1dp.problems import TableSource

METHODS = {name: method for name, method in methods().items() if name != "nonprivate"}
DIM = 40


def problem(convex, costs, ridge, limit, shift=0.0):
    """f = ⟨costs, x − y⟩ + ridge·(‖x‖² − ‖y‖²)/2, and a record's part that is zero."""
    dim_y = 1 if convex else DIM
    return l1dp.SaddleProblem(
        dim_x=DIM,
        dim_y=dim_y,
        gradient=lambda x, y, z: (z * np.ones(DIM), z * np.ones(dim_y)),
        public_gradient=lambda x, y: (costs + ridge * x + shift, shift - costs[:dim_y] - ridge * y),
        value=lambda x, y, z: z[:, 0] + costs @ x - costs[:dim_y] @ y + ridge * (x @ x - y @ y) / 2,
        affine=(-1, 1),
        **{
            "lipschitz": limit,
            "smoothness": ridge,
            "second_order_smoothness": 0,
            "value_bound": 99,
        },
    )


def excess(point, costs, ridge):
    best = l1dp.numerics.project(-costs[None] / ridge)[0]
    return costs @ (point - best) + ridge * (point @ point - best @ best) / 2


@pytest.mark.parametrize("name", [name for name, method in METHODS.items() if method.bound])
@settings(max_examples=5)
@given(
    size=st.sampled_from([30.0, 0.0, 1.0]),
    ridge=st.sampled_from([30.0, 0.01, 1.0]),
    limit=st.sampled_from([0.01, 1.0]),
    n=st.sampled_from([20, 1500]),
    seed=st.integers(0, 99),
)
def test_no_bound_is_passed(name, size, ridge, limit, n, seed):
    method, rng = METHODS[name], np.random.default_rng(seed)
    costs = size * rng.random(DIM)
    game = problem(method.kind == "convex", costs, ridge, limit)
    try:
        schedule = planning.plan(method, game.constants, n, Budget(1, 1e-6))
    except l1dp.TooFewRecordsError:
        return
    x, y = method.play(game, TableSource.shuffled(np.zeros((n, 1)), rng), schedule, rng)
    error = excess(x[0], costs, ridge) + (excess(y[0], costs, ridge) if game.dim_y > 1 else 0)
    assert error <= method.bound(game.constants, schedule)


def test_the_bounds_limit_holds_at_a_vertex_that_was_not_probed():
    unseen = np.eye(DIM)[1]
    game = problem(True, np.zeros(DIM), 9.0, 0.01)
    game = replace(game, public_gradient=lambda x, y: (9 * x * unseen, np.zeros(1)))
    assert game.constants.whole.lipschitz < 9 / 2 < game.constants.proved.lipschitz


@pytest.mark.filterwarnings("ignore::l1dp.NoiseWarning")
@pytest.mark.parametrize("name", [*METHODS, "auto"])
def test_a_constant_in_the_public_gradient_changes_nothing(name):
    convex, costs = name in METHODS and METHODS[name].kind == "convex", np.arange(DIM) / 64
    records = np.zeros((60_000 if name == "boosted" else 2000, 1))

    def solved(shift):
        game = problem(convex, costs, 0.0, 1.0, shift)
        options = l1dp.solve.Options(name, seed=0)
        return l1dp.solve.solve_oracle(game, records, Budget(1, 1e-6), options, convex=convex)

    plain, shifted = solved(0.0), solved(2.0**20)
    assert plain.schedule == shifted.schedule
    np.testing.assert_allclose(shifted.x, plain.x, atol=1e-9)
