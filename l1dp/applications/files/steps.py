"""The numbers that a column can hold, when they come in steps: cents, half points, or months."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from l1dp.applications.files import dates
from l1dp.numerics import Array, IntArray

Step = float | str

_SECONDS = {"second": 1, "minute": 60, "5 minutes": 300, "15 minutes": 900, "30 minutes": 1800}
_SECONDS |= {"hour": 3600, "day": 86_400}
OF_DATES = (*_SECONDS, "week", "month", "month end")
_OF_NUMBERS = tuple(float(f"{digits}e{power}") for power in range(-8, 7) for digits in (1, 2.5, 5))
# A float32 is this far from the decimal that it stands for.
_ROUNDING, _MOST_ROUNDING, _MOST_STEPS = 2e-7, 0.01, 1e13
_DATE_ROUNDING, _NEARLY_ALL = 1e-14, 0.75


@dataclass(frozen=True)
class Grid:
    """Evenly spaced numbers, or the first or last days of months. Each has a whole place.

    Args:
        step: A number, or one of OF_DATES.
        origin: The number at place 0.
    """

    step: Step
    origin: float = 0.0

    @property
    def size(self) -> Fraction:
        """The step, in the column's numbers. A month counts as its least."""
        if not isinstance(self.step, str):
            return Fraction(repr(self.step))
        longer = {"week": 7 * 86_400, "month": 28 * 86_400, "month end": 28 * 86_400}
        return Fraction((_SECONDS | longer)[self.step], 86_400)

    def places(self, numbers: Array) -> Array:
        """The place of each of the `numbers`, with a fraction for one between two."""
        if self.step == "month end":
            return _MONTHS.places(numbers + 1)
        if self.step == "month":
            days = np.clip(np.nan_to_num(numbers), dates.FIRST, dates.LAST)
            months = np.floor(days).astype("M8[D]").astype("M8[M]").astype(float)
            return np.where(np.isnan(numbers), np.nan, months + (days - self.at(months)) / 31)
        with np.errstate(all="ignore"):  # a floating-point warning could reveal a row
            places = (numbers - self.origin) / float(self.size)
            rounding = _DATE_ROUNDING if isinstance(self.step, str) else _ROUNDING
            slack = np.minimum(rounding * np.abs(places), _MOST_ROUNDING)
            return np.where(np.abs(places - np.rint(places)) <= slack, np.rint(places), places)

    def at(self, places: Array) -> Array:
        """The number at each of these whole `places`."""
        if self.step == "month end":
            return _MONTHS.at(places) - 1
        if self.step == "month":
            return places.astype(np.int64).astype("M8[M]").astype("M8[D]").astype(float)
        return self.origin + places * float(self.size.numerator) / float(self.size.denominator)

    def holds(self, numbers: Array) -> Array:
        """Whether each of the `numbers` is on the grid."""
        places = self.places(numbers)
        return (places == np.floor(places)) & (np.abs(places) < _MOST_STEPS)

    def snapped(self, numbers: Array) -> Array:
        """The `numbers`, less the rounding that keeps any of them off the grid."""
        held = self.holds(numbers)
        return np.where(held, self.at(np.where(held, self.places(numbers), 0)), numbers)


_MONTHS, _MONTH_ENDS = Grid("month"), Grid("month end")


def finest(date: str) -> str:
    """The least step that the form `date` can write."""
    fields = {"%S": "second", "%M": "minute", "%d": "day"}
    return next((step for field, step in fields.items() if field in date), "month")


def candidates(date: str | None) -> list[Grid]:
    """The grids that a draft looks for: in numbers, or in dates of the form `date`."""
    if date is None:
        return [*map(Grid, _OF_NUMBERS)]
    if dates.has_time(date):
        return [*map(Grid, _SECONDS)]
    return [*(Grid("week", weekday) for weekday in range(7)), _MONTHS, _MONTH_ENDS]


def votes(numbers: Array, date: str | None) -> IntArray:
    """How many `numbers` have no grid, and how many have each of `candidates(date)` as their last.

    Each number is counted once.
    """
    grids, (distinct, counts) = candidates(date), np.unique(numbers, return_counts=True)
    chosen = np.zeros(len(distinct), int)
    for place, grid in enumerate(grids, start=1):
        chosen[grid.holds(distinct)] = place
    return np.bincount(chosen, counts, len(grids) + 1).astype(np.int64)


def winner(counts: Array, least: float, date: str | None) -> Grid | None:
    """The coarsest grid that holds all the numbers, as far as `counts` over `least` can tell.

    Args:
        counts: The `votes`, which may be noisy.
        least: A count that noise does not reach.
        date: The form of the dates, or None for numbers.
    """
    sure = [grid for grid, count in zip(candidates(date), counts[1:], strict=True) if count > least]
    if date is not None and not dates.has_time(date):
        # Of weekly dates, one in thirty is the first of a month, and one the last.
        top = candidates(date)[int(counts[1:].argmax())]
        alone = top in sure and all(grid in (top, _MONTHS, _MONTH_ENDS) for grid in sure)
        return top if alone and counts[1:].max() > _NEARLY_ALL * counts.sum() else None
    if counts[0] > least or not sure:
        return None
    if date is not None:
        return sure[0]
    scale = math.lcm(*(grid.size.denominator for grid in sure))
    return Grid(math.gcd(*(int(grid.size * scale) for grid in sure)) / scale)
