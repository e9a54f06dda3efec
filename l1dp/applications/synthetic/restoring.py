"""From a synthetic column's categories to its fields. It reads no record, only a column's type."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.interpolate import PchipInterpolator

from l1dp.applications.files import amounts
from l1dp.applications.schema.column import Column
from l1dp.applications.synthetic import stored_types
from l1dp.numerics import Array, IntArray

_DIGITS, _REDRAWS = 2, 8


def restore(column: Column, codes: IntArray, given: pd.Series, rng: Generator) -> Any:
    """The fields for these categories."""
    if column.values:
        return stored_types.typed_labels(column, codes, given)
    numbers = spread(column, codes, rng)
    if column.date is not None:
        return stored_types.typed_dates(numbers, column.date, given)
    if column.form is not None and given.dtype.kind not in "iuf":
        write = amounts.Form.of(column.form).write
        return pd.Series(numbers).map(write, na_action="ignore").astype(object)
    if column.integer and max(map(abs, column.ends)) < 2**53:
        made = pd.Series(stored_types.within_type(numbers, given), dtype="Int64")
    else:
        made = pd.Series(numbers, dtype=float)
    return stored_types.typed_numbers(made, given)


def spread(column: Column, codes: IntArray, rng: Generator) -> Array:
    """A number in the bin of the `column` for each of the `codes`, drawn by `rng`.

    They follow a smooth curve through the bins' shares, so that a tail thins out within its bin.
    """
    numbers = np.array(column.decode(codes), dtype=float)
    grid = column.grid
    cuts = column.firsts if grid else column.cuts
    rows = np.flatnonzero(codes < len(cuts) - 1)
    if not len(rows):
        return numbers
    totals = np.append(0, np.cumsum(np.bincount(codes[rows], minlength=len(cuts) - 1) + 0.5))
    curve = PchipInterpolator(totals, cuts)
    digits = max(0, _DIGITS - int(np.floor(np.log10(np.diff(cuts).min()))))
    digits = amounts.Form.of(column.form).decimals if column.form else column.decimals or digits
    low, high = column.cuts[[0, -1]]
    # A draw that rounds out of its bin, or onto a point, is repeated. The centre is the fallback.
    for _ in range(_REDRAWS):
        drawn = curve(
            totals[codes[rows]] + np.diff(totals)[codes[rows]] * _evenly(codes[rows], rng)
        )
        if grid:
            drawn = grid.at(np.floor(drawn))
        elif column.date:
            drawn = np.round(drawn * 86_400) / 86_400
        else:
            drawn = np.round(drawn, min(digits, 200)) + 0.0
        kept = (column.bin(drawn) == codes[rows]) & (drawn >= low) & (drawn <= high)
        numbers[rows[kept]], rows = drawn[kept], rows[~kept]
    return numbers


def _evenly(groups: IntArray, rng: Generator) -> Array:
    """Uniform numbers under 1, evenly spaced within each group, so that its mean varies little."""
    shuffled, counts = rng.permutation(len(groups)), np.bincount(groups)
    ranks = np.empty(len(groups))
    ranks[shuffled[np.argsort(groups[shuffled], kind="stable")]] = np.arange(len(groups))
    return (ranks - (np.cumsum(counts) - counts)[groups] + rng.random(len(groups))) / counts[groups]
