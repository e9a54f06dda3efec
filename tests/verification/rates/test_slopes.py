from dataclasses import replace

import numpy as np
import pytest

from l1dp.problems.oracle import Constants
from l1dp.verification.claim import Cell, Evidence
from l1dp.verification.rates import Errors, Samples
from l1dp.verification.rates.sweeps import Rate, bound_check

HARD = Rate("hard", "hard", "n", lambda setting: setting.n**-0.5)
EASY = replace(HARD, label="easy", sweep="easy")


def sweep(error, spread=0.01, replicates=8):
    def errors(n):
        noisy = error(n) * np.linspace(1 - spread, 1 + spread, replicates)
        return Errors(noisy.tolist(), 1.0, 2 / n**0.5, Constants(4, 4, 1.0, 1.0), "")

    sizes = [100, 300, 1000, 3000, 10_000]
    return [Cell({"n": n, "epsilon": 1.0, "delta": 1e-6}, errors(n)) for n in sizes]


@pytest.mark.parametrize(
    ("hard", "easy", "verdict"),
    [
        (lambda n: n**-0.5, lambda n: 0.1 * n**-0.3, "supported"),
        (lambda n: n**-0.5, lambda n: 0.1 * n**-0.5 * (n != 3000), "supported"),
        (lambda n: n**-0.5, lambda n: 0.5 * n**-0.3, "refuted"),  # it overtakes the hard one
        (lambda n: n**-0.4, lambda n: 0.1 * n**-0.3, "refuted"),  # the hard one is slow too
    ],
)
def test_among_peers_the_envelope_decides(hard, easy, verdict):
    evidence = Evidence({"hard": sweep(hard), "easy": sweep(easy)})
    assert EASY.check(evidence, [HARD, EASY]).verdict == verdict


def test_an_instance_of_another_class_is_no_peer():
    evidence = Evidence({"hard": sweep(lambda n: n**-0.5), "easy": sweep(lambda n: 0.1 * n**-0.3)})
    other = replace(HARD, expression=lambda setting: setting.n**-0.4)
    assert EASY.check(evidence, [other, EASY]).verdict == "refuted"


@pytest.mark.parametrize(
    ("quantile", "share", "verdict"),
    [(0.9, 0.02, "supported"), (0.3, 0.5, "supported"), (0.9, 0.2, "refuted")],
)
def test_a_quantile_ignores_the_failures_above_it(rng, quantile, share, verdict):
    def cell(n):
        errors = np.where(rng.random(4000) < share, 1.0, rng.uniform(0.5, 1, 4000) / n**0.5)
        return Cell({"n": n}, Samples(errors.tolist()))

    evidence = Evidence({"hard": [cell(10**power) for power in range(2, 8)]})
    assert replace(HARD, quantile=quantile).check(evidence).verdict == verdict


@pytest.mark.parametrize(("replicates", "verdict"), [(32, "refuted"), (3, "inconclusive")])
def test_enough_equal_errors_above_the_bound_refute_it(replicates, verdict):
    evidence = Evidence({"stuck": sweep(lambda n: 0.1, spread=0, replicates=replicates)})
    assert bound_check("", evidence, ["stuck"]).verdict == verdict


def test_errors_of_zero_alone_support_no_bound():
    assert bound_check("", Evidence({"a": sweep(lambda n: 0.0)}), ["a"]).verdict == "inconclusive"


def ray(error, sizes):
    def cell(n, epsilon):
        noisy = error(n, epsilon) * np.linspace(0.99, 1.01, 8)
        errors = Errors(noisy.tolist(), 9.0, None, Constants(4, 4, 1.0, 1.0), "")
        return Cell({"n": n, "epsilon": epsilon, "delta": 1e-6}, errors)

    return Evidence({"ray": [cell(*each) for each in sizes]})


def test_along_a_ray_the_cost_of_privacy_is_held_to_its_rate():
    evidence = ray(lambda n, e: (n * e) ** -0.5, [(100**k, 10.0**-k) for k in range(1, 6)])
    rate = Rate("a", "ray", "epsilon", lambda s: (s.n**-0.5, (s.n * s.epsilon) ** -0.5))
    assert (rate.check(evidence).verdict, rate.check(evidence).tight) == ("supported", True)
    assert rate.privacy_for_free(evidence).verdict == "refuted"
    assert replace(rate, expression=HARD.expression).check(evidence).verdict == "refuted"


@pytest.mark.parametrize(
    ("power", "verdict"), [(0, "inconclusive"), (0.5, "supported"), (1, "supported")]
)
def test_at_a_fixed_n_epsilon_is_read_towards_zero_and_refutes_nothing(power, verdict):
    evidence = ray(lambda n, e: (n * e) ** -0.5, [(10**6, 10.0**-k) for k in range(5)])
    assert (
        Rate("a", "ray", "epsilon", lambda s: s.epsilon**-power).check(evidence).verdict == verdict
    )
