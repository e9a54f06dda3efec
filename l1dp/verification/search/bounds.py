"""The search for a bound's verdict: fresh runs at each size, added until they decide."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from l1dp.verification import rules
from l1dp.verification.observations import Observation
from l1dp.verification.search.rays import Ray
from l1dp.verification.search.runs import (
    BOUND,
    MOST_LOOKS,
    RUNS_TO_SEE_A_FAILURE,
    Account,
    Runs,
    Subject,
)
from l1dp.verification.statistics import LEVEL, runs_for_quantile
from l1dp.verification.verdicts import Check

_FEWEST_GAMES = 3


@dataclass(frozen=True)
class Held:
    """The runs that a bound, which is the formula of this name, was held to at each x."""

    x: list[float]
    runs: list[Runs]
    formula: str = BOUND
    quantile: float | None = None
    looks: int = MOST_LOOKS

    @property
    def cells(self) -> list[Observation]:
        return [runs.observed(x, self.formula) for x, runs in zip(self.x, self.runs, strict=True)]

    def check(self, name: str = "") -> Check:
        return rules.bound(name, self.cells, quantile=self.quantile, looks=self.looks)


def fewest_runs(quantile: float | None, sizes: int) -> int:
    """The runs at each size with which a bound can first be supported."""
    return runs_for_quantile(quantile, LEVEL / sizes) if quantile else _FEWEST_GAMES


def affordable(
    subject: Subject, ray: Ray, places: Sequence[int], runs: int, budget: float
) -> list[int]:
    """As many of these places, from the first on, as can have these runs each."""
    found, total = [], 0.0
    for place in places:
        if (total := total + runs * subject.cost(ray.cells[place])) > budget:
            break
        found.append(place)
    return found


def hold(
    subject: Subject,
    ray: Ray,
    places: Sequence[int],
    account: Account,
    *,
    formula: str = BOUND,
    quantile: float | None = None,
    replicates: int | None = None,
) -> Held:
    """Hold the error to its bound at these places. `replicates` fixes the runs at each."""
    each = sum(subject.cost(ray.cells[place]) for place in places)
    looks = 1 if replicates else MOST_LOOKS
    held = Held([], [], formula, quantile, looks)
    if not places:
        return held
    spare = (account.usual - account.spent) / max(each, 1e-300)
    # A rare failure shows most at the last size, and may show there alone.
    more = max(fewest_runs(quantile, len(places)), math.floor(min(RUNS_TO_SEE_A_FAILURE, spare)))
    more, games = replicates or max(2, int(min(more, account.left / max(each, 1e-300)))), 0
    while more and looks:
        runs = [account.run(subject, ray.cells[p], account.new_games(more)) for p in places]
        if held.runs:
            pairs = zip(held.runs, runs, strict=True)
            runs = [old if old.exact else old.joined(new) for old, new in pairs]
        held = Held([ray.x[place] for place in places], runs, formula, quantile, held.looks)
        games, looks = games + more, looks - 1
        if held.check().verdict != "inconclusive" or all(one.exact for one in runs):
            break
        more = account.next_look(games, each)
    return held
