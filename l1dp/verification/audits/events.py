"""What best tells two datasets apart, chosen from some runs on each: an event, or grades."""

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from l1dp.numerics import Array, BoolArray
from l1dp.verification.audits import notions, scores
from l1dp.verification.audits.features import Feature, Features, keys
from l1dp.verification.audits.notions import Notion
from l1dp.verification.audits.outputs import NUMBER, Outputs, joined, label_text

_RELATIONS = {"=": operator.eq, "≥": operator.ge, "≤": operator.le, ">": operator.gt}
_RELATIONS |= {"<": operator.lt, "≠": operator.ne}
_CUTS_PER_TAIL, _ATOMS, _FEATURES_FOR_SHAPE, _OUTPUTS_SHOWN = 60, 32, 32, 3
# Standard errors that the final limit will give up; and those allowed for picking the best cut of
# all features, or of one. To risk more runs on an event takes less.
_FINAL_ERRORS, _AMONG_FEATURES, _AMONG_CUTS, _FOR_A_PROMISE = 4.3, 4.0, 3.0, 1.0
_ANGLES = np.radians([15, 45, 75])[:, None, None, None]
_GRADES, _LARGEST_EXPONENTS = (8, 32), (1, 3, 9)


@dataclass(frozen=True)
class Event:
    """`feature` `relation` `cut`, which is likelier on the dataset numbered `likely`, 0 or 1.

    `merit` is a wary guess at the limit that it will give, and `promise` a hopeful one. `chances`
    are its two probabilities, the larger first. None is a confidence limit, since the event was
    picked for them.
    """

    feature: Feature
    likely: int
    merit: float
    promise: float
    relation: str
    cut: float
    chances: tuple[float, float]

    def grade(self, values: Array) -> BoolArray:
        """Whether it happened, for each value of the feature."""
        return _RELATIONS[self.relation](values, self.cut) & ~np.isnan(values)

    def text(self, outputs: Outputs) -> str:
        """In words. A learnt score means little to a reader, so `outputs` supply examples."""
        name = self.feature.name
        if self.feature.coded:
            return f"{name} is {'not ' * (self.relation == '≠')}{label_text(self.cut)}"
        text = f"{name} {self.relation} {self.cut:.6g}"
        if not self.feature.learnt:
            return text
        if not len(inside := outputs[self.grade(self.feature.read(outputs))]):
            return text
        _, rows, counts = np.unique(keys(inside), return_index=True, return_counts=True)
        shown = [inside.text(row) for row in rows[np.lexsort([rows, -counts])][:_OUTPUTS_SHOWN]]
        if name == scores.TABLE and len(rows) <= _OUTPUTS_SHOWN and counts.min() > 1:
            return f"the output is {' or '.join(shown)}"
        return f"{text}, as for the output {shown[0]}"


@dataclass(frozen=True)
class Grades:
    """A feature cut at `edges`, with a guess at each grade's likelihood ratio. NaN is the last.

    A threshold shows at most 64% of a faint Gaussian leak's divergence, and grades nearly all.
    """

    feature: Feature
    likely: int
    merit: float
    edges: Array
    ratios: Array
    order: float

    @property
    def promise(self) -> float:
        return self.merit

    def grade(self, values: Array) -> Any:
        return _graded(values, self.edges).astype(np.uint8)

    def text(self, outputs: Outputs) -> str:
        return f"{self.feature.name} favours the first dataset, weighed in {len(self.edges)} grades"


