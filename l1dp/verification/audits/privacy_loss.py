"""The exact privacy curve of two laws: on a finite set, of many two-vertex draws, or Gaussian."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr

from l1dp.numerics import Array, IntArray

MAX_INDEPENDENT_DRAWS = 50_000
_CONVOLUTION_WORK = 1e8
_FINEST_RESOLUTION = 512
# Rounding alone can make two equal laws differ by a range this small.
NEGLIGIBLE_RANGE = 1e-12
_MOST_KINDS, _LARGEST_RATIO, _NEVER_DROPPED, _MOST_PLACES = 128, 50.0, 0.1, 2**20
# A transform's rounding hides smaller chances.
_LEAST_DELTA = 1e-10


@dataclass(frozen=True)
class LawPair:
    """The probabilities of the same outcomes on two neighbouring datasets."""

    first: Array
    second: Array

    def delta(self, epsilon: float) -> float:
        """The least δ for which the pair is (ε, δ)-indistinguishable, in both directions."""
        return max(float(np.maximum(p - math.exp(epsilon) * q, 0).sum()) for p, q in self._orders)

    def epsilon(self, delta: float) -> float:
        """The least ε for which it is; infinite if there is none."""
        worst = 1.0
        for p, q in self._orders:
            p, q = p[p > 0], q[p > 0]
            # The worst event holds the outcomes of largest likelihood ratio (Neyman and Pearson).
            with np.errstate(divide="ignore", over="ignore"):
                order = np.argsort(q / p)
                excess, mass = np.cumsum(p[order]) - delta, np.cumsum(q[order])
                worst = np.max(excess[excess > 0] / mass[excess > 0], initial=worst)
        return math.log(worst)

    @property
    def _orders(self) -> list[tuple[Array, Array]]:
        return [(self.first, self.second), (self.second, self.first)]


class Bracket(NamedTuple):
    """Two pairs whose privacy curves lie on either side of the true one."""

    low: LawPair
    high: LawPair


def two_point_laws(up: Array, down: Array) -> tuple[Array, Array]:
    """Both laws, shape (draws, 2), of draws whose log likelihood ratios are (−down, +up)."""
    total = np.expm1(-up - down)
    first_up, second_down = np.expm1(-down) / total, np.expm1(-up) / total
    first = np.stack([second_down * np.exp(-down), first_up], axis=-1)
    return first, np.stack([second_down, first_up * np.exp(-up)], axis=-1)


def independent_draws(up: Array, down: Array) -> Bracket:
    """The composition of independent draws whose log likelihood ratios are (−down, +up).

    When every range up + down is a multiple of one unit, the privacy loss is a function of one
    integer, and its law is a convolution. Stretching a draw's two ratios gives a draw from which
    the original can be simulated, so rounding the ranges up and down brackets the truth. The two
    ends agree when the ranges are equal.
    """
    affected = up + down > NEGLIGIBLE_RANGE
    up, down = up[affected], down[affected]
    if len(up) > MAX_INDEPENDENT_DRAWS:
        raise ValueError(f"at most {MAX_INDEPENDENT_DRAWS:,} draws can be composed; use fewer")
    if len(up) == 0:
        return Bracket(*[LawPair(np.ones(1), np.ones(1))] * 2)
    shares = (up + down) / (up + down).max()
    affordable = int(np.clip(_CONVOLUTION_WORK / (len(up) * shares.sum()), 1, _FINEST_RESOLUTION))
    exact = shares * (1 if shares.min() > 1 - 1e-9 else affordable)

    def rounded(multiples: Array) -> LawPair:
        kept = multiples > 0
        stretch = multiples[kept] / exact[kept]
        laws = two_point_laws(stretch * up[kept], stretch * down[kept])
        return LawPair(*(_convolve(law, multiples[kept].astype(np.int64)) for law in laws))

    floors, ceilings = np.floor(exact * (1 + 1e-9)), np.ceil(exact * (1 - 1e-9))
    low = rounded(floors)
    return Bracket(low, low if np.array_equal(floors, ceilings) else rounded(ceilings))


def gaussian_epsilon(shift: float, delta: float) -> float:
    """The least ε for two unit normal laws whose means are `shift` apart (Balle and Wang 2018)."""
    from scipy.optimize import brentq

    def excess(epsilon: float) -> float:
        centre = -epsilon / shift
        above, below = log_ndtr(centre + shift / 2), epsilon + log_ndtr(centre - shift / 2)
        return math.exp(above) - math.exp(below) - delta

    if shift > 1e6:
        return shift * shift / 2
    if shift == 0 or excess(0.0) <= 0:
        return 0.0
    return brentq(excess, 0.0, shift**2 / 2 + shift * math.sqrt(-2 * math.log(delta)), xtol=1e-13)


def composed_epsilon(up: Array, down: Array, counts: Array, shift: float, delta: float) -> float:
    """A close lower limit on the ε of any number of such draws and of Gaussian noise.

    There are `counts` draws of each kind. Every rounding makes the loss smaller.
    """
    kept = (np.minimum(up, down) > 0) & (up + down > NEGLIGIBLE_RANGE) & (counts > 0)
    if not kept.any() or shift > 1e6:
        return gaussian_epsilon(shift, delta)
    logs = np.log(np.minimum([up[kept], down[kept]], _LARGEST_RATIO))
    # Most of the loss often lies in a few kinds of draw, and the others would only blur them.
    weights = counts[kept] * np.exp(logs.sum(axis=0))
    order = np.argsort(weights)
    large = logs.max(axis=0)[order] > math.log(_NEVER_DROPPED)
    order = order[large | (np.cumsum(weights[order]) > 1e-3 * weights.sum())]
    logs, top, step = logs[:, order], logs[:, order[-1:]] - 1e-9, 1e-3
    while True:
        cells = np.floor((logs - top) / step)
        _, first, kind = np.unique(cells[0] + 1j * cells[1], return_index=True, return_inverse=True)
        if len(first) <= _MOST_KINDS:
            break
        step *= 2
    up, down = np.exp(top + step * cells[:, first])
    merged: Any = np.bincount(kind, counts[kept][order])
    delta = max(delta, _LEAST_DELTA)
    return max(_one_way(*each, merged, shift, delta) for each in ((up, down), (down, up)))


def _one_way(up: Array, down: Array, counts: Array, shift: float, delta: float) -> float:
    from scipy.signal import fftconvolve
    from scipy.stats import binom

    chances = two_point_laws(up, down)[0][:, 1]
    spreads = np.sqrt(counts * chances * (1 - chances))
    pieces = []
    for rise, fall, count, chance, spread in zip(up, down, counts, chances, spreads, strict=True):
        reach = 8 * spread + 30
        hits = np.arange(
            max(0, int(count * chance - reach)), min(count, count * chance + reach) + 1
        )
        pieces.append((hits * rise - (count - hits) * fall, binom.pmf(hits, count, chance)))
    if shift:
        edges = np.linspace(-8, 8, 8001)
        pieces.append((shift**2 / 2 + shift * edges[:-1], -np.diff(ndtr(-edges))))
    deviation = math.hypot(shift, *(spreads * (up + down)))
    span = sum(np.ptp(losses) for losses, _ in pieces)
    unit = max(0.02 * deviation / len(pieces), span / _MOST_PLACES)
    laws, lowest = [], 0.0
    for losses, law in pieces:
        laws.append(np.bincount(((losses - losses[0]) / unit).astype(int), law))
        lowest += losses[0]
    while len(laws) > 1:
        law = fftconvolve(laws.pop(0), laws.pop(0))
        seen = np.flatnonzero(law > 1e-14 * law.max())
        laws.append(law[seen[0] : seen[-1] + 1] * (law[seen[0] : seen[-1] + 1] > 1e-14 * law.max()))
        lowest += seen[0] * unit
    # The worst event holds the largest losses.
    places = np.flatnonzero(laws[0] > 0)[::-1]
    law, losses = laws[0][places], lowest + unit * places
    excess, other = np.cumsum(law) - delta, np.logaddexp.accumulate(np.log(law) - losses)
    return float(np.max(np.log(excess[excess > 0]) - other[excess > 0], initial=0.0))


def _convolve(laws: Array, multiples: IntArray) -> Array:
    """The law of Σ multiple·bit. Direct sums keep the far tails accurate, as an FFT would not."""
    total = np.zeros(multiples.sum() + 1)
    total[0], size = 1.0, 1
    for (stay, move), multiple in zip(laws.tolist(), multiples.tolist(), strict=True):
        moved = move * total[:size]
        total[:size] *= stay
        total[multiple : multiple + size] += moved
        size += multiple
    return total
