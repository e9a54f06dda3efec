"""Private summaries of a column whose domain is unknown: its common labels, and its quantiles."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from scipy.optimize import isotonic_regression
from scipy.special import ndtri

from l1dp.numerics import Array
from l1dp.privacy.exact.gaussian import (
    UNIT,
    add_discrete_noise,
    gaussian_damping,
    grid,
    noisy_counts,
)

_POWERS = 4.0 ** np.arange(-20, 36)
_MAGNITUDES = np.concatenate([-_POWERS[::-1], _POWERS])
_PROBES, _PROBE_SHARE, _PROBE_CELLS = 3, 0.1, 256
# A range is probed if it has this few cells, and narrowed if that keeps this share of the rows.
_NARROW, _MOST_ROWS = 2, 0.8
# In standard deviations of the noise: a count that cannot be chance, and one that probably is not.
_SURE, _LIKELY = 5.0, 2.0
_FEWEST_CELLS, _MOST_CELLS = 4, 64
_TAIL, _CROWDED = 0.001, 0.55
# Numbers have a long tail if their median is under this share of their range.
_SKEWED = 0.12


def common_labels(
    counts: Mapping[str, int], *, records: int, rho: float, delta: float, rng: Generator
) -> dict[str, float]:
    """Noisy counts of the labels that many rows hold: ρ-zCDP, except with probability δ.

    `counts` has the labels that occur. One that a single row holds passes with a chance of δ.
    """
    labels, noise = sorted(counts), 1 / math.sqrt(rho)
    # Only the two counts that a record moves can be rounded differently, however many there are.
    factor = gaussian_damping(math.sqrt(2), 8 * UNIT * records, noise, 2) if noise else 1.0
    noisy = add_discrete_noise(factor * np.array([counts[label] for label in labels]), noise, rng)
    threshold = 1 + 4 * grid(noise) - float(ndtri(delta)) * noise * (1 + 1e-6) if noise else 0.0
    return {label: float(c) for label, c in zip(labels, noisy, strict=True) if c > threshold}


@dataclass(frozen=True)
class Sketch:
    """A noisy histogram: `masses[i]` rows lie from `cuts[i]` up to `cuts[i + 1]`."""

    cuts: Array
    masses: Array

    def quantiles(self, shares: Array) -> Array:
        """From the rising curve that is nearest to the noisy running totals."""
        totals = np.maximum(isotonic_regression(np.cumsum(self.masses)).x, 0)
        totals = np.append(0, totals + 1e-9 * np.arange(1, len(totals) + 1))
        return np.interp(shares * totals[-1], totals, self.cuts)

    def is_coarse(self, *, whole: bool) -> bool:
        """Whether many rows lie in one wide cell at or near an end, and so anywhere within it."""
        fullest = int(self.masses.argmax())
        low, high = self.cuts[fullest : fullest + 2]
        outer = min(fullest, len(self.masses) - 1 - fullest) < 2 and not low <= 0 <= high
        wide = high - low > 2 or not whole
        return bool(outer and wide and self.masses[fullest] > _CROWDED * self.masses.sum())

    def beyond_chance(self, noise: float) -> "Sketch | None":
        """The span of the cells that noise cannot explain, with their likely neighbours."""
        sure, likely = np.flatnonzero(self.masses > _SURE * noise), self.masses > _LIKELY * noise
        if not len(sure):
            return None
        first, last = sure[[0, -1]]
        while first > 0 and likely[first - 1]:
            first -= 1
        while last + 1 < len(likely) and likely[last + 1]:
            last += 1
        return Sketch(self.cuts[first : last + 2], self.masses[first : last + 1]).without_tails(0)

    def without_tails(self, noise: float) -> "Sketch":
        """Less the outer cells whose total is next to nothing, or could be noise."""
        fullest, cells = int(self.masses.argmax()), len(self.masses)
        least = _TAIL * self.masses.sum()

        def spare(inward: Array) -> int:
            chance = _LIKELY * noise * np.sqrt(np.arange(1, len(inward) + 1))
            return int(np.append(np.cumsum(inward) > np.maximum(least, chance), True).argmax())

        first, after = spare(self.masses[:fullest]), cells - spare(self.masses[:fullest:-1])
        return Sketch(self.cuts[first : after + 1], self.masses[first:after])


def sketch(numbers: Array, *, whole: bool, rho: float, rng: Generator) -> Sketch | None:
    """Where the numbers lie, under ρ-zCDP; None if they are too few to tell.

    A histogram of magnitudes finds a range, and two finer ones close in on it. Numbers far from
    zero, such as years, are first probed for with many cells. With `whole`, the cuts are whole.
    """

    def histogram(cuts: Array, part: float) -> Sketch:
        cuts = np.unique(np.ceil(cuts) if whole else cuts)
        places = np.searchsorted(cuts[1:-1], numbers, side="right")
        noisy = noisy_counts(np.bincount(places, minlength=len(cuts) - 1), part, rng)
        return Sketch(cuts, noisy)

    def cut(found: Sketch, cells: int) -> Array:
        low, high = found.cuts[[0, -1]]
        # In equal cells, a long tail would be too thin to tell from noise.
        if low >= 0 and found.quantiles(np.array([0.5]))[0] < _SKEWED * high:
            return np.append(low, np.geomspace(low or found.cuts[1] / 2, high, cells + 1)[1:])
        return np.linspace(low, high, cells + 1)

    magnitudes = _MAGNITUDES[np.abs(_MAGNITUDES) < 2**53] if whole else _MAGNITUDES
    found = histogram(magnitudes, rho / 3).beyond_chance(math.sqrt(3 / rho))
    if found is None:
        return None
    left, total, probe = 2 / 3, found.masses.sum(), _PROBE_SHARE * rho
    for _ in range(_PROBES):
        if len(found.masses) > _NARROW or found.cuts[0] * found.cuts[-1] <= 0:
            break
        left -= _PROBE_SHARE
        closer = histogram(cut(found, _PROBE_CELLS), probe).beyond_chance(probe**-0.5)
        if closer is None or closer.masses.sum() < _MOST_ROWS * total:
            break
        found = closer
    noise = math.sqrt(2 / (left * rho))
    cells = round(min(max(total / (8 * noise + 1), _FEWEST_CELLS), _MOST_CELLS))
    for _ in range(2):
        found = histogram(cut(found, cells), left * rho / 2).without_tails(noise)
    return found
