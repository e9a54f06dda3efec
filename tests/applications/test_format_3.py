"""The keys of formats 3 and 4. tests/released has files of the older formats."""

import json

import pandas as pd
import pytest

from l1dp.applications import Model, Schema
from l1dp.applications.models.model import format_for
from l1dp.applications.schema import Column

NEW = {
    "step": {"range": [1, 5], "step": 0.5},
    "months": {"range": ["2020-01-01", "2021-01-01"], "date": "%Y-%m-%d", "step": "month"},
    "form": {"range": [-9, 9], "form": "($#,##0.00)"},
    "time": {"range": ["09:00", "17:30"], "date": "%I:%M %p"},
    "other": {"range": [0, 1], "missing": True, "other": "(missing)"},
    "other label": {"values": ["a"], "missing": True, "other": "(missing)"},
}


@pytest.mark.parametrize("name", NEW)
def test_a_column_survives_its_file_and_asks_for_format_3(name):
    column, target = Column(**NEW[name]), Column(values=["a", "b"])
    assert Column(**json.loads(column.model_dump_json(exclude_defaults=True))) == column
    assert format_for("y", {"x": column, "y": target}) == 3


def test_a_model_keeps_the_oldest_format_that_holds_it(tmp_path):
    columns = {"y": Column(values=["a", "b"])}
    assert format_for("y", columns) == 1
    assert format_for("y", columns | {"x": Column(points=[1, 2])}) == 2
    public = {"loss": "logistic", "target": "y", "features": ["(intercept)"], "method": "newton"}
    numbers = {"coefficients": [0.5], "radius": 1, "epsilon": 1, "delta": 1e-6}
    marks = {"schema_spent": (0.5, 1e-6), "schema_unreviewed": True}
    model = Model(
        format=format_for("y", columns, True), columns=columns, **public | numbers | marks
    )
    model.save(path := tmp_path / "model.json")
    assert (Model.load(path), model.format) == (model, 3)


def test_a_pickle_from_before_the_new_keys_gets_their_defaults():
    state, loaded = Column(range=[0, 1]).__getstate__(), Column.__new__(Column)
    older = {key: value for key, value in state["__dict__"].items() if key not in ("step", "form")}
    loaded.__setstate__(state | {"__dict__": older})
    assert loaded == Column(range=[0, 1])


def test_the_new_keys_read_their_fields():
    def read(name, *cells):
        return Column(**NEW[name]).codes(pd.Series(cells)).tolist()

    assert read("form", "($8.50)", "$8.50", "0.1") == [0, 7, 4]
    assert read("time", "9:00 AM", "05:29 pm", "13:20") == [0, 7, 4]
    assert (read("other", "?", "0"), read("other label", "b", "a")) == ([8, 0], [1, 0])


@pytest.mark.parametrize(
    ("column", "message"),
    [
        ({"range": [0, 1], "step": 0.5}, "a bin holds no whole number or step"),
        ({"range": [0, 9], "step": -1}, "step"),
        ({"range": [0, 9], "step": "month"}, "step must be"),
        ({"range": [0, 90], "step": 0.5, "integer": True}, "must be whole"),
        ({"range": [0, 9], "form": "=0"}, "form must be like"),
        ({"values": ["a"], "form": "$0"}, "go with numbers"),
        ({"range": [0, 9], "other": "(missing)"}, "where `missing` is true"),
        ({"range": [540, 1050], "date": "%H:%M"}, "'09:30'"),
    ],
)
def test_a_bad_key_is_refused(column, message):
    with pytest.raises(ValueError, match=message):
        Schema.of({"columns": {"a": column}})


@pytest.mark.parametrize(
    "column",
    [
        {"range": [1, 5], "decimals": 3},
        {"range": ["2020-01-31", "2021-01-31"], "date": "%Y-%m-%d", "step": "month end"},
        {"range": ["2020-01-31", "2021-01-31"], "date": "%d%m%Y"},
    ],
)
def test_only_a_newer_column_asks_for_format_4(column):
    assert format_for("y", {"x": Column(**column), "y": Column(values=["a", "b"])}) == 4
