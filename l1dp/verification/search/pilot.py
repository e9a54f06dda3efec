"""A few runs at each size, to find where the error leaves its start and which instances lead."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import wraps
from itertools import cycle
from typing import Any, TypeVar, cast

import numpy as np

from l1dp.numerics import Array
from l1dp.verification.observations import Observation
from l1dp.verification.search.rays import Ray
from l1dp.verification.search.runs import RATE, Account, Runs, Subject, envelope, shares_of_rate
from l1dp.verification.slope_rule import MIN_CELLS, too_short
from l1dp.verification.statistics import slope_weights

_FEWEST_GAMES, _MOST_GAMES = 2, 32
# One instance at one size may take this share of the usual budget without a second thought.
_SMALL_SHARE = 1 / 200
# An instance can lead if it is within this many standard errors of the envelope, or this factor.
_CLOSE_ERRORS, _CLOSE_FACTOR = 1.5, 1.5


Reading = TypeVar("Reading", bound=Callable[..., Any])


def _remembered(read: Reading) -> Reading:
    """A reading of the pilot's runs holds until it makes more, or goes higher."""

    @wraps(read)
    def remembered(pilot: "Pilot", *arguments: Any) -> Any:
        if (key := (read, pilot.top, arguments)) not in pilot._known:
            pilot._known[key] = read(pilot, *arguments)
        return pilot._known[key]

    return cast(Reading, remembered)


class Pilot:
    """Climbs a ray. `top` is the highest place that every instance which can lead has reached.

    If `paired`, every size has the same games. It starts at the place `lowest`, or later
    if the error has not left its start there and the sizes are not said to count `always`.
    """

    def __init__(
        self,
        subjects: Mapping[str, Subject],
        ray: Ray,
        account: Account,
        paired: bool,
        lowest: int = 0,
        always: bool = False,
    ) -> None:
        self.subjects, self.ray, self.account, self.paired = dict(subjects), ray, account, paired
        self.runs: dict[str, dict[int, Runs]] = {name: {} for name in subjects}
        self._always, self._games = always, account.new_games(_MOST_GAMES)
        self._known: dict[Any, Any] = {}
        self._lowest = lowest if always or ray.given else self._lift_off(lowest)
        self.top = self._lowest - 1

    def _lift_off(self, lowest: int) -> int:
        """Single runs, on each instance in turn, pass over the sizes where nothing is learnt."""
        before = None
        for place, name in zip(range(lowest, len(self.ray.x)), cycle(self.subjects)):
            if (cost := self.cost([name], place)) == math.inf:
                continue
            sizes, games = self.ray.cells[place], self.account.new_games(1)
            if (
                cost > self.account.left / 8
                or self.account.run(self.subjects[name], sizes, games).counts
            ):
                return place if before is None else before
            before = place
        return len(self.ray.x) - 1

    def cost(self, names: Iterable[str], place: int) -> float:
        """Of one run on each of these instances."""
        if place >= len(self.ray.x):
            return math.inf
        return sum(self.subjects[name].cost(self.ray.cells[place]) for name in names)

    def step_cost(self) -> float:
        """Roughly that of `step`; infinite where the range ends."""
        names = self.contenders() if self.places() else self._able(self.top + 1)
        return 2 * _FEWEST_GAMES * self.cost(names, self.top + 1) if names else math.inf

    def step(self, lag: float) -> None:
        """Go one size higher. One that cannot lead follows where it costs under `lag` of them."""
        names = self.contenders() if self.places() else self._able(self.top + 1)
        self.top += 1
        for name in names:
            self.measure(name, self.top)
        allowed = max(lag * self.cost(names, self.top) / len(names), self._small / _FEWEST_GAMES)
        for name in self.subjects:
            self._catch_up(name, allowed)
        while behind := [name for name in self.contenders() if self._reach(name) < self.top]:
            if not any([self._catch_up(name, self.account.left / 8) for name in behind]):  # noqa: C419
                break

    def add(self, name: str, subject: Subject) -> None:
        """Let a further instance compete."""
        self.subjects[name], self.runs[name] = subject, {}
        self._known.clear()
        self._catch_up(name, self.account.left / 8)

    def measure(self, name: str, place: int) -> None:
        cost = self.cost([name], place)
        count = int(np.clip(self._small / max(cost, 1e-300), _FEWEST_GAMES, _MOST_GAMES))
        games = self._games[:count] if self.paired else self.account.new_games(count)
        self.runs[name][place] = self.account.run(self.subjects[name], self.ray.cells[place], games)
        self._known.clear()

    def _catch_up(self, name: str, most: float) -> bool:
        places = range(max(self._reach(name) + 1, self._lowest), self.top + 1)
        affordable = [place for place in places if self.cost([name], place) <= most]
        for place in affordable:
            self.measure(name, place)
        return bool(affordable)

    def _reach(self, name: str) -> int:
        return max(self.runs[name], default=-1)

    def _able(self, place: int) -> list[str]:
        return [name for name in self.subjects if self.cost([name], place) < math.inf]

    @property
    def _small(self) -> float:
        return _SMALL_SHARE * self.account.usual

    @_remembered
    def places(self) -> list[int]:
        """The sizes that count: those from where the leading instance has left its start."""
        measured = sorted({p for runs in self.runs.values() for p in runs if p <= self.top})
        every = (one for runs in self.runs.values() for one in runs.values())
        if self._always or all(one.counts for one in every):
            return measured
        leaders = envelope(self.runs, self.ray, measured, RATE)[1]
        left = [self.runs[name][p].counts for name, p in zip(leaders, measured, strict=True)]
        return measured[left.index(True) :] if any(left) else []

    @_remembered
    def envelope(self) -> list[Observation]:
        return envelope(self.runs, self.ray, places, RATE)[0] if (places := self.places()) else []

    @property
    def is_short(self) -> bool:
        return bool(too_short(self.envelope()))

    @_remembered
    def ratios(self) -> dict[str, dict[int, Array]]:
        """Each instance's error ÷ rate on each game, from the first size that counts."""
        places = self.places()
        onward = range(places[0], len(self.ray.x)) if places else []
        return shares_of_rate(self.runs, onward)

    @_remembered
    def contenders(self) -> list[str]:
        """The instances that may lead at their own last size, or that would at the top."""
        levels = {name: _levels(own) for name, own in self.ratios().items() if own}

        def best(place: int) -> tuple[float, float]:
            return max((own[place] for own in levels.values() if place in own), default=(0.0, 0.0))

        found = [
            name
            for name, own in levels.items()
            if _lead(own[max(own)], min(best(max(own)), best(self.top))) > -_CLOSE_ERRORS
        ]
        return found or self._able(self.top + 1)

    def leaders(self, window: Sequence[int]) -> tuple[dict[str, int], list[str]]:
        """The instances that lead, each with its last place; and the close ones, best first.

        The first is the highest over the last three sizes, since one size has too few games to
        tell. Another leads only as far as it is plainly above that one.
        """
        every = {name: _levels(own) for name, own in self.ratios().items()}
        levels = {name: own for name, own in every.items() if own.keys() >= set(window)}

        def late(name: str) -> tuple[float, float]:
            means, errors = np.array([levels[name][place] for place in window[-3:]]).T
            return float(means.mean()), float(np.linalg.norm(errors) / len(errors))

        ranked = sorted(levels, key=late, reverse=True)
        leaders = dict.fromkeys(ranked[:1], window[-1])
        for place in reversed(window if ranked else []):
            level, best = max((own[place], name) for name, own in every.items() if place in own)
            covers = every[best].keys() >= {each for each in window if each <= place}
            if covers and _lead(level, max(every[name][place] for name in leaders)) > 2:
                leaders[best] = place
        close = [name for name in ranked if _lead(late(name), late(ranked[0])) > -_CLOSE_ERRORS]
        return leaders, [name for name in close if name not in leaders]

    def rises(self, ratios: Mapping[int, Array], margin: float) -> bool:
        """Whether these ratios plainly rise over their last few sizes."""
        places = sorted(ratios)[-(MIN_CELLS - 1) :]
        if len(places) < MIN_CELLS - 1 or not all(0 < ratios[p].mean() < math.inf for p in places):
            return False
        levels, weights = _levels(ratios), slope_weights([self.ray.x[place] for place in places])
        means, errors = np.array([levels[place] for place in places]).T
        return bool(weights @ np.log(means) - 2 * np.linalg.norm(weights * errors) > margin)

    @_remembered
    def leading_ratios(self) -> dict[int, Array]:
        ratios = [self.ratios()[name] for name in self.subjects]
        return {
            place: max((own[place] for own in ratios if place in own), key=np.mean)
            for place in self.places()
        }

    def follow(self, name: str, margin: float, allowance: float) -> bool:
        """Take an instance further while it rises. Says whether it then passes the envelope."""
        until = self.account.spent + min(allowance, self.account.left / 4)
        while self.rises(self.ratios()[name], margin):
            place = self._reach(name) + 1
            if self.account.spent + _FEWEST_GAMES * self.cost([name], place) > until:
                break
            self.measure(name, place)
        own, reach = self.ratios()[name], self._reach(name)
        highest = max(map(np.mean, list(self.leading_ratios().values())[-2:]))
        return reach > self.top and self.rises(own, margin) and bool(own[reach].mean() > highest)


