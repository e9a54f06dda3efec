import math
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from l1dp import testing
from l1dp.verification.rates import Sum

N = [10**power for power in range(2, 8)]


def mean_error(rng, n, epsilon=1.0):
    return abs(rng.normal(0, n**-0.5) + rng.laplace(0, 1 / (n * epsilon)))


def exactly(error):
    return lambda rng, n: error(n)


def test_a_true_rate_passes_and_is_the_same_each_time():
    first, again = (
        testing.assert_rate(mean_error, lambda n: n**-0.5, along={"n": N}) for _ in "12"
    )
    assert str(first) == str(again)
    assert "from 100 to 1e+07" in str(first)
    assert str(first) != str(testing.rate(mean_error, lambda n: n**-0.5, along={"n": N}, seed=1))
    assert len(first.plot().axes) == 1


def test_the_worst_ray_decides_and_the_failure_shows_it():
    rays = [{"n": N, "epsilon": 1.0}, {"n": N, "epsilon": [n**-0.75 for n in N]}]
    with pytest.raises(
        AssertionError, match=r"(?s)refuted along n = 100 to 1e.07, epsilon = 0.03.*one inst"
    ):
        testing.assert_rate(mean_error, lambda n: n**-0.5, along=rays)
    testing.assert_rate(mean_error, lambda n, epsilon: (n**-0.5, 1 / (n * epsilon)), along=rays)


def test_a_ray_runs_towards_its_limit():
    falling = {"epsilon": np.geomspace(1e-2, 1e-5, 6), "n": 100}
    verdicts = [
        testing.rate(mean_error, lambda epsilon, p=power: epsilon**-p, along=falling).verdict
        for power in (0, 0.5, 1, 2)
    ]
    assert verdicts == ["refuted", "refuted", "supported", "supported"]


def test_each_term_has_its_own_constant():
    error = exactly(lambda n: 1e-3 / n + 1e3 / n**2 + 1e-6 * n)
    assert testing.rate(error, lambda n: 1 / n + 1e-18 * n, along={"n": N}).verdict == "refuted"
    assert testing.rate(error, lambda n: (1 / n, 1e-18 * n), along={"n": N}).verdict == "supported"


@given(st.floats(1, 9), st.floats(2, 6), st.floats(0.05, 2), st.floats(-1, 1), st.floats(0, 20))
def test_a_logarithm_is_never_supported(first, decades, power, exponent, offset):
    sizes = np.logspace(first, first + decades, 6)
    error = exactly(lambda n: n**exponent * (offset + math.log(n)) ** power)
    growth = error(0, sizes[-1]) / error(0, sizes[0]) * (sizes[0] / sizes[-1]) ** exponent
    found = testing.rate(error, lambda n: n**exponent, along={"n": sizes})
    assert found.verdict != "supported" or growth < 1.0101


@given(st.floats(1, 6), st.floats(2, 6), st.floats(0.3, 2), st.floats(-0.9, 50))
def test_a_ratio_that_has_a_limit_is_never_refuted(first, decades, power, excess):
    sizes = np.logspace(first, first + decades, 7)
    error = exactly(lambda n: (1 + excess * (sizes[0] / n) ** (power + 0.5)) / n)
    assert testing.rate(error, lambda n: 1 / n, along={"n": sizes}).verdict != "refuted"


@pytest.mark.parametrize(
    ("ratios", "verdict"),
    [
        ([1, 2, 2.4, 2.45, 2.46, 2.46], "supported"),
        ([900, 30, 1, 10, 100, 1000], "refuted"),
        ([1, 1.5, 2.2, 3.3, 5, 0.5], "inconclusive"),  # a lucky dip in the last cell
        ([1, 1.9, 1.1, 1.8, 1.2, 1.9], "supported"),  # it swings, and goes nowhere
    ],
)
def test_the_shape_of_the_ratio_decides(ratios, verdict):
    error = exactly(lambda n: ratios[N.index(n)] / n)
    assert testing.rate(error, lambda n: 1 / n, along={"n": N}).verdict == verdict


