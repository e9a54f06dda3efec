"""Scores learnt from the outputs on two datasets. A high score speaks for the first.

Each estimates the log likelihood ratio, whose thresholds are the best tests (Neyman and Pearson).
Learning it with a classifier is due to Bichsel, Steffen, Bogunovic and Vechev (2021).
"""

import numpy as np
from threadpoolctl import ThreadpoolController

from l1dp.numerics import Array
from l1dp.verification.audits.features import Feature, Features, keys
from l1dp.verification.audits.leaks import along_the_leak
from l1dp.verification.audits.outputs import Outputs

TABLE = "the log ratio of the output's frequencies"

_REPEATED_ENOUGH, _WIDEST_FOR_A_TABLE = 0.9, 1024
_FEWEST_FOR_TREES, _ROWS_PER_ROUND, _MOST_ROUNDS = 2000, 400, 60
_RIDGE, _FARTHEST = 1e-6, 1e100
# The rounding of a matrix product can depend on a row's place, and equal outputs must score alike.
_DECIMALS = 7


def learn(features: Features, first: Outputs, second: Outputs, *, trees: bool) -> list[Feature]:
    """A table of frequencies, and models too unless nearly every output has been seen before."""
    tables, repeated = _table(first, second) if first.width <= _WIDEST_FOR_A_TABLE else ([], 0.0)
    if repeated >= _REPEATED_ENOUGH or len(first) < 2:
        return tables
    normal = _NormalLaws(features, first, second)
    scores = [
        Feature("a linear score", lambda seen: normal.linear(features.columns(seen)), learnt=True),
        Feature(
            "a quadratic score", lambda seen: normal.quadratic(features.columns(seen)), learnt=True
        ),
    ]
    if trees and len(first) >= _FEWEST_FOR_TREES:
        scores.append(_trees(normal, first, second))
    return tables + scores + (along_the_leak(first, second) if first.width > 1 else [])


def _table(first: Outputs, second: Outputs) -> tuple[list[Feature], float]:
    """Also the share of the runs whose output is common."""
    hashes = np.concatenate([keys(first), keys(second)])
    known, index, counts = np.unique(hashes, return_inverse=True, return_counts=True)
    hits = np.bincount(index[: len(first)], minlength=len(known))
    ratios = np.log((hits + 1) / (counts - hits + 1))

    def table(seen: Outputs) -> Array:
        sought = keys(seen)
        at = np.minimum(np.searchsorted(known, sought), len(known) - 1)
        return np.where(known[at] == sought, ratios[at], 0.0)

    repeated = counts[counts >= 20].sum() / len(hashes)
    return [Feature(TABLE, table, learnt=True)] * bool(counts.max() > 2), repeated


class _NormalLaws:
    """Normal laws fitted to the features. They see what trees cannot: an oblique direction."""

    def __init__(self, features: Features, first: Outputs, second: Outputs) -> None:
        self.features = features
        both = np.hstack([features.columns(first), features.columns(second)])
        present = ~np.isnan(both)
        both = np.where(present, np.clip(both, -_FARTHEST, _FARTHEST), 0)
        self._centre = (both.sum(axis=1) / np.maximum(present.sum(axis=1), 1))[:, None]
        both = np.where(present, both, self._centre)
        self._scale = both.std(axis=1, keepdims=True)
        self._scale[self._scale == 0] = 1
        sides = np.hsplit(self._standard(both), [len(first)])
        ridge = _RIDGE * np.eye(len(both))
        covariances = [np.cov(side) + ridge for side in sides]
        self._means = [side.mean(axis=1, keepdims=True) for side in sides]
        self._precisions = [np.linalg.inv(covariance) for covariance in covariances]
        difference = (self._means[0] - self._means[1])[:, 0]
        self._direction = np.linalg.solve(sum(covariances) / 2, difference)

    def linear(self, columns: Array) -> Array:
        """The log likelihood ratio if the laws share a covariance: a leak in the mean."""
        return np.round(self._direction @ self._standard(columns), _DECIMALS)

    def quadratic(self, columns: Array) -> Array:
        """The same if each has its own: a leak in the spread, or in a correlation."""
        standard = self._standard(columns)
        near, far = (
            ((precision @ (standard - mean)) * (standard - mean)).sum(axis=0)
            for mean, precision in zip(self._means, self._precisions, strict=True)
        )
        return np.round((far - near) / 2, _DECIMALS)

    def _standard(self, columns: Array) -> Array:
        standard = np.clip((columns - self._centre) / self._scale, -1e6, 1e6)
        return np.where(np.isnan(standard), 0, standard)


def _trees(normal: _NormalLaws, first: Outputs, second: Outputs) -> Feature:
    from sklearn.ensemble import HistGradientBoostingClassifier

    def inputs(seen: Outputs) -> Array:
        columns = normal.features.columns(seen)
        # What is missing counts as lowest, since a feature that is always NaN cannot be binned.
        finite = np.fmin(np.fmax(columns, -_FARTHEST), _FARTHEST)
        return np.vstack([finite, normal.linear(columns), normal.quadratic(columns)]).T

    rounds = int(np.clip(len(first) // _ROWS_PER_ROUND, 20, _MOST_ROUNDS))
    model = HistGradientBoostingClassifier(
        learning_rate=0.25,
        max_iter=rounds,
        max_leaf_nodes=8,
        min_samples_leaf=40,
        l2_regularization=10.0,
        # Holding some rows back would part the paired runs, whose noise otherwise cancels.
        early_stopping=False,
        random_state=0,
    )
    # Its threads were loaded only now, so the search's own limit on them came too early.
    threads = ThreadpoolController()
    with threads.limit(limits=1):
        sides = np.repeat([1, 0], [len(first), len(second)])
        model.fit(np.vstack([inputs(first), inputs(second)]), sides)

    def score(seen: Outputs) -> Array:
        with threads.limit(limits=1):
            return model.decision_function(inputs(seen))

    return Feature("a score of boosted trees", score, learnt=True)