def spreads(ratios: Mapping[int, Array]) -> dict[int, float]:
    """The sd ÷ mean at each place. One with few games borrows from the others."""
    own = {
        place: (np.var(found, ddof=1) / np.mean(found) ** 2, len(found) - 1)
        for place, found in ratios.items()
        if len(found) > 1 and 0 < np.mean(found) < math.inf
    }
    freedom = sum(count for _, count in own.values())
    pooled = sum(square * count for square, count in own.values()) / max(freedom, 1)
    return {
        place: math.sqrt((square * count + 4 * pooled) / (count + 4))
        for place in ratios
        for square, count in [own.get(place, (0.0, 0))]
    }


def _levels(ratios: Mapping[int, Array]) -> dict[int, tuple[float, float]]:
    """The mean at each place, and its relative standard error."""
    return {
        place: (float(ratios[place].mean()), spread / math.sqrt(len(ratios[place])))
        for place, spread in spreads(ratios).items()
    }


def _lead(own: tuple[float, float], other: tuple[float, float]) -> float:
    """By how many standard errors one level is above another. A wide gap always counts."""
    if not (0 < own[0] < math.inf and 0 < other[0] < math.inf):
        return 0.0 if own[0] == other[0] else math.copysign(math.inf, own[0] - other[0])
    error = np.clip(math.hypot(own[1], other[1]), 1e-9, math.log(_CLOSE_FACTOR) / _CLOSE_ERRORS)
    return float(math.log(own[0] / other[0]) / error)
