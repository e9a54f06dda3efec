import math
from dataclasses import replace

import numpy as np
import pytest
from dp_accounting.pld import privacy_loss_distribution
from hypothesis import given, settings
from hypothesis import strategies as st

from l1dp.algorithms import load_method
from l1dp.algorithms.baselines import euclidean
from l1dp.privacy import Budget
from l1dp.studies.privacy_spent.replayed_measures import mistaken
from l1dp.verification.audits import replay
from l1dp.verification.audits.any_method import audit_at
from l1dp.verification.audits.ledger import Ledger
from l1dp.verification.audits.privacy_loss import (
    composed_epsilon,
    gaussian_epsilon,
    independent_draws,
)
from l1dp.verification.audits.sites import sites_of


def audited(method, rng, dim=8, n=2000, **options):
    return audit_at(
        "it", method, sites_of([("", dim, n)], Budget(1, 1e-6), True), 0, rng, **options
    )


RATIOS = st.floats(0.01, 1)


@settings(max_examples=20)
@given(st.lists(st.tuples(RATIOS, RATIOS, st.integers(1, 30)), min_size=1, max_size=4))
def test_composition_is_just_under_the_direct_sum(kinds):
    up, down, counts = map(np.array, zip(*kinds, strict=True))
    truth = independent_draws(up.repeat(counts), down.repeat(counts))
    found = composed_epsilon(up, down, counts, 0, 1e-6)
    assert 0.98 * truth.low.epsilon(1e-6) <= found <= truth.high.epsilon(1e-6) + 1e-9


def test_draws_and_noise_together_agree_with_dp_accounting():
    coin = privacy_loss_distribution.from_randomized_response(2 / (1 + math.exp(0.05)), 2)
    both = coin.self_compose(100).compose(privacy_loss_distribution.from_gaussian_mechanism(2))
    found = composed_epsilon(*np.array([[0.05], [0.05], [100]]), 0.5, 1e-6)
    assert found == pytest.approx(both.get_epsilon_for_delta(1e-6), rel=0.01)


def test_a_billion_small_draws_are_gaussian():
    found = composed_epsilon(*np.array([[1e-5], [1e-5], [1e9]]), 0, 1e-6)
    assert found == pytest.approx(gaussian_epsilon(1e-5 * 1e9**0.5, 1e-6), rel=0.005)


@pytest.mark.parametrize(("dim", "epsilon"), [(16, 1.35), (128, 3.1), (1000, 8.2)])
def test_noise_that_grows_as_root_log_d_has_its_known_epsilon(rng, dim, epsilon):
    found = mistaken(rng=rng, mistake=0, dim=dim, n=300)
    assert found.spent == pytest.approx(epsilon, rel=0.02)


def test_a_wrong_charge_shows_only_with_unequal_limits(rng):
    found = mistaken(rng=rng, mistake=2, dim=8, n=1000)
    assert found.verdict == "failed"
    assert "limits " in found.reason


def test_one_quiet_step_of_many_is_found(rng):
    def run(oracle, source, schedule, rng, parts):
        def perturb(values, noise, rng):
            return parts.perturb(
                values, noise / (1 + (source.used == 7 * schedule.batch_size)), rng
            )

        assert schedule.steps > 20
        return euclidean.run(oracle, source, schedule, rng, replace(parts, perturb=perturb))

    assert audited(replace(euclidean.METHOD, run=run), rng).share > 1.8


def test_a_run_that_pauses_costs_the_same(monkeypatch):
    whole = audited(load_method("vertex"), np.random.default_rng(0))
    monkeypatch.setattr(replay, "_ENTRIES_AHEAD", 1000)
    assert audited(load_method("vertex"), np.random.default_rng(0)) == whole


def test_a_run_that_is_too_long_is_unaudited(rng):
    found = audited(load_method("vertex"), rng, most=3)
    assert (found.verdict, "over 3 gradients" in found.reason) == ("unaudited", True)


def test_a_rare_large_loss_is_kept():
    draws = np.array([[0.02, 10], [0.02, 4e-6], [110, 1]])
    assert composed_epsilon(*draws, 0, 1e-6) == pytest.approx(9.72, rel=0.01)
    ledger = Ledger(1)
    ledger.draw(np.array([[0.505, 0.494, 1e-3]]), np.array([[0.495, 0.505, 1e-11]]), 1)
    ledger.settle()
    assert ledger.epsilon(0, 1e-6) == pytest.approx(math.log(1e8), rel=0.01)


def test_a_costly_path_that_is_rare_fails_no_method(rng):
    def run(oracle, source, schedule, rng, parts):
        rare = parts.sample(np.tile([0.8, 0.2], (source.replicates, 1)), 1, rng).dense[:, 1:]

        def perturb(values, noise, rng):
            return parts.perturb(values * (0.5 + 0.62 * rare), noise, rng)

        return euclidean.run(oracle, source, schedule, rng, replace(parts, perturb=perturb))

    found = audited(replace(euclidean.METHOD, run=run), rng, n=200)
    assert (found.verdict, "rarity" in found.reason) == ("unaudited", True)
