"""One column of a schema, and the one way from a table's fields into its categories."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import Field, field_validator, model_validator

from l1dp.applications.files import amounts, dates, numerals, parsing, steps
from l1dp.applications.files.frames import convert, notation_of, shortlist
from l1dp.applications.schema.stored import Stored
from l1dp.numerics import Array, IntArray

DEFAULT_BINS = 8
MAX_BINS = 100_000
MISSING = "(missing)"
_MAY_NOT_BE_MISSING = "is missing; fill it in, or give the column `missing: true` in the schema"

Number = Annotated[float, Field(gt=-1e150, lt=1e150)]
Share = Annotated[float, Field(gt=0, le=1)]


class Column(Stored):
    """What a column may hold: labels, or numbers in bins and points.

    Args:
        values: The labels.
        range: The least and the greatest number. Those outside are clamped.
        bins: How many equal bins the range has.
        edges: The edges of unequal bins, in place of a range.
        integer: Whether the numbers are whole.
        missing: Whether there is a last category, for empty fields.
        shares: The categories' public shares, for a fit with groups.
        other: The label, number or "(missing)" for a field that would be refused without it.
        points: Numbers with a category each, after the bins'. With no bins, a number counts as
            the nearest.
        date: One of dates.FORMS. The numbers are then days.
        step: What every number is a multiple of, or for dates one of steps.OF_DATES.
        form: How the numbers are written, such as "$#,##0.00".
        decimals: How many decimals a plain number has in text. In a DataFrame it stays a number.
    """

    values: tuple[str, ...] | None = Field(None, min_length=1)
    range: tuple[Number, Number] | None = None
    bins: int | None = Field(None, ge=1, le=MAX_BINS)
    edges: tuple[Number, ...] | None = Field(None, min_length=2)
    integer: bool = False
    missing: bool = False
    shares: tuple[Share, ...] | None = None
    other: str | None = None
    points: tuple[Number, ...] = Field((), max_length=MAX_BINS)
    date: str | None = None
    step: Annotated[float, Field(ge=1e-15, le=1e15)] | str | None = Field(
        None, union_mode="left_to_right"
    )
    form: str | None = None
    decimals: int | None = Field(None, ge=1, le=15)

    @model_validator(mode="before")
    @classmethod
    def _dates_as_days(cls, given: Any) -> Any:
        if not isinstance(given, dict) or given.get("date") is None:
            return given
        iso = dates.FORMS[0] if dates.has_date(str(given["date"])) else "%H:%M"

        def read(value: Any) -> Any:
            if isinstance(value, list | tuple):
                return [*map(read, value)]
            return value if math.isnan(number := dates.days(value, iso)) else number

        return given | {k: read(given[k]) for k in {"range", "edges", "points", "other"} & {*given}}

    @field_validator("values", "other", mode="before")
    @classmethod
    def _truths_as_text(cls, given: object) -> object:
        if isinstance(given, list | tuple):
            return [cls._truths_as_text(value) for value in given]
        return str(given) if isinstance(given, bool | np.generic) else given

    @field_validator("values")
    @classmethod
    def _tidy_values(cls, values: tuple[str, ...] | None) -> tuple[str, ...] | None:
        return None if values is None else parsing.distinct(values, "value")

    @model_validator(mode="after")
    def _check(self) -> Self:
        given = 3 - [self.values, self.range, self.edges].count(None)
        if given != 1 and not (given == 0 and len(self.points) > 1):
            raise ValueError("give exactly one of values, range and edges, or two points or more")
        if self.values and (self.points or self.date or self.step or self.form):
            raise ValueError("points, date, step and form go with numbers, not with values")
        if self.decimals and (self.values or self.date or self.form):
            raise ValueError("decimals goes with plain numbers, not with values, date or form")
        if (self.bins and not self.range) or (self.integer and self.values):
            raise ValueError("bins goes with range, and integer with range or edges")
        if not self.values:
            self._check_numbers()
        if self.other is not None and not (self._other_is_missing or self._is_category(self.other)):
            raise ValueError(
                f"other must be one of the values, or for a range a number, or {MISSING} where "
                "`missing` is true"
            )
        if self.shares is not None and (
            len(self.shares) != self.size or abs(sum(self.shares) - 1) > 0.02
        ):
            raise ValueError(f"shares must be {self.size} numbers, one per category, adding to 1")
        return self

    def _is_category(self, text: str) -> bool:
        return text in self.values if self.values else parsing.is_number(text) and "," not in text

    @property
    def _other_is_missing(self) -> bool:
        return self.missing and self.other == MISSING and MISSING not in (self.values or ())

    def _check_numbers(self) -> None:
        if not (np.diff(self.cuts) > 0).all() or not (np.diff(self.points) > 0).all():
            raise ValueError("range, edges and points must increase")
        if self.date not in (None, *dates.FORMS):
            raise ValueError(f"date must be one of the manual's forms, as {dates.FORMS[5]} is")
        low, high = dates.limits(self.date) if self.date else self.ends
        if not low <= self.ends[0] <= self.ends[1] <= high:
            raise ValueError("write dates' range, edges and points as in 2020-01-31, or '09:30'")
        if self.step not in ((None, *steps.OF_DATES) if self.date else (None, self._number_step)):
            raise ValueError(f"step must be positive, or for dates {', '.join(steps.OF_DATES)}")
        if self.form is not None and (amounts.Form.of(self.form) and self.date):
            raise ValueError("form goes with numbers, not with dates")
        if self.whole and (any(point % 1 for point in self.points) or self._step_size % 1):
            raise ValueError("points and step must be whole numbers, or drop integer")
        if self.grid and (np.diff(self.firsts) < 1).any():
            raise ValueError("a bin holds no whole number or step; use fewer bins, or drop that")

    @property
    def _number_step(self) -> float | None:
        return self.step if isinstance(self.step, float) else None

    @property
    def _step_size(self) -> float:
        return float(self.grid.size) if self.grid else 0.0

    @property
    def oldest_format(self) -> int:
        """The first format of schemas and models that can hold this column."""
        if self.decimals or self.step == "month end" or self.date in dates.NEWEST_FORMS:
            return 4
        new_date = self.date not in (None, *dates.OLD_FORMS)
        if self.step or self.form or new_date or self._other_is_missing:
            return 3
        return 2 if self.other is not None or self.points or self.date else 1

    @property
    def grid(self) -> steps.Grid | None:
        """The numbers that `synth` may write in a bin. With None, that is any, or any second."""
        if self.step is not None:
            return steps.Grid(self.step, float(self.cuts[0]) if self.step == "week" else 0.0)
        if self.date and steps.finest(self.date) != "second":
            return steps.Grid(steps.finest(self.date))
        return steps.Grid(1.0) if self.integer else None

    @property
    def cuts(self) -> Array:
        """The edges of the bins. A bin holds its lower edge, and the last its upper edge too."""
        if self.range is None:
            return np.array(self.edges or self.points[:1])
        # Rounded so that 0.3 falls in the bin from 0.3, not in the one up to 0.30000000000000004.
        cuts = np.linspace(*self.range, (self.bins or DEFAULT_BINS) + 1)
        return np.array([float(f"{cut:.15g}") for cut in cuts])

    @property
    def firsts(self) -> Array:
        """The first whole number, or place on the grid, of each bin and after the last bin."""
        cuts = self.grid.places(self.cuts) if self.grid and self._step_size != 1 else self.cuts
        return np.append(np.ceil(cuts[:-1]), np.floor(cuts[-1]) + 1)

    @property
    def ends(self) -> tuple[float, float]:
        """The least and the greatest number."""
        known = [*self.cuts[[0, -1]].tolist(), *self.points]
        return min(known), max(known)

    @property
    def whole(self) -> bool:
        return self.integer or (self.date is not None and not dates.has_time(self.date))

    @property
    def size(self) -> int:
        """The number of categories."""
        known = len(self.values) if self.values else len(self.cuts) - 1 + len(self.points)
        return known + self.missing

    @property
    def centres(self) -> list[float]:
        """A short number near the middle of each bin, to stand for it, and then the points."""
        if self.grid:
            middles = self.grid.at((self.firsts[:-1] + self.firsts[1:] - 1) // 2).tolist()
            return [*map(int if self.whole else float, [*middles, *self.points])]
        return [
            round((low + high) / 2, max(0, 1 - math.floor(math.log10(high - low))))
            for low, high in pairwise(self.cuts.tolist())
        ] + list(self.points)

    def bin(self, numbers: Array) -> IntArray:
        """The category of each of the `numbers`, clamped to the range; NaN is missing."""
        cuts, points = self.cuts, np.array(self.points)
        inside = np.searchsorted(cuts[1:-1], numbers, side="right")
        if self.points:
            nearest = np.searchsorted((points[1:] + points[:-1]) / 2, numbers)
            on_point = (points[nearest] == numbers) | (len(cuts) == 1)
            inside = np.where(on_point, len(cuts) - 1 + nearest, inside)
        return np.where(np.isnan(numbers), self.size - 1, inside)

    def codes(self, series: pd.Series) -> IntArray:
        """The category of each row of a `series`, counted from 0."""
        if not self.values:
            # Unclamped, or a number beyond the range would count as a point at its end.
            return self.bin(self._read(series))
        matcher, labels = parsing.Matcher(self.values), self.values

        def code(position: int, value: object) -> int:
            if (found := matcher.find(value)) is not None:
                return found
            if self.other is not None and not (self.missing and parsing.is_missing(value)):
                return len(labels) if self._other_is_missing else labels.index(self.other)
            if parsing.is_missing(value):
                if not self.missing:
                    raise parsing.CellError(position, _MAY_NOT_BE_MISSING)
                return len(labels)
            reason = f"is not among the schema's values ({shortlist(labels)}); correct or add it"
            raise parsing.CellError(position, reason)

        return convert(series, lambda values: np.array([code(*at) for at in enumerate(values)]))

    def numbers(self, series: pd.Series) -> Array:
        """The number in each row of a `series`, clamped to the range; NaN where it is missing."""
        return np.clip(self._read(series), *self.ends)

    def spelt(self, values: Sequence[object], notation: numerals.Notation) -> Array:
        """The numbers that these `values` spell in a file's `notation`; NaN for any other field."""
        numbers = numerals.numbers_among(values, notation.of_form(self.form), self.date)
        return self.grid.snapped(numbers) if self.grid and self.step else numbers

    def _read(self, series: pd.Series) -> Array:
        notation = notation_of(series)

        def parse(values: Sequence[object]) -> Array:
            numbers = self.spelt(values, notation)
            for position in np.flatnonzero(np.isnan(numbers)).tolist():
                if self._other_is_missing or (
                    self.missing and parsing.is_missing(values[position])
                ):
                    continue
                if self.other is None:
                    raise parsing.CellError(position, self.why_unread(values[position], notation))
                numbers[position] = float(self.other)
            return numbers

        return convert(series, parse)

    def why_unread(self, value: object, notation: numerals.Notation) -> str:
        """Why a `value` in this `notation` is none of the column's numbers, and the mend."""
        if parsing.is_missing(value):
            return _MAY_NOT_BE_MISSING
        if self.date:
            return f"is no date of the form {self.date}; correct it"
        return numerals.why_no_number(value, notation.of_form(self.form))

    def decode(self, codes: IntArray) -> Any:
        """The label or number that stands for each of these `codes`."""
        if self.values:
            return pd.Categorical.from_codes(
                np.where(codes < len(self.values), codes, -1), list(self.values)
            )
        return np.array(self.centres + [math.nan] * self.missing)[codes]
