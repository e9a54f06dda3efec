"""What a table spells comes back as it was spelt, or a note says why not."""

import re
import warnings
import zipfile
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pyarrow
import pytest
import yaml
from pyarrow import parquet

from l1dp.applications import DataWarning, draft_schema, read_table, synthesize, write_table

N = 3000
PRIVACY = {"epsilon": 1.0, "delta": 1e-6}


def days(rng, count=N, span=1400):
    return pd.Series(
        pd.Timestamp("2021-01-01") + pd.to_timedelta(rng.integers(0, span, count), "D")
    )


@pytest.fixture(params=["private", "plain"])
def copied(request, tmp_path):
    """The fields that are written for a column of these fields, and the notes."""

    def copy(fields, name="x"):
        pd.DataFrame({name: fields}).to_csv(path := tmp_path / "t.csv", index=False)
        table = read_table(path)
        draft = draft_schema(table) if request.param == "plain" else ""
        with warnings.catch_warnings(action="ignore"):
            made = synthesize(table, yaml.safe_load(draft), seed=0, **PRIVACY)
        write_table(made.table, path)
        written = pd.read_csv(path, dtype=str, keep_default_na=False)[name]
        return written, draft + " ".join(made.notes)

    return copy


@pytest.mark.parametrize(
    "labels",
    [
        ["250.0", "250.00", "038.9", "401.1"],
        ["786.50", "401.1", "414.01"],
        ["2.500", "0.125", "3.000"],
        ["1", "1.5", "2"],
    ],
)
def test_few_numbers_keep_their_spelling(copied, labels, rng):
    assert {*copied(rng.choice(labels, N))[0]} == {*labels}


def test_many_numbers_keep_their_decimals_and_stay_numbers(copied, rng):
    weights = [f"{weight:.3f}" for weight in rng.normal(76, 13, N).round(1)]
    assert copied(weights)[0].str.fullmatch(r"\d+\.\d00").all()
    made = synthesize(pd.DataFrame({"x": weights}), seed=0, **PRIVACY).table
    assert made["x"].dtype == float


def test_a_word_that_is_taken_as_empty_is_named(copied, rng):
    assert "'NA' in 'x' is taken to mean" in copied(rng.choice(["EU", "NA", "APAC"], N))[1]


@pytest.mark.parametrize("form", ["%d%m%Y", "%m%d%Y", "%Y%m%d%H%M%S"])
def test_dates_of_bare_digits_stay_dates(copied, form, rng):
    moments = days(rng) + pd.to_timedelta(rng.integers(0, 86_400, N), "s")
    made = pd.to_datetime(copied(moments.dt.strftime(form))[0], format=form)
    assert made.dt.year.between(2021, 2024).mean() > 0.95


def test_other_numbers_that_may_be_dates_are_named(copied, rng):
    assert "may hold dates" in copied(days(rng).dt.strftime("%y%m%d"), "visit_date")[1]


def test_ends_of_months_stay_so(copied, rng):
    ends = (days(rng) + pd.offsets.MonthEnd(0)).dt.strftime("%Y-%m-%d")
    assert pd.to_datetime(copied(ends)[0]).dt.is_month_end.all()


def test_a_range_that_is_far_off_is_named(rng):
    table, far = pd.DataFrame({"visit": days(rng, 400, 365).dt.strftime("%Y-%m-%d")}), 0
    for seed in range(12):
        with warnings.catch_warnings(action="ignore"):
            made = synthesize(table, epsilon=0.8, delta=1e-6, seed=seed)
        if (made.table["visit"].str[:4] != "2021").mean() > 0.2:
            far += 1
            assert any("range of 'visit' is unsure" in note for note in made.notes)
    assert far


@pytest.mark.parametrize("rows", ["left,70.1\nright,81\nleft,66\n", "left,a\nright,b\nleft,b\n"])
def test_a_title_as_wide_as_the_table_is_not_its_header(tmp_path, rows):
    (path := tmp_path / "t.csv").write_text(f"Weights, spring survey\n\nside,weight\n{rows}")
    with pytest.raises(ValueError, match="--header-line 3"):
        read_table(path)


def test_an_old_timestamp_is_read_as_it_is(tmp_path):
    table = pyarrow.table({"until": np.array(["9999-12-31"], "datetime64[us]")})
    parquet.write_table(table, tmp_path / "t.parquet", use_deprecated_int96_timestamps=True)
    assert read_table(tmp_path / "t.parquet")["until"].dt.year.tolist() == [9999]


def test_a_decimals_digits_are_said_to_be_public(tmp_path):
    pd.DataFrame({"price": [Decimal("12.34567")] * 9}).to_parquet(tmp_path / "t.parquet")
    schema = {"columns": {"price": {"range": [0, 99]}}}
    with pytest.warns(DataWarning, match=r"\(7, 5\), is taken as public"):
        synthesize(read_table(tmp_path / "t.parquet"), schema, **PRIVACY)


def test_a_workbooks_escapes_are_read_and_written(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "t.xlsx"
    for text in "name", "a_x000D_\nb":
        book.active.append([text])
    book.save(path)
    assert read_table(path)["name"].tolist() == ["a\r\nb"]
    write_table(pd.DataFrame({"name": ["_x0041_"]}), path)
    assert read_table(path)["name"].tolist() == ["_x0041_"]


def test_a_librarys_error_gets_our_words(tmp_path):
    with pytest.raises(ValueError, match="column 'x' has mixed types"):
        write_table(pd.DataFrame({"x": [1, "a"]}), tmp_path / "t.parquet")
    write_table(pd.DataFrame({"x": ["a"]}), tmp_path / "t.xlsx")
    with (
        zipfile.ZipFile(tmp_path / "t.xlsx") as old,
        zipfile.ZipFile(tmp_path / "u.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, re.sub(b"<fill>.*?</fill>", b"<fill/>", old.read(name)))
    with pytest.raises(ValueError, match=r"no \.xlsx workbook that can be read"):
        read_table(tmp_path / "u.xlsx")
