"""Reading workbooks and Parquet files. The limits of size hold for what they unpack to."""

import csv
import datetime
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Generator, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from l1dp.applications.files import decoding
from l1dp.applications.files.dates import iso_text
from l1dp.applications.files.decoding import FilePath
from l1dp.applications.files.frames import locate
from l1dp.applications.files.parsing import tidy

# Shared strings are held in memory, so a workbook may unpack to less than a text.
_WORKBOOK_SHARE = 8
_DAMAGED = zipfile.BadZipFile, zlib.error, LookupError, SyntaxError, OSError, EOFError
# How a workbook spells a character that XML cannot hold. Half of a surrogate pair is none.
_ESCAPE = re.compile("_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")


def workbook_lines(path: FilePath) -> Generator[str, None, None]:
    """The first visible sheet at `path` as lines of CSV, one for each row.

    A formula gives its stored value, and is refused if it has none.
    """
    try:
        with open(path, "rb") as stored:
            with zipfile.ZipFile(stored) as archive:
                size = sum(part.file_size for part in archive.infolist())
            _require_size(path, size, decoding.MAX_UNPACKED // _WORKBOOK_SHARE)
            # The formulas take a second pass, which starts only at a stored cell with no value.
            formulas, width = enumerate(_sheet_rows(stored, values=False)), 1
            for number, row in enumerate(_sheet_rows(stored, values=True)):
                if empty := [at for at, cell in enumerate(row) if _lacks_value(cell)]:
                    written = next(cells for at, cells in formulas if at == number)
                    _require_no_formula(path, [written[at] for at in empty])
                # One field more, for a last column with no name.
                width, line = max(width, len(row)), io.StringIO()
                padding = [""] * (width + 1 - len(row))
                csv.writer(line).writerow([*(_text(cell.value) for cell in row), *padding])
                yield line.getvalue()
    except _DAMAGED as error:
        raise ValueError(
            f"{path} is no .xlsx workbook that can be read ({error}); save it as CSV"
        ) from None


def _sheet_rows(stored: Any, values: bool) -> Iterator[Any]:
    import openpyxl

    try:
        book = openpyxl.load_workbook(stored, read_only=True, data_only=values)
        sheet = [each for each in book.worksheets if each.sheet_state == "visible"][0]  # noqa: RUF015
        sheet.reset_dimensions()  # some programs store a wrong size
        yield from sheet.iter_rows()
    except (TypeError, ValueError, AttributeError, OverflowError):
        raise SyntaxError("a part of it, such as a style, breaks the standard") from None


def _lacks_value(cell: Any) -> bool:
    """A formula that gave empty text has the type of text."""
    return cell.value is None and cell.data_type == "n" and hasattr(cell, "coordinate")


def _require_no_formula(path: FilePath, cells: list[Any]) -> None:
    for cell in cells:
        if cell.data_type == "f":
            raise ValueError(
                f"{path}, cell {cell.coordinate}, holds a formula with no stored value; open the "
                "workbook in a spreadsheet program and save it"
            )


def _text(value: Any) -> str:
    if isinstance(value, datetime.date):
        return iso_text(value)
    if isinstance(value, str):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def read_parquet(path: FilePath, wanted: Sequence[str] | None, most_rows: int) -> pd.DataFrame:
    """The `wanted` columns at `path` in their own types, indexed from 1, up to `most_rows`."""
    import pyarrow
    from pyarrow import parquet

    try:
        # In nanoseconds, an old-style timestamp past the year 2262 would wrap around.
        with parquet.ParquetFile(path, coerce_int96_timestamp_unit="us") as file:
            if file.metadata.num_rows > most_rows:
                raise ValueError(f"the table has more than {most_rows:,} rows; use a sample of it")
            groups = map(file.metadata.row_group, range(file.metadata.num_row_groups))
            _require_size(
                path, sum(group.total_byte_size for group in groups), decoding.MAX_UNPACKED
            )
            stored = [
                name for name in file.schema_arrow.names if not name.startswith("__index_level")
            ]
            places = locate([*map(tidy, stored)], wanted, str(path))
            columns, batches, size = [stored[place] for place in places.values()], [], 0
            # A repeated value is stored once, so the size is counted again as it unpacks.
            for batch in file.iter_batches(2048, columns=columns):
                _require_size(path, size := size + batch.nbytes, decoding.MAX_UNPACKED)
                batches.append(batch)
            orders = {name: _stored_order(file, name) for name in columns if batches}
    except (pyarrow.ArrowException, OSError) as error:
        raise ValueError(f"{path} is no Parquet file that can be read: {error}") from None
    if not batches:
        raise ValueError(f"{path} has no rows")
    table = pyarrow.Table.from_batches(batches).select(columns)
    for name, kind in zip(columns, table.schema.types, strict=True):
        if pyarrow.types.is_nested(kind):
            raise ValueError(
                f"{path} has lists or records in the column {name!r}; drop or flatten it"
            )
    # With pandas' own types, one missing value would turn a column's whole numbers into floats.
    nullable = {pyarrow.bool_(): pd.BooleanDtype()} | {
        kind: pd.array(np.empty(0, kind.to_pandas_dtype())).dtype
        for kind in table.schema.types
        if pyarrow.types.is_integer(kind)
    }
    unknown_to_numpy = pyarrow.types.is_date, pyarrow.types.is_time, pyarrow.types.is_decimal
    kept = {k: pd.ArrowDtype(k) for k in table.schema.types if any(f(k) for f in unknown_to_numpy)}
    frame = table.to_pandas(ignore_metadata=True, types_mapper=(nullable | kept).get)
    for name, order in orders.items():
        if getattr(frame[name].dtype, "ordered", False):
            frame[name] = _in_order(frame[name], order, path)
    return frame.set_axis(list(places), axis=1).set_axis(pd.RangeIndex(1, len(frame) + 1))


def _stored_order(file: Any, name: str) -> list[Any] | None:
    """The labels that the file lists ahead of an ordered column's rows, if it does."""
    if not getattr(file.schema_arrow.field(name).type, "ordered", False):
        return None
    group = file.metadata.row_group(0)
    chunk = next(c for c in map(group.column, range(group.num_columns)) if c.path_in_schema == name)
    first = next(file.iter_batches(1, columns=[name])).column(0)
    return first.dictionary.to_pylist() if chunk.has_dictionary_page else None


def _in_order(column: pd.Series, order: list[Any] | None, path: FilePath) -> pd.Series:
    """With no list, the labels come in the order of the rows, which must not show."""
    if order is None:
        message = f"{path} does not store the order of {column.name!r}, so it is read as unordered"
        warnings.warn(message, stacklevel=4)
        return column.cat.as_unordered()
    if not {*column.cat.categories} <= {*order}:
        raise ValueError(f"{path} orders {column.name!r} in several ways; save it unordered")
    return column.cat.set_categories(order)


def _require_size(path: FilePath, size: int, limit: int) -> None:
    if size > limit:
        raise ValueError(f"{path} unpacks to over {limit:,} bytes; use a sample of it")
