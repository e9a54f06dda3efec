"""Does error ÷ rate stay bounded as x grows? Every slope is decided here; see docs/verdicts.md.

A slope alone cannot tell. A logarithm has a small slope and no limit, and a ratio that rises to its
limit has a slope too. So the ratio's shape is read as well.
"""

import math
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from l1dp.numerics import Array, BoolArray
from l1dp.verification.curves import ONE_ERROR, TWO_ERRORS, Curve
from l1dp.verification.statistics import LEVEL, Estimate, log_slope, slope_weights, student
from l1dp.verification.verdicts import Verdict

# Just under 1, so that growth by exactly √log x can be refuted.
_REFUTED_SHARE = 0.8
# A smaller rise in all is put down to rounding in the method's own sizes.
_LEAST_RISE = 1.01
# A ratio that fell at first is refuted by a late rise of this factor.
_LATE_RISE = 2.0
# In margins, the slope at the top past which no bend excuses a late rise.
_STEEP = 3.0
# The powers of log x whose shapes the ratio is held to: a bounded one, and an unbounded one.
_BOUNDED, _UNBOUNDED = -0.5, 0.25
# How rarely scatter that has no trend may pass for one.
_SCATTER_LEVEL = 0.005
_WIDEST_SWING = 10.0
# A run this many times the others' mean is an outlier, until that mean is known this well.
_OUTLIER, _SETTLED_NOISE = 20.0, 0.15

Want = Literal["", "runs", "range"]


class Growth(NamedTuple):
    """`slope` is that of the ratio over the window, and `margin` what it was allowed.

    `wants` says what would decide an inconclusive case.
    """

    verdict: Verdict
    slope: Estimate
    margin: float
    reason: str = ""
    wants: Want = ""


