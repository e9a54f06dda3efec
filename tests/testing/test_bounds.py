import math

import pytest
from scipy import stats

from l1dp import testing

FAR = testing.ray(n=(10, 10**6))
MEAN = math.sqrt(2 / math.pi)


def error(rng, n):
    return abs(rng.normal()) / n**0.5


@pytest.mark.parametrize(
    ("constant", "verdict"), [(1.0, "supported"), (MEAN, "inconclusive"), (0.7, "refuted")]
)
def test_the_constant_decides_and_each_interval_holds_the_closed_form(constant, verdict):
    found = testing.bound(error, lambda n: constant / n**0.5, along=FAR)
    assert found.verdict == verdict
    assert [sizes["n"] for sizes, _ in found.ratios][:: len(found.ratios) - 1] == [10, 10**6]
    assert all(low < MEAN / constant < high for _, (_, low, high) in found.ratios)


@pytest.mark.parametrize(("share", "verdict"), [(1.15, "supported"), (0.85, "refuted")])
def test_a_quantile_is_held_to_its_own_limit(share, verdict):
    level = share * stats.norm.ppf(0.95)
    found = testing.bound(error, lambda n: level / n**0.5, along={"n": [10, 100]}, quantile=0.9)
    assert found.verdict == verdict


def test_a_rare_failure_is_seen():
    def failing(rng, n):
        return 1.0 if rng.integers(200) == 0 else error(rng, n)

    with pytest.raises(AssertionError, match="the bound is refuted"):
        testing.assert_bound(failing, lambda n: n**-0.5, along=FAR)


def test_a_computed_error_at_one_size_needs_no_runs():
    found = testing.assert_bound(lambda rng, n: 1 / n, lambda n: 1 / n, along={"n": [7]})
    assert found.ratios == [({"n": 7}, (1.0, 1.0, 1.0))]
    assert len(found.plot().axes) == 1


def test_given_sizes_that_the_budget_cannot_reach_are_not_passed():
    along = {"n": [10, 10**9]}
    found = testing.bound(error, lambda n: 9 / n**0.5, along=along, cost=lambda n: n, budget=1e5)
    assert (found.verdict, "The budget ended" in str(found)) == ("inconclusive", True)
