"""Giving made fields the type in which their column is stored. It reads no record."""

import datetime
import warnings
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from l1dp.applications.files import dates, parsing
from l1dp.applications.schema.column import Column
from l1dp.applications.schema.misfits import DataWarning
from l1dp.numerics import Array, IntArray

# The text that a workbook's own dates and times are read as.
_CELL_FORMS = ("%Y-%m-%d", "%Y-%m-%d %H:%M:%S", "%H:%M:%S")


def typed_labels(column: Column, codes: IntArray, given: pd.Series) -> Any:
    """The labels of a `column` for these `codes`, in the `given` one's type if they suit it."""
    labels, kind = column.values or (), _kind(given).kind
    numeric = all(parsing.is_number(text) and "," not in text for text in labels)
    if given.attrs.get("workbook"):
        kind = natural_kind(column)
    if kind == "b":
        true = parsing.Matcher(labels).find(True)
        typed = [at == true or text.casefold() == "true" for at, text in enumerate(labels)]
    elif numeric and (kind in "iuf" or _arrow_type(given).startswith("decimal")):
        typed = pd.to_numeric(pd.Series(labels)).tolist()
    elif given.dtype == object or isinstance(given.dtype, pd.StringDtype):
        return pd.Series(column.decode(codes)).astype(given.dtype)
    else:
        return _in_order(column.decode(codes), given)
    return typed_numbers(pd.Series(pd.array([*typed, None])[codes]), given)


def natural_kind(column: Column) -> str:
    """NumPy's letter for what the labels of a `column` spell: truths, whole numbers, or text."""
    labels = column.values or ()
    if {*labels} <= {"True", "False"}:
        return "b"
    whole = (t.removeprefix("-").isdecimal() and len(t) < 16 and str(int(t)) == t for t in labels)
    return "i" if all(whole) else "O"


def typed_numbers(made: pd.Series, given: pd.Series) -> pd.Series:
    """The `made` numbers in the `given` column's type if it holds them, and else in NumPy's."""
    kind = _kind(given)
    if _arrow_type(given).startswith("decimal"):
        return _decimals(made.astype(float), kind)
    if made.dtype.kind != "f" and not made.hasnans:
        made = made.astype(made.dtype.numpy_dtype)
    if isinstance(given.dtype, pd.CategoricalDtype) and kind.kind in "biuf":
        return pd.Series(_in_order(pd.Categorical(made), given))
    if kind.kind not in "biuf":
        return made
    try:
        with np.errstate(all="ignore"):
            cast = made.astype(kind)
    except (ValueError, TypeError, OverflowError):
        return made
    return cast if kind.kind == "f" or (cast == made).all() else made


def within_type(numbers: Array, given: pd.Series) -> Array:
    """The `numbers`, clamped to what a `given` column of integers can hold."""
    if (kind := _kind(given)).kind not in "iu":
        return numbers
    limits = np.iinfo(getattr(kind, "numpy_dtype", kind))
    return np.clip(numbers, float(limits.min), float(limits.max))


def typed_dates(numbers: Array, form: str, given: pd.Series) -> pd.Series:
    """These `numbers` of days in the `given` column's type, or as text in this `form`."""
    known = ~np.isnan(numbers)
    distinct, places = np.unique(numbers[known], return_inverse=True)
    moments, kind = [*map(dates.moment_of, distinct.tolist())], _kind(given)
    rows = np.full(len(numbers), len(distinct))
    rows[known] = places

    def series(values: list[Any], dtype: Any) -> pd.Series:
        return pd.Series(pd.array([*values, None], dtype=dtype)[rows], dtype=dtype)

    if given.attrs.get("workbook") and form in _CELL_FORMS:
        part = datetime.datetime.time if not dates.has_date(form) else datetime.datetime.date
        return series(moments if form == _CELL_FORMS[1] else [*map(part, moments)], object)
    if _arrow_type(given).startswith("date"):
        return series([moment.date() for moment in moments], kind)
    if _arrow_type(given).startswith(("time32", "time64")):
        return series([moment.time() for moment in moments], kind)
    if kind.kind == "M":
        naive = series(moments, "datetime64[us]")
        zone = getattr(kind, "tz", None)
        # An hour that a change of the clocks repeats or skips still gets a time.
        placed = naive.dt.tz_localize(zone, np.zeros(len(naive), bool), "shift_forward")
        return placed.astype(kind)
    texts = [m.strftime(form.replace("%Y", f"{m.year:04}")) for m in moments]
    if (kind.kind in "iuf" or given.attrs.get("workbook")) and form in dates.BARE_DIGITS:
        return typed_numbers(series([*map(int, texts)], "Int64"), given)
    return series(texts, object)


def warn_of_inferred_types(columns: dict[str, Column], given: dict[str, pd.Series]) -> None:
    """Name the `given` columns whose type is wider than the schema's `columns` call for.

    One odd field makes pandas choose such a type, and the output copies it.
    """

    def widened(column: Column, series: pd.Series) -> bool:
        narrow = natural_kind(column) != "O" if column.values else column.integer
        text = series.dtype == object or isinstance(series.dtype, pd.StringDtype)
        return narrow and (series.dtype == float or text) and "notation" not in series.attrs

    if names := [name for name, column in columns.items() if widened(column, given[name])]:
        warnings.warn(
            f"the output's types follow the table's, and pandas may have chosen that of "
            f"{', '.join(map(repr, names))} for one odd row, which would then show; read the file "
            "with read_table, or declare types such as Int64 and boolean",
            DataWarning,
            stacklevel=3,
        )
    for name, series in given.items():
        if (kind := _arrow_type(series)).startswith("decimal"):
            warnings.warn(
                f"the type of {name!r}, {kind}, is taken as public and shows in the output; if a "
                "program chose its digits from the rows, store the column in a type of your choice",
                DataWarning,
                stacklevel=3,
            )


def _kind(given: pd.Series) -> Any:
    categorical = isinstance(given.dtype, pd.CategoricalDtype)
    return given.cat.categories.dtype if categorical else given.dtype


def _arrow_type(given: pd.Series) -> str:
    return str(given.dtype.pyarrow_dtype) if isinstance(given.dtype, pd.ArrowDtype) else ""


def _in_order(made: pd.Categorical, given: pd.Series) -> pd.Categorical:
    """The order of an ordered categorical is part of its type. Labels that it lacks come last."""
    if not getattr(given.dtype, "ordered", False):
        return made
    matcher = parsing.Matcher([*map(str, made.categories)])
    known = [at for label in given.cat.categories if (at := matcher.find(label)) is not None]
    order = list(dict.fromkeys([*known, *range(len(made.categories))]))
    return made.reorder_categories(made.categories[order], ordered=True)


def _decimals(made: pd.Series, kind: Any) -> pd.Series:
    digits, scale = kind.pyarrow_dtype.precision, kind.pyarrow_dtype.scale
    most = Decimal(f"{10**digits - 1}e{-scale}")

    def exact(number: float) -> Decimal | None:
        if np.isnan(number):
            return None
        return min(max(Decimal(repr(round(number, scale))), most.copy_negate()), most)

    return pd.Series(pd.array([*map(exact, made.tolist())], dtype=kind))