class Ratios:
    """Error ÷ rate over a window of sizes, which may be a part of all those measured."""

    def __init__(self, curve: Curve, widest_margin: float, whole: "Ratios | None" = None):
        self.curve, self.x, self._widest = curve, curve.x, widest_margin
        self._whole = whole or self
        # A size that starts under 2, such as 1/ε, is counted from there.
        self._log_x: Array = np.log(self.x * max(1.0, 2 / self._whole.x[0]))
        self._places = np.unique(self.x)
        self._early = self.x <= self._places[len(self._places) // 2]
        self._late = self.x >= self._places[(len(self._places) - 1) // 2]

    def part(self, kept: BoolArray) -> "Ratios":
        return Ratios(self.curve.part(kept), self._widest, self._whole)

    @property
    def without_the_last(self) -> "Ratios":
        return Ratios(self.curve.part(self.x < self.x[-1]), self._widest)

    @cached_property
    def slope(self) -> Estimate:
        return self.curve.slope()

    @cached_property
    def late(self) -> "Ratios":
        """The second half of the window."""
        return self.part(self._late)

    @cached_property
    def thirds(self) -> tuple["Ratios", "Ratios"]:
        """The first and the last third of the window, of at least one step each."""
        steps = max(1, round((len(self._places) - 1) / 3))
        return self.part(self.x <= self._places[steps]), self.part(self.x >= self._places[~steps])

    @property
    def rise(self) -> float:
        """The fitted factor from one end to the other."""
        return math.exp(min(self.slope.value * math.log(self.x[-1] / self.x[0]), 700))

    @cached_property
    def root_log(self) -> float:
        """The slope of √log x over this window."""
        return log_slope(self.x, np.sqrt(self._log_x))

    @property
    def margin(self) -> float:
        return min(self._widest, self.root_log)

    def log_powers(self, level: float) -> Estimate:
        """The slope in units of √log x's, so that any power of log x has one value throughout."""
        return Estimate(*np.divide(self.curve.slope(level), self.root_log))

    @cached_property
    def wobble(self) -> float:
        """The log of the most that it rises and then falls back, beyond its noise.

        Rounded sizes, and an instance that changes with x, cause this. It is no trend.
        """
        low, high = self._log_limits
        before, after = np.minimum.accumulate(high), np.minimum.accumulate(high[::-1])[::-1]
        return float(np.max(low - np.maximum(before, after), initial=0.0))

    @property
    def steepest_climb(self) -> float:
        """The most that any size lies above an earlier one, as a slope over the whole window."""
        low, high = self._log_limits
        return float(np.max(low - np.minimum.accumulate(high)) / math.log(self.x[-1] / self.x[0]))

    @property
    def _log_limits(self) -> tuple[Array, Array]:
        return self.curve.logs - 2 * self.curve.noise, self.curve.logs + 2 * self.curve.noise

    def rises_past(self, slope: float, level: float = LEVEL) -> bool:
        """Whether it surely rises that fast, and by more than twice its wobble."""
        least = max(_LEAST_RISE, math.exp(2 * self._whole.wobble))
        return self.curve.slope(level).low > slope and self.rise > least

    @property
    def outruns_scatter(self) -> bool:
        """Whether its slope stands out from its scatter about a parabola, as no swing's does."""
        if (freedom := len(self._places) - 3) < 1 or self.rise > _WIDEST_SWING:
            return True
        centred = self._log_x - self._log_x.mean()
        scatter = np.abs(
            self.curve.logs - np.polyval(np.polyfit(centred, self.curve.logs, 2), centred)
        )
        spread = np.linalg.norm(np.maximum(scatter - self.curve.noise, 0)) / math.sqrt(freedom)
        error = float(spread * np.linalg.norm(slope_weights(self.x)))
        return self.slope.value > student(freedom, _SCATTER_LEVEL) * error

    def slows_beside(self, power: float, level: float) -> bool:
        """Whether it bends down more than (log x)^power does."""
        shape, weights = self._log_x**power / power, np.zeros(len(self.x))
        for half, sign in (self._late, 1), (self._early, -1):
            centred = shape[half] - shape[half].mean()
            weights[half] += sign * centred / (centred @ centred)
        # The weights are for the ratios themselves, and a contrast is of their logarithms.
        weights *= np.exp(self.curve.logs - self.curve.logs.max())
        bend = self.curve.contrast(weights, level)
        return bool(weights.sum() + bend.high - bend.value < 0)

    @property
    def slows_at_the_top(self) -> bool:
        """Whether the last third rises less than half as fast as the whole, for a logarithm."""
        return self.thirds[1].log_powers(ONE_ERROR).high < self.slope.value / self.root_log / 2

    @property
    def rests_on_a_rare_run(self) -> bool:
        """Whether some mean hangs on a run far above the rest, which other sizes may lack."""
        return not self.curve.quantile and any(
            noise > _SETTLED_NOISE and cell.max() > _OUTLIER * (cell.sum() - cell.max()) / len(cell)
            for cell, noise in zip(self.curve.samples, self.curve.noise, strict=True)
        )

    @property
    def ends_with_a_jump(self) -> bool:
        """Whether the last size is surely above the rest of the second half, as on a floor."""
        last = self.late.x == self.x[-1]
        jump = self.late.curve.contrast(last / last.sum() - ~last / (~last).sum(), LEVEL).low
        return jump > 2 * self._whole.wobble + self.margin * math.log(self.x[-1] / self.late.x[0])


def judge_growth(ratios: Ratios, refuting_level: float = LEVEL) -> Growth:
    """Supported if the ratio is flat, falls or levels off; refuted if it keeps on rising."""
    late, margin = ratios.late, ratios.margin

    def found(verdict: Verdict, reason: str = "", wants: Want = "") -> Growth:
        return Growth(verdict, ratios.slope, margin, reason, wants)

    if _keeps_rising(ratios, refuting_level):
        fell = ratios.slope.low <= _REFUTED_SHARE * margin
        return found("refuted", "The error ÷ the rate falls, then rises." * fell)
    levels_off, reason = ratios.slows_beside(_BOUNDED, TWO_ERRORS), ""
    rises = ratios.rises_past(0) or late.rises_past(late.margin / 2) or ratios.ends_with_a_jump
    if ratios.slope.high <= margin:
        # A fall at first must not hide a rise at the end, for want of runs there.
        top_is_known = late.curve.slope(ONE_ERROR).high <= late.margin + _allowance(ratios)
        bounded = top_is_known and (levels_off or not rises)
    else:
        flat = late.slope.high <= late.margin / 2 and late.steepest_climb <= late.margin
        bounded, reason = levels_off and flat, "The error ÷ the rate rises, then levels off."
    if bounded and ratios.rests_on_a_rare_run:
        return found("inconclusive", "A few rare runs decide its mean: add replicates.", "runs")
    # An error that swings can dip by luck at the last size.
    if bounded and not _keeps_rising(ratios.without_the_last, LEVEL):
        return found("supported", reason)
    if not (bounded or rises or ratios.slope.low > 0):
        return found("inconclusive", "Its interval is too wide: add replicates or decades.", "runs")
    reason = "The error ÷ the rate still rises, as a logarithm or a slow start would: go further."
    return found("inconclusive", reason, "range")


def _allowance(ratios: Ratios) -> float:
    """The slope that its wobble alone could give the second half."""
    return ratios.wobble / math.log(ratios.x[-1] / ratios.late.x[0])


def _keeps_rising(ratios: Ratios, level: float) -> bool:
    late = ratios.late
    throughout = (
        ratios.rises_past(_REFUTED_SHARE * ratios.margin, level)
        and late.slope.value > _REFUTED_SHARE * late.margin
    )
    at_the_end = late.rise >= _LATE_RISE and late.rises_past(late.margin, level)
    slows = ratios.slows_beside(_UNBOUNDED, ONE_ERROR) or ratios.slows_at_the_top
    # Rounded sizes can bend a steep power, which then still climbs steeply.
    steep = at_the_end and ratios.thirds[1].curve.slope(TWO_ERRORS).low > _STEEP * ratios.margin
    rises = (throughout and ratios.outruns_scatter) or (at_the_end and late.outruns_scatter)
    return rises and (steep or not slows)
