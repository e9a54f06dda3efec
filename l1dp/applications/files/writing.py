"""Writing a table, atomically, in the form that its suffix asks for."""

import csv
import datetime
import gzip
import io
import math
import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from itertools import chain
from numbers import Integral, Number, Real
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from l1dp.applications.files.dates import iso_text
from l1dp.applications.files.decoding import FilePath
from l1dp.applications.files.frames import factorize
from l1dp.applications.files.parsing import defused
from l1dp.atomic_files import replacing

_SHEET_ROWS, _SHEET_COLUMNS = 2**20 - 1, 2**14
_SHEET_TEXT, _SHEET_DIGITS = 32_767, 15
# Spreadsheets disagree on the days before this one.
_SHEET_START = "1900-03-01"
_NOT_XML = re.compile("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ud800-\\udfff\\ufffe\\uffff]")
# The csv module quotes a field that holds a character of the line's ending.
_QUOTED = "\t\r\n"
_UNWRITTEN = (".xls", ".xlsm", ".ods", ".zip", ".bz2", ".xz", ".zst", ".feather")


def write_table(frame: pd.DataFrame, path: FilePath) -> None:
    """Write a table atomically. No label is written so that a spreadsheet would run it.

    What a workbook cannot hold as a number or a date is written as text, and text that the file
    cannot hold is refused.

    Args:
        frame: The table. Its index is not written.
        path: A workbook for .xlsx, Parquet for .parquet, and otherwise UTF-8 text, gzipped for
            .gz. Text has commas, or for .tsv tabs.
    """
    require_writable(path, *frame.shape)
    name = Path(path).name.lower()
    with replacing(path) as scratch:
        if name.endswith(".xlsx"):
            _write_workbook(frame, scratch)
        elif name.endswith(".parquet"):
            _write_parquet(frame, scratch)
        else:
            _write_text(frame, scratch, name)


def require_writable(path: FilePath, rows: int = 0, columns: int = 0) -> None:
    """Refuse a `path` whose suffix would mislead, or cannot hold so many `rows` and `columns`."""
    if (suffix := Path(path).suffix.lower()) in _UNWRITTEN:
        raise ValueError(f"a {suffix} file cannot be written; use .csv, .csv.gz, .xlsx or .parquet")
    if suffix == ".xlsx" and (rows > _SHEET_ROWS or columns > _SHEET_COLUMNS):
        raise ValueError(
            f"a workbook holds at most {_SHEET_ROWS:,} rows and {_SHEET_COLUMNS:,} columns; "
            "write .csv or .parquet"
        )


def _write_parquet(frame: pd.DataFrame, scratch: Path) -> None:
    """With Parquet's own types alone: pandas' notes would describe the file that was read."""
    import pyarrow
    from pyarrow import parquet

    def stored(column: pd.Series) -> Any:
        try:
            return pyarrow.array(column, from_pandas=True)
        except (pyarrow.ArrowException, OverflowError, UnicodeError):
            raise ValueError(
                f"column {column.name!r} has mixed types, or values that Parquet cannot hold; "
                "give it one type, or write .csv"
            ) from None

    columns = [stored(column) for _, column in frame.items()]
    parquet.write_table(pyarrow.table(columns, names=[*map(str, frame.columns)]), scratch)


def _converted(column: pd.Series, convert: Callable[[Any], Any]) -> Any:
    """Each row's field. Every distinct value is converted once, and a refusal names its row."""
    if column.dtype == np.float32:  # or 0.1 would get the digits of its rounding
        column = pd.Series(column.to_numpy().astype(str).astype(float), name=column.name)
    # In a column of any objects, 1 and True would count as one value.
    mixed = column.dtype == object and pd.api.types.infer_dtype(column).startswith("mixed")
    codes, values = (np.arange(len(column)), column) if mixed else factorize(column)
    fields = np.empty(len(values), object)
    for place, value in enumerate(values):
        try:
            fields[place] = convert(value)
        except ValueError as error:
            row = np.argmax(codes == place) + 1
            raise ValueError(f"column {column.name!r}, row {row}, {error}") from None
    return fields[codes]


def _write_text(frame: pd.DataFrame, scratch: Path, name: str) -> None:
    fixed = frame.attrs.get("decimals", {})
    columns = [
        _converted(column, partial(_as_text, decimals=fixed.get(heading)))
        for heading, column in frame.items()
    ]
    delimiter = "\t" if name.removesuffix(".gz").endswith(".tsv") else ","
    with scratch.open("wb") as stored:
        raw: Any = gzip.GzipFile("", "wb", 6, stored, mtime=0) if name.endswith(".gz") else stored
        with io.TextIOWrapper(raw, "utf-8", newline="") as out:
            lines = SimpleNamespace(write=lambda line: out.write(line[: -len(_QUOTED)] + "\n"))
            writer = csv.writer(lines, delimiter=delimiter, lineterminator=_QUOTED)
            writer.writerow(_as_text(str(heading)) for heading in frame.columns)
            writer.writerows(zip(*columns, strict=True))


def _as_text(value: object, decimals: int | None = None) -> str:
    if pd.isna(value) is True:
        return ""
    # A number that has been given more decimals since keeps them.
    if decimals and isinstance(value, Real) and float(text := f"{value:.{decimals}f}") == value:
        return text
    if isinstance(value, Integral | np.bool_ | Decimal):
        return format(value, "f") if isinstance(value, Decimal) else str(value)
    if isinstance(value, Number):
        return f"{value:.15g}"
    text = iso_text(value) if isinstance(value, datetime.date) else defused(str(value).strip())
    if len(text) > csv.field_size_limit():
        raise ValueError(f"has over {csv.field_size_limit():,} characters; write .parquet")
    return text


def _as_cell(value: Any) -> Any:
    """The value if a workbook holds it as it is, and else its text."""
    if pd.isna(value) is True:
        return None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Integral | Decimal):
        digits = _as_text(value).replace(".", "").lstrip("-0")
        return value if len(digits) <= _SHEET_DIGITS else _as_text(value)
    if isinstance(value, Real) and math.isfinite(value):
        return value
    if isinstance(value, datetime.date | datetime.time):
        finer = getattr(value, "microsecond", 0) % 1000 or getattr(value, "nanosecond", 0)
        early = isinstance(value, datetime.date) and str(value) < _SHEET_START
        return _as_text(value) if finer or early or getattr(value, "tzinfo", None) else value
    if len(text := str(value)) > _SHEET_TEXT:
        raise ValueError(f"has over the {_SHEET_TEXT:,} characters of a cell; write .parquet")
    if found := _NOT_XML.search(text):
        raise ValueError(f"has U+{ord(found[0]):04X}, which no workbook holds; write .csv")
    return text


def _write_workbook(frame: pd.DataFrame, scratch: Path) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    names = _converted(pd.Series([*map(str, frame.columns)], name="(the header)"), _as_cell)
    columns = [_converted(column, _as_cell) for _, column in frame.items()]
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()

    def stored(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", value))
        text.data_type = "s"  # so that a label is never a formula
        return text

    for row in chain([names], zip(*columns, strict=True)):
        sheet.append([*map(stored, row)])
    book.save(scratch)
