"""Finding a delimited file's header and delimiter, from its first lines.

The rows have a say only where `read_table` marks the result as unsettled.
"""

import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

import numpy as np
import pandas as pd

from l1dp.applications.files.decoding import FilePath
from l1dp.applications.files.numerals import Kind, kind_of
from l1dp.applications.files.parsing import Matcher, fold, is_number, label_of, tidy

# In the order that settles a tie: commas turn up inside values more often than the others.
DELIMITERS = "\t;|,"
_COMPARED = 200
_TOTAL = re.compile(r"(grand )?(totals?|sum):?", re.IGNORECASE)

Rows = dict[int, list[str]]
"""The rows that are not blank, by the line that each ends on."""


@dataclass(frozen=True)
class Header:
    """A table's header.

    Args:
        line: The line that it ends on.
        delimiter: The mark between fields.
        names: One for each field of a row. That of a column with no name is "".
        breaks: How many line breaks its names hold.
    """

    line: int
    delimiter: str
    names: list[str]
    breaks: int = 0


def find_header(
    path: FilePath,
    sample: list[str],
    wanted: list[str] | None,
    delimiters: str,
    line: int | None,
    spelt: Callable[[str], str],
    row_names: bool = True,
) -> Header:
    """The first row that holds the wanted names, or else the first that can head the table.

    Args:
        sample: Its first lines.
        wanted: The names to look for, if any.
        delimiters: The marks to try. A header of one name takes the first.
        line: The header's line, if it was named.
        spelt: Turns a field in a code page into text.
        row_names: Whether rows may start with a name that has no heading, as R writes them.
    """
    matcher, candidates = Matcher(wanted or []), []
    for delimiter in delimiters:
        reader = csv.reader(sample, delimiter=delimiter, skipinitialspace=True)
        try:
            numbered = [(reader.line_num, [*map(spelt, row)]) for row in reader if filled(row)]
        except csv.Error as error:
            raise ValueError(f"{path}, line {reader.line_num}, is not CSV: {error}") from None
        rows = {at: row for at, row in numbered if at >= (line or 0)}
        if not rows:
            continue
        found = {at: len({*map(matcher.find, row)} - {None}) for at, row in rows.items()}
        at = (
            min(rows)
            if line
            else max(rows, key=found.__getitem__)
            if wanted
            else _first_heading(rows)
        )
        names = _names(rows[at], [row for below, row in rows.items() if below > at], row_names)
        fitting = sum(len(filled(row)) <= len(names) <= len(row) for row in rows.values())
        splits = len(rows[at]) > 1
        merit = (found[at], -at) if wanted else (splits, splits * fitting * (not line))
        breaks = len(re.findall(r"\r\n?|\n", delimiter.join(rows[at])))
        candidates.append(((*merit, len(rows[at])), Header(at, delimiter, names, breaks), rows))
    if not candidates:
        raise ValueError(f"{path} is empty; it needs a header and at least one row")
    _, header, rows = max(candidates, key=lambda candidate: candidate[0])
    if not (wanted or line):
        below = (row for at, row in rows.items() if at > header.line)
        require_header(path, header.line, header.names, [*zip_longest(*below, fillvalue="")])
    return header


def require_header(
    path: FilePath, line: int, names: Sequence[str], columns: Sequence[Collection[str]]
) -> None:
    """Refuse a header that looks like the rows under it, since its names are published.

    Args:
        columns: The fields under each.
    """
    likeness = [_likeness(name, fields) for name, fields in zip(names, columns, strict=False)]
    if _holds_quantities(names) or (1 in likeness and sum(likeness) >= 0):
        raise ValueError(
            f"{path}, line {line}, looks like a row of data, so it may not be the header; add a "
            f"header, or if it is one, pass --header-line {line} (header_line={line})"
        )


