"""Test a bound with its constant on a function of your own."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from l1dp.testing.measures import Along, Measured, searches
from l1dp.verification import Check, Estimate, Figure, Panel, Series
from l1dp.verification.observations import share_of_bound
from l1dp.verification.search.bounds import Held, affordable, fewest_runs, hold
from l1dp.verification.search.rays import Ray
from l1dp.verification.search.runs import BOUND, Account, unseen_failure
from l1dp.verification.slope_rule import WORST_FIRST
from l1dp.verification.statistics import LEVEL
from l1dp.verification.verdicts import Verdict

# The top of a range is chosen so that the usual budget gives every size this many times the fewest.
_ROOM_TO_GROW = 4


@dataclass(frozen=True)
class RayBound:
    """One ray, its runs, and the rule's decision."""

    ray: Ray
    held: Held
    check: Check

    @property
    def ratios(self) -> list[Estimate]:
        """Measured ÷ limit at each size. The limits hold for all the sizes together."""
        cells = self.held.cells
        level = LEVEL / max(len(cells), 1)
        return [share_of_bound(cell, level, self.held.quantile, self.held.looks) for cell in cells]

    def __str__(self) -> str:
        lines = [f"{self.check.verdict} along {self.ray}", self.check.note]
        lines.append(f"{self.ray.name:>12} {'runs':>8} {'÷ limit':>10}  interval")
        for x, runs, (ratio, low, high) in zip(
            self.held.x, self.held.runs, self.ratios, strict=True
        ):
            lines.append(f"{x:12.4g} {runs.games:8,} {ratio:10.4g}  {low:.4g} to {high:.4g}")
        return "\n  ".join(filter(None, lines))


@dataclass(frozen=True)
class BoundFinding:
    """What `bound` found. `str` gives the evidence."""

    rays: list[RayBound]

    @property
    def verdict(self) -> Verdict:
        """The verdict on the worst ray, which is "supported", "refuted" or "inconclusive"."""
        return self.rays[0].check.verdict

    @property
    def ratios(self) -> list[tuple[dict[str, Any], Estimate]]:
        """The sizes of each cell, and measured ÷ limit there as (value, low, high)."""
        return [pair for one in self.rays for pair in zip(one.ray.cells, one.ratios, strict=False)]

    def __str__(self) -> str:
        return "\n".join(map(str, self.rays))

    def plot(self) -> Any:
        """A Matplotlib figure of measured ÷ limit, on up to nine rays."""
        from l1dp.report.draw import MAX_PANELS, styled_figure

        panels = [
            Panel(
                f"{one.check.verdict}: {one.ray}",
                one.ray.name,
                "measured ÷ limit",
                [
                    Series.of("measured", one.held.x, one.ratios),
                    Series("limit", one.held.x, [1.0] * len(one.held.x), style="bound"),
                ],
                y_scale="linear",
            )
            for one in self.rays[:MAX_PANELS]
        ]
        return styled_figure(Figure("bound", "Bands hold for all the sizes together.", panels))


def bound(
    measure: Callable[..., float],
    limit: Callable[..., Any],
    *,
    along: Along,
    quantile: float | None = None,
    cost: Callable[..., float] | None = None,
    budget: float | None = None,
    replicates: int | None = None,
    seed: int = 0,
) -> BoundFinding:
    """Judge the claim that the mean of `measure` is at most `limit` at every size.

    Args:
        measure: `measure(rng, **sizes)` gives one run's error. It takes all randomness from `rng`.
        limit: `limit(**sizes)` gives the bound, with its constant.
        along: The sizes, as for `rate`. A list may have any number of them.
        quantile: If given, such as 0.9, the claim is about that quantile of the error.
        cost: `cost(**sizes)` is the work of one run, in any unit. By default each run costs 1.
        budget: The most that a ray may cost in all. By default, 100,000 runs at its cheapest size.
        replicates: Fixes the runs at each size, which otherwise grow until they decide.
        seed: The same seed gives the same finding.
    """
    options: Any = {"cost": cost, "budget": budget, "replicates": replicates, "seed": seed}
    found = [
        _along(*search, quantile, replicates)
        for search in searches(measure, limit, BOUND, along=along, quantile=quantile, **options)
    ]
    return BoundFinding(sorted(found, key=lambda one: WORST_FIRST.index(one.check.verdict)))


def _along(
    subject: Measured, ray: Ray, account: Account, quantile: float | None, replicates: int | None
) -> RayBound:
    every = range(len(ray.x))
    runs = replicates or fewest_runs(quantile, len(every))
    wanted = runs if ray.given or replicates else _ROOM_TO_GROW * runs
    places = affordable(subject, ray, every, wanted, account.total if ray.given else account.usual)
    held = hold(subject, ray, places, account, quantile=quantile, replicates=replicates)
    check = held.check(str(ray))
    notes = [check.note if places else "The budget pays for too few runs at the first size."]
    if places:
        notes.append(f"It speaks for sizes from {held.x[0]:.3g} to {held.x[-1]:.3g}.")
        if not ray.given or len(places) < len(every):
            notes.append(
                f"The {'range' if len(places) == len(every) else 'budget'} ended the search."
            )
    if check.verdict == "supported" and ray.given and len(places) < len(every):
        check = replace(check, verdict="inconclusive")
    elif check.verdict == "supported" and check.random and not quantile:
        notes.append(unseen_failure(held.runs[-1].games))
    elif check.verdict == "inconclusive" and check.interval:
        notes.insert(
            0, "The interval holds the limit: the bound may be attained, or need more runs."
        )
    if any(np.any(runs.errors < 0) for runs in held.runs):
        notes.append("Some runs have a negative error, which offsets the others.")
    return RayBound(ray, held, replace(check, note=" ".join(filter(None, notes))))


def assert_bound(
    measure: Callable[..., float], limit: Callable[..., Any], *, along: Along, **options: Any
) -> BoundFinding:
    """`bound`, which raises AssertionError with the evidence unless the claim is supported."""
    __tracebackhide__ = True
    found = bound(measure, limit, along=along, **options)
    if found.verdict != "supported":
        raise AssertionError(f"the bound is {found}")
    return found
