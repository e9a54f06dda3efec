"""What the rules take: the errors of independent runs at one size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from l1dp.verification.statistics import Estimate, mean_estimate, quantile_estimate, shows_spread


@dataclass(frozen=True)
class Observation:
    """One cell: the errors of independent replicates at one size, and what the theorem says there.

    Args:
        x: The size that is varied, such as n or d. The slope rules need it positive.
        samples: The error of each replicate.
        predicted: The explicit bound for the bound rule, and the theorem's expression, up to a
            constant, for the slope rules; positive.
        trivial: The error to be had for nothing, such as the starting point's. A cell counts only
            if its mean error is under half of this.
        exact: Declares that the one entry of `samples` was computed, not sampled.
        terms: The terms of the expression, if it is a sum. The slope rules allow each a constant of
            its own.
    """

    x: float
    samples: Sequence[float]
    predicted: float
    trivial: float = math.inf
    exact: bool = False
    terms: Sequence[float] = ()

    @property
    def counts(self) -> bool:
        """Whether the error is under half of the trivial one."""
        return bool(np.mean(self.samples) < self.trivial / 2)


def share_of_bound(
    cell: Observation, level: float, quantile: float | None = None, looks: int = 1
) -> Estimate:
    """The mean error, or a quantile, ÷ `predicted`. The `looks` share the lower limit's level."""
    ratios = np.asarray(cell.samples) / cell.predicted

    def estimate(level: float) -> Estimate:
        if quantile and not cell.exact:
            return quantile_estimate(ratios, quantile, level)
        return mean_estimate(ratios, level, exact=cell.exact)

    return estimate(level)._replace(low=estimate(level / looks).low)


def unknown_noise(cell: Observation) -> bool:
    return not (cell.exact or shows_spread(cell.samples) or np.isinf(cell.samples).any())


def first_unknown_noise(cells: Sequence[Observation]) -> str:
    """Why some cell has no confidence limits, or "" if all have."""
    for cell in filter(unknown_noise, cells):
        count = len(cell.samples)
        what = "one random sample" if count == 1 else f"{count} equal samples"
        return (
            f"the cell at {cell.x:g} has {what}, which cannot show its noise: add independent "
            "replicates, or declare a computed value with exact=True"
        )
    return ""


def require_measured(name: str, cells: Sequence[Observation]) -> None:
    for cell in cells:
        if len(cell.samples) == 0:
            raise ValueError(f"check {name!r} has a cell with no samples")
        if np.ndim(cell.samples) != 1:
            raise ValueError(f"check {name!r} needs a flat list of samples, one per replicate")
        require_numbers(name, cell.samples, cell.predicted, cell.trivial)
        if cell.exact and shows_spread(cell.samples):
            raise ValueError(f"check {name!r} has a cell declared exact whose samples differ")
        # Dividing by a negative bound would turn the inequality round.
        if cell.predicted <= 0:
            raise ValueError(f"check {name!r} needs a positive prediction, not {cell.predicted:g}")


def require_numbers(name: str, *values: ArrayLike) -> None:
    """A NaN compares false with everything, so it could pass for a cell that does not count."""
    if any(np.isnan(value).any() for value in values):
        raise ValueError(f"check {name!r} was given NaN")