def test_an_error_that_ends_in_rounding_is_not_refuted_by_it():
    error, steps = exactly(lambda n: max(0.5**n, 1e-16)), {"n": [1, 3, 10, 20, 40, 80, 160]}
    verdicts = [testing.rate(error, lambda n, q=q: q**n, along=steps).verdict for q in (0.5, 0.4)]
    assert verdicts == ["supported", "refuted"]
    stops = exactly(lambda n: float(n < 1000))
    assert testing.rate(stops, lambda n: 1 / n, along={"n": N}).verdict == "supported"


def test_what_cannot_be_decided_fails_the_assertion_with_the_reason():
    with pytest.raises(AssertionError, match="3 cells count, and a slope needs 5"):
        testing.assert_rate(mean_error, lambda n: n**-0.5, along={"n": N[:3]})
    with pytest.raises(AssertionError, match="too wide"):
        testing.assert_rate(mean_error, lambda n: n**-0.5, along={"n": N}, replicates=3)


def test_randomness_from_elsewhere_is_named():
    own = np.random.default_rng(0)
    with pytest.warns(UserWarning, match="ignores rng"):
        testing.rate(lambda rng, n: own.random() / n, lambda n: n**-0.5, along={"n": N})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"along": {"n": N, "epsilon": [1, 2]}}, "n has 6, epsilon has 2"),
        ({"along": {"n": [1, 3, 2]}}, "only rises, or only falls"),
        ({"along": []}, "at least one ray"),
        ({"along": N}, "must map the names"),
        ({"along": {"n": range(1, 2000)}}, "at most 1,000 cells"),
        ({"claim": lambda n: -n}, "positive and finite"),
        ({"measure": lambda rng, n: [1.0, 2.0]}, "one run's error"),
        ({"measure": lambda rng, n: {"error": 1.0}}, "a dict with the keys"),
        ({"measure": lambda rng, n: pd.Series([1.0, 2.0])}, "a Series of 2 values"),
        ({"measure": lambda rng, n: None}, "lack a `return`"),
        ({"quantile": 90}, "between 0 and 1"),
        ({"cost": lambda n: 0}, "cost must be positive"),
        ({"measure": lambda rng, n: math.nan}, "NaN at"),
        ({"replicates": 0}, "replicates must be"),
    ],
)
def test_bad_input_names_its_cause(changes, message):
    given = {"measure": mean_error, "claim": lambda n: n**-0.5, "along": {"n": N}}
    with pytest.raises(ValueError, match=message):
        testing.rate(**given | changes)


