"""One row must not show through: all that gets no noise is the same for neighbouring tables."""

import gzip
import itertools
import warnings
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pyarrow
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pyarrow import parquet

from l1dp.applications import (
    DataWarning,
    PrivateLeastSquares,
    PrivateLogisticRegression,
    Schema,
    read_table,
    synthesize,
    write_table,
)
from l1dp.applications.files.headers import Header
from l1dp.applications.files.reading import require_settled
from l1dp.applications.files.rows import Rows
from l1dp.applications.schema.misfits import misfits

PRIVACY = {"epsilon": 1.0, "delta": 1e-6, "seed": 0}
SCHEMA = Schema.of(
    {
        "columns": {
            "pay": {"range": [0, 9000], "other": 0},
            "smoker": {"values": ["no", "yes"], "other": "no"},
            "seen": {"range": ["2020-01-01", "2021-01-01"], "date": "%d/%m/%Y", "other": 18300},
        }
    }
)
NAMES = list(SCHEMA.columns)
ODD = ["", " ", "YES ", "NA", "1,5", "1,234", "1.234,5", "$5", "(7)", "13/01/2020", "01/13/2020"]
ODD += ["pay", "smoker", "é", "\0", "a;b", "a\tb", "=1"]
CELLS = st.sampled_from(ODD)
PLAIN = ["7", "1,5", "2.5", "yes", "03/04/2020", '"yes"', '"1,5"']
SPANNING = ['"a\nb"', '"\nb"', '"a\n"', '",\n,"', '70"', 'a"b']
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "header_line": st.just(1),
        "keep_blank_rows": st.sampled_from([True, "inner"]),
        "columns": st.just(True),
    },
)


def unnoised(path, names, **options):
    """What a run shows as it is, and the records; or None if the file is refused."""
    options["columns"] = names if options.get("columns") else None
    try:
        with warnings.catch_warnings(record=True, action="always") as said:
            require_settled(table := read_table(path, **options))
            columns = {name: SCHEMA.columns[name] for name in names if name in table}
            read = [(c.codes(table[n]), misfits(c, table[n])) for n, c in columns.items()]
    except ValueError:
        return None
    shown = len(table), list(table), [str(kind) for kind in table.dtypes], table.attrs, len(said)
    return shown, np.column_stack([*itertools.chain(*read), table.astype(object).map(repr)])


def assert_neighbours(first, second):
    if first and second:
        assert first[0] == second[0]
        assert (first[1] != second[1]).any(axis=1).sum() <= 1


@st.composite
def neighbouring_texts(draw):
    width, mark = draw(st.integers(1, 3)), draw(st.sampled_from(",;\t"))
    cells = st.sampled_from(PLAIN + draw(st.lists(st.sampled_from(SPANNING), max_size=1)))
    cells = cells.filter(lambda cell: mark not in cell or cell[0] == '"' or width == 1)
    rows = draw(st.lists(st.lists(cells, min_size=width, max_size=width), min_size=2, max_size=5))
    odd = st.lists(st.sampled_from([*ODD, *PLAIN, '"a', '"', 'a"']), min_size=1, max_size=4)
    # An empty line is no row, unless the table has one column.
    line = draw(odd.map(mark.join).filter(lambda text: width == 1 or text.strip(" \t")))
    lines, at = [mark.join(row) for row in [NAMES[:width], *rows]], draw(st.integers(1, len(rows)))
    return NAMES[:width], [lines, [*lines[:at], line, *lines[at + 1 :]]]


