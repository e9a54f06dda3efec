"""The sensitivities and the split of the budget behind the estimators on matrices."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import l1dp
from l1dp.algorithms.baselines.noisy_descent import shortened
from l1dp.algorithms.new import full_batch
from l1dp.applications import PrivateLeastSquares, fit_model
from l1dp.applications.models import clipping, l1_ball, worst_group
from l1dp.applications.models.linear import LinearLoss, bounded
from l1dp.applications.models.losses import LOSSES
from l1dp.applications.schema import misfits
from l1dp.numerics.simplex import Points
from l1dp.privacy.accountants import Budget, part_of
from l1dp.privacy.exact import gaussian
from l1dp.problems.records import TableBatch
from l1dp.solve import Options

N = 6
EVERY_ROW = TableBatch(np.arange(N), [np.arange(N)])
# Features, target and group of the record that is replaced.
RECORDS = list(product([-1e300, -1.0, 0.0, 50.0, math.nan], [-1e300, -1.0, 0.3, 1.0], [0, 1]))
RECORDS += [(1.0, math.nan, 0), (1.0, math.nan, 1)]  # a table's missing target


def with_record(feature, target, loss):
    rows, targets = np.linspace(-1, 1, 2 * N).reshape(N, 2), np.resize([1.0, -1.0], N)
    rows[0], targets[0] = feature, target
    sizes = {"feature_bound": 0.5, "radius": 3.0, "residual_limit": 0.3}
    return LinearLoss(features=bounded(rows, 0.5), targets=targets, loss=loss, **sizes)


@pytest.fixture
def deviates(monkeypatch):
    """With this, a number stands for a generator whose every deviate is that many deviations."""
    monkeypatch.setattr(
        gaussian, "discrete_gaussian", lambda scale, size, rng: np.full(size, rng * scale)
    )


@pytest.fixture(autouse=True)
def quiet():
    with np.errstate(all="ignore"):
        yield


@pytest.mark.parametrize("loss", LOSSES)
def test_a_record_moves_a_gradient_by_exactly_what_the_constants_declare(loss, rng):
    x, other = (Points.at(point) for point in rng.dirichlet(np.ones(6), (2, 1)))
    losses = [with_record(*record[:2], loss) for record in RECORDS]
    plain = np.array([each.mean_gradient(x, x, EVERY_ROW)[0][0] for each in losses])
    assert np.ptp(plain, axis=0).max() == pytest.approx(2 * losses[0].constants.lipschitz / N)
    changes = [each.mean_gradient_change((x, x), (other, x), EVERY_ROW, 0.01)[0] for each in losses]
    assert 0.99 * 0.01 / N < np.ptp(changes, axis=0).max() < 1.01 * 2 * 0.01 / N
    short = np.array([shortened(each, 0.2).mean_gradient(x, x, EVERY_ROW)[0] for each in losses])
    assert np.linalg.norm(short - short[:, 0], axis=2).max() == pytest.approx(2 * 0.2 / N)


def test_an_entry_that_is_stored_twice_is_clipped_once():
    twice = sparse.csr_array((np.ones(3), [0, 0, 0], [0, 3]), (1, 2))
    assert bounded(twice, 1.0).toarray().tolist() == [[1.0, 0.0]]


@pytest.mark.parametrize("limit", [None, 0.4])
@pytest.mark.parametrize("rows", [[4, 0, 2], [5, 4, 3, 2, 1, 0]])
def test_two_products_give_the_mean_of_each_records_gradient(rows, limit, rng):
    loss = replace(with_record(0.2, 1.0, "logistic"), residual_limit=1.0)
    inputs = np.column_stack([np.full(N, 0.5), loss.features])

    def gradient(w, at):
        return LOSSES["logistic"].slope(inputs[at] @ w, loss.targets[at])[:, None] * inputs[at]

    problem = l1dp.ConvexProblem(dim=3, gradient=gradient, lipschitz=0.5, smoothness=1 / 16)
    oracles = [l1dp.over_polytope(problem, l1dp.L1Ball(3, 3.0)).as_game(), loss]
    oracles.append(replace(loss, features=sparse.csr_array(loss.features)))
    assert oracles[0].constants == loss.constants
    given = Points.at(rng.dirichlet(np.ones(6), 1)), Points.at(np.ones((1, 1)))
    batch = TableBatch(np.arange(N), [np.array(rows)])
    first, *others = (
        (shortened(each, limit) if limit else each).mean_gradient(*given, batch)[0]
        for each in oracles
    )
    np.testing.assert_allclose(others, [first, first], atol=1e-12)


@pytest.mark.parametrize("loss", LOSSES)
def test_the_choice_of_how_much_to_keep_is_within_its_rho(loss):
    weights = np.array([0, 30.0, 0, 0, 0, 0])  # far outside the ball, so that the clipping binds
    scores = np.array(
        [l1_ball.shrinking_scores(with_record(*r[:2], loss), weights, 0.3) for r in RECORDS]
    )
    cost = np.ptp(scores[:, None] - scores, axis=2).max() ** 2 / 8
    assert 0.3 / 20 < cost <= 0.3 * (1 + 1e-9)


def test_the_mean_has_exactly_its_rho(deviates):
    def released(first, deviate):
        return l1_ball.noisy_mean(np.append(first, np.full(10**5 - 1, 0.5)), 0.3, deviate)

    shift, noise = released(9.0, 0.0) - released(-9.0, 0.0), released(0, 1.0) - released(0, 0.0)
    assert (shift / noise) ** 2 / 2 == pytest.approx(0.3, rel=1e-4)


@pytest.mark.parametrize("declared", [False, True])
@pytest.mark.parametrize("loss", LOSSES)
def test_the_groups_losses_keep_to_their_rho_and_no_row_weighs_over_one(loss, declared, deviates):
    point = np.array([[0.5, 0.2, 0.1, 0.1, 0.05, 0.05]])

    def player(record, deviate):
        groups = np.array([record[2], 0, 0, 0, 1, 1])
        shares = np.array([0.9, 0.1])
        return worst_group.Reweighted(
            with_record(*record[:2], loss), groups, shares, 0.3, 5, deviate, declared
        )

    def totals(record, deviate=0.0):
        each = player(record, deviate)
        margins = each.loss.margins(point[0])
        margins[0] = record[1] if loss == "squares" and record[0] == 0 else 100 * margins[0]
        return each.noisy_totals(margins)

    found = np.array([totals(record) for record in RECORDS])
    noise = totals(RECORDS[0], 1.0) - totals(RECORDS[0])
    cost = np.linalg.norm((found[:, None] - found) / noise, axis=2).max() ** 2 / 2
    # No loss lies as far below a declared centre as the clipping allows.
    assert 0.3 / 5 < cost <= 0.3 if declared else cost == pytest.approx(0.3)
    gradients = []
    for record in RECORDS:
        each = player(record, 0.0)
        each.noisy_totals = lambda margins: np.array([0.0, 3.0])  # given what was released
        gradients.append(each(point))
    assert np.ptp(gradients, axis=0).max() == pytest.approx(2 * each.loss.constants.lipschitz / N)


@given(st.floats(1e-3, 100), st.floats(1e-12, 1e-3), st.floats(0.5, 1))
def test_a_part_of_a_budget_has_its_share_of_rho(epsilon, delta, share):
    whole = Budget(epsilon, delta)
    assert 0.999 * share * whole.rho < part_of(whole, share).rho <= share * whole.rho


@pytest.fixture
def spent(monkeypatch):
    """The ρ of each release. A solver's follows from its schedule and the constants it ran with."""
    costs, oracles = [], []

    def meter(owner, name, rho):
        sound = getattr(owner, name)

        def metered(*given, **options):
            found = sound(*given, **options)
            costs.append(rho(found, *given))
            return found

        monkeypatch.setattr(owner, name, metered)

    def of_solver(found, problem, *_):
        metered = found.method == "full_batch"
        return 0 if metered else found.schedule.cost(problem.constants) / 8

    gradient = LinearLoss.gradient
    monkeypatch.setattr(LinearLoss, "gradient", lambda s, r: oracles.append(s) or gradient(s, r))
    for counter in misfits, clipping:
        meter(counter, "noisy_counts", lambda _, counts, rho, rng: rho)
    meter(l1_ball, "noisy_mean", lambda _, values, rho, rng: rho)
    meter(l1_ball, "shrinking_scores", lambda _, loss, weights, rho: rho)
    meter(worst_group, "noisy_shares", lambda _, counts, rho, rng: rho)
    meter(worst_group.Reweighted, "noisy_totals", lambda _, player, margins: player.rho)
    meter(full_batch, "descend", lambda _, *given: given[2].cost(oracles[-1].constants) / 8)
    meter(l1_ball, "solve_oracle", of_solver)
    return costs


