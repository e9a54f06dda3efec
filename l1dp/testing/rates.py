"""Test a claimed rate on a function of your own, by the search that judges the paper's."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from l1dp.testing.measures import Along, searches
from l1dp.verification import BANDS, Check, Figure, Observation, Panel
from l1dp.verification.rates.drawing import rate_series, slope_note, slope_text
from l1dp.verification.search.rays import Ray
from l1dp.verification.search.runs import RATE
from l1dp.verification.search.searched import Searched
from l1dp.verification.search.slopes import SlopeSearch
from l1dp.verification.slope_rule import WORST_FIRST, SlopeRule, slowest_term
from l1dp.verification.verdicts import Verdict


@dataclass(frozen=True)
class RayFinding:
    """One ray, its fresh runs, and the rule's decision. `term` indexes the term that leads."""

    ray: Ray
    cells: list[Observation]
    check: Check
    rule: SlopeRule
    term: int | None

    @classmethod
    def of(cls, searched: Searched) -> "RayFinding":
        slope = searched.slope(str(searched.ray))
        return cls(searched.ray, searched.envelope()[0], slope.check, searched.rule(), slope.term)

    @property
    def error(self) -> str:
        return f"{self.rule.quantile:g} quantile" if self.rule.quantile else "mean error"

    def __str__(self) -> str:
        check, name = self.check, self.ray.name
        lines = [f"{check.verdict} along {self.ray}"]
        if check.predicted is not None:
            claimed = f"{check.predicted:.3f}".replace("-", "−")
            lines.append(f"The slope in {name} is {slope_text(check)}; the claim's is {claimed}.")
        lines.append(check.note)
        if negative := sum(np.sum(np.less(cell.samples, 0)) for cell in self.cells):
            lines.append(f"{negative:,} runs have a negative error, which offsets the others.")
        if self.cells:
            lines.append(f"{name:>12} {'runs':>8} {self.error:>14} {'÷ claim':>12}")
            errors = self.rule.curve(self.cells).estimates()
            for cell, (error, *_), term in zip(
                self.cells, errors, slowest_term(self.cells), strict=True
            ):
                row = f"{cell.x:12.4g} {len(cell.samples):8,} {error:14.4g} {error / term:12.4g}"
                lines.append(row + "  (before the window)" * (cell.x < self.rule.first))
        return "\n  ".join(lines)


@dataclass(frozen=True)
class RateFinding:
    """What `rate` found. `str` gives the evidence."""

    rays: list[RayFinding]

    @property
    def verdict(self) -> Verdict:
        """The verdict on the worst ray, which is "supported", "refuted" or "inconclusive"."""
        return self.rays[0].check.verdict

    @property
    def attained(self) -> tuple[bool | None, ...]:
        """For each term, whether the error falls no faster on a ray where that term leads.

        It is None for a term that leads on no ray.
        """
        count = max((len(one.cells[0].terms) for one in self.rays if one.cells), default=1)
        led = [[one.check.tight for one in self.rays if one.term == term] for term in range(count)]
        return tuple(any(tight) if tight else None for tight in led)

    @property
    def tight(self) -> bool:
        """Whether the rate is supported, and each of its terms is attained."""
        return self.verdict == "supported" and all(self.attained)

    def __str__(self) -> str:
        words = {True: "is attained", False: "is not attained", None: "leads on no ray"}
        terms = [f"Term {i} {words[each]}." for i, each in enumerate(self.attained, 1)]
        if len(terms) == 1:
            terms = ["The rate is attained." if self.tight else "The error falls faster."]
        summary = [" ".join(terms)] if self.verdict == "supported" else []
        return "\n".join([*map(str, self.rays), *summary])

    def plot(self) -> Any:
        """A Matplotlib figure of the errors and the claimed slope, on up to nine rays."""
        from l1dp.report.draw import MAX_PANELS, styled_figure

        panels = [
            Panel(
                f"{one.check.verdict}: {one.ray}",
                one.ray.name,
                one.error,
                rate_series(one.cells, rule=one.rule),
                note=slope_note(one.check),
            )
            for one in self.rays[:MAX_PANELS]
        ]
        return styled_figure(Figure("rate", BANDS, panels))


def rate(
    measure: Callable[..., float],
    claim: Callable[..., Any],
    *,
    along: Along,
    quantile: float | None = None,
    cost: Callable[..., float] | None = None,
    budget: float | None = None,
    replicates: int | None = None,
    seed: int = 0,
) -> RateFinding:
    """Judge the claim that the mean of `measure` is at most a constant times `claim`.

    Args:
        measure: `measure(rng, **sizes)` gives one run's error. It takes all randomness from `rng`.
        claim: `claim(**sizes)` gives the rate up to a constant, or a tuple of terms, each of which
            may have a constant of its own.
        along: A `ray`, in which the search chooses the sizes. Or lists of equal length, such as
            `{"n": [...], "epsilon": [...]}`, which are read together and judged as given: five
            sizes or more, over two decades. Several of these are judged by the worst.
        quantile: If given, such as 0.9, the claim is about that quantile of the error.
        cost: `cost(**sizes)` is the work of one run, in any unit. By default each run costs 1.
        budget: The most that a ray may cost in all. By default, 100,000 runs at its cheapest size.
        replicates: Fixes the runs at each size, which otherwise grow until they decide.
        seed: The same seed gives the same finding.
    """
    options: Any = {"cost": cost, "budget": budget, "replicates": replicates, "seed": seed}
    found = [
        RayFinding.of(
            SlopeSearch({"": subject}, ray, account, quantile=quantile, replicates=replicates).run()
        )
        for subject, ray, account in searches(
            measure, claim, RATE, along=along, quantile=quantile, **options
        )
    ]
    return RateFinding(sorted(found, key=lambda one: WORST_FIRST.index(one.check.verdict)))


def assert_rate(
    measure: Callable[..., float], claim: Callable[..., Any], *, along: Along, **options: Any
) -> RateFinding:
    """`rate`, which raises AssertionError with the evidence unless the claim is supported."""
    __tracebackhide__ = True
    found = rate(measure, claim, along=along, **options)
    if found.verdict != "supported":
        raise AssertionError(f"the rate is {found}")
    return found
