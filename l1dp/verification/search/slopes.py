"""The search for a slope's verdict: choose a window and runs from a pilot, then judge fresh runs."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from l1dp.verification.curves import ONE_ERROR, Curve
from l1dp.verification.growth import Ratios
from l1dp.verification.observations import Observation
from l1dp.verification.search.pilot import Pilot, spreads
from l1dp.verification.search.rays import Ray
from l1dp.verification.search.runs import (
    MOST_LOOKS,
    RATE,
    RUNS_TO_SEE_A_FAILURE,
    Account,
    Runs,
    Subject,
    envelope,
    own_ratios,
    unseen_failure,
)
from l1dp.verification.slope_rule import Slope, SlopeRule, slowest_term, too_short, widest_margin
from l1dp.verification.statistics import runs_for_quantile, slope_weights
from l1dp.verification.verdicts import Kind

FEWEST_GAMES = 6
_MOST_REPEATS, _MOST_WINDOWS = 16, 3
_LOWER_QUANTILES = (0.99, 0.95, 0.9, 0.75, 0.5)
_ENDINGS = {
    "range": "The range ended the search.",
    "budget": "The budget ended the search.",
    "decided": "",
    "given": "",
}


@dataclass(frozen=True)
class Searched:
    """All that a search ran. Only `fresh` decides, and only at the places from `first` on.

    `ended` says what kept it from larger sizes. `overtaking` names an instance that passes the
    envelope beyond them.
    """

    ray: Ray
    kind: Kind
    paired: bool
    quantile: float | None
    pilot: dict[str, dict[int, Runs]]
    fresh: dict[str, dict[int, Runs]]
    leaders: list[str]
    first: int
    ended: Literal["range", "budget", "decided", "given"]
    overtaking: str = ""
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
        return SlopeRule(name, self.kind, self.quantile, self.paired, first, self.looks, covers)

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
        runs = [one for own in self.pilot.values() for one in own.values()]
        if not all(one.counts for one in runs):
            return "the error has not been under half of its start for two decades"
        return "a slope needs five over two decades"

    @property
    def late_runs(self) -> int:
        """The runs in the second half of the window, where a rare failure shows most."""
        window = [place for place in self.places if place >= self.first]
        late = window[(len(window) - 1) // 2 :]
        return min(sum(self.fresh[name][p].errors.size for p in late) for name in self.leaders)


@dataclass(frozen=True)
class SlopeSearch:
    """Judges whether the largest error ÷ rate over `subjects` stays bounded along a ray.

    `replicates` fixes the runs at each size. With `may_lower`, a lower quantile is judged where the
    stated one is too dear. `adversary(pilot)` may add an instance once the error has left its
    start. A twin is searched `beside` the sound method: from the start of its window, and no
    further than its top.
    """

    subjects: Mapping[str, Subject]
    ray: Ray
    account: Account
    kind: Kind = "exponent"
    paired: bool = False
    quantile: float | None = None
    may_lower: bool = False
    replicates: int | None = None
    adversary: Callable[[Pilot], None] | None = None
    beside: Searched | None = None

    def run(self) -> Searched:
        first = self.beside.first if self.beside else None
        pilot = Pilot(self.subjects, self.ray, self.account, self.paired, first)
        self._climb(pilot, self.account.usual / 2)
        overtaking = self._follow(pilot)
        found = Searched(
            self.ray, self.kind, self.paired, self.quantile, pilot.runs, {}, [], 0, "budget"
        )
        looks, last = MOST_LOOKS, None
        for windows_left in reversed(range(_MOST_WINDOWS)):
            found = replace(found, ended=self._ending(pilot), overtaking=overtaking)
            if pilot.is_short and not (self.ray.given and pilot.top == len(self.ray.x) - 1):
                break
            found = self._design(pilot, found, last)
            found, last, looks = self._judge_fresh(pilot, found, looks, windows_left > 0)
            if not (last and looks):
                break
            self._climb(pilot, self.account.spent + self.account.left / 3 * _rises_late(last))
        return found

    @property
    def _margin(self) -> float:
        return widest_margin(self.kind)

    def _climb(self, pilot: Pilot, until: float) -> None:
        """Go up as far as `until` pays for, and further while the window is short or rises."""
        account, challenged = self.account, self.adversary is None or len(pilot.subjects) > len(self.subjects)
        while (needed := self._cost_of_going_up(pilot)) <= account.left:
            rises = pilot.rises(pilot.leading_ratios(), self._margin)
            if self.ray.given or pilot.is_short:
                pass
            elif self.beside:
                # A twin that rises where the sound method does not need go no further.
                if rises and account.spent + needed > until:
                    break
            elif account.spent + needed > until and not (rises and 3 * needed <= account.left):
                break
            pilot.step(lag=0.15 if rises and self.beside else 0.5)
            if self.adversary and not challenged and len(pilot.places()) > 2:
                self.adversary(pilot)
                challenged = True

    def _cost_of_going_up(self, pilot: Pilot) -> float:
        """The pilot's next size, and the fewest fresh runs up to it; infinite past the range."""
        if self.beside and pilot.top >= max(self.beside.places, default=-1):
            return math.inf
        step = pilot.step_cost()
        if step == math.inf or _is_exact(pilot):
            return step / 4
        names = pilot.contenders() if pilot.places() else list(pilot.subjects)[:1]
        places = [*pilot.places(), pilot.top + 1]
        costs = [cost for p in places if (cost := pilot.cost(names, p)) < math.inf]
        return step + self._fewest_games(0.5 if self.may_lower else self.quantile) * sum(costs)

    def _fewest_games(self, quantile: float | None) -> int:
        return self.replicates or (2 * runs_for_quantile(quantile) if quantile else FEWEST_GAMES)

    def _follow(self, pilot: Pilot) -> str:
        """Follow each instance that rises beneath the envelope; name one that then passes it."""
        if self.beside or pilot.is_short or len(pilot.subjects) == 1:
            return ""
        for name in pilot.subjects:
            while pilot.follow(name, self._margin, self.account.usual / 4):
                if self._cost_of_going_up(pilot) > self.account.left / 2:
                    return name
                pilot.step(lag=0.5)
        return ""

    def _ending(self, pilot: Pilot) -> Literal["range", "budget", "decided", "given"]:
        if self.ray.given and pilot.top == len(self.ray.x) - 1:
            return "given"
        return "range" if pilot.step_cost() == math.inf else "decided" if self.beside else "budget"

    def _design(self, pilot: Pilot, found: Searched, last: Ratios | None) -> Searched:
        """The window, the instances that can lead in it, and the quantile."""
        places, cells = pilot.places(), pilot.envelope()
        first = places[0] if self.ray.given else places[self._window(cells, last)]
        window = [place for place in places if place >= first]
        complete = [name for name in pilot.subjects if pilot.runs[name].keys() >= set(places)]
        leaders = pilot.contenders(tuple(window[(len(window) - 1) // 2 :]))
        leaders = [*leaders, envelope(pilot.runs, self.ray, window, RATE)[1][0]]
        leaders = [name for name in complete if name in leaders] or complete
        quantile = self.quantile
        if quantile and self.may_lower:
            each = sum(pilot.cost(leaders, place) for place in places)
            lower = [quantile, *(q for q in _LOWER_QUANTILES if q < quantile)]
            affordable = [q for q in lower if self._fewest_games(q) * each <= self.account.usual]
            quantile = max(affordable, default=lower[-1])
        return replace(found, first=first, leaders=leaders, quantile=quantile, fresh={})

    def _window(self, cells: Sequence[Observation], last: Ratios | None) -> int:
        """How many sizes to pass over: a slow start, or a flat stretch before a late rise."""
        ratios = last
        if ratios is None:
            if not all(0 < np.mean(cell.samples) < math.inf for cell in cells):
                return 0
            curve = SlopeRule("").curve(cells, slowest_term(cells))
            ratios = Ratios(curve, self._margin)
        start = 0
        while not too_short(cells[start + 1 :]) and _bends(ratios, cells[start].x):
            start += 1
        return start

    def _judge_fresh(
        self, pilot: Pilot, found: Searched, looks: int, may_move: bool
    ) -> tuple[Searched, Ratios | None, int]:
        """Add fresh runs until they decide. Returns their ratios if the window should move."""
        places, account = pilot.places(), self.account
        if _is_exact(pilot):
            fresh = {name: {p: pilot.runs[name][p] for p in places} for name in found.leaders}
            return replace(found, fresh=fresh), None, 0
        repeats = self._repeats(pilot, found)

        def cost_of_each() -> float:
            pairs = [(pilot.subjects[name], place) for name in found.leaders for place in places]
            if self.paired:
                return sum(one.cost(self.ray.cells[p], repeats[p]) for one, p in pairs)
            return sum(one.cost(self.ray.cells[p]) * repeats[p] for one, p in pairs)

        late = [place for place in places if place >= found.first]
        to_see = RUNS_TO_SEE_A_FAILURE / sum(repeats[p] for p in late[(len(late) - 1) // 2 :])
        spare = (account.usual - account.spent) / cost_of_each()
        more = max(self._fewest_games(found.quantile), math.ceil(min(to_see, spare)))
        more, games = self.replicates or max(2, int(min(more, account.left / cost_of_each()))), 0
        while more and looks:
            found = replace(found, fresh=self._grown(pilot, found, more, repeats))
            games, looks, slope = games + more, looks - 1, found.slope()
            verdict, ratios = slope.check.verdict, slope.ratios
            if self.replicates:
                return replace(found, looks=1), None, 0
            if ratios and may_move and self._should_move(pilot, found, verdict, ratios):
                return found, ratios, looks
            found = replace(found, leaders=self._still_leading(found, places))
            more = account.next_look(games, cost_of_each())
            sharpen = slope.unsure_if_tight and account.spent + more * cost_of_each() < account.usual
            if (verdict != "inconclusive" and not sharpen) or _more_runs_are_useless(slope):
                break
        return found, None, looks

    def _repeats(self, pilot: Pilot, found: Searched) -> dict[int, int]:
        """The runs at each size for one at the top: more where they narrow the slope cheaply."""
        places = pilot.places()
        window = [place for place in places if place >= found.first]
        repeats = dict.fromkeys(places, 1)
        if self.replicates or len(window) < 2:
            return repeats
        weights = np.abs(slope_weights([self.ray.x[place] for place in window]))
        noise = spreads(pilot.leading_ratios())
        costs = [max(pilot.cost(found.leaders, place), 1e-300) for place in window]
        # The middle counts little in the whole slope, but as much as an end in its second half's.
        worth = np.maximum(weights, weights[-1] / 2) * [noise[p] or 1 for p in window] / np.sqrt(costs)
        counts = np.clip(np.floor(worth / worth[-1] + 0.25), 1, _MOST_REPEATS).astype(int)
        return repeats | dict(zip(window, counts.tolist(), strict=True))

    def _grown(
        self, pilot: Pilot, found: Searched, more: int, repeats: Mapping[int, int]
    ) -> dict[str, dict[int, Runs]]:
        fresh = {name: dict(runs) for name, runs in found.fresh.items()}
        shared = self.account.new_games(more)
        for name in found.leaders:
            own, subject = fresh.setdefault(name, {}), pilot.subjects[name]
            for place, count in repeats.items():
                games = (shared, count) if self.paired else (self.account.new_games(more * count), 1)
                runs = self.account.run(subject, self.ray.cells[place], *games)
                own[place] = own[place].joined(runs) if place in own else runs
        return fresh

    def _should_move(self, pilot: Pilot, found: Searched, verdict: str, ratios: Ratios) -> bool:
        """Whether fresh runs show a rise that the pilot missed, and another window is to be had."""
        if self.ray.given or verdict == ("refuted" if self.beside else "supported"):
            return False
        going_up = self._cost_of_going_up(pilot)
        if self.beside:
            can_go_up = verdict == "supported" and going_up <= self.account.left
        else:
            can_go_up = _rises_late(ratios) and going_up <= self.account.left / 3
        first = pilot.places()[self._window(pilot.envelope(), ratios)]
        affordable = self._fewest_games(found.quantile) * pilot.cost(found.leaders, pilot.top)
        return can_go_up or (first > found.first and 4 * affordable <= self.account.left)

    def _still_leading(self, found: Searched, places: Iterable[int]) -> list[str]:
        """The leaders, less any that its fresh runs show to lie under another at every size."""
        window = [place for place in places if place >= found.first]
        if len(found.leaders) == 1 or found.quantile:
            return found.leaders
        limits = {}
        for name in found.leaders:
            ratios = own_ratios(found.fresh[name], self.ray, window, RATE)
            curve = Curve(np.array(window), list(ratios.values()))
            limits[name] = np.array(curve.estimates(ONE_ERROR))
        floor = np.max([own[:, 1] for own in limits.values()], axis=0)
        return [name for name, own in limits.items() if not (own[:, 2] < floor).all()]


def _is_exact(pilot: Pilot) -> bool:
    runs = [one for own in pilot.runs.values() for one in own.values()]
    return bool(runs) and all(one.exact for one in runs)


def _bends(whole: Ratios, first: float) -> bool:
    """Whether the window from `first` on rises in one of its ends only."""
    if np.sum(whole.x >= first) < 3:
        return False
    window = whole.part(whole.x >= first)
    early, top = (third.log_powers(ONE_ERROR) for third in window.thirds)
    unit = window.margin / window.root_log
    return early.low > max(unit / 4, 1.3 * top.high) or top.low > max(unit, 2 * early.high)


def _rises_late(ratios: Ratios) -> bool:
    return ratios.late.curve.slope(ONE_ERROR).low > ratios.late.margin / 2


def _more_runs_are_useless(slope: Slope) -> bool:
    """Once a slope is known this well, what leaves it undecided is the range and not the noise."""
    if slope.check.interval is None:
        return slope.wants != "runs"
    return slope.check.interval[1] - slope.check.interval[0] < 0.004
