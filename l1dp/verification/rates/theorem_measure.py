"""The measure of every rate theorem: one class of problems, searched in one direction."""

import math
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from l1dp import places as modules
from l1dp.verification.audits.any_method import MethodAudit, audit_at
from l1dp.verification.audits.sites import Site
from l1dp.verification.rates.directions import MOST_RECORDS, Direction
from l1dp.verification.rates.instances import Instances, Sizes
from l1dp.verification.rates.runs import Broken, Run
from l1dp.verification.rates.setting import free_of_epsilon, terms_of
from l1dp.verification.rates.subjects import Formulas, Played
from l1dp.verification.rates.theorem import RateTheorem, find_theorem
from l1dp.verification.search.bounds import Held, affordable, fewest_runs, hold
from l1dp.verification.search.pilot import Pilot
from l1dp.verification.search.rays import Ray
from l1dp.verification.search.runs import BOUND, RATE, Account
from l1dp.verification.search.searched import Searched
from l1dp.verification.search.slopes import SlopeSearch
from l1dp.verification.slope_rule import MIN_DECADES
from l1dp.verification.worst_case_search import Knobs, climb, start_knobs

WORST, TAIL, PROOF, NO_EPSILON = "worst", "tail", "proof", "the rate with ε dropped"
# A search that has not decided may spend this many times its budget.
_RESERVE = 40
# A bound may first say something only where runs are dear, whatever the profile.
_FOR_A_BOUND = 10.0
_MOST_TRIES = 120
# A replay is never compiled, so it leaves out longer runs than this.
_MOST_STEPS, _AUDIT_RUNS = {"smoke": 300, "quick": 3000, "full": 30_000}, 500
# A step in this many dimensions counts twice.
_WIDE = 200
_MOST_SIZES = {"exponent": 8, "dimension": 10}
_FAR_UNDER = 0.38
# A bound says something where it is under this share of the starting error.
_TELLING = 0.88


@dataclass(frozen=True)
class ClassSearch:
    """`bounds` and `tails` are by instance, and `twins` and `broken` by the twin's label.

    `witness` describes the worst instance found, in so many `tries`. `audit` is of the schedules at
    the ends of the window.
    """

    sound: Searched
    twins: dict[str, Searched] = field(default_factory=dict)
    bounds: dict[str, Held] = field(default_factory=dict)
    tails: dict[str, Held] = field(default_factory=dict)
    broken: dict[str, Held] = field(default_factory=dict)
    witness: str = ""
    tries: int = 0
    audit: MethodAudit | None = None


def search(
    *,
    rng: Generator,
    module: str,
    theorem: str,
    method: str,
    of: str,
    direction: str,
    budget: float,
    depth: Literal["smoke", "quick", "full"],
    quantile: float | None = None,
) -> ClassSearch:
    """`budget` is what the search aims to spend, in counted seconds.

    At the `depth` "smoke" it has no twins and no worst instance, and holds one instance to the
    bound. At "full" it runs the harmless twins too, and holds every instance to the tail bound.
    """
    stated = find_theorem(module, theorem)
    pairs = {(each.title, way.key): (each, way) for each, way in stated.searches()}
    if (of, direction) not in pairs or method != stated.method or not budget > 0:
        raise ValueError(f"a grid may change only `budget` and `depth` in a search of {theorem}")
    return _Search(stated, *pairs[of, direction], budget, rng).run(depth, quantile)


