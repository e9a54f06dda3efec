"""What a search for a slope ran, and the verdict that follows from it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from l1dp.verification.observations import Observation
from l1dp.verification.search.rays import Ray
from l1dp.verification.search.runs import (
    MOST_LOOKS,
    RATE,
    Runs,
    envelope,
    unseen_failure,
)
from l1dp.verification.slope_rule import (
    Slope,
    SlopeRule,
)
from l1dp.verification.verdicts import Kind

Ending = Literal["range", "budget", "twin", "given"]
_ENDINGS = {
    "range": "The range ended the search.",
    "budget": "The budget ended the search.",
    "twin": "",
    "given": "",
}


@dataclass(frozen=True)
class Searched:
    """All that a search ran. Only `fresh` decides, and only at the places from `first` on.

    `leaders` gives the last place of each instance that has fresh runs. `ended` says what kept it
    from larger sizes. `rising` lists the instances that rise beneath the envelope, and
    `overtaking` names one that passes it beyond those sizes.
    """

    ray: Ray
    kind: Kind
    paired: bool
    quantile: float | None
    pilot: dict[str, dict[int, Runs]]
    fresh: dict[str, dict[int, Runs]]
    leaders: dict[str, int]
    first: int
    ended: Ending
    overtaking: str = ""
    rising: Sequence[str] = ()
    looks: int = MOST_LOOKS

    @property
    def places(self) -> list[int]:
        return sorted({place for name in self.leaders for place in self.fresh[name]})

    def envelope(self, formula: str = RATE) -> tuple[list[Observation], list[str]]:
        """The fresh runs of the leading instance at each size, and its name."""
        if not self.places:
            return [], []
        cells = {name: self.fresh[name] for name in self.leaders}
        return envelope(cells, self.ray, self.places, formula, self.quantile)

    def rule(self, name: str = "") -> SlopeRule:
        first = self.ray.x[self.first]
        covers = "one instance" if len(self.pilot) == 1 else f"{len(self.pilot)} instances"
        has_start = any(one.start < math.inf for own in self.pilot.values() for one in own.values())
        given = self.kind, self.quantile, self.paired, first, self.looks, covers
        return SlopeRule(name, *given, finds_the_start=not has_start)

    def slope(self, name: str = "", formula: str = RATE) -> Slope:
        """The verdict, with what it covers. Another `formula` is judged on the same runs."""
        cells = self.envelope(formula)[0]
        found = self.rule(name).judge(cells)
        check, notes = found.check, [found.check.note, _ENDINGS[self.ended]]
        if not cells:
            reached = max((place for runs in self.pilot.values() for place in runs), default=None)
            notes[0] = "Nothing could be run."
            if reached is not None:
                notes[0] = f"Too few sizes up to {self.ray.x[reached]:.3g} count: {self._lack()}."
        elif check.verdict == "supported" and self.overtaking:
            check = replace(check, verdict="inconclusive", tight=None)
            notes.append(f"Beyond it, {self.overtaking} rises past the envelope.")
        elif check.verdict == "supported" and check.random and not self.quantile:
            notes.append(unseen_failure(self.late_runs))
        return found._replace(check=replace(check, note=" ".join(filter(None, notes))))

    def _lack(self) -> str:
        left = any(own[max(own)].counts for own in self.pilot.values() if own)
        if not left and self.ended != "twin":
            return "the error has yet to fall under half of its start"
        return "a slope needs five, over two decades"

    @property
    def late_runs(self) -> int:
        """The runs in the second half of the window, where a rare failure shows most."""
        late = second_half([place for place in self.places if place >= self.first])
        return sum(self.fresh[next(iter(self.leaders))][place].errors.size for place in late)


def second_half(places: Sequence[int]) -> Sequence[int]:
    return places[(len(places) - 1) // 2 :]