@pytest.mark.filterwarnings("ignore::l1dp.NoiseWarning")
@pytest.mark.parametrize("n", [100, 5000])
@pytest.mark.parametrize("grouped", [False, True])
def test_the_stages_add_up_to_the_budget(grouped, n, spent, rng):
    sizes = {"loss": "logistic", "feature_bound": 1.0, "radius": 2.0}
    loss = LinearLoss(
        features=rng.uniform(-1, 1, (n, 3)), targets=rng.choice([-1.0, 1.0], n), **sizes
    )
    budget = Budget(0.5, 1e-6)
    groups = worst_group.Groups(rng.integers(3, size=n), 4) if grouped else None
    found = l1_ball.fit_linear(loss, budget, Options(seed=0), groups=groups)
    assert 0.999 * budget.rho < sum(spent) <= budget.rho
    assert found.epsilon == pytest.approx(0.5)


@pytest.mark.filterwarnings("ignore::l1dp.NoiseWarning")
@pytest.mark.parametrize("method", ["auto", "vertex"])
@pytest.mark.parametrize("target", [{"values": [0, 1]}, {"range": [0, 1]}])
@pytest.mark.parametrize(("groups", "shares"), [(None, None), ("side", None), ("side", [0.5, 0.5])])
def test_a_tables_stages_add_up_to_the_budget(groups, shares, target, method, spent, rng):
    table = pd.DataFrame(rng.integers(2, size=(2000, 2)), columns=["side", "y"])
    schema = {"columns": {"side": {"values": [0, 1], "shares": shares}, "y": target}}
    options = {"groups": groups, "radius": 2, "method": method, "seed": 0}
    model = fit_model(table, schema, target="y", epsilon=0.5, delta=1e-6, **options)
    assert 0.999 < sum(spent) / Budget(0.5, 1e-6).rho <= 1 + 1e-12
    assert model.epsilon == pytest.approx(0.5, rel=1e-3)


@pytest.mark.filterwarnings("ignore::l1dp.NoiseWarning")
def test_an_estimator_pays_for_counting_what_it_clips(spent, rng):
    PrivateLeastSquares(epsilon=0.5, seed=0).fit(rng.random((500, 3)), rng.random(500))
    assert 0.999 < sum(spent) / Budget(0.5, 1e-6).rho <= 1


@pytest.mark.filterwarnings("ignore::l1dp.NoiseWarning")
def test_a_solver_never_repeats_the_stream_of_an_earlier_stage(monkeypatch):
    seeds, solve = [], l1_ball.solve_oracle
    monkeypatch.setattr(
        l1_ball, "solve_oracle", lambda *a, **k: seeds.append(a[3].seed) or solve(*a, **k)
    )
    l1_ball.fit_linear(with_record(0.2, 1.0, "logistic"), Budget(1.0, 1e-6), Options(seed=7))
    table, schema = pd.DataFrame({"y": [0, 1]}), {"columns": {"y": {"values": [0, 1]}}}
    fit_model(table, schema, target="y", radius=1, epsilon=1, delta=1e-6, seed=7)
    assert len(seeds) == 2
    assert not {7, None} & {*seeds}