class _Search:
    def __init__(
        self, theorem: RateTheorem, of: Instances, way: Direction, budget: float, rng: Generator
    ) -> None:
        self.theorem, self.of, self.way, self.budget, self.rng = theorem, of, way, budget, rng
        self.draws: dict[str, Any] = {name: partial(of.build, name) for name in of}
        self.witness, self.tries = "", 0
        self.formulas = self._formulas()
        self.ray = way.ray(rng, self._chosen() if way.chosen else None)

    def run(self, depth: str, quantile: float | None) -> ClassSearch:
        theorem = self.theorem
        seeks_the_worst = self.of.shaped and not quantile and depth != "smoke"
        search = self._slopes(
            quantile=quantile,
            adversary=self._add_the_worst if seeks_the_worst else None,
        )
        pilot = search.explore()
        self._require_runs(search)
        if NO_EPSILON in self.formulas and not quantile:
            search.climb_until_it_misses(pilot, NO_EPSILON)
        own = [] if quantile else theorem.controls_on(self.of, self.way.key)
        controls = {
            twin.label: self._slopes(twin, twin_from=search.first(pilot)).run()
            for twin in own
            if twin.breaks == "rate" and depth != "smoke" and not pilot.is_short
        }
        # A control shows something only if the method itself is judged as far up.
        caught = [one for one in controls.values() if one.slope().check.verdict == "refuted"]
        sound = search.decide(pilot, max((one.places[-1] for one in caught), default=-1))
        found = ClassSearch(sound, controls, witness=self.witness, tries=self.tries)
        too_dear = [label for label, one in controls.items() if not one.places]
        for twin in own:
            if twin.breaks in (BOUND, TAIL):
                found.broken[twin.label] = self._break(twin, twin.breaks)
            elif twin.label in too_dear and BOUND in self.formulas and not twin.rate:
                found.broken[twin.label] = self._break(twin, BOUND)
            elif twin.breaks == "nothing" and depth == "full" and sound.places:
                found.twins[twin.label] = self._beside(twin, sound)
        if quantile:
            return found
        # The package's methods are replayed by a study too, and their long runs are dear.
        if not modules.find("method", theorem.method)[-1].startswith("l1dp."):
            found = replace(found, audit=self._audit(sound, _MOST_STEPS[depth], _AUDIT_RUNS))
        elif depth == "full":
            found = replace(found, audit=self._audit(sound, _MOST_STEPS["quick"], 0))
        if self.way is theorem.directions[0] and BOUND in self.formulas:
            for name in list(self.draws)[: 1 if depth == "smoke" else None]:
                found.bounds[name] = self._hold(name, BOUND, self.budget / (2 * len(self.draws)))
        if self.way is theorem.directions[0] and theorem.tail and depth != "smoke":
            for name in list(self.draws)[: None if depth == "full" else 1]:
                found.tails[name] = self._hold(name, TAIL, self.budget / 4)
        return found

    def _audit(self, sound: Searched, steps: int, observed: int) -> MethodAudit | None:
        subject = self._subject(self.draws[next(iter(sound.leaders or self.draws))])
        runs = [subject.planned(self.ray.cells[place], 0) for place in sound.places]
        runs = [run for run in runs if isinstance(run, Run)]
        runs = [r for r in runs if r.schedule.steps * (1 + sum(r.constants.dims) / _WIDE) <= steps]
        if not runs:
            return None
        sites = [Site(run.constants, run.setting.n, run.budget) for run in (runs[0], runs[-1])]
        method = replace(runs[0].method, plan=self.theorem.plan or runs[0].method.plan)
        return audit_at(self.theorem.method, method, sites, observed, self.rng)

    def _formulas(self) -> Formulas:
        theorem, rate = self.theorem, self.theorem.rates[self.of]
        rates = {RATE: rate}
        if self.way.key == "epsilon":
            rates[NO_EPSILON] = free_of_epsilon(rate)
        formulas: Any = {name: partial(_terms, own) for name, own in rates.items()}
        if theorem.by_entropy and self.way.kind == "dimension":
            formulas[RATE] = lambda run: np.multiply(_terms(rate, run), run.entropy_share)
        if theorem.runner.has_bound(theorem.method):
            formulas[BOUND] = lambda run: run.bound
        if self.of in theorem.orders and theorem.orders[self.of].is_planned:
            formulas[PROOF] = lambda run: theorem.orders[self.of].bound(run.setting)
        if tail := theorem.tail:
            formulas[TAIL] = lambda run: tail[1](run.constants, run.schedule, tail[0])
        return formulas

    def _subject(self, draw: Any, twin: Broken | None = None) -> Played:
        first = int(self.rng.integers(2**40, 2**62))
        formulas = {RATE: partial(_terms, twin.rate)} if twin and twin.rate else self.formulas
        return Played(self.theorem, draw, formulas, first, self.rng, twin)

    def _account(self, usual: float, least: float = 0.0) -> Account:
        return Account(usual, max(_RESERVE * self.budget, least))

    def _slopes(self, twin: Broken | None = None, **options: Any) -> SlopeSearch:
        subjects = {name: self._subject(draw, twin) for name, draw in self.draws.items()}
        account = self._account(self.budget / 4 if twin else self.budget)
        paired = self.way.kind == "exponent" and not options.get("quantile")
        given = subjects, self.ray, account, self.way.kind, paired
        return SlopeSearch(*given, may_lower=True, most_sizes=_MOST_SIZES[self.way.kind], **options)

    def _require_runs(self, search: SlopeSearch) -> None:
        subjects: Any = search.subjects
        for subject in subjects.values():
            if subject.refusal and all(subject.cost(at) == math.inf for at in self.ray.cells):
                raise subject.refusal

    def _beside(self, twin: Broken, sound: Searched) -> Searched:
        """A twin that is only reported, on the sizes of the method's own window."""
        window = slice(sound.first, sound.places[-1] + 1)
        ray = Ray(self.ray.cells[window], self.ray.name, self.ray.x[window])
        return replace(self._slopes(twin, twin_from=0, replicates=8), ray=ray).run()

    def _chosen(self) -> int:
        """The least power of 2 that puts the error far under its start, over two decades."""
        subject = self._subject(next(iter(self.draws.values())))
        account, value = self._account(self.budget), 32
        while value < MOST_RECORDS // 4:
            ray = self.way.ray(self.rng, value := 2 * value)
            top = next((p for p, x in enumerate(ray.x) if x >= 10**MIN_DECADES * ray.x[0]), -1)
            if (cost := subject.cost(ray.cells[top])) == math.inf:
                continue
            if 40 * cost > account.left:
                break
            games = account.new_games(int(np.clip(self.budget / (100 * cost), 1, 16)))
            runs = account.run(subject, ray.cells[top], games)
            if runs.errors.mean() < runs.start * _FAR_UNDER:
                break
        return value

    def _add_the_worst(self, pilot: Pilot) -> None:
        """Climb to the shape with the largest error ÷ rate, and let it compete for the envelope."""
        shaped, account, sizes = self.of.shaped, pilot.account, self.ray.cells[pilot.top]
        assert shaped
        games, first = account.new_games(2), int(self.rng.integers(2**40, 2**62))

        def draw(knobs: Knobs) -> Any:
            return lambda sizes, variant: shaped(knobs, sizes, variant)[0]

        def ratio(knobs: Knobs) -> float:
            subject = replace(self._subject(draw(knobs)), first_variant=first)
            if subject.cost(sizes) > account.left / _MOST_TRIES:
                return 0.0
            runs = account.run(subject, sizes, games)
            return float(runs.ratios(RATE).mean()) if runs.counts else 0.0

        # Every game has new signs, and along d the ray sets the dimension.
        unused = ("signs", "dim") if self.way.kind == "dimension" else ("signs",)
        start = {name: knob for name, knob in start_knobs().items() if name not in unused}
        each = len(games) * self._subject(draw(start)).cost(sizes)
        self.tries = int(np.clip(account.usual / 5 / each, 8, _MOST_TRIES))
        knobs = climb(ratio, start, self.tries, self.rng)[1]
        self.draws[WORST], self.witness = draw(knobs), shaped(knobs, sizes, first)[1]
        pilot.add(WORST, self._subject(self.draws[WORST]))

    def _telling(self, subject: Played, formula: str) -> Ray:
        """The ray from where a bound first says something."""

        def tells(sizes: Sizes) -> bool:
            runs = subject.cost(sizes) < math.inf
            return runs and subject.expected(formula, sizes) < _TELLING * subject.start(sizes)

        ray, at = self.ray, self.way.sizes.at
        first = next((p for p, sizes in enumerate(ray.cells) if tells(sizes)), len(ray.x))
        x = ray.x[first:]
        if 0 < first < len(ray.x):
            # Runs are dear there, so it is worth finding the place more finely.
            between = np.geomspace(ray.x[first - 1], x[0], 6)[1:].round().tolist()
            x[0] = next(size for size in between if tells(at(int(size))) or size == between[-1])
        return Ray([at(int(size)) for size in x], ray.name, x)

    def _quantile(self, formula: str) -> float | None:
        return 1 - self.theorem.tail[0] if formula == TAIL and self.theorem.tail else None

    def _hold(self, name: str, formula: str, usual: float) -> Held:
        subject, account = self._subject(self.draws[name]), self._account(usual, _FOR_A_BOUND)
        quantile, ray = self._quantile(formula), self._telling(subject, formula)
        runs, every = fewest_runs(quantile, 1), range(len(ray.x))
        places = affordable(subject, ray, every, 4 * runs, usual) or affordable(
            subject, ray, every[:1], runs, account.total
        )
        return hold(subject, ray, places, account, formula=formula, quantile=quantile)

    def _break(self, twin: Broken, formula: str) -> Held:
        """Go up until one run of a twin is well over the bound, and hold it to the bound there."""
        subject, account = (
            self._subject(next(iter(self.draws.values())), twin),
            self._account(0, _FOR_A_BOUND),
        )
        ray, places = self._telling(subject, formula), []
        for place, sizes in enumerate(ray.cells):
            if 8 * subject.cost(sizes) > account.left:
                break
            places, runs = [place], account.run(subject, sizes, account.new_games(1))
            if runs.ratios(formula).mean() > 2:
                break
        quantile = self._quantile(formula)
        return hold(subject, ray, places, account, formula=formula, quantile=quantile)


def _terms(rate: Any, run: Any) -> tuple[float, ...]:
    terms = terms_of(rate, run.setting)
    if not (all(0 <= term < math.inf for term in terms) and any(terms)):
        raise ValueError(f"a rate must be positive and finite, but at {run.setting} it is {terms}")
    return terms
