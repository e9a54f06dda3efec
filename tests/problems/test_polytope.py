import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import approx_fprime

from l1dp.problems.polytope import Hull, L1Ball, over_polytope, over_polytopes
from l1dp.problems.user import ConvexProblem, SaddleProblem

PAYOFF = np.array([[1.0, -0.5], [0.2, 1.0], [-1.0, 0.3]])
GAME = SaddleProblem(
    dim_x=3,
    dim_y=2,
    gradient=lambda x, y, z: (np.outer(z, PAYOFF @ y), np.outer(z, x @ PAYOFF)),
    value=lambda x, y, z: z * (x @ PAYOFF @ y),
    value_bound=20.0,
    lipschitz=5.0,
    smoothness=1.0,
    second_order_smoothness=0.0,
)


@given(st.integers(1, 5), st.floats(0.1, 10))
def test_ball_is_the_hull_of_its_vertices(dim, radius):
    ball, hull = L1Ball(dim, radius), Hull(radius * np.vstack([np.eye(dim), -np.eye(dim)]))
    rng = np.random.default_rng(0)
    weights, gradients = rng.dirichlet(np.ones(2 * dim), 3), rng.normal(size=(3, dim))
    np.testing.assert_allclose(ball.point(weights), hull.point(weights), atol=1e-12)
    np.testing.assert_allclose(ball.pull_back(gradients), hull.pull_back(gradients))
    assert (ball.vertex_count, ball.radius) == (hull.vertex_count, hull.radius)


@pytest.mark.parametrize("x", [None, L1Ball(3, 2.0)])
@pytest.mark.parametrize("y", [None, Hull([[0, 0], [3, -1], [1, 2], [-1, 1]])])
def test_reduced_gradient_is_the_derivative_of_the_reduced_value(x, y, rng):
    game, record = over_polytopes(GAME, x=x, y=y), np.ones(1)
    u, v = rng.dirichlet(np.ones(game.dim_x)), rng.dirichlet(np.ones(game.dim_y))
    in_x, in_y = game.gradient(u, v, record)
    by_x = approx_fprime(u, lambda point: game.value(point, v, record)[0])
    by_y = approx_fprime(v, lambda point: game.value(u, point, record)[0])
    np.testing.assert_allclose(np.r_[in_x[0], in_y[0]], np.r_[by_x, by_y], atol=1e-5)
    hessian = [game.gradient(u, vertex, record)[0] for vertex in np.eye(game.dim_y)]
    assert np.abs(hessian).max() <= min(game.smoothness, game.lipschitz)


def test_constants_are_attained_by_a_cubic():
    # x³/6 on [−3, 3] has derivatives up to 4.5, 3 and 1; in the weights, 13.5, 27 and 27.
    cubic = ConvexProblem(
        dim=1,
        gradient=lambda x, z: np.outer(z, x**2 / 2),
        lipschitz=4.5,
        smoothness=3.0,
        second_order_smoothness=1.0,
    )
    loss, step = over_polytope(cubic, L1Ball(1, 3.0)), 1e-3
    low, at, high = (
        loss.gradient(np.array([1 + h, 0]), np.ones(1))[0, 0] for h in (-step, 0, step)
    )
    assert loss.lipschitz == pytest.approx(at)
    assert loss.smoothness == pytest.approx((high - low) / (2 * step))
    assert loss.second_order_smoothness == pytest.approx((high - 2 * at + low) / step**2)


def test_bad_polytopes_are_refused():
    with pytest.raises(ValueError, match="x lies in 2 dimensions"):
        over_polytopes(GAME, x=L1Ball(2))
    with pytest.raises(ValueError, match="finite"):
        Hull([[np.inf, 0]])
    with pytest.raises(ValueError, match="radius"):
        L1Ball(2, 0.0)