def require_no_remarks(path: FilePath, table: pd.DataFrame, header_line: int) -> None:
    """Refuse a row of units under the header, or of totals at the end, which is no record."""
    first, last = ([*map(tidy, table.iloc[at])] for at in (0, -1))
    below = (table[name].iloc[1:_COMPARED] for name in table)
    units = [each for each, rest in zip(first, below, strict=True) if _mostly_quantities(rest)]
    no_quantity = all(kind_of(each) in (Kind.TEXT, Kind.BLANK) for each in units)
    place = next((at for at, field in enumerate(last) if field), 0)
    if sum(map(bool, map(label_of, units))) > 1 and no_quantity:
        line, what = table.index[0], "units"
    elif _is_a_heading(table, header_line, bool(units)):
        raise ValueError(
            f"{path}, line {table.index[0]}, looks like the header, under a title; "
            f"name the header's line, as in --header-line {table.index[0]} or "
            f"--header-line {header_line} (header_line=)"
        )
    elif _TOTAL.fullmatch(last[place]) and table.iloc[:, place].eq(table.iat[-1, place]).sum() == 1:
        line, what = table.index[-1], "totals"
    else:
        return
    raise ValueError(
        f"{path}, line {line}, looks like {what} and not a record; remove it, or if it is one, "
        f"pass --header-line {header_line} (header_line={header_line})"
    )


def _is_a_heading(table: pd.DataFrame, header_line: int, above_numbers: bool) -> bool:
    """Whether the first row is words that never recur, above numbers or under a gap of its own."""
    gaps = np.diff([header_line, *table.index[:2]])
    words = all(kind_of(f) == Kind.TEXT and any(map(str.isalpha, f)) for f in table.iloc[0])
    suspect = words and len(table) > 2 and (above_numbers or gaps[0] > gaps[1])
    return bool(suspect and not any(own.iloc[1:].eq(own.iloc[0]).any() for _, own in table.items()))


def _mostly_quantities(fields: Iterable[str]) -> bool:
    kinds = [kind for kind in map(kind_of, fields) if kind != Kind.BLANK]
    return 2 * kinds.count(Kind.TEXT) < len(kinds)


def _likeness(name: str, fields: Collection[str]) -> int:
    """1 if the name could be one of the fields, −1 if it is a word above numbers, and else 0."""
    first = [field for field in map(tidy, islice(fields, _COMPARED)) if field]
    if not (name and first):
        return 0
    kind, outline = kind_of(name), _outline(name)
    quantities = _mostly_quantities(first)
    if kind == Kind.TEXT and quantities and name not in fields:
        return -any(map(str.isalpha, name))
    alike = re.search("[9@]", outline) and 4 * [*map(_outline, first)].count(outline) > len(first)
    recurs = fold(name) in map(fold, fields)
    return int(bool(alike) or recurs or (kind in (Kind.DATE, Kind.AMOUNT) and quantities))


def _outline(text: str) -> str:
    return re.sub(r"[^\W\d]+", "a", re.sub(r"\d", "9", text))


def filled(row: list[str]) -> list[str]:
    """The tidied fields of a `row` up to the last that is not blank."""
    fields = [tidy(field) for field in row]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _first_heading(rows: Rows) -> int:
    """The first row as wide as the table; or if that looks like data, a shorter one just above."""
    width = Counter(len(filled(row)) for row in rows.values()).most_common(1)[0][0]
    at = next(at for at, row in rows.items() if len(filled(row)) >= width)
    above, below = rows.get(at - 1), [row for later, row in rows.items() if later > at]
    if above and len(_names(above, [rows[at], *below])) == width and 2 * len(filled(above)) > width:
        recurs = any(a == b != "" for row in below for a, b in zip(rows[at], row, strict=False))
        if recurs or _holds_quantities(rows[at]) or len(above) == width:
            return at - 1
    return at


def _names(heading: list[str], below: list[list[str]], row_names: bool = True) -> list[str]:
    """With "" for the last columns if their heading is blank, or first for R's row names."""
    names = filled(heading)
    width = int(np.median([len(filled(row)) for row in below] or 0))
    if len(names) < width <= len(heading):
        return names + [""] * (width - len(names))
    if (
        row_names
        and width == len(heading) + 1
        and len(below) > 1
        and len({row[0] for row in below}) == len(below)
    ):
        return ["", *names]
    return names


def _holds_quantities(fields: Sequence[str]) -> bool:
    """Whether there are numbers among the fields, other than a run of years or of 1, 2, 3."""
    numbers = [tidy(field) for field in fields if is_number(field)]
    if not all(number.isdecimal() and len(number) <= 4 for number in numbers):
        return True
    steps = np.diff([int(number) for number in numbers])
    years = all(1800 <= int(number) <= 2200 for number in numbers)
    in_order = len(steps) > 0 and years and (all(steps > 0) or all(steps < 0))
    return bool(numbers) and not (in_order or (len(steps) > 1 and all(steps == 1)))
