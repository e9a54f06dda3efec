"""Telling privately whether an estimator's bounds suit its matrix."""

import numpy as np
from numpy.random import Generator
from scipy import sparse

from l1dp.applications.models.linear import Matrix
from l1dp.applications.schema import misfits
from l1dp.numerics import Array
from l1dp.privacy import Budget
from l1dp.privacy.accountants import part_of
from l1dp.privacy.exact.gaussian import noisy_counts


def warn_of_clipping(
    features: Matrix,
    targets: Array,
    feature_bound: float,
    target_bound: float,
    budget: Budget,
    rng: Generator,
) -> Budget:
    """Warn if many rows pass a bound, by noisy counts. It returns the budget that is left."""
    rows = len(targets)
    share = misfits.counting_share(1, rows, budget)
    beyond = [_beyond(features, feature_bound).sum(), (np.abs(targets) > target_bound).sum()]
    # A replaced row moves each of the two counts by at most 1, as it does two of a histogram.
    counts = noisy_counts(np.array(beyond), share * budget.rho, rng)
    bounds = {"feature": feature_bound, "target": target_bound}
    misfits.warn(
        [
            f"{misfits.about(count, rows)} of the rows have a {what} beyond ±{bound:g}, where it "
            f"is clipped; scale by public knowledge, set {what}_bound, or pass a schema"
            for (what, bound), count in zip(bounds.items(), counts, strict=True)
            if count > misfits.least_noticed(rows, share * budget.rho)
        ]
    )
    return part_of(budget, 1 - share)


def _beyond(features: Matrix, bound: float) -> np.ndarray:
    """Whether each row has an entry past the bound."""
    if not sparse.issparse(features):
        return (features.max(axis=1) > bound) | (features.min(axis=1) < -bound)
    rows = sparse.csr_array(features, dtype=float, copy=True)
    rows.sum_duplicates()
    return (abs(rows) > bound).sum(axis=1) > 0
