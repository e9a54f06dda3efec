"""What a private draft found of a table, and the schema that follows. It reads no record."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from l1dp.applications.files import amounts, dates, parsing, steps
from l1dp.applications.files.steps import Grid
from l1dp.applications.schema import shapes
from l1dp.applications.schema.column import DEFAULT_BINS, MISSING
from l1dp.applications.schema.misfits import OTHER, Misfit
from l1dp.applications.schema.schema import Schema, format_of
from l1dp.privacy.histograms import Sketch

_TAIL = 0.005
# Past this size, the edges of equal bins are rounded too coarsely to part whole numbers.
_EXACT_BINS = 1e12


@dataclass(frozen=True)
class Labels:
    """A column of labels.

    Args:
        common: The labels, by falling noisy count.
        others: Whether the rest have a category. If not, they count as the commonest.
        missing: Whether empty fields have one.
        guessed: Whether the last label was not seen, and is the usual partner of the first.
        unread: Whether the rest count as missing instead.
    """

    common: Sequence[str]
    others: bool
    missing: bool
    guessed: bool = False
    unread: bool = False

    def column(self, bins: int) -> dict[str, Any]:
        """As a schema has it, whatever the number of `bins`."""
        values = [*sorted(self.common, key=str.casefold), *[OTHER] * self.others]
        other = OTHER if self.others else MISSING if self.unread else self.common[0]
        found = {"values": values, "other": other}
        return found | ({"missing": True} if self.missing or other == MISSING else {})


@dataclass(frozen=True)
class Numbers:
    """A column of numbers or dates.

    Args:
        points: The numbers that are common.
        sketch: Where the rest lie, as places on the grid if there is one.
        middle: The number for a field that is none.
        whole: Whether the numbers are whole.
        date: The form of dates.
        missing: Whether empty fields have a category.
        grid: The numbers' steps.
        form: The form of amounts.
        unread: Whether a field that is no number counts as missing instead.
        outer: Whether the numbers below the sketch have a bin, and whether those above do.
        decimals: How many every plain number is written with, if that is fixed.
    """

    points: list[float]
    sketch: Sketch | None
    middle: float
    whole: bool
    date: str | None
    missing: bool
    grid: Grid | None = None
    form: str | None = None
    unread: bool = False
    outer: tuple[bool, bool] = (False, False)
    decimals: int | None = None

    def column(self, bins: int) -> dict[str, Any]:
        """As a schema has it: with `bins` of about equal counts, or one for each of a few steps."""
        edges, grid = self._edges(bins), self.grid
        numbers = sorted({*edges, *self.points})
        low, high, found = numbers[0], numbers[-1], dict[str, Any](points=numbers)
        if low == high and not self.date:
            label = amounts.Form.of(self.form).write(low) if self.form else parsing.label_of(low)
            label = f"{low:.{self.decimals}f}" if self.decimals else label
            return Labels([label], False, self.missing, unread=self.unread).column(bins)
        few = high - low < 2 * bins + len(self.points) and abs(high) < _EXACT_BINS
        if low == high:
            step = 1 if dates.has_date(self.date or "") else 1 / 24
            found = {"edges": [low - step, low] if low >= step else [low, low + step]} | found
        elif edges and self.whole and grid and grid.size == 1 and few:
            found = {"range": [low, high], "bins": int(high - low) + 1}
        elif len(edges) > 1:
            found = {"edges": edges, "points": self.points}
            first, last = grid.places(np.array(edges))[[0, -1]] if grid else (0, math.inf)
            if grid and last - first < 2 * bins:
                apart = [point for point in self.points if not edges[0] <= point <= edges[-1]]
                every = grid.at(np.arange(first, last + 1)).tolist()
                found = {"edges": every, "points": sorted([*apart, every[-1]])}
        other = MISSING if self.unread else self.middle
        found |= {"missing": self.missing or self.unread, "other": other}
        grid = grid if len(edges) > 1 else None
        return shapes.written(found, self.whole, self.date, grid, self.form, self.decimals)

    def with_bins(self, misfit: Misfit) -> "Numbers":
        """With bins for the numbers that are this `misfit`: beyond the range, or between points."""
        outer = self.outer[0] or misfit == Misfit.BELOW, self.outer[1] or misfit == Misfit.ABOVE
        if self.sketch is not None:
            return replace(self, outer=outer)
        points, grid = np.array(self.points), shapes.written_step(self.whole, self.form)
        if self.date:
            grid = shapes.writable(None, self.date)
        elif np.count_nonzero(points) >= shapes.CODES_FOR_A_STEP:
            grid = steps.winner(steps.votes(points, None).astype(float), 0, None)
        ends = (
            np.floor(grid.places(points[[0, -1]])) + np.array([0, 1]) if grid else points[[0, -1]]
        )
        flat = Sketch(ends + np.array([0, ends[0] == ends[1]]), np.ones(1))
        points = grid.snapped(points) if grid else points
        return replace(self, points=np.unique(points).tolist(), sketch=flat, grid=grid, outer=outer)

    def _edges(self, bins: int) -> list[float]:
        if (rest := self.sketch) is None:
            return []
        exact = shapes.equal_counts(rest.quantiles, rest.masses.sum(), bins, _TAIL)
        edges = sorted({shortened(edge, rest, self.grid) for edge in exact})
        # An outer bin is as wide as its neighbour, but does not cross zero.
        widths, low, high = np.diff(edges) if len(edges) > 1 else [1.0], edges[0], edges[-1]
        if self.outer[0]:
            edges.insert(0, max(low - widths[0], 0.0 if low > 0 else -math.inf))
        if self.outer[1]:
            edges.append(high + widths[-1])
        if self.grid is None:
            return sorted({float(f"{edge:.15g}") for edge in edges})
        return sorted({on_grid(place, self.grid, self.date) for place in edges})


def shortened(number: float, found: Sketch, grid: Grid | None) -> float:
    """The `number` as a whole place on the `grid`, or with the digits that `found` can tell."""
    width = np.diff(found.cuts)[np.searchsorted(found.cuts[1:-1], number)]
    digits = 1 - math.floor(math.log10(width))
    return float(math.floor(number)) if grid else round(float(number), digits) + 0.0


def on_grid(place: float, grid: Grid, date: str | None) -> float:
    """The number at this `place` of the `grid`, or the nearest that the form `date` can write."""
    if date is not None:
        low, high = grid.places(np.array(dates.readable(date)))
        high -= grid.at(np.floor([high]))[0] > dates.readable(date)[1]
        place = min(max(place, math.ceil(low)), math.floor(high))
    return float(grid.at(np.array([place]))[0])


@dataclass(frozen=True)
class Draft:
    """What was found of the `columns`, and `notes` on what was left out or replaced."""

    columns: dict[str, Labels | Numbers]
    notes: list[str]

    def content(self, bins: int = DEFAULT_BINS) -> dict[str, Any]:
        """The schema's columns, with about this many `bins` for numbers."""
        return {name: found.column(bins) for name, found in self.columns.items()}

    def schema(self, bins: int = DEFAULT_BINS) -> Schema:
        """The schema, with about this many `bins` for numbers."""
        return Schema.of({"format": format_of(found := self.content(bins)), "columns": found})

    def for_target(self, name: str) -> "Draft":
        """With the target `name` missing wherever it is empty, unread or a third label."""
        if name not in self.columns:
            return self
        found, notes = replace(self.columns[name], missing=True, unread=True), self.notes
        if isinstance(found, Labels) and len(found.common) == 2 and found.others:
            found = replace(found, others=False)
            notes = [*notes, f"rows whose {name!r} is {OTHER} add nothing to the model."]
        return Draft(self.columns | {name: found}, notes)
