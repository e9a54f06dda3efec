"""A theorem's method on one instance, as a search runs it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import TooFewRecordsError
from l1dp.verification.rates.instances import Sizes
from l1dp.verification.rates.runs import Broken
from l1dp.verification.rates.theorem import RateTheorem
from l1dp.verification.search.runs import Runs

Formulas = Mapping[str, Callable[[Any], Any]]
"""By name, a function of the sound method's run that gives a number, or a tuple of terms."""

# The games whose mean starting error and bounds stand for an instance's, before any is run.
_SAMPLE = range(-3, 0)


@dataclass
class Played:
    """`draw(sizes, variant)` makes a game. The games are numbered from `first_variant`."""

    theorem: RateTheorem
    draw: Callable[[Sizes, int], Any]
    formulas: Formulas
    first_variant: int
    rng: Generator
    twin: Broken | None = None
    refusal: ValueError | None = None
    _known: dict[Any, Any] = field(default_factory=dict)

    def planned(self, sizes: Sizes, game: int) -> Any:
        theorem, problem = self.theorem, self.draw(sizes, self.first_variant + game)
        return theorem.runner.planned(theorem.method, problem, sizes, theorem.plan)

    def cost(self, sizes: Sizes, repeats: int = 1) -> float:
        if (key := (*sizes.values(), repeats)) not in self._known:
            run = self._sample(sizes)
            self._known[key] = math.inf if run is None else self._changed(run).cost(repeats)
        return float(self._known[key])

    def run(self, sizes: Sizes, games: range, repeats: int = 1) -> Runs:
        runs = [self.planned(sizes, game) for game in games]
        errors = self.theorem.runner.errors_of_each(
            list(map(self._changed, runs)), repeats, self.rng
        )
        formulas = {
            name: [np.ravel(formula(run)) for run in runs]
            for name, formula in self.formulas.items()
        }
        return Runs(errors, formulas, self.start(sizes))

    def start(self, sizes: Sizes) -> float:
        if (key := ("start", self._sample(sizes).constants)) not in self._known:
            self._known[key] = np.mean([self.planned(sizes, game).start for game in _SAMPLE])
        return float(self._known[key])

    def expected(self, formula: str, sizes: Sizes) -> float:
        """A formula's value, with nothing run."""
        return float(np.mean([self.formulas[formula](self.planned(sizes, g)) for g in _SAMPLE]))

    def _sample(self, sizes: Sizes) -> Any:
        """None where the instance is not built in this dimension, or the records are too few."""
        variant = self.first_variant + _SAMPLE[0]
        try:
            self.draw(sizes, variant)
        except ValueError as refusal:
            self.refusal = refusal
            return None
        try:
            return self.planned(sizes, _SAMPLE[0])
        except TooFewRecordsError as refusal:
            self.refusal = refusal
            return None

    def _changed(self, run: Any) -> Any:
        return self.twin.change(run) if self.twin else run
