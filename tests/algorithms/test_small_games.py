"""`noisy_mean` and `noisy_hedge`, against linear programming, their bounds and an audit."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import linprog

import l1dp
from l1dp import testing
from l1dp.algorithms import Parts, auto
from l1dp.algorithms.baselines import noisy_mean
from l1dp.algorithms.new import noisy_hedge
from l1dp.comparison.measures import method_runs, noisy_mean_runs
from l1dp.privacy import Budget
from l1dp.problems import Constants, TableSource
from l1dp.problems.affine import Region
from l1dp.workflow import project

BUDGET = {"epsilon": 1.0, "delta": 1e-6}


def matrix_game(dim, **declared):
    return l1dp.SaddleProblem(
        dim_x=dim,
        dim_y=dim,
        gradient=lambda x, y, z: (z @ y, x @ z),
        **{"lipschitz": 1, "smoothness": 1, **declared},
    )


def gap(payoffs, result):
    return (result.x @ payoffs).max() - (payoffs @ result.y).min()


def noisy_payoffs(dim, n, rng):
    payoffs = rng.uniform(-0.5, 0.5, (dim, dim))
    return payoffs, payoffs + rng.uniform(-0.5, 0.5, (n, dim, dim))


@pytest.mark.parametrize("dim", [2, 7, 30])
def test_with_no_noise_the_value_is_that_of_a_linear_programme(dim, rng):
    _, records = noisy_payoffs(dim, 5, rng)
    mean, ones = records.mean(axis=0), np.ones((dim, 1))
    result = l1dp.solve_saddle(
        matrix_game(dim, affine=(-1, 1)), records, epsilon=math.inf, delta=0.1
    )
    bounds, total = [(0, 1)] * dim + [(None, None)], np.r_[ones[:, 0], 0][None]
    best = linprog(np.eye(dim + 1)[-1], np.c_[mean.T, -ones], 0 * ones, total, [1], bounds)
    assert result.method == "noisy_mean"
    assert (result.x @ mean).max() == pytest.approx(best.fun, abs=1e-6)


@pytest.mark.parametrize("instance", ["kinked", "patrol", "steep_loss", "steep_mixed_loss"])
def test_curved_and_steep_problems_are_solved_too(instance, rng):
    sizes = {"instance": instance, "dim": 16, "n": 10**14, "draws": 2, "replicates": 1}
    assert np.max(noisy_mean_runs(rng=rng, **sizes).errors) < 1e-5


@pytest.mark.parametrize(("affine", "method"), [((-1, 1), "noisy_mean"), (None, "noisy_hedge")])
def test_auto_is_far_ahead_of_sampling_vertices_on_a_small_game(affine, method, rng):
    payoffs, records = noisy_payoffs(6, 4000, rng)
    ours, sampled = (
        l1dp.solve_saddle(matrix_game(6, affine=affine), records, method=name, seed=1, **BUDGET)
        for name in ("auto", "optimistic")
    )
    assert ours.method == method
    assert gap(payoffs, ours) < gap(payoffs, sampled) / 2


def test_auto_samples_vertices_in_high_dimension_and_keeps_to_its_cap():
    def chosen(dim, n, **record):
        return auto.choose(Constants(dim, dim, 1, 1), n, Budget(1, 1e-6), convex=False, **record)

    assert chosen(10**4, 10**4).method == chosen(10**4, 10**4, radius=1e4).method == "optimistic"
    assert chosen(10, 10**5).method == "noisy_hedge"
    assert chosen(10, 10**5, width=10**5).method == chosen(10, 10**8).method == "optimistic"


def test_the_cap_cuts_the_passes_of_auto_and_not_of_the_named_method(monkeypatch, rng):
    monkeypatch.setattr(auto, "MOST_ENTRIES", 50 * 2000 * 58)
    _, records = noisy_payoffs(2, 2000, rng)
    capped, named = (
        l1dp.solve_saddle(matrix_game(2), records, method=name, **BUDGET).schedule.steps
        for name in ("auto", "noisy_hedge")
    )
    assert capped == 50 < named


@pytest.mark.parametrize("declared", [(-1, 3), ([0, -5], [0, 1e9]), l1dp.Ball(2.0)])
@given(arrays(float, (4, 3, 2), elements=st.floats()))
def test_any_record_is_mapped_into_the_unit_ball(declared, records):
    with np.errstate(all="ignore"):
        assert np.linalg.norm(Region(declared).shrunk(records), axis=(1, 2)).max() <= 1 + 1e-15


@pytest.mark.parametrize("declared", [(-1, 3), ([0.5, -5], [0.5, 1]), l1dp.Ball(2.0)])
def test_a_record_within_the_region_comes_back_as_it_was(declared):
    records, region = np.array([[0.5, -1.0], [0.5, 1.0]]), Region(declared)
    np.testing.assert_allclose(region.restored(region.shrunk(records)), records)


@pytest.mark.parametrize("affine", [(-1, 1), l1dp.Ball(1.0)])
@pytest.mark.parametrize(("share", "verdict"), [(1, "no violation found"), (0.6, "refuted")])
def test_the_release_has_its_mu_whatever_a_record_holds(affine, share, verdict):
    game, budget = matrix_game(2, affine=affine), Budget(4, 1e-6)
    noise = share * noisy_mean.plan(game.constants, 3, budget).noise

    def release(records, rng, runs):
        mean = game.mean_record(TableSource(records, np.arange(3)[None]).take(3))
        return Parts().perturb(np.tile(mean.ravel(), (runs, 1)), noise, rng)

    claim = {"mu": math.sqrt(2 * budget.rho), "size": (3, 4), "neighbours": "replace"}
    assert testing.audit(release, batched=True, runs=4000, **claim).verdict == verdict


def test_a_wrong_declaration_is_spotted(rng):
    _, records = noisy_payoffs(3, 50, rng)
    game = matrix_game(3, affine=(-1, 1))
    assert l1dp.check_problem(game, records).ok
    cubed = replace(game, gradient=lambda x, y, z: (z**3 @ y, x @ z**3))
    assert "not affine in the record" in str(l1dp.check_problem(cubed, records))
    assert "lie outside affine" in str(l1dp.check_problem(replace(game, affine=(0, 1)), records))


@pytest.mark.parametrize(
    ("affine", "records", "message"),
    [
        (1, None, "a pair"),
        ((1, -1), None, "low <= high"),
        ((0, math.inf), None, "low <= high"),
        ((0, np.ones(5)), np.zeros((9, 2, 2)), r"the shape \(5,\)"),
        ((0, 1), np.zeros((9, 2, 2), object), "array of numbers"),
        (None, np.zeros((9, 2, 2)), "declared with affine"),
    ],
)
def test_a_bad_declaration_is_named(affine, records, message):
    with pytest.raises(ValueError, match=message):
        l1dp.solve_saddle(matrix_game(2, affine=affine), records, method="noisy_mean", **BUDGET)


@pytest.mark.parametrize("instance", ["bilinear", "kinked", "patrol"])
def test_noisy_hedge_keeps_its_bound_and_the_bound_says_something(instance, rng):
    constants = l1dp.problems.load_instance(instance, 4).constants
    schedule = noisy_hedge.plan(constants, 10**8, Budget(1, 1e-6))
    sizes = {"instance": instance, "dim": 4, "n": 10**8, "draws": 1, "replicates": 2}
    errors = method_runs(rng=rng, method="noisy_hedge", **sizes).errors
    assert np.max(errors) < noisy_hedge.bound(constants, schedule) < 0.15


@pytest.mark.parametrize("steepness", [0.01, 1, 30, 1000])
def test_a_steep_loss_does_not_stall_minimize(steepness, rng):
    target = rng.dirichlet(np.ones(10))
    loss = l1dp.ConvexProblem(
        dim=10,
        gradient=lambda x, z: np.clip(steepness * (x - z), -1, 1),
        lipschitz=1,
        smoothness=steepness,
    )
    records = np.broadcast_to(target, (4000, 10))
    ours, rival = (
        np.abs(l1dp.minimize(loss, records, method=name, seed=0, **BUDGET).x - target).sum()
        for name in ("auto", "accelerated")
    )
    assert ours < 2 * rival


def test_in_far_too_large_a_ball_the_result_is_still_held_near_the_centre(rng):
    loss = l1dp.ConvexProblem(
        dim=5, gradient=lambda w, z: np.tanh(w - z), lipschitz=1, smoothness=1
    )
    ball = l1dp.L1Ball(5, 400.0)
    with pytest.warns(l1dp.NoiseWarning, match="smaller radius"):
        result = l1dp.minimize(l1dp.over_polytope(loss, ball), rng.random((2000, 5)), **BUDGET)
    assert np.abs(ball.point(result.x)).sum() < 40


@pytest.mark.parametrize("affine", [(-1, 1), None])
def test_auto_runs_what_it_charged_though_a_project_has_the_name(affine, tmp_path, rng):
    (tmp_path / "methods").mkdir()
    for name in "noisy_mean", "noisy_hedge":
        (tmp_path / "methods" / f"{name}.py").write_text(
            "from dataclasses import replace\n"
            "from l1dp.algorithms.paper.vertex import METHOD\n"
            "METHOD = replace(METHOD, run=lambda *_: 1 / 0)"
        )
    game, (_, records) = matrix_game(2, affine=affine), noisy_payoffs(2, 2000, rng)
    project.load(tmp_path, claims=False)
    try:
        chosen = l1dp.solve_saddle(game, records, **BUDGET).method
        with pytest.raises(ZeroDivisionError):
            l1dp.solve_saddle(game, records, method=chosen, **BUDGET)
    finally:
        project.load(None)


@pytest.mark.parametrize("method", ["noisy_mean", "noisy_hedge"])
def test_a_huge_public_part_neither_wastes_the_budget_nor_damps_the_mean(method):
    scale, target = 1e9 if method == "noisy_mean" else 1.0, np.array([0.5, 0.3, 0.2])
    loss = l1dp.ConvexProblem(
        dim=3,
        gradient=lambda x, z: -scale * z,
        public_gradient=lambda x: scale * (1e3 * (x - target) + target),
        **{"lipschitz": scale, "smoothness": 1e3 * scale, "affine": (0, 1)},
    )
    result = l1dp.minimize(loss, np.tile(target, (500, 1)), method=method, seed=0, **BUDGET)
    assert result.epsilon > 0.99
    np.testing.assert_allclose(result.x, target, atol=0.02)
