"""What both kinds of draft decide about a column of numbers: its bins, and whether it is an id."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from l1dp.applications.files import amounts, dates, steps
from l1dp.numerics import Array

MAX_CODES = 16
"""So few distinct numbers get a category each."""

SPIKE = 0.1
"""So does a number that this share of the rows hold."""

CODES_FOR_A_STEP = 3
"""So many common numbers, other than 0, show a column's step."""

_IDENTIFIER = re.compile(
    r"(?i:(^|[^a-z])(id|key|ssn|phone|account)([^a-z]|$)|^(rownames|index|unnamed: 0)$)|[a-z]I[dD]$"
)
_DATED = re.compile(
    r"(?i)(^|[^a-z])(dates?|day|dob|born|(date)?time|(time)?stamp|epoch)([^a-z]|$)|[a-z](?-i:Date|Time)"
)
_MOST_DECIMALS, _LEAST_DATE = 6, 10_000
_FEW_IDENTIFIERS, _DISTINCT_SHARE = 100, 0.85
# An outer bin is split while it is this many times as wide as its neighbour. Noise adds
# rows to a bin that is nearly empty, and in a tail those would move the mean.
_LONG_TAIL, _TAIL_SPLITS, _FEWEST_IN_TAIL = 2.5, 3, 20


def is_identifier(name: str, rows: float, distinct: float, span: float) -> bool:
    """Whether whole numbers only name their rows: by the column's name, or by running in a row.

    Args:
        name: The column's name.
        rows: How many numbers it has.
        distinct: How many of them differ.
        span: The distance from the least to the greatest.
    """
    running = distinct > _DISTINCT_SHARE * rows and span < 2 * rows
    return span >= _FEW_IDENTIFIERS and (running or _IDENTIFIER.search(name) is not None)


def taken_as_missing(name: object, word: str) -> str:
    """The note for a column of labels in which a `word` such as NA is common."""
    return (
        f"{word!r} in {name!r} is taken to mean an empty field; to keep it as a label, list it "
        "under the column's `values` in a --schema."
    )


def undated(name: object, size: float) -> list[str]:
    """The note, if any, for plain numbers of about this `size` whose column is named for dates."""
    note = (
        f"{name!r} may hold dates, but is taken for plain numbers; write them as in 2024-01-31, or "
        "give the column's `date` in a --schema."
    )
    return [note] * bool(size >= _LEAST_DATE and _DATED.search(str(name)))


def equal_counts(
    quantiles: Callable[[Array], Array], rows: float, bins: int, tail: float = 0.0
) -> Array:
    """Edges for bins of about equal counts, finer in a long tail.

    Args:
        quantiles: Gives the number at each share of the rows.
        rows: How many there are.
        bins: The bins before any is split.
        tail: The share that is cut off each end.
    """
    shares = [tail, *np.arange(1, bins) / bins, 1 - tail]
    for split in range(1, 1 + _TAIL_SPLITS if bins > 3 else 0):
        if rows / bins / 4**split < _FEWEST_IN_TAIL:
            break
        widths = np.diff(quantiles(np.array(shares)))
        if widths[-1] > _LONG_TAIL * widths[-2]:
            shares.insert(-1, (shares[-2] + 3 * shares[-1]) / 4)
        if widths[0] > _LONG_TAIL * widths[1]:
            shares.insert(1, (shares[1] + 3 * shares[0]) / 4)
    return quantiles(np.array(shares))


def writable(grid: steps.Grid | None, date: str) -> steps.Grid:
    """The `grid` that dates were found on, unless the least step of their form `date` is longer."""
    least = steps.Grid(steps.finest(date))
    return (
        grid
        if grid and grid.size > least.size and (dates.has_date(date) or grid.size < 1)
        else least
    )


def written_step(whole: bool, form: str | None) -> steps.Grid | None:
    """The step of numbers that show no other: 1 if `whole`, or the last digit of their `form`."""
    decimals = amounts.Form.of(form).decimals if form else None
    if whole or (decimals is not None and decimals <= _MOST_DECIMALS):
        return steps.Grid(1.0 if whole else float(f"1e-{decimals}"))
    return None


def written(
    column: dict[str, Any],
    whole: bool,
    date: str | None,
    grid: steps.Grid | None = None,
    form: str | None = None,
    decimals: int | None = None,
) -> dict[str, Any]:
    """A column as a schema's file has it: with dates as text, and no key that says nothing.

    Args:
        column: Its bins, points, `missing` and `other`.
        whole: Whether its numbers are whole.
        date: The form of its dates.
        grid: Its steps.
        form: The form of its amounts.
        decimals: How many its plain numbers are written with.
    """

    def show(number: Any) -> Any:
        if isinstance(number, list | str):
            return number if isinstance(number, str) else [*map(show, number)]
        if date is not None:
            return dates.shown(number, date)
        return int(number) if whole else float(number)

    implied = steps.finest(date) if date else 1.0 if whole else None
    step = None if grid is None or grid.step == implied else show(grid.step)
    keys = {
        "date": date,
        "integer": whole and not date,
        "step": step,
        "form": form,
        "decimals": decimals,
    }
    return {
        key: show(value) if key in ("range", "edges", "points", "other") else value
        for key, value in (column | keys).items()
        if value is not False and value not in ([], None)
    }
