import itertools
import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.optimize import approx_fprime
from sklearn.base import clone, is_classifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score

from l1dp import NoiseWarning
from l1dp.applications import (
    Model,
    PrivateLeastSquares,
    PrivateLogisticRegression,
    Schema,
    fit_model,
)
from l1dp.applications.models import l1_ball, worst_group
from l1dp.applications.models.from_table import Task
from l1dp.applications.models.losses import LOSSES
from l1dp.numerics import Points
from l1dp.problems.records import TableBatch
from l1dp.studies.tables.fit_measures import optimum

COLUMNS = {
    "x": {"range": [100, 140], "missing": True},
    "group": {"values": ["big", "small"]},
    "label": {"values": ["1", "0"]},
    "amount": {"range": [-5, 95]},
}
PRIVACY = {"epsilon": 5.0, "delta": 1e-6, "seed": 0}


def schema(*names):
    return {"columns": {name: COLUMNS[name] for name in names}}


@pytest.fixture(scope="module")
def table():
    """The small group's label follows x the other way."""
    rng = np.random.default_rng(0)
    x, small = rng.uniform(-1, 1, 12_000), rng.random(12_000) < 0.25
    label = rng.logistic(size=len(x)) < np.where(small, -2, 2) * x
    group = np.where(small, "small", "big")
    return pd.DataFrame(
        {"x": 120 + 20 * x, "group": group, "label": 1 * label, "amount": 55 + 30 * x}
    )


@pytest.mark.parametrize("target", ["label", "amount"])
@pytest.mark.parametrize("radius", [0.3, 4.0])
def test_constants_are_the_largest_derivatives_over_the_domain(target, radius, monkeypatch):
    rows = itertools.product([-1e9, 140, None], ["big", "small"], [0, 1], [-1e9, 1e9])
    table, problems, solve = pd.DataFrame(rows, columns=list(COLUMNS)), [], l1_ball.solve_oracle
    monkeypatch.setattr(
        l1_ball, "solve_oracle", lambda *a, **k: problems.append(a[0]) or solve(*a, **k)
    )
    for groups in None, "group":
        options = {"target": target, "groups": groups, "radius": radius, "method": "vertex"}
        fit_model(table, schema(*COLUMNS), **options, **PRIVACY)
    (loss, game), records = problems, np.arange(len(table))

    def each_rows(x):
        batches = (TableBatch(records, [[row]]) for row in records)
        return np.ravel([loss.mean_gradient(Points.at(x[None]), None, b)[0] for b in batches])

    vertices, centre = np.eye(game.dim_x), np.full(game.dim_x, 1 / game.dim_x)
    gradients = [np.hstack(game.gradient(x, y, records)) for x in vertices for y in np.eye(2)]
    assert np.abs(gradients).max() == pytest.approx(game.lipschitz)
    first = radius * LOSSES[loss.loss].slope(radius, -1.0)
    assert np.abs([*map(each_rows, vertices)]).max() == pytest.approx(first)
    assert loss.constants.lipschitz == pytest.approx(first)
    hessian = approx_fprime(centre, each_rows)
    assert np.abs(hessian).max() == pytest.approx(loss.constants.smoothness, rel=1e-4)
    y = np.array([0.3, 0.7])
    slopes = approx_fprime(vertices[1], lambda x: game.value(x, y, records))
    np.testing.assert_allclose(game.gradient(vertices[1], y, records)[0], slopes, atol=1e-4)


def test_loss_approaches_the_optimum_which_scikit_learn_confirms(table):
    domain = Schema.of(schema("x", "label"))
    reference = LogisticRegression(C=1e9).fit((table[["x"]] - 120) / 20, 1 - table["label"])
    task = Task(domain, "label", None, 2.0)
    best = optimum(task, task.records(table), np.ones(len(table)), worst=False)
    assert best[:2] == pytest.approx([*reference.intercept_, *reference.coef_[0]], abs=0.01)
    models = [
        fit_model(table, domain, target="label", **PRIVACY | {"epsilon": e}) for e in (0.02, 50)
    ]
    least = models[0].model_copy(update={"coefficients": best}).losses(table).mean()
    far, near = (model.losses(table).mean() - least for model in models)
    assert -1e-4 < near < min(far, math.log(2) - least) / 4


def test_groups_lower_the_worst_groups_loss(table):
    def worst(groups):
        model = fit_model(
            table, schema("x", "group", "label"), target="label", groups=groups, **PRIVACY
        )
        return pd.Series(model.losses(table)).groupby(table["group"]).mean().max()

    assert worst("group") < 0.72 < worst(None) - 0.05