def candidates(
    first: Outputs, second: Outputs, notion: Notion, runs: int, *, trees: bool, bits: bool
) -> list[Event]:
    """The best threshold on each feature, and on each score that half of these paired runs teach.

    The likeliest to give a high limit from `runs` fresh runs on each dataset comes first.
    """
    both = joined([first, second])
    first, second = both[: len(first)], both[len(first) :]
    features = Features.of(both, bits)

    def best_cut(feature: Feature, sides: list[Outputs]) -> Event:
        return _best_cut(
            feature, [feature.read(side) for side in sides], notion, runs, _AMONG_FEATURES
        )

    listed = features.listed or [Feature("the count of outputs", lambda seen: np.ones(len(seen)))]
    events = [best_cut(feature, [first, second]) for feature in listed]
    if features.listed and (half := len(first) // 2):
        ranked = sorted(range(len(events)), key=lambda index: -events[index].merit)
        telling = features.only(sorted(ranked[:_FEATURES_FOR_SHAPE]))
        learnt = scores.learn(telling, first[:half], second[:half], trees=trees)
        events += [best_cut(score, [first[half:], second[half:]]) for score in learnt]
    return sorted(events, key=lambda event: -event.merit)


def best_test(
    feature: Feature, values: Sequence[Array], notion: Notion, runs: int
) -> Event | Grades:
    """The best use of one feature, from its values on each dataset."""
    tests: list[Event | Grades] = [_best_cut(feature, values, notion, runs, _AMONG_CUTS)]
    if notion.orders and len(values[0]) > 1:
        tests += [_best_grades(feature, values, notion, runs, count) for count in _GRADES]
    return max(tests, key=lambda test: test.merit)


def boldest_event(feature: Feature, values: Sequence[Array], notion: Notion, runs: int) -> Event:
    """The event with the highest `promise`."""
    return _best_cut(feature, values, notion, runs, _FOR_A_PROMISE)


def _best_cut(
    feature: Feature, values: Sequence[Array], notion: Notion, runs: int, errors: float
) -> Event:
    rows = len(values[0])
    one, other = values
    # The last three tell how often an event happens in both runs of a pair.
    lists = one, other, np.minimum(one, other), np.maximum(one, other), one[one == other]
    ordered = [np.sort(each[~np.isnan(each)]) for each in lists]
    cuts = np.unique(np.concatenate([[0.0], *map(_cuts, ordered[:2])]))
    below, up_to = (
        np.array([np.searchsorted(each, cuts, end) for each in ordered])
        for end in ("left", "right")
    )
    total = np.array([[len(each)] for each in ordered])
    counts = {"≥": (total - below)[[0, 1, 2]], ">": (total - up_to)[[0, 1, 2]]}
    counts |= {"≤": up_to[[0, 1, 3]], "<": below[[0, 1, 3]], "=": (up_to - below)[[0, 1, 4]]}
    counts["≠"] = total[:3] - counts["="]
    counts["≠"][2] = total[2] - counts["="][0] - counts["="][1] + counts["="][2]
    relations = ["=", "≠"] if feature.coded else ["≥", "≤"] if feature.learnt else list(_RELATIONS)
    hits, both = np.split(np.array([counts[relation] for relation in relations]), [2], axis=1)
    # Paired runs share their noise, so chance can only act through those on which they differ.
    differing = np.abs(hits.sum(axis=1, keepdims=True) - 2 * both)
    independent = (hits * (1 - hits / rows)).sum(axis=1, keepdims=True)
    by_chance = np.sqrt(np.minimum((differing + 4) / (independent + 4), 1))

    def guesses(errors: float) -> Array:
        z = errors * by_chance + _FINAL_ERRORS * math.sqrt(rows / runs)
        low, high = (_wilson(hits, rows, z * s) for s in (-np.cos(_ANGLES), np.sin(_ANGLES)))
        return notion.of_event(low, high[:, :, ::-1]).min(axis=0)

    merits = guesses(errors)
    # Of two that tie, "is this label" says more than "is a number".
    merits -= 1e-9 * feature.coded * (cuts == NUMBER)
    relation, likely, cut = map(int, np.unravel_index(merits.argmax(), merits.shape))
    chances = hits[relation, likely, cut] / rows, hits[relation, 1 - likely, cut] / rows
    promise = guesses(_FOR_A_PROMISE)[relation, likely, cut]
    return Event(feature, likely, merits.max(), promise, relations[relation], cuts[cut], chances)


def _cuts(ordered: Array) -> Array:
    """Quantiles that crowd into both tails, and the values that are repeated most."""
    if not len(ordered):
        return ordered
    ranks = np.geomspace(1, len(ordered), _CUTS_PER_TAIL).astype(int) - 1
    evenly = np.linspace(0, len(ordered) - 1, _CUTS_PER_TAIL).astype(int)
    atoms, counts = np.unique(ordered[1:][ordered[1:] == ordered[:-1]], return_counts=True)
    commonest = atoms[np.argsort(-counts, kind="stable")[:_ATOMS]]
    return np.concatenate([ordered[ranks], ordered[-1 - ranks], ordered[evenly], commonest])


def _wilson(hits: Any, rows: int, z: Array) -> Array:
    """The chance that lies `z` standard errors above the one observed."""
    spread = z * np.sqrt(hits * (1 - hits / rows) + z**2 / 4)
    return (hits + z**2 / 2 + spread) / (rows + z**2)


def _graded(values: Array, edges: Array) -> Any:
    return np.where(np.isnan(values), len(edges) + 1, np.searchsorted(edges, values))


def _best_grades(
    feature: Feature, values: Sequence[Array], notion: Notion, runs: int, count: int
) -> Grades:
    """Each half of the runs judges the ratios that the other gives, so that none wins by chance."""
    pooled = np.nan_to_num(np.concatenate(values)[:: 1 + len(values[0]) // 50_000])
    reach = math.log(count)
    edges = np.unique(np.quantile(pooled, ndtr(np.linspace(-reach, reach, count)), method="lower"))
    halves = np.array(
        [
            [np.bincount(half, minlength=len(edges) + 2) for half in np.array_split(graded, 2)]
            for graded in (_graded(side, edges) for side in values)
        ]
    )

    def ratios(counts: Array, order: float, exponent: float) -> Array:
        logs = np.clip(np.log((counts[0] + 1) / (counts[1] + 1)), -exponent, exponent / order)
        # The best multiple of them. At the true ratios it is 1.
        moments = counts[0] @ np.exp((order - 1) * logs), counts[1] @ np.exp(order * logs)
        return np.exp(logs) * moments[0] / moments[1]

    def limit(guessed: Array, counts: Array, order: float) -> float:
        terms, laws = np.array(notions.gains(guessed, order)), counts / counts[0].sum()
        means = (terms * laws).sum(axis=1)
        variance = ((terms - means[:, None]) ** 2 * laws).sum()
        reach = np.ptp(terms, axis=1).sum()
        return notions.divergence_limit(means[0] - means[1], variance, reach, runs, order)

    found = []
    for likely, counts in enumerate([halves, halves[::-1]]):
        for order in notion.orders:
            for exponent in _LARGEST_EXPONENTS:
                held_out = [
                    limit(ratios(counts[:, half], order, exponent), counts[:, 1 - half], order)
                    for half in (0, 1)
                ]
                merit = np.nan_to_num(notion.of_divergence(np.mean(held_out), order), nan=-np.inf)
                guessed = ratios(counts.sum(axis=1), order, exponent)
                found.append(Grades(feature, likely, merit, edges, guessed, order))
    return max(found, key=lambda grades: grades.merit)
