import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from l1dp.applications.schema.schema import Column, Schema


def load(tmp_path, text):
    (tmp_path / "schema.yaml").write_text(text)
    return Schema.of(tmp_path / "schema.yaml")


def test_yaml_keywords_stay_labels_and_no_version_means_format_1(tmp_path):
    schema = load(tmp_path, "columns: {on: {values: [no, null, 007, 1.10, NA]}}")
    assert schema.columns["on"].values == ("no", "null", "007", "1.10", "NA")
    assert schema.format == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format: 5\ncolumns: {a: {values: [x]}}", "format '5'.*upgrade"),
        ("columns: {a: {value: [x]}}", "columns.a.value: this key is unknown"),
        ("columns: {a: {values: [x, x]}}", "listed twice"),
        ("columns:\n a: {values: [x]}\n a: {values: [y]}", "line 3.*listed twice"),
        ("columns: {a: {values: [x], range: [0, 1]}}", "exactly one"),
        ("columns: {a: {range: [1, 1]}}", "must increase"),
        ("columns: {a: {range: [0, inf]}}", "columns.a.range"),
        ("columns: {a: {range: [0, 1], bins: 1000000000000}}", "columns.a.bins"),
        ("columns: {a: {range: [0, 1], bins: 4, integer: true}}", "no whole number"),
        ("columns: {a: {values: [x, y], shares: [0.5, 0.2]}}", "adding to 1"),
        ("columns: [", "not valid YAML"),
        ("", "not a schema"),
    ],
)
def test_a_bad_schema_is_refused_with_its_place(tmp_path, text, message):
    with pytest.raises(ValueError, match=message):
        load(tmp_path, text)


def test_numbers_are_clamped_and_a_bin_holds_its_lower_edge():
    column = Column(range=(0, 1), bins=10, missing=True)
    numbers = pd.Series([-np.inf, 0.3, 0.29, 0.7, 1, 99, np.nan])
    assert list(column.codes(numbers)) == [0, 3, 2, 7, 9, 9, 10]


def test_a_frame_may_hold_numbers_and_booleans_for_labels():
    assert list(Column(values=("007", "1"), missing=True).codes(pd.Series([1.0, 7, None]))) == [
        1,
        0,
        2,
    ]
    assert list(Column(values=("TRUE", "FALSE")).codes(pd.Series([False, True]))) == [1, 0]
    with pytest.raises(ValueError, match="column 'sex', row b: 'x'"):
        Column(values=("f", "m")).codes(pd.Series(["f", "x"], index=["a", "b"], name="sex"))


@given(st.floats(-1e6, 1e6), st.floats(1e-3, 1e6), st.integers(1, 30))
def test_the_number_written_for_a_bin_falls_in_it(low, width, bins):
    column, codes = Column(range=(low, low + width), bins=bins, missing=True), np.arange(bins + 1)
    assert np.array_equal(column.codes(pd.Series(column.decode(codes))), codes)


def test_equal_values_of_different_types_keep_their_own_labels():
    column = Column(values=("True", "1", "1.0"), missing=True)
    assert list(column.codes(pd.Series([True, 1, 1.0, None, 1], dtype=object))) == [0, 1, 2, 3, 1]