@settings(max_examples=250)
@given(
    neighbouring_texts(),
    OPTIONS,
    st.sampled_from(["utf-8", "utf-16-le", "utf-16", "gzip"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
@example(
    (["pay"], [["pay", "5,1", second, "7,3"] for second in ("6,2", "5,1")]),
    {"header_line": 1},
    "utf-8",
    "\n",
)
@example(
    (NAMES, [[",".join(NAMES), f"1,no,{x}", "2,no,", '3,no",'] for x in ("a", '"a')]),
    {},
    "utf-8",
    "\n",
)
@example((["pay"], [["pay", "5", row, "7"] for row in ("6", "")]), {}, "utf-8", "\n")
def test_in_text(tmp_path_factory, pair, options, encoding, ending):
    path, found = tmp_path_factory.getbasetemp() / "table.csv", []
    for lines in pair[1]:
        text = (ending.join(lines) + ending).encode(encoding.replace("gzip", "utf-8"))
        path.write_bytes(gzip.compress(text) if encoding == "gzip" else text)
        found.append(unnoised(path, pair[0], **options))
    assert_neighbours(*found)


def test_no_line_of_a_few_marks_moves_another_row():
    """Every first line against every short rest of a file, where quotation marks do their worst."""

    def texts(marks, most):
        return ("".join(t) for n in range(most + 1) for t in itertools.product(marks, repeat=n))

    def cut(text):
        try:
            rows = Rows("t", text.splitlines(True), Header(0, ",", ["a", "b"]), True, False)
            return [row for _, row in rows]
        except ValueError:
            return None

    rests = {text: rows for text in texts('a",\n', 6) if '"' in text and (rows := cut(text))}
    opening = ['"', '"a', ',"', 'a,"a', 'a","', '"a","']
    for line, (rest, rows) in itertools.product(opening, rests.items()):
        found = cut(f"{line}\n{rest}")
        assert found is None or found[1:] == rows, (line, rest)


@given(st.integers(1, 3), st.integers(2, 5), st.lists(st.none() | CELLS, max_size=4), OPTIONS)
@example(3, 3, [], {"keep_blank_rows": "inner"})
@example(1, 3, [447700900123], {})
def test_in_a_workbook(tmp_path_factory, width, at, odd, options):
    path, found = tmp_path_factory.getbasetemp() / "table.xlsx", []
    rows = [NAMES[:width], *([pay, "yes", "2020-03-04"][:width] for pay in range(4))]
    odd = [None if cell in ("\0", "=1") else cell for cell in odd] or [""]
    for replaced in rows[at - 1], odd:
        book = openpyxl.Workbook()
        for row in *rows[: at - 1], replaced, *rows[at:]:
            book.active.append(row)
        book.active.cell(at, 1).number_format = "yyyy-mm-dd"
        book.save(path)
        found.append(unnoised(path, NAMES[:width], **options))
    assert_neighbours(*found)
    assert all(each is None or each[0][-1] == 0 for each in found), "a warning may quote a cell"


@given(st.none() | st.integers(-(2**62), 2**62), st.none() | st.booleans(), st.none() | CELLS)
def test_in_parquet(tmp_path_factory, pay, smoker, seen):
    path, found = tmp_path_factory.getbasetemp() / "table.parquet", []
    for last in (5, True, "02/03/2020"), (pay, smoker, seen):
        table = pd.DataFrame([(2**53 + 1, False, "01/03/2020"), last], columns=NAMES, dtype=object)
        table.astype({"pay": "Int64", "smoker": "boolean", "seen": "string"}).to_parquet(path)
        found.append(unnoised(path, NAMES))
    assert all(found) or seen in ("1,234",)
    assert_neighbours(*found)


STORED = {
    pyarrow.dictionary(pyarrow.int8(), pyarrow.string(), ordered=True): ["small", "large", "huge"],
    pyarrow.dictionary(pyarrow.int8(), pyarrow.string()): ["small", "large", "huge"],
    pyarrow.decimal128(9, 4): [Decimal("1.5"), Decimal(2), Decimal("12345.6789")],
    pyarrow.timestamp("ms", "UTC"): [0, 86_400_000, 2**47],
    pyarrow.date32(): [0, 1, 2_000_000],
    pyarrow.uint8(): [0, 1, 255],
    pyarrow.float32(): [1.0, 2.0, float("inf")],
    pyarrow.bool_(): [False, True, True],
    pyarrow.large_string(): ["1", "2", "x"],
}


@pytest.mark.parametrize("kind", STORED, ids=str)
@settings(max_examples=6)
@given(st.booleans(), st.sampled_from([1, 100]), st.sampled_from([None, 1, 2]))
@example(False, 100, 1)
def test_no_row_shapes_the_types_that_parquet_gives_the_output(
    tmp_path_factory, kind, listed, group, odd
):
    path, values, found = tmp_path_factory.getbasetemp() / "types.parquet", STORED[kind], []
    is_listed = pyarrow.types.is_dictionary(kind)
    column = (
        {"values": values[:2], "other": values[0]} if is_listed else {"range": [0, 9], "other": 0}
    )
    for first in 0, odd:
        places = pyarrow.array([first, 0, 1, 0], pyarrow.int8())
        fields = pyarrow.array(values, kind).take(places)
        parquet.write_table(pyarrow.table({"x": fields}), path, group, use_dictionary=listed)
        with warnings.catch_warnings(record=True, action="always") as said:
            made = synthesize(read_table(path), {"columns": {"x": column}}, **PRIVACY).table
        write_table(made, path)
        labels = getattr(made["x"].dtype, "categories", pd.Index([])).tolist()
        found.append((parquet.read_schema(path), labels, [str(each.message) for each in said]))
    assert found[0] == found[1]


TARGETS = [
    (["no", "yes"], object, ["YES ", "Yes", None, 3]),
    (["no", "yes"], "string", ["YES ", None]),
    (["no", "yes"], "category", ["YES ", None]),
    ([0, 1], "Int64", [None, 7]),
    ([0, 1], float, [None, -0.0, 0.5]),
    ([False, True], "boolean", [None]),
    ([0, 1], list, [None, True, 1.0, "1", "x"]),
]


@given(st.sampled_from(TARGETS), st.data(), st.booleans(), st.none() | st.floats() | CELLS)
def test_through_the_estimators(target, data, logistic, odd_input):
    labels, dtype, odd = target
    logistic = logistic or labels != [0, 1]
    column = {"values": labels, "other": labels[0]} if logistic else {"range": [0, 1], "other": 0}
    schema = {"columns": {"x": {"range": [0, 1], "other": 0}, "y": column | {"missing": True}}}
    kind = PrivateLogisticRegression if logistic else PrivateLeastSquares

    def shown(last_input, last_target):
        X = pd.DataFrame({"x": pd.Series([0.5] * 20 + [last_input], dtype=object)})
        y = [labels[0]] * 20 + [last_target]
        y = y if dtype is list else pd.Series(y, dtype=dtype)
        model = kind(schema=schema, target="y", **PRIVACY).fit(X, y)
        public = model.model_.model_dump(exclude={"coefficients", "radius"})
        seen = [repr(getattr(model, "classes_", None)), model.predict(X[:1]).dtype, public]
        return seen, model.n_features_in_

    if odd_input != "1,234":  # which is refused
        assert shown(0.5, labels[1]) == shown(odd_input, data.draw(st.sampled_from(odd)))


def test_one_spelling_does_not_turn_the_coefficients_round():
    X, y = pd.DataFrame({"x": [0, 1] * 500}), ["no", "no"] * 499 + ["no", "YES "]
    schema = {"columns": {"x": {"range": [0, 1]}, "y": {"values": ["no", "yes"]}}}
    odd, plain = (
        PrivateLogisticRegression(schema=schema, target="y", **PRIVACY).fit(X, pd.Series(each))
        for each in (y, [*y[:-1], "yes"])
    )
    assert odd.classes_.tolist() == ["no", "yes"]
    assert odd.coef_ == plain.coef_


def test_a_type_that_pandas_may_have_chosen_for_one_row_is_named(tmp_path):
    (path := tmp_path / "t.csv").write_text("age,flag,size\n" + "3,True,0.5\n" * 50 + ",,\n")
    columns = {
        "age": {"range": [0, 9], "integer": True, "missing": True},
        "flag": {"values": [False, True], "missing": True},
        "size": {"range": [0, 1], "missing": True},
    }
    with pytest.warns(DataWarning, match="chosen that of 'age', 'flag' for one odd row"):
        synthesize(pd.read_csv(path), {"columns": columns}, **PRIVACY)
    with warnings.catch_warnings(action="error", category=DataWarning):
        synthesize(read_table(path, keep_blank_rows=True), {"columns": columns}, **PRIVACY)
    with pytest.raises(ValueError, match="keep_blank_rows=True"):
        synthesize(read_table(path), {"columns": columns}, **PRIVACY)


@pytest.mark.parametrize(
    "row",
    [
        lambda k: f"person {chr(97 + k % 26)}{chr(97 + k // 26)},{'fm'[k % 2]}",
        lambda k: f"{['no', 'yes'][k > 3]},{['no', 'yes'][k > 9]}",
        lambda k: f"{chr(97 + k % 26)}{chr(97 + k // 26)},town {'x' * (k % 300)}",
        lambda k: f"{'a' * (k + 1)}@example.org,AB-{1000 + k}",
        lambda k: f"${k}.50,{1 + k % 28:02}-Jan-2020",
        lambda k: f"{1950 + k % 40},{2000 + k % 20}",
        lambda k: f"{'fm'[k % 2]},{k or '?'}",
    ],
)
def test_a_first_line_that_looks_like_the_rows_is_not_published(row, tmp_path):
    lines = [row(k) for k in range(400)]
    (path := tmp_path / "t.csv").write_text("\n".join(lines))
    with pytest.raises(ValueError, match=r"looks like a row.*--header-line 1"):
        read_table(path)
    path.write_text("\n".join(["first,second", *lines]))
    assert len(read_table(path)) == 400


def test_a_header_may_span_lines_but_not_swallow_a_row(tmp_path):
    (path := tmp_path / "t.csv").write_text('name,"height\nAl,66\nBo,70"\nCy,68\n')
    with pytest.raises(ValueError, match="quotation marks on lines 1 and 3"):
        read_table(path, header_line=1)
    path.write_text('name,"height\nin cm"\nAl,166\n')
    assert list(read_table(path, header_line=1)) == ["name", "height in cm"]


@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize("field", ['"12 High St\nLeeds"', '"Dear all,\n\n""Hi""\nhe is well\n"'])
def test_a_real_field_over_several_lines_is_read(field, place, tmp_path):
    row = ",".join(field if at == place else "x" for at in range(3))
    (path := tmp_path / "t.csv").write_text(f"a,b,c\n{row}\np,q,r\n{row}\n")
    assert len(read_table(path)) == 3