def test_it_loads_no_workflow_and_no_compiler():
    script = """
import sys
from l1dp import testing
testing.assert_rate(lambda rng, n: 1 / n, lambda n: 1 / n, along={"n": [1, 10, 100, 1000, 10000]})
print({"snakemake", "numba", "matplotlib", "pandas", "cvxpy", "pydantic"} & sys.modules.keys())
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


FAR = testing.ray(n=(100, 10**8))


def failing(odds):
    return lambda rng, n: 1.0 if rng.integers(odds) == 0 else abs(rng.normal()) / n**0.5


def histogram(rng, n):
    return np.abs(rng.multinomial(n, np.full(200, 1 / 200)) / n - 1 / 200).sum()


@pytest.mark.parametrize("along", [FAR, {"n": [*N, 10**8]}])
@pytest.mark.parametrize("seed", range(5))
def test_a_failure_of_one_run_in_200_is_not_supported(along, seed):
    found = testing.rate(failing(200), lambda n: n**-0.5, along=along, seed=seed)
    assert found.verdict != "supported"


def test_dear_runs_stay_within_the_budget_and_say_what_they_could_miss():
    sizes = []

    def measure(rng, n):
        sizes.append(n)
        return rng.uniform(0.9, 1.1) / n**0.5

    found = testing.rate(measure, lambda n: n**-0.5, along=FAR, cost=lambda n: n, budget=10**7)
    assert (found.verdict, sum(sizes) <= 10**7, max(sizes) > 10**4) == ("supported", True, True)
    assert {type(n) for n in sizes} == {int}
    assert "The budget ended the search" in str(found)
    assert re.search(r"rarer than 1 run in \d+ could", str(found))


def test_a_budget_that_reaches_no_slope_is_named():
    found = testing.rate(mean_error, lambda n: n**-0.5, along=FAR, cost=lambda n: n, budget=10**4)
    assert (found.verdict, "The budget ended" in str(found)) == ("inconclusive", True)


def test_a_floor_at_the_top_of_the_range_is_found():
    found = testing.rate(lambda rng, n: mean_error(rng, n) + 3e-4, lambda n: n**-0.5, along=FAR)
    assert (found.verdict, "The range ended the search" in str(found)) == ("refuted", True)


def test_a_slow_start_is_passed_over_and_refutes_nothing():
    def verdict(along):
        return testing.rate(histogram, lambda n: n**-0.5, along=along, budget=4000)

    assert verdict(testing.ray(n=(2, 10**6))).verdict == "supported"
    short = verdict({"n": [1, 3, 10, 30, 100, 300]})
    assert (short.verdict, "stays near" in str(short)) == ("inconclusive", True)


def test_each_term_is_said_to_be_attained_or_not():
    rays = [FAR, testing.ray(n=(100, 10**8), epsilon=lambda n: n**-0.75)]
    claim = Sum(lambda n, epsilon=1: (n**-0.5, 1 / (n * epsilon)))

    def found(measure, along=rays):
        return testing.rate(measure, claim, along=along)

    assert (found(mean_error).tight, found(mean_error, FAR).attained) == (True, (True, None))
    plain = found(lambda rng, n, epsilon=1: abs(rng.normal()) / n**0.5)
    assert (plain.verdict, plain.tight, plain.attained) == ("supported", False, (True, False))
    assert "Term 2 is not attained" in str(plain)


@pytest.mark.parametrize(("odds", "verdict"), [(50, "supported"), (5, "refuted")])
def test_a_quantile_is_judged_apart_from_the_mean(odds, verdict):
    assert (
        testing.rate(failing(odds), lambda n: n**-0.5, along=FAR, quantile=0.9).verdict == verdict
    )


def test_too_few_runs_for_a_quantile_are_named():
    found = testing.rate(
        mean_error, lambda n: n**-0.5, along={"n": N}, quantile=0.99, replicates=99
    )
    assert "0.99 quantile need 1,033" in str(found)


def test_whole_sizes_listed_downwards_are_read_upwards_with_a_warning():
    with pytest.warns(UserWarning, match="as n grows"):
        found = testing.rate(exactly(lambda n: n**-0.25), lambda n: n**-0.5, along={"n": N[::-1]})
    assert found.verdict == "refuted"


@pytest.mark.parametrize(
    ("error", "verdict", "cause"),
    [(-1.0, "inconclusive", "negative"), (math.inf, "refuted", "infinite")],
)
@pytest.mark.parametrize("along", [FAR, {"n": N}])
def test_an_error_that_is_no_size_is_named(error, verdict, cause, along):
    found = testing.rate(lambda rng, n: error * rng.uniform(1, 2), lambda n: 1 / n, along=along)
    assert (found.verdict, cause in str(found)) == (verdict, True)


@pytest.mark.parametrize(
    "sizes", [{"n": 5}, {"n": (1, 2), "d": (1, 2)}, {"n": (0, 9)}, {"n": [1, 2, 3]}]
)
def test_a_ray_needs_one_range(sizes):
    with pytest.raises(ValueError, match="range"):
        testing.ray(**sizes)


def test_a_steep_power_is_refuted_though_rounding_bends_its_top():
    ratios = dict(zip([50, 150, 500, 1500, 5000], [2.1, 3.9, 8.7, 15.4, 19.8], strict=True))
    found = testing.rate(lambda rng, n: ratios[n] / n, lambda n: 1 / n, along={"n": list(ratios)})
    assert found.verdict == "refuted"
