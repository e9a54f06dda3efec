"""Errors and results must cross between processes whole, or a process pool breaks or hangs."""

import copy
import dataclasses
import importlib
import inspect
import multiprocessing
import pickle
import pkgutil
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import l1dp
from l1dp import applications
from l1dp.algorithms.method import methods
from l1dp.applications.files.numerals import Notation, NotationError, parse_numbers
from l1dp.applications.files.parsing import CellError
from l1dp.applications.models.base_estimator import NotFittedError
from l1dp.privacy.accountants import Budget
from l1dp.problems.gap import GapError, GapInterval

PRIVACY = {"epsilon": 20.0, "delta": 1e-6, "seed": 0}
GAME = l1dp.SaddleProblem(
    dim_x=2,
    dim_y=2,
    gradient=lambda x, y, z: (z, z),
    lipschitz=1.0,
    smoothness=0.0,
    second_order_smoothness=0.0,
    value=lambda x, y, z: z @ (x + y),
    value_bound=2.0,
)
LOSS = l1dp.ConvexProblem(
    dim=2, gradient=lambda x, z: z, lipschitz=1.0, smoothness=1.0, second_order_smoothness=0.0
)
RECORDS = np.tile([1.0, -1.0], (3000, 1))
SCHEMA = {"columns": {"label": {"values": ["yes", "no"]}, "size": {"range": [0, 9], "bins": 3}}}
TABLE = pd.DataFrame({"label": ["yes", "no"] * 100, "size": [1.0, 8.0] * 100})


@pytest.fixture(params=["pickle", "deepcopy"])
def clone(request):
    return copy.deepcopy if request.param == "deepcopy" else lambda x: pickle.loads(pickle.dumps(x))


def assert_same(first, second):
    assert type(first) is type(second)
    if isinstance(first, pd.DataFrame):
        pd.testing.assert_frame_equal(first, second)
        assert first.attrs == second.attrs
    elif dataclasses.is_dataclass(first) or isinstance(first, BaseException):
        assert vars(first).keys() == vars(second).keys()
        for name, value in vars(first).items():
            assert_same(value, getattr(second, name))
    else:
        np.testing.assert_equal(first, second)


def exception_classes():
    names = [module.name for module in pkgutil.walk_packages(l1dp.__path__, "l1dp.")]
    modules = [importlib.import_module(name) for name in names if "__main__" not in name]
    return {
        value
        for module in modules
        for value in vars(module).values()
        if inspect.isclass(value)
        and issubclass(value, BaseException)
        and value.__module__ == module.__name__
    }


def example(kind):
    """An error of this kind, with an argument of the annotated type for each parameter."""
    if not inspect.isfunction(kind.__init__):
        return kind("a message")
    parameters = inspect.signature(kind).parameters.values()
    values = {
        p.name: 1000 + at if p.annotation in (int, float, "int", "float") else f"the {p.name}"
        for at, p in enumerate(parameters)
    }
    return kind(**values)


def test_every_exception_in_the_package_survives(clone):
    kinds = exception_classes()
    assert kinds >= {CellError, NotationError, NotFittedError, GapError, l1dp.TooFewRecordsError}
    for kind in kinds:
        error = example(kind)
        error.add_note("added on the way up")
        again = clone(error)
        assert (str(again), again.args) == (str(error), error.args)
        assert_same(error, again)


def test_errors_reach_the_caller_of_a_process_pool():
    # A game's own lambdas cannot be sent, so the worker plans with the public constants alone.
    budget = Budget(1.0, 1e-6)
    plan = (methods()["boosted"].plan, GAME.constants, 1, budget)
    with pytest.raises(l1dp.TooFewRecordsError) as local:
        plan[0](*plan[1:])
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        few = pool.submit(*plan).exception(timeout=300)
        doubtful = pool.submit(parse_numbers, ["1", "1,000"], Notation()).exception(timeout=300)
    assert_same(local.value, few)
    assert (str(few), few.needed) == (str(local.value), local.value.needed)
    assert (type(doubtful), doubtful.position) == (NotationError, 1)


@pytest.mark.parametrize("name", methods())
def test_every_methods_results_survive(name, clone):
    privacy = PRIVACY | ({"epsilon": np.inf} if name == "nonprivate" else {})
    affine = {"affine": (-1, 1)} if name == "noisy_mean" else {}
    loss, game, results = replace(LOSS, **affine), replace(GAME, **affine), []
    if name != "boosted":  # it needs the game's values, which a loss does not give
        results.append(l1dp.minimize(loss, RECORDS, method=name, **privacy))
    if methods()[name].kind == "saddle":
        results.append(l1dp.solve_saddle(game, RECORDS, method=name, **privacy))
    for result in results:
        assert_same(result, clone(result))


def test_a_gap_interval_survives(clone):
    interval = GapInterval(np.array([0.1, 0.2]), np.array([0.3, 0.4]))
    assert_same(interval, clone(interval))


def test_tables_schemas_and_models_survive(clone, tmp_path):
    applications.write_table(TABLE, tmp_path / "table.csv")
    model = applications.fit_model(TABLE, SCHEMA, target="label", **PRIVACY)
    for value in (
        applications.read_table(tmp_path / "table.csv", decimal="."),
        applications.Schema.of(SCHEMA),
        applications.synthesize(TABLE, SCHEMA, way=2, **PRIVACY),
        model,
    ):
        assert_same(value, clone(value))
    np.testing.assert_array_equal(clone(model).predict_proba(TABLE), model.predict_proba(TABLE))


@pytest.mark.parametrize(
    ("kind", "target"),
    [(applications.PrivateLogisticRegression, "label"), (applications.PrivateLeastSquares, "size")],
)
def test_estimators_survive_fitted_or_not(kind, target, clone):
    estimator = kind(schema=applications.Schema.of(SCHEMA), target=target, **PRIVACY)
    unfitted = clone(estimator)
    assert_same(estimator, unfitted)
    with pytest.raises(NotFittedError):
        unfitted.predict(TABLE)
    fitted = clone(estimator.fit(TABLE))
    assert_same(estimator, fitted)
    assert_same(estimator, unfitted.fit(TABLE))
    np.testing.assert_array_equal(fitted.predict(TABLE), estimator.predict(TABLE))
