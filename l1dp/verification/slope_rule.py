"""From cells to a check on their slope: which cells count, and what the verdict covers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from l1dp.numerics import Array, BoolArray
from l1dp.verification.curves import TWO_ERRORS, Curve
from l1dp.verification.growth import Growth, Ratios, Want, judge_growth
from l1dp.verification.observations import Observation, first_unknown_noise, require_measured
from l1dp.verification.statistics import LEVEL, log_slope, runs_for_quantile
from l1dp.verification.verdicts import Check, Kind, Verdict

EXPONENT_MARGIN = 0.05
DIMENSION_MARGIN = 0.1
MIN_CELLS = 5
MIN_DECADES = 2.0
WORST_FIRST = ("refuted", "inconclusive", "supported")
# A rate that changes by this many decades, as a geometric one does, needs no long range of x.
_DECADES_OF_RATE = 4.0
# An error that stops falling under this, from far above it, has met the computer's rounding.
_TINY = 1e-14


class Slope(NamedTuple):
    """A check, and what a search needs of it.

    `ratios` are those of every cell that counts, and `term` indexes the term that they are taken
    to. `unsure_if_tight` is whether more runs could still show that term to be attained.
    """

    check: Check
    wants: Want = ""
    ratios: Ratios | None = None
    term: int | None = None
    unsure_if_tight: bool = False


@dataclass(frozen=True)
class SlopeRule:
    """The slope of means, or of a `quantile`, over the cells from x = `first` on.

    `paired` is as for a `Curve`. A search that may judge its runs `looks` times shares the chance
    of a false refutation among them. Where no starting error is known, the rule `finds_the_start`.
    """

    name: str
    kind: Kind = "exponent"
    quantile: float | None = None
    paired: bool = False
    first: float = 0.0
    looks: int = 1
    covers: str = "one instance"
    finds_the_start: bool = True

    def judge(self, cells: Sequence[Observation]) -> Slope:
        require_measured(self.name, cells)
        if any(not 0 < value < math.inf for cell in cells for value in (cell.x, cell.predicted)):
            raise ValueError(
                f"check {self.name!r} takes logarithms, so x and predicted must be positive"
            )
        cells = sorted(cells, key=lambda cell: cell.x)
        found = self._judge(cells)
        if found.check.verdict == "supported" or not (start := self._plateau(cells)):
            return found
        again = self._judge([replace(cell, trivial=start) for cell in cells])
        reason = (
            f"The error stays near {start:.3g} at first, so a size counts only under half that."
        )
        return again._replace(check=replace(again.check, note=f"{reason} {again.check.note}"))

    def curve(self, cells: Sequence[Observation], term: Array | None = None) -> Curve:
        """The errors, or the errors ÷ a term."""
        sizes = np.ones(len(cells)) if term is None else term
        samples = [np.divide(cell.samples, size) for cell, size in zip(cells, sizes, strict=True)]
        return Curve(np.array([cell.x for cell in cells]), samples, self.paired, self.quantile)

    def _levels(self, cells: Sequence[Observation]) -> list[float]:
        if self.quantile:
            return [estimate.value for estimate in self.curve(cells).estimates()]
        return [float(np.mean(cell.samples)) for cell in cells]

    def _judge(self, cells: list[Observation]) -> Slope:
        """Fit the cells that count, and again with any later ones, where the error rose anew."""
        if negative := [
            c.x for c, level in zip(cells, self._levels(cells), strict=True) if level < -_TINY
        ]:
            return self._found(
                f"the error is negative at {negative[0]:g}: is it a signed difference?"
            )
        cells, vanished = _without_vanished(cells, self._levels(cells))
        kept = [cell for cell in cells if cell.counts]
        onward = [cell for cell in cells if kept and cell.x >= kept[0].x]
        if infinite := [cell.x for cell in onward or cells[-1:] if np.isinf(self._levels([cell]))]:
            return self._found(f"an error is infinite at {infinite[0]:g}", "refuted")
        if reason := too_short([cell for cell in kept if cell.x >= self.first]):
            ratios = np.divide(self._levels(cells), [cell.predicted for cell in cells]).tolist()
            if len(vanished) < 2 or too_short([*kept, *vanished]) or ratios[-1:] > ratios[:1]:
                lost = "; the rest are lost in rounding" * bool(vanished)
                return self._found(reason + lost, wants="range")
            note = f"From {vanished[0].x:g} on the error is zero, or lost in rounding."
            return Slope(replace(self._found(note, "supported").check, tight=False))
        if min(self._levels(onward)) <= 0:
            return self._found("a cell has no error, so there is no slope to fit", wants="runs")
        if reason := first_unknown_noise(onward) or self._too_few(onward):
            return self._found(reason, wants="runs")

        def best_fit(fitted: Sequence[Observation]) -> Slope:
            window = [cell for cell in fitted if cell.x >= self.first]
            return max(
                (self._fit(fitted, term) for term in slowest_terms(_terms(window))), key=_rank
            )

        return min(map(best_fit, [kept, onward] if len(onward) > len(kept) else [kept]), key=_rank)

    def _fit(self, cells: Sequence[Observation], index: int) -> Slope:
        term = term_values(cells, index)
        curve, widest = self.curve(cells, term), widest_margin(self.kind)
        whole, inside = Ratios(curve, widest), curve.x >= self.first
        growth = judge_growth(whole.part(inside), LEVEL / self.looks)
        tight, unsure = False, False
        if growth.verdict == "supported" and self.kind == "exponent":
            tight, unsure = _attained(Ratios(replace(curve, inverted=True), widest), cells, inside)
        predicted = log_slope(curve.x[inside], term[inside]) if self.kind == "exponent" else 0.0
        value, low, high = (predicted + excess for excess in growth.slope)
        check = Check(
            name=self.name,
            kind=self.kind,
            verdict=growth.verdict,
            measured=value,
            interval=(low, high),
            predicted=predicted,
            tight=tight if self.kind == "exponent" else None,
            random=low < high,
            note=f"{growth.reason} {_scope(growth, curve.x[inside], self.covers)}".strip(),
        )
        return Slope(check, growth.wants, whole, index, unsure)

    def _too_few(self, cells: Sequence[Observation]) -> str:
        needed = runs_for_quantile(self.quantile) if self.quantile else 0
        for cell in cells:
            if len(cell.samples) < needed and not cell.exact:
                return (
                    f"the cell at {cell.x:g} has {len(cell.samples):,} runs, and limits on the "
                    f"{self.quantile:g} quantile need {needed:,}"
                )
        return ""

    def _plateau(self, cells: Sequence[Observation]) -> float | None:
        """The error's starting value, if none is known and it is seen to leave one.

        It then falls far more slowly than the rate at first, and surely faster at the end.
        """
        levels = self._levels(cells)
        known = not self.finds_the_start or any(cell.trivial < math.inf for cell in cells)
        if known or too_short(cells) or not all(0 < level < math.inf for level in levels):
            return None
        first, last = Ratios(self.curve(cells), 0).thirds
        early, late = first.curve.slope(TWO_ERRORS), last.curve.slope(TWO_ERRORS)
        claimed = log_slope(first.x, slowest_term(cells)[: len(first.x)])
        leaves = (
            claimed / 3 < early.value < -claimed / 3 and late.high < 2 * min(early.low, 0) - 1e-6
        )
        return levels[0] if leaves else None

    def _found(self, note: str, verdict: Verdict = "inconclusive", wants: Want = "") -> Slope:
        return Slope(Check(name=self.name, kind=self.kind, verdict=verdict, note=note), wants)


def widest_margin(kind: Kind) -> float:
    return DIMENSION_MARGIN if kind == "dimension" else EXPONENT_MARGIN


def too_short(cells: Sequence[Observation]) -> str:
    """Why these cells cannot carry a slope, or "" if they can."""
    places = {cell.x for cell in cells}
    if len(places) < MIN_CELLS:
        return f"{len(places)} cells count, and a slope needs {MIN_CELLS}"
    decades = math.log10(max(places) / min(places))
    rates = [cell.predicted for cell in cells]
    if decades < MIN_DECADES - 1e-9 and max(rates) < 10**_DECADES_OF_RATE * min(rates):
        return f"the cells that count span {decades:.1f} decades, and a slope needs {MIN_DECADES:g}"
    return ""


def slowest_term(cells: Sequence[Observation]) -> Array:
    """The term of the rate that decides its order, as its value in each cell."""
    return term_values(cells, slowest_terms(_terms(cells))[0])


def term_values(cells: Sequence[Observation], index: int) -> Array:
    return np.array(_terms(cells), dtype=float)[:, index]


def _terms(cells: Sequence[Observation]) -> list[Sequence[float]]:
    return [cell.terms or [cell.predicted] for cell in cells]


def slowest_terms(rows: Sequence[Sequence[float]]) -> list[int]:
    """The index of the term that falls most slowly, and of any other that does so later on."""
    columns = np.array(rows, dtype=float).T
    terms = {index: term for index, term in enumerate(columns) if term.any()}
    if not all(((term > 0) & (term < math.inf)).all() for term in terms.values()):
        raise ValueError("each term of a rate must be positive in every cell, or zero in all")

    def slowest(start: int) -> int:
        falls = {index: term[start] / term[-1] for index, term in terms.items()}
        tied = [index for index in terms if falls[index] <= (1 + 1e-6) * min(falls.values())]
        return max(tied, key=lambda index: terms[index][-1])

    return list(dict.fromkeys(map(slowest, (0, (len(rows) - 1) // 2))))


def _attained(
    mirrored: Ratios, cells: Sequence[Observation], inside: BoolArray
) -> tuple[bool, bool]:
    """Whether the rate ÷ the error is bounded too, and whether more runs could still show that.

    A lower-order term lifts the first errors, so the shortest window at the top is tried as well.
    """
    last = max(start for start in range(len(cells)) if not too_short(cells[start:]))
    unsure = False
    for window in inside, mirrored.x >= cells[last].x:
        growth = judge_growth(mirrored.part(window))
        if growth.verdict == "supported":
            return True, False
        unsure |= growth.wants == "runs"
    return False, unsure


def _rank(found: Slope) -> int:
    return WORST_FIRST.index(found.check.verdict)


def _scope(growth: Growth, x: Array, covers: str) -> str:
    span = f"from {x[0]:.3g} to {x[-1]:.3g}"
    unseen = (x[-1] / x[0]) ** min(growth.margin, max(growth.slope.high, 0.0))
    hidden = f"could hide a lasting growth of {unseen:.3g} times"
    return {
        "supported": f"It speaks for sizes {span}, where the error ÷ the rate "
        f"{hidden if unseen > 1.005 else 'does not grow'}.",
        "refuted": f"This covers {covers}, {span}; the error may fall faster beyond that.",
    }.get(growth.verdict, f"It was judged {span}.")


def _without_vanished(
    cells: list[Observation], levels: Sequence[float]
) -> tuple[list[Observation], list[Observation]]:
    """The cells up to where the error ends as zero or as rounding, and those from there on."""
    errors, end = np.abs(levels), len(cells)
    while end and max(errors) > 1e4 * _TINY and errors[end - 1] < _TINY:
        here = errors[end - 1]
        # Random samples that are all zero may only have missed a rare outcome.
        unseen = here == 0 and not cells[end - 1].exact and errors[end - 2] >= _TINY
        falls_on = end < len(cells) and 0 < errors[end] < here / 2
        if unseen or falls_on:
            return (cells, []) if unseen else (cells[:end], cells[end:])
        end -= 1
    return cells[:end], cells[end:]
