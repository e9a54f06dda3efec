import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from l1dp.claims.measures.calibration import false_exponents, true_claims
from l1dp.verification import rules
from l1dp.verification.rules import Observation
from l1dp.verification.statistics import (
    clopper_pearson,
    group_quantiles,
    mean_estimate,
    slope_estimate,
)
from l1dp.verification.verdicts import claim_verdict

SIZES = np.geomspace(1e2, 1e4, 5)


def sweep(power, predicted=-0.5, spread=0.01, sizes=SIZES, trivial=math.inf):
    noise = 1 + spread * np.linspace(-1, 1, 16)
    return [Observation(n, n**power * noise, n**predicted, trivial) for n in sizes]


def test_intervals_match_scipy(rng):
    samples = rng.normal(size=9)
    interval = stats.ttest_1samp(samples, 0).confidence_interval(0.98)
    assert mean_estimate(samples, 0.01)[1:] == pytest.approx(interval)
    for hits in (0, 7, 40):
        interval = stats.binomtest(hits, 40).proportion_ci(0.98)
        assert clopper_pearson(hits, 40, 0.01)[1:] == pytest.approx(interval)


def test_slope_intervals_cover_as_often_as_they_say(rng):
    fits = [
        slope_estimate(SIZES, SIZES[:, None] ** -0.5 * rng.gamma(9, size=(5, 12)), level=0.05)
        for _ in range(2000)
    ]
    assert np.mean([low <= -0.5 <= high for _, low, high in fits]) == pytest.approx(0.9, abs=0.025)


def test_group_quantiles_estimate_the_quantile(rng):
    assert group_quantiles(rng.random(100_050), 0.99).mean() == pytest.approx(0.99, abs=0.0015)


@pytest.mark.parametrize(
    ("cells", "verdict", "tight"),
    [
        (sweep(-0.5), "supported", True),
        (sweep(-0.46), "supported", True),
        (sweep(-0.7), "supported", False),
        (sweep(-0.44), "refuted", False),
        (sweep(-0.46, spread=0.5), "inconclusive", False),
        (sweep(-0.5, sizes=SIZES[[0, 1, 2, 4]]), "inconclusive", None),
        (sweep(-0.5, sizes=np.geomspace(100, 9000, 6)), "inconclusive", None),
        (sweep(-0.5, trivial=0.19), "inconclusive", None),
    ],
)
def test_the_exponent_rule(cells, verdict, tight):
    check = rules.exponent("", cells)
    assert (check.verdict, check.tight) == (verdict, tight)


@pytest.mark.parametrize(("power", "verdict"), [(0.28, "supported"), (0.32, "refuted")])
def test_the_dimension_rule(power, verdict):
    assert rules.dimension("", sweep(power, predicted=0.2)).verdict == verdict


@pytest.mark.parametrize(
    ("bound", "trivial", "verdict"),
    [
        (1.5, 9.0, "supported"),
        (1.01, 9.0, "inconclusive"),
        (0.5, 9.0, "refuted"),
        (0.5, 1.0, "refuted"),
        (9.5, 9.0, "inconclusive"),
        (1.5, 1.9, "inconclusive"),
    ],
)
def test_the_bound_rule(bound, trivial, verdict):
    cell = Observation(1, np.linspace(0.9, 1.1, 16), bound, trivial)
    assert rules.bound("", [cell]).verdict == verdict


def test_the_tail_exact_and_privacy_rules():
    tails = [rules.tail("", hits, 1000, 0.05).verdict for hits in (10, 50, 100)]
    assert tails == ["supported", "inconclusive", "refuted"]
    exact = [
        rules.exact("", [0, left], right).verdict
        for left, right in [(1 + 1e-12, 1), (1.001, 1), (1, math.inf)]
    ]
    assert exact == ["supported", "refuted", "supported"]
    assert [rules.privacy("", loss, 2).verdict for loss in (2, 2.01)] == ["supported", "refuted"]


def test_nan_is_an_error_not_a_verdict():
    with pytest.raises(ValueError, match="NaN"):
        rules.bound("", [Observation(1, [0.1, math.nan], 1.0)])


def test_a_claim_needs_every_check_and_every_control():
    good, bad = rules.exact("", 0, 1), rules.exact("", 1, 0)
    unsure, untestable = replace(good, verdict="inconclusive"), rules.untestable("", "bound", "why")
    assert claim_verdict([good, untestable], [bad]) == "supported"
    assert claim_verdict([good, bad], [good]) == "refuted"
    assert claim_verdict([untestable], []) == "untestable"
    for checks, controls in [
        ([good], []),
        ([good], [bad, unsure]),
        ([good, unsure], [bad]),
        ([], [bad]),
    ]:
        assert claim_verdict(checks, controls) == "inconclusive"


def test_the_rules_spare_true_claims_and_refute_false_ones(rng):
    assert true_claims(rng=rng, runs=25).runs.refuted <= 1
    design = {"cells": 7, "decades": 3, "replicates": 32, "spread": 0.25}
    assert false_exponents(rng=rng, trials=1000, **design).scenarios[0].refuted >= 900
