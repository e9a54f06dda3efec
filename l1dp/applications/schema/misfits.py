"""Fields that a schema replaces or clamps: finding them, counting them privately, and saying so."""

import math
import warnings
from collections.abc import Mapping, Sequence
from enum import IntEnum

import numpy as np
import pandas as pd
from numpy.random import Generator

from l1dp.applications.files import numerals, parsing
from l1dp.applications.files.frames import convert, notation_of, place_of
from l1dp.applications.schema.column import Column
from l1dp.applications.schema.schema import select
from l1dp.numerics import Array, IntArray
from l1dp.privacy import Budget
from l1dp.privacy.accountants import part_of
from l1dp.privacy.exact.gaussian import noisy_counts

OTHER = "(other)"
FEW = 0.03
"""No more than this share of a column is replaced in silence, where noise lets a count tell."""

# In standard deviations. Noise alone reaches it once in 4,000 counts.
_BEYOND_NOISE = 3.5
# The counts get the share of ρ that brings their noise down to this much of the rows.
_NOISE, _LEAST_SHARE, _MOST_SHARE = 0.005, 0.001, 0.03


class DataWarning(UserWarning):
    """Fields were replaced or clipped, a column was left out, or its type may show a row."""


class Misfit(IntEnum):
    """Why a field has no category of its own."""

    NONE, BLANK, UNREAD, UNLISTED, BELOW, ABOVE = range(6)


CAUSES = {
    Misfit.BLANK: "empty",
    Misfit.UNREAD: "not understood",
    Misfit.UNLISTED: "none of its listed values",
    Misfit.BELOW: "below its range",
    Misfit.ABOVE: "above its range",
}


def misfits(column: Column, series: pd.Series) -> IntArray:
    """The `Misfit` of each field of a `series` in this `column`. It is **not private**."""
    notation = notation_of(series)
    matcher = parsing.Matcher(column.values or ())
    numeric = all(map(parsing.is_number, column.values or ()))

    def unknown(value: object) -> Misfit:
        if parsing.is_missing(value):
            return Misfit.NONE if column.missing else Misfit.BLANK
        if numeric and not (column.values and numerals.is_numeral(value, notation)):
            return Misfit.UNREAD
        return Misfit.NONE if column.other == OTHER else Misfit.UNLISTED

    def of_labels(values: Sequence[object]) -> IntArray:
        return np.array([unknown(v) if matcher.find(v) is None else Misfit.NONE for v in values])

    def of_numbers(values: Sequence[object]) -> IntArray:
        numbers, cuts = column.spelt(values, notation), column.cuts
        cases = {
            Misfit.NONE: np.isin(numbers, column.points),
            Misfit.BELOW: numbers < cuts[0],
            Misfit.ABOVE: numbers > (cuts if len(cuts) > 1 else column.points)[-1],
            Misfit.UNLISTED: np.full(len(numbers), len(cuts) == 1),
        }
        found = np.select([*cases.values()], [*cases], Misfit.NONE)
        for position in np.flatnonzero(np.isnan(numbers)).tolist():
            found[position] = unknown(values[position])
        return found

    return convert(series, of_labels if column.values else of_numbers)


def noisy_misfits(column: Column, series: pd.Series, rho: float, rng: Generator) -> Array:
    """The count of each `Misfit` of a `series` in this `column`, for `rho`, with `rng`'s noise."""
    return noisy_counts(np.bincount(misfits(column, series), minlength=len(Misfit)), rho, rng)


def least_noticed(rows: int, rho: float) -> float:
    """The count, among these `rows` and with the noise of this `rho`, that must be reported."""
    return max(FEW * rows, _BEYOND_NOISE / math.sqrt(rho))


def about(count: float, rows: int) -> str:
    """A noisy `count` as a share of the `rows`."""
    return f"about {min(count / rows, 1):.0%}"


def counting_share(histograms: int, rows: int, budget: Budget) -> float:
    """The part of the `budget`'s ρ for this many `histograms` of misfits among these `rows`."""
    return min(max(histograms / (budget.rho * (_NOISE * rows) ** 2), _LEAST_SHARE), _MOST_SHARE)


def warn(notes: Sequence[str]) -> None:
    """Raise a `DataWarning` for each of the `notes`."""
    for note in notes:
        warnings.warn(note, DataWarning, stacklevel=3)


def private_notes(
    columns: Mapping[str, Column], table: pd.DataFrame, budget: Budget, rng: Generator
) -> tuple[list[str], Budget]:
    """A note for each column in which many fields are replaced, and the budget that is left.

    Args:
        columns: A schema's columns. Those that refuse what they do not list cost nothing.
    """
    lenient = {n: c for n, c in columns.items() if not c.values or c.other not in (None, OTHER)}
    if not lenient:
        return [], budget
    share = counting_share(len(lenient), len(table), budget)
    rho, notes = share * budget.rho / len(lenient), []
    for name, series in select(table, lenient).items():
        counts = noisy_misfits(lenient[name], series, rho, rng)
        notes += [
            f"{about(counts[misfit], len(table))} of {name!r} is {CAUSES[misfit]}, and "
            f"{_fate(lenient[name], misfit)}; mend the schema or the table."
            for misfit in possible(lenient[name])
            if counts[misfit] > least_noticed(len(table), rho)
        ]
    return notes, part_of(budget, 1 - share)


def require_readable(columns: Mapping[str, Column], table: pd.DataFrame) -> None:
    """Refuse a field of the `table` that these `columns` cannot read, and warn of those replaced.

    It is for predictions, and **not private**.
    """
    for name, series in select(table, columns).items():
        column, found = columns[name], misfits(columns[name], series)
        if (found == Misfit.UNREAD).any():
            first = int(np.argmax(found == Misfit.UNREAD))
            why = column.why_unread(value := series.iloc[first], notation_of(series))
            raise ValueError(f"{place_of(series, first)}: {str(value)[:60]!r} {why}")
        for misfit in possible(column):
            rows = np.flatnonzero(found == misfit)
            if len(rows) > FEW * len(found) * (misfit in (Misfit.BELOW, Misfit.ABOVE)):
                place, count = place_of(series, rows[0]), f"{len(rows):,} of {len(found):,} rows"
                warn([f"{place}, is {CAUSES[misfit]}, and {_fate(column, misfit)} ({count})."])


def possible(column: Column) -> list[Misfit]:
    """The misfits that a `column` lets through. A count of any other is pure noise."""
    lenient, binned = column.other is not None, not column.values and len(column.cuts) > 1
    cases = {
        Misfit.BLANK: lenient and not column.missing,
        Misfit.UNREAD: lenient and all(map(parsing.is_number, column.values or ())),
        Misfit.UNLISTED: lenient if column.values else not binned,
        Misfit.BELOW: not column.values,
        Misfit.ABOVE: not column.values,
    }
    return [misfit for misfit, can in cases.items() if can]


def _fate(column: Column, misfit: Misfit) -> str:
    if misfit in (Misfit.BELOW, Misfit.ABOVE):
        return "is clamped"
    if misfit == Misfit.UNLISTED and not column.values:
        return "counts as the nearest"
    return "counts as the schema's `other`" if column.date else f"counts as {column.other!r}"
