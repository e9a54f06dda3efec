"""The rules that decide whether measurements support a statement.

Each rule returns a `Check`; docs/verdicts.md explains them.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from l1dp.verification.observations import (
    Observation,
    first_unknown_noise,
    require_measured,
    require_numbers,
    share_of_bound,
    unknown_noise,
)
from l1dp.verification.slope_rule import (  # noqa: F401  (released under these names)
    DIMENSION_MARGIN,
    EXPONENT_MARGIN,
    MIN_CELLS,
    MIN_DECADES,
    SlopeRule,
    slowest_term,
    too_short,
)
from l1dp.verification.statistics import LEVEL, Estimate, clopper_pearson
from l1dp.verification.verdicts import Check, Kind, Verdict

ROUNDING = 1e-9
ORDER_GROWTH = 1.25
_LARGEST_LOG = 700.0


def exact(name: str, left: ArrayLike, right: ArrayLike, *, note: str = "") -> Check:
    """left ≤ right in every entry, to rounding. Reports the entry with the least room.

    Args:
        left: The computed values: a number or an array.
        right: Their upper limits, which are broadcast against them.
    """
    lefts, rights = (side.ravel() for side in np.broadcast_arrays(left, right))
    if lefts.size == 0:
        return _inconclusive(name, "exact", "nothing was measured")
    require_numbers(name, lefts, rights)
    excess = (lefts - rights) / np.clip(np.abs(rights), 1.0, np.finfo(float).max)
    worst = int(np.argmax(excess))
    return Check(
        name=name,
        kind="exact",
        verdict="supported" if excess[worst] <= ROUNDING else "refuted",
        measured=float(lefts[worst]),
        interval=(float(lefts[worst]), float(lefts[worst])),
        predicted=float(rights[worst]),
        note=note,
    )


def bound(
    name: str,
    cells: Sequence[Observation],
    *,
    note: str = "",
    quantile: float | None = None,
    looks: int = 1,
) -> Check:
    """The expected error is under the explicit bound. Reports the largest measured ÷ bound.

    Any cell can refute. Only a cell that counts, and whose bound beats the trivial one, supports.

    Args:
        cells: The measurements, each with the explicit bound as its `predicted`.
        quantile: If given, such as 0.9, the bound is on that quantile of the error.
        looks: How often the runs may be judged as they grow, which makes a refutation harder.
    """
    require_measured(name, cells)
    judged = [
        (cell, share_of_bound(cell, LEVEL / len(cells), quantile, looks))
        for cell in cells
        if quantile or not unknown_noise(cell)
    ]
    deciding = [ratio for _, ratio in judged if ratio.low > 1 + ROUNDING]
    if not deciding:
        if reason := not quantile and first_unknown_noise(cells):
            return _inconclusive(name, "bound", reason)
        telling = [(cell, ratio) for cell, ratio in judged if cell.predicted < cell.trivial]
        if not any(cell.counts for cell, _ in telling):
            return _inconclusive(name, "bound", "no cell has a bound below the trivial one")
        # A cell too poor to count may still lie on its bound, and must not be passed over.
        deciding = [ratio for cell, ratio in telling if cell.counts or ratio.high > 1]
    worst = max(deciding, key=lambda ratio: ratio.high)
    return _at_most(name, "bound", worst, predicted=1.0, note=note)


def exponent(name: str, cells: Sequence[Observation], *, note: str = "") -> Check:
    """The error ÷ the theorem's expression stays bounded as x grows. Reports both slopes.

    Args:
        cells: The measurements at each x. A slope needs five that count, over two decades of x or
            four of the expression.
    """
    return _noted(SlopeRule(name, "exponent").judge(cells).check, note)


def dimension(name: str, cells: Sequence[Observation], *, note: str = "") -> Check:
    """The rule of `exponent` where x is d, with a wider margin.

    It reports the slope of measured ÷ predicted.
    """
    return _noted(SlopeRule(name, "dimension").judge(cells).check, note)


def order(name: str, near: ArrayLike, far: ArrayLike, *, steepest: str = "") -> Check:
    """A ratio grows by at most a quarter along each ray, a path of sizes towards the limit.

    Args:
        near: The ratio's natural logarithm at the nearer end of each ray.
        far: Its logarithm at the farther end of each.
        steepest: Describes the ray on which it grows most, for the note of a refutation.
    """
    require_numbers(name, near, far)
    growth = np.subtract(far, near)
    bounded = growth.max() <= math.log(ORDER_GROWTH)
    largest = math.exp(min(np.max(far), _LARGEST_LOG))
    return Check(
        name=name,
        kind="order",
        verdict="supported" if bounded else "refuted",
        measured=math.exp(growth.max()) if growth.max() < _LARGEST_LOG else math.inf,
        predicted=ORDER_GROWTH,
        note=f"On {growth.size:,} rays the ratio is at most {largest:,.3g}."
        if bounded
        else f"It grows without limit along {steepest}.",
    )


def tail(name: str, hits: int, trials: int, probability: float, *, note: str = "") -> Check:
    """A sampled event has at most the stated probability, by Clopper and Pearson's limits.

    Args:
        probability: The claimed upper limit on the event's probability.
    """
    if trials == 0:
        return _inconclusive(name, "tail", "nothing was measured")
    if probability >= 1:
        return _inconclusive(name, "tail", "every event has a probability of at most 1")
    return _at_most(name, "tail", clopper_pearson(hits, trials), probability, note=note)


def exact_tail(name: str, measured: float, probability: float, *, note: str = "") -> Check:
    """The tail rule for a probability that was computed rather than sampled."""
    return _at_most(name, "tail", Estimate.exact(measured), probability, note=note)


def privacy(
    name: str,
    loss: float,
    epsilon: float,
    *,
    audited: bool = False,
    power: float | None = None,
    note: str = "",
) -> Check:
    """A privacy loss is at most ε. Reports loss ÷ ε.

    Args:
        loss: The exact privacy loss, or an audit's lower limit on it.
        epsilon: The claimed ε; positive.
        audited: Whether `loss` comes from an audit. Giving a `power` implies it.
        power: The largest limit that the audit's runs could give. An audit supports only if this is
            over ε.
    """
    if not epsilon > 0:
        raise ValueError(f"check {name!r} needs a positive epsilon, not {epsilon!r}")
    if epsilon == math.inf:
        return _inconclusive(name, "privacy", "every loss is under an infinite ε")
    ratio = loss / epsilon
    require_numbers(name, ratio, power or 0.0)
    audited = audited or power is not None
    if audited and max(ratio, (power or 0.0) / epsilon) <= 1 + ROUNDING:
        reason = "pass the audit's power, to show that its runs could have refuted"
        if power is not None:
            reason = f"its runs could show no ε over {power:.3g}, so could not have refuted"
        return _inconclusive(name, "privacy", reason)
    return Check(
        name=name,
        kind="privacy",
        verdict="supported" if ratio <= 1 + ROUNDING else "refuted",
        measured=ratio,
        interval=(ratio, ratio),
        predicted=1.0,
        random=audited,
        note=note,
    )


def untestable(name: str, kind: Kind, reason: str) -> Check:
    """A part of a claim that no computation can decide.

    Args:
        kind: The rule that would have applied, such as "bound".
    """
    return Check(name=name, kind=kind, verdict="untestable", note=reason)


def _at_most(
    name: str,
    kind: Kind,
    estimate: Estimate,
    predicted: float,
    note: str = "",
) -> Check:
    require_numbers(name, estimate, predicted)
    limit = predicted + ROUNDING * abs(predicted)
    verdict: Verdict = "inconclusive"
    if estimate.high <= limit:
        verdict = "supported"
    elif estimate.low > limit:
        verdict = "refuted"
    return Check(
        name=name,
        kind=kind,
        verdict=verdict,
        measured=estimate.value,
        interval=(estimate.low, estimate.high),
        predicted=predicted,
        random=estimate.low < estimate.high,
        note=note,
    )


def _inconclusive(name: str, kind: Kind, reason: str) -> Check:
    return Check(name=name, kind=kind, verdict="inconclusive", note=reason)


def _noted(check: Check, note: str) -> Check:
    return replace(check, note=f"{check.note} {note}".strip())
