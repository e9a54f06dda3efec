"""The search for a slope's verdict: a pilot chooses a window and runs, and fresh runs judge."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from l1dp.verification.curves import ONE_ERROR
from l1dp.verification.growth import Ratios
from l1dp.verification.search.pilot import Pilot, spreads
from l1dp.verification.search.rays import MAX_CELLS, Ray
from l1dp.verification.search.runs import (
    MOST_LOOKS,
    RUNS_TO_SEE_A_FAILURE,
    Account,
    Runs,
    Subject,
    envelope,
)
from l1dp.verification.search.searched import Ending, Searched, second_half
from l1dp.verification.slope_rule import (
    MIN_CELLS,
    Slope,
    SlopeRule,
    slowest_term,
    too_short,
    widest_margin,
)
from l1dp.verification.statistics import runs_for_quantile, slope_weights
from l1dp.verification.verdicts import Kind

FEWEST_GAMES = 6
_MOST_REPEATS, _MOST_WINDOWS = 16, 4
_LOWER_QUANTILES = (0.99, 0.95, 0.9, 0.75, 0.5)
# The fewest runs at the top size, times this, stand for the cost of a whole search.
_ROOM = 8
# Once a slope is known this well, what leaves it undecided is the range and not the noise.
_NARROW_ENOUGH = 0.006
_FAIRLY_SURE = 0.005
# A rise is followed while the fewest runs cost under this share of what is left.
_WHILE_RISING = 1 / 6
# The fewest runs for a quantile may take this share of the whole budget.
_FOR_A_QUANTILE = 1 / 10


@dataclass(frozen=True)
class SlopeSearch:
    """Judges whether the largest error ÷ rate over `subjects` stays bounded along a ray.

    `replicates` fixes the runs at each size, and `most_sizes` limits the window. With `may_lower`,
    a lower quantile is judged where the stated one is too dear.
    `adversary(pilot)` may add an instance.

    A twin may never leave its start, so it is given the place `twin_from` at which the sound
    method's error follows the rate. It goes only as far as it takes to double its error ÷ rate.
    """

    subjects: Mapping[str, Subject]
    ray: Ray
    account: Account
    kind: Kind = "exponent"
    paired: bool = False
    quantile: float | None = None
    may_lower: bool = False
    replicates: int | None = None
    most_sizes: int = MAX_CELLS
    adversary: Callable[[Pilot], None] | None = None
    twin_from: int | None = None

    def run(self) -> Searched:
        return self.decide(self.explore())

    def explore(self) -> Pilot:
        """Climb as far as runs are cheap, and further while the window is short or it rises."""
        reach = -1 if self._is_twin else self._reach()
        lowest = self.twin_from or 0
        pilot = Pilot(self.subjects, self.ray, self.account, self.paired, lowest, self._is_twin)
        if self.adversary:
            while len(pilot.places()) < 3 and self._can_go_up(pilot, share=1):
                pilot.step(lag=0.5)
            if pilot.places():
                self.adversary(pilot)
        self._climb(pilot, reach)
        return pilot

    def climb_until_it_misses(self, pilot: Pilot, formula: str) -> None:
        """Go on until the error has trebled beside a false rate, which these runs must refute."""
        while pilot.places() and self._can_go_up(pilot, share=1 / 2):
            cells = envelope(pilot.runs, self.ray, pilot.places()[-MIN_CELLS:], formula)[0]
            levels = [np.mean(cell.samples) for cell in cells] / slowest_term(cells)
            if levels[-1] >= 3 * min(levels):
                break
            pilot.step(lag=0.5)

    def first(self, pilot: Pilot, last: Ratios | None = None, sizes: int = MAX_CELLS) -> int:
        """Where a window of so many sizes at most starts.

        That is past a slow start, and past a flat stretch before a late rise.
        """
        places, cells = pilot.places()[-sizes:], pilot.envelope()[-sizes:]
        if last is None and all(0 < np.mean(cell.samples) < math.inf for cell in cells):
            last = Ratios(SlopeRule("").curve(cells, slowest_term(cells)), self._margin)
        start = 0
        while last and not (self.ray.given or too_short(cells[start + 1 :])):
            if not _bends(last, cells[start].x):
                break
            start += 1
        return places[start]

    def decide(self, pilot: Pilot, top: int = -1) -> Searched:
        """Judge fresh runs, on a window that reaches the place `top` at least."""
        self._climb(pilot, top)
        found = Searched(
            self.ray, self.kind, self.paired, self.quantile, pilot.runs, {}, {}, 0, "budget"
        )
        overtaking, looks, last = self._follow(pilot), MOST_LOOKS, None
        for windows_left in reversed(range(_MOST_WINDOWS)):
            found = replace(found, ended=self._ending(pilot), overtaking=overtaking)
            if pilot.is_short and found.ended != "given":
                break
            found = self._design(pilot, found, last)
            found, undecided, looks = self._judge_fresh(pilot, found, looks, windows_left > 0)
            if not (undecided and looks):
                break
            last = undecided.ratios
            if self._is_twin or not last or _rises_late(last) or self._needs_range(pilot, last):
                self._climb(pilot, pilot.top + (1 if self._is_twin else 2))
        beneath = [name for name in pilot.subjects if name not in found.leaders]
        rising = [name for name in beneath if pilot.rises(pilot.ratios()[name], self._margin)]
        return replace(found, rising=rising if found.leaders else [])

    @property
    def _margin(self) -> float:
        return widest_margin(self.kind)

    @property
    def _is_twin(self) -> bool:
        return self.twin_from is not None

    def _places(self, pilot: Pilot) -> list[int]:
        return pilot.places()[-self.most_sizes :]

    def _reach(self) -> int:
        """The last place at which the fewest runs fit easily in the usual budget."""
        if self.ray.given:
            return len(self.ray.x) - 1
        most, reach = self.account.usual / (_ROOM * self._fewest_games(self.quantile)), -1
        subject = next(iter(self.subjects.values()))
        for place, sizes in enumerate(self.ray.cells):
            if (cost := subject.cost(sizes)) <= most:
                reach = place
            elif cost < math.inf or reach >= 0:
                break
        return reach

    def _climb(self, pilot: Pilot, top: int) -> None:
        while self._can_go_up(pilot, share=1 if self.ray.given or pilot.is_short else 1 / 2):
            ratios = pilot.leading_ratios()
            if self._is_twin:
                levels = [each.mean() for each in ratios.values()][-self.most_sizes :]
                # A rise out of a dip shows nothing while an earlier hump is in the window.
                early = levels[: len(levels) // 2]
                rises = bool(early) and levels[-1] >= max(2 * min(levels), *early)
                wanted = not rises
            else:
                rises = pilot.rises(ratios, self._margin)
                wanted = rises and self._can_go_up(pilot, share=_WHILE_RISING)
            if not (wanted or pilot.top < top or pilot.is_short):
                break
            pilot.step(lag=0.15 if rises and self._is_twin else 0.5)

    def _can_go_up(self, pilot: Pilot, share: float) -> bool:
        """Whether this share of what is left pays for the next size, and fresh runs up to it."""
        needed = pilot.step_cost()
        if needed < math.inf and _is_exact(pilot):
            needed = pilot.cost(pilot.subjects, pilot.top + 1)
        elif needed < math.inf:
            names = (pilot.contenders() if pilot.places() else list(pilot.subjects))[:1]
            costs = [pilot.cost(names, place) for place in (*self._places(pilot), pilot.top + 1)]
            needed += self._fewest_games() * sum(cost for cost in costs if cost < math.inf)
        return needed <= share * self.account.left

    def _fewest_games(self, quantile: float | None = None) -> int:
        if self.replicates or not self.quantile:
            return self.replicates or FEWEST_GAMES
        lowest = _LOWER_QUANTILES[-1] if self.may_lower else self.quantile
        return math.ceil(1.25 * runs_for_quantile(quantile or lowest))

    def _follow(self, pilot: Pilot) -> str:
        """Follow each instance that rises beneath the envelope; name one that then passes it."""
        if self._is_twin or pilot.is_short or len(pilot.subjects) == 1:
            return ""
        for name in pilot.subjects:
            while pilot.follow(name, self._margin, self.account.usual / 4):
                if not self._can_go_up(pilot, share=1 / 2):
                    return name
                pilot.step(lag=0.5)
        return ""

    def _ending(self, pilot: Pilot) -> Ending:
        if self.ray.given and pilot.top == len(self.ray.x) - 1:
            return "given"
        return "range" if pilot.step_cost() == math.inf else "twin" if self._is_twin else "budget"

    def _design(self, pilot: Pilot, found: Searched, last: Ratios | None) -> Searched:
        """The window, the instances that can lead in it, and the quantile."""
        places, first = self._places(pilot), self.first(pilot, last, self.most_sizes)
        window = [place for place in places if place >= first]
        leaders, close = pilot.leaders(window)
        leaders = leaders or dict.fromkeys(pilot.contenders()[:1], places[-1])

        def cost(names: Iterable[str]) -> float:
            return sum(pilot.cost(names, place) for place in places)

        for name in close:
            if 2 * self._fewest_games() * cost([*leaders, name]) <= self.account.usual:
                leaders[name] = places[-1]
        quantile = self.quantile
        if quantile and self.may_lower:
            lower = [quantile, *(q for q in _LOWER_QUANTILES if q < quantile)]
            most = _FOR_A_QUANTILE * self.account.total / cost(leaders)
            affordable = [q for q in lower if self._fewest_games(q) <= most]
            quantile = max(affordable, default=lower[-1])
        return replace(found, first=first, leaders=leaders, quantile=quantile, fresh={})

    def _judge_fresh(
        self, pilot: Pilot, found: Searched, looks: int, may_move: bool
    ) -> tuple[Searched, Slope | None, int]:
        """Add fresh runs until they decide. Returns their slope if the window should move."""
        places, account = self._places(pilot), self.account
        if _is_exact(pilot):
            fresh = {
                name: {place: pilot.runs[name][place] for place in places if place <= last}
                for name, last in found.leaders.items()
            }
            return replace(found, fresh=fresh), None, 0
        repeats = self._repeats(pilot, found)

        each = sum(
            pilot.subjects[name].cost(self.ray.cells[place], repeats[place] if self.paired else 1)
            * (1 if self.paired else repeats[place])
            for name, last in found.leaders.items()
            for place in places
            if place <= last
        )
        late = second_half([place for place in places if place >= found.first])
        to_see = RUNS_TO_SEE_A_FAILURE / sum(repeats[place] for place in late)
        spare = (account.usual - account.spent) / each
        more = max(self._fewest_games(found.quantile), math.ceil(min(to_see, spare)))
        more, games = self.replicates or max(2, int(min(more, account.left / each))), 0
        while more and looks:
            found = replace(found, fresh=self._grown(pilot, found, more, repeats))
            games, looks, slope = games + more, looks - 1, found.slope()
            if self.replicates:
                return replace(found, looks=1), None, 0
            if may_move and self._should_move(pilot, found, slope):
                return found, slope, looks
            more = account.next_look(games, each, leap=_is_far_from_decided(slope))
            is_spare = account.spent + more * each < account.usual
            if not _wants_more(slope, is_spare):
                break
        return found, None, looks

    def _repeats(self, pilot: Pilot, found: Searched) -> dict[int, int]:
        """The runs at each size for one at the top: more where they narrow the slope cheaply."""
        repeats = dict.fromkeys(self._places(pilot), 1)
        window = [place for place in repeats if place >= found.first]
        if self.replicates or len(window) < 2:
            return repeats
        weights = np.abs(slope_weights([self.ray.x[place] for place in window]))
        noise = spreads(pilot.leading_ratios())
        costs = [pilot.cost(list(found.leaders)[:1], place) for place in window]
        # The middle counts little in the whole slope, but much in its second half's.
        worth = np.maximum(weights, weights[-1] / 2) * [noise[place] or 1 for place in window]
        worth /= np.sqrt(costs)
        counts = np.clip(np.floor(worth / worth[-1] + 0.25), 1, _MOST_REPEATS).astype(int)
        return repeats | dict(zip(window, counts.tolist(), strict=True))

    def _grown(
        self, pilot: Pilot, found: Searched, more: int, repeats: Mapping[int, int]
    ) -> dict[str, dict[int, Runs]]:
        fresh = {name: dict(runs) for name, runs in found.fresh.items()}
        shared = self.account.new_games(more)
        for name, last in found.leaders.items():
            own, subject = fresh.setdefault(name, {}), pilot.subjects[name]
            for place, count in filter(lambda pair: pair[0] <= last, repeats.items()):
                games = (
                    (shared, count) if self.paired else (self.account.new_games(more * count), 1)
                )
                runs = self.account.run(subject, self.ray.cells[place], *games)
                own[place] = own[place].joined(runs) if place in own else runs
        return fresh

    def _should_move(self, pilot: Pilot, found: Searched, slope: Slope) -> bool:
        """Whether fresh runs show a rise that the pilot missed, and another window is to be had."""
        if self.ray.given or slope.check.verdict == ("refuted" if self._is_twin else "supported"):
            return False
        if not slope.ratios:
            return slope.wants == "range" and self._can_go_up(pilot, share=1 / 2)
        if self._is_twin and slope.check.verdict == "supported":
            return self._can_go_up(pilot, share=1 / 2)
        if self._is_twin:
            # A higher size costs more than further games, which a plain rise may be all it needs.
            games, late = len(slope.ratios.curve.samples[-1]), slope.ratios.late
            patience = 8 if late.rise > 1.5 else 2 if slope.wants == "runs" else 0
            return games > patience * FEWEST_GAMES and self._can_go_up(pilot, share=1 / 2)
        if slope.wants == "runs" and not _may_be_rising(slope.ratios):
            return False
        if _rises_late(slope.ratios) and self._can_go_up(pilot, share=_WHILE_RISING):
            return True
        if self._needs_range(pilot, slope.ratios):
            return True
        again = (
            4 * self._fewest_games(found.quantile) * pilot.cost(list(found.leaders)[:1], pilot.top)
        )
        later = self.first(pilot, slope.ratios, self.most_sizes) > found.first
        return later and again <= self.account.left

    def _needs_range(self, pilot: Pilot, ratios: Ratios) -> bool:
        """Whether it rises too fast to be supported here, however many games are added."""
        return _may_be_rising(ratios) and self._can_go_up(pilot, share=_WHILE_RISING)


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


def _may_be_rising(ratios: Ratios) -> bool:
    """Noise must not move the window, since each move discards the fresh runs."""
    return ratios.curve.slope(_FAIRLY_SURE).low > ratios.margin / 4


def _is_far_from_decided(slope: Slope) -> bool:
    ratios = slope.ratios
    return not ratios or ratios.curve.slope(ONE_ERROR).high - ratios.slope.value > ratios.margin


def _rises_late(ratios: Ratios) -> bool:
    return ratios.late.curve.slope(ONE_ERROR).low > ratios.late.margin / 2


def _wants_more(slope: Slope, is_spare: bool) -> bool:
    verdict, interval = slope.check.verdict, slope.check.interval
    if interval is None:
        return slope.wants == "runs"
    if verdict == "refuted" or interval[1] - interval[0] < _NARROW_ENOUGH:
        return False
    return verdict == "inconclusive" or (slope.unsure_if_tight and is_spare)
