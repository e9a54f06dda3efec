"""The search over a class, on instances whose error ÷ rate is known."""

from dataclasses import dataclass, field

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from l1dp.studies.calibration.search_measures import searched
from l1dp.verification.curves import Curve
from l1dp.verification.search.rays import ray
from l1dp.verification.search.runs import RATE, Account, Runs
from l1dp.verification.search.slopes import SlopeSearch
from l1dp.verification.statistics import quantile_estimate


@dataclass
class Known:
    ratio: object
    seen: list = field(default_factory=list)

    def cost(self, sizes, repeats=1):
        return repeats * sizes["n"]

    def run(self, sizes, games, repeats=1):
        n = sizes["n"]
        self.seen.append(games)
        levels = [np.random.default_rng(game).uniform(0.8, 1.2) for game in games]
        noise = np.random.default_rng([n, games.start]).uniform(0.95, 1.05, (len(games), repeats))
        return Runs(self.ratio(n) / n**0.5 * noise * np.c_[levels], {RATE: [[n**-0.5]]})


def search(**ratios):
    subjects = {name: Known(ratio) for name, ratio in ratios.items()}
    ladder, account = ray(n=(100, 10**12)).ray(np.random.default_rng(0)), Account(1e7, 4e8)
    found = SlopeSearch(subjects, ladder, account, paired=True).run()
    assert account.spent <= account.total
    return found, subjects


def test_an_instance_that_rises_beneath_the_envelope_is_reported_and_does_not_decide():
    found, _ = search(hard=lambda n: 1.0, easy=lambda n: 0.001 * n**0.25)
    assert (found.slope().check.verdict, found.rising) == ("supported", ["easy"])


def test_one_that_comes_up_through_the_envelope_refutes():
    found, _ = search(hard=lambda n: 1.0, easy=lambda n: 0.004 * n**0.5)
    assert (found.slope().check.verdict, next(iter(found.leaders))) == ("refuted", "easy")


def test_no_game_of_the_pilot_is_in_the_verdict_and_every_size_has_the_same_games():
    found, subjects = search(only=lambda n: 1.0)
    seen = subjects["only"].seen
    (fresh,) = set(seen[-len(found.places) :])
    assert not set(fresh) & {game for games in seen[: len(found.pilot["only"])] for game in games}


def test_the_interval_covers_the_games(rng):
    x, covered = np.geomspace(1e2, 1e4, 5), []
    for _ in range(1000):
        tilts = rng.normal(0, 0.02, (12, 1))
        games = rng.lognormal(0, 0.2, (12, 1)) * (1 + tilts * np.log(x / 1e3))
        _, low, high = Curve(x, list(games.T), paired=True).slope(0.05)
        covered.append(low < 0 < high)
    assert np.mean(covered) == pytest.approx(0.9, abs=0.03)


@given(st.integers(1, 400), st.floats(0.05, 0.95), st.floats(1e-5, 0.2))
def test_the_limits_on_a_quantile_are_scipys(count, probability, level):
    samples = np.arange(count) ** 1.5
    low, high = stats.quantile_test(samples, p=probability).confidence_interval(1 - 2 * level)
    expected = np.nan_to_num(low, nan=-np.inf), np.nan_to_num(high, nan=np.inf)
    assert quantile_estimate(samples, probability, level)[1:] == expected


@pytest.mark.parametrize("way", ["cheap", "dear"])
def test_simulated_claims_get_no_wrong_verdict(rng, way):
    for shape, wrong in ("swinging", "refuted"), ("slow_start", "refuted"), ("log", "supported"):
        assert wrong not in searched(rng=rng, shape=shape, way=way, trials=4).counts


@pytest.mark.parametrize(
    ("shape", "right"), [("slow_start", "supported"), ("exponent_late", "refuted")]
)
def test_the_search_for_a_quantile_climbs_past_a_slow_start(rng, shape, right):
    assert searched(rng=rng, shape=shape, way="quantile", trials=4).counts == {right: 4}