def test_the_shares_get_the_noise_of_their_rho_and_boosted_needs_them_declared(table, rng):
    counts = worst_group.noisy_shares(np.full(20_000, 1e6), 0.01, rng) * 2e10
    assert (math.sqrt(2) / counts.std()) ** 2 / 2 == pytest.approx(0.01, rel=0.03)
    options = {"target": "label", "groups": "group", "method": "boosted", **PRIVACY}
    with pytest.raises(ValueError, match="cannot share its budget"):
        fit_model(table, schema("group", "label"), **options)


def test_rough_shares_and_missing_targets_do_not_hide_the_worst_group(table):
    columns = schema("x", "label")["columns"] | {
        "group": {"values": ["big", "small"], "shares": [0.82, 0.18]},
        "label": {"values": ["1", "0"], "missing": True},
    }
    absent = (table["group"] == "big") & (table.index % 3 == 0)
    holed = table.assign(label=table["label"].astype(object).mask(absent))
    model = fit_model(holed, {"columns": columns}, target="label", groups="group", **PRIVACY)
    assert pd.Series(model.losses(table)).groupby(table["group"]).mean().max() < 0.72


@pytest.mark.parametrize("groups", [None, "group"])
@pytest.mark.parametrize("method", ["auto", "tuned", "bias_reduced"])
def test_the_radius_holds_the_intercept_too(method, groups, table):
    options = {"target": "amount", "groups": groups, "method": method, "radius": 0.1}
    model = fit_model(table[:2000].assign(amount=95), schema(*COLUMNS), **options, **PRIVACY)
    assert model.method == method.replace("auto", "full_batch")
    assert 0 < np.abs(model.coefficients).sum() <= 0.1 + 1e-12


@pytest.mark.parametrize("method", ["auto", "vertex"])
def test_many_labels_make_a_sparse_matrix_that_gives_the_same_model(method, table, monkeypatch):
    columns = schema("group", "label")["columns"] | {"x": {"values": [*range(100, 141)]}}
    options = {"target": "label", "groups": "group", "method": method, **PRIVACY}
    given = table[:2000].round(), {"columns": columns}
    model, stack = fit_model(*given, **options), sparse.vstack
    monkeypatch.setattr(sparse, "vstack", lambda pieces: stack(pieces).toarray())
    assert fit_model(*given, **options).coefficients == pytest.approx(model.coefficients)


def test_with_few_rows_a_model_for_groups_stays_near_zero_and_says_so(table):
    with pytest.warns(NoiseWarning, match="swamp the signal"):
        model = fit_model(table[:150], schema(*COLUMNS), target="label", groups="group", **PRIVACY)
    assert np.abs(model.coefficients).sum() < model.radius / 8  # what its sizes let it keep


def test_one_row_leaves_a_group_empty_and_still_fits(table):
    model = fit_model(table[:1], schema(*COLUMNS), target="label", groups="group", **PRIVACY)
    assert np.abs(model.coefficients).sum() <= model.radius + 1e-9


def test_a_saved_model_loads_and_predicts_in_the_targets_units(table, tmp_path):
    path = tmp_path / "model.json"
    model = fit_model(
        table, schema("x", "amount"), target="amount", **PRIVACY | {"epsilon": math.inf}
    )
    model.save(path)
    content = json.loads(path.read_text(), parse_constant=pytest.fail)
    assert Model.load(path) == model
    assert Model.load(path).predict(pd.DataFrame({"x": [100, 140]})) == pytest.approx(
        [25, 85], abs=6
    )
    for change, message in [({"format": 5}, "upgrade"), ({"coefficients": [1]}, "do not match")]:
        path.write_text(json.dumps(content | change))
        with pytest.raises(ValueError, match=message):
            Model.load(path)


def test_estimators_follow_scikit_learn(table):
    logistic = PrivateLogisticRegression(schema=schema("x", "label"), target="label", **PRIVACY)
    assert is_classifier(logistic)
    assert clone(logistic).set_params(radius=1.5).get_params() == logistic.get_params() | {
        "radius": 1.5
    }
    with pytest.raises(ValueError, match="not fitted"):
        logistic.predict(table)
    X, y = table[["x"]], table["label"]
    assert cross_val_score(logistic, X, y, cv=2, scoring="roc_auc").min() > 0.58
    assert logistic.fit(X, y).score(X, y) == np.mean(logistic.predict(X) == y) > 0.55
    assert logistic.predict_proba(X)[X["x"] > 130, 1].min() > 0.5
    assert logistic.coef_[0] > 0
    squares = PrivateLeastSquares(schema=schema("x", "amount"), target="amount", **PRIVACY)
    assert squares.fit(table).score(X, table["amount"]) > 0.8
    with pytest.raises(ValueError, match="calls for PrivateLogisticRegression"):
        squares.set_params(schema=schema("x", "label"), target="label").fit(table)
