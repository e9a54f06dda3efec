"""What a search runs, what it gets back, and what that costs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from l1dp.numerics import Array
from l1dp.verification.observations import Observation
from l1dp.verification.search.rays import Ray
from l1dp.verification.slope_rule import slowest_terms

RATE, BOUND = "rate", "bound"
"""The names of the formulas that a search holds its runs to."""

MOST_LOOKS = 16
"""How often a search may judge its fresh runs. The looks share the chance of a false refutation."""

# A failure of 1 run in 200 shows in this many runs, but for one time in a thousand.
RUNS_TO_SEE_A_FAILURE = 1400
_LEAP, _GROWTH, _LEAST_GROWTH = 3, 1.5, 1.15


@dataclass(frozen=True)
class Runs:
    """One instance at one size. Each array has a row for each game.

    `errors` has a column for each run on the game. `formulas` holds the terms of each rate or
    bound by its name, in one row if every game has the same. `start` is the error to be had for
    nothing, and `exact` declares one computed error.
    """

    errors: Any
    formulas: dict[str, Any]
    start: float = math.inf
    exact: bool = False

    def __post_init__(self) -> None:
        # A stored cell holds lists.
        arrays = {name: np.asarray(rows, dtype=float) for name, rows in self.formulas.items()}
        object.__setattr__(self, "errors", np.asarray(self.errors, dtype=float))
        object.__setattr__(self, "formulas", arrays)

    @property
    def games(self) -> int:
        return len(self.errors)

    @cached_property
    def means(self) -> Array:
        """Each game's mean error."""
        return self.errors.mean(axis=1)

    @cached_property
    def terms(self) -> dict[str, list[float]]:
        """Each formula's terms, averaged over the games."""
        return {name: rows.mean(axis=0).tolist() for name, rows in self.formulas.items()}

    @cached_property
    def counts(self) -> bool:
        return bool(self.means.mean() < self.start / 2) or self.start == math.inf

    def joined(self, more: "Runs") -> "Runs":
        def rows(name: str) -> Array:
            pair = [(runs.formulas[name], runs.games) for runs in (self, more)]
            if all(len(own) == 1 for own, _ in pair) and np.array_equal(pair[0][0], pair[1][0]):
                return pair[0][0]
            return np.concatenate([np.resize(own, (games, own.shape[1])) for own, games in pair])

        formulas = {name: rows(name) for name in self.formulas}
        return replace(self, errors=np.concatenate([self.errors, more.errors]), formulas=formulas)

    def ratios(self, formula: str) -> Array:
        """Each game's mean error ÷ a formula."""
        return self.means / self.formulas[formula].sum(axis=1)

    def observed(self, x: float, formula: str) -> Observation:
        """As the rules take it. Each error is rescaled to the games' mean value of the formula."""
        terms = self.terms[formula]
        samples: Any = self.ratios(formula) * sum(terms)
        return Observation(x, samples, sum(terms), self.start, self.exact, terms)


Cells = Mapping[str, Mapping[int, Runs]]
"""The runs of each instance, by their place on a ray."""


class Subject(Protocol):
    """A method on one instance, or a user's measure."""

    def cost(self, sizes: Mapping[str, Any], repeats: int = 1) -> float:
        """The work of these many runs on one game; infinite where it cannot run."""

    def run(self, sizes: Mapping[str, Any], games: range, repeats: int = 1) -> Runs:
        """A number stands for the same game at every size."""


@dataclass
class Account:
    """A search's budget. It aims to spend `usual`, and may spend `total` to reach a verdict."""

    usual: float
    total: float
    spent: float = 0.0
    _drawn: int = field(default=0, repr=False)

    @property
    def left(self) -> float:
        return self.total - self.spent

    def new_games(self, count: int) -> range:
        """Games that no run has seen."""
        self._drawn += count
        return range(self._drawn - count, self._drawn)

    def run(
        self, subject: Subject, sizes: Mapping[str, Any], games: range, repeats: int = 1
    ) -> Runs:
        runs = subject.run(sizes, games, repeats)
        self.spent += runs.games * subject.cost(sizes, repeats)
        return runs

    def next_look(self, games: int, cost_of_each: float, leap: bool = False) -> int:
        """How many more games to run before judging again; 0 if too few are affordable."""
        more = int(
            min(math.ceil((_LEAP if leap else _GROWTH) * games) - games, self.left / cost_of_each)
        )
        return more if more >= (_LEAST_GROWTH - 1) * games else 0


def envelope(
    cells: Cells, ray: Ray, places: Sequence[int], formula: str, quantile: float | None = None
) -> tuple[list[Observation], list[str]]:
    """At each place, the runs with the largest error ÷ rate, and the name of their instance.

    The errors are rescaled to the rate on the last of these instances, so that a change of instance
    shows in the ratio alone.
    """

    def leader(place: int) -> str:
        ratios = {
            name: runs[place].ratios(formula) for name, runs in cells.items() if place in runs
        }
        if quantile:
            return max(
                ratios, key=lambda name: np.quantile(ratios[name], quantile, method="higher")
            )
        return max(ratios, key=lambda name: ratios[name].mean())

    leaders, found = list(map(leader, places)), []
    widest = max(reversed(leaders), key=lambda name: len(cells[name].keys() & places))
    for place, name in zip(places, leaders, strict=True):
        scale = cells[widest].get(place, cells[name][place]).observed(ray.x[place], formula)
        samples: Any = cells[name][place].ratios(formula) * scale.predicted
        found.append(replace(scale, samples=samples, trivial=math.inf))
    return found, leaders


def shares_of_rate(cells: Cells, places: Sequence[int]) -> dict[str, dict[int, Array]]:
    """Each instance's errors ÷ its rate, times the rate ÷ its slowest term on one instance."""
    widest = max(cells.values(), key=lambda runs: len(runs.keys() & places))
    if not (terms := {place: widest[place].terms[RATE] for place in places if place in widest}):
        return {name: {} for name in cells}
    slowest = slowest_terms(list(terms.values()))[0]
    factors = {place: sum(own) / own[slowest] for place, own in terms.items()}
    return {
        name: {
            place: runs[place].ratios(RATE) * factors.get(place, factors[max(factors)])
            for place in places
            if place in runs
        }
        for name, runs in cells.items()
    }


def unseen_failure(runs: int) -> str:
    """How rare a failure these runs would miss one time in a hundred."""
    rarity = max(1, math.floor(runs / math.log(100)))
    return f"A failure rarer than 1 run in {rarity:,} could have been missed."
