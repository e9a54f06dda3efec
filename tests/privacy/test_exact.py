"""The exact samplers, against closed forms, other libraries and the fast samplers."""

import math
from dataclasses import replace
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from randomgen import ChaCha
from scipy import stats

import l1dp
from l1dp import solve
from l1dp.algorithms.exact import damping
from l1dp.algorithms.method import methods
from l1dp.algorithms.paper import bias_reduced
from l1dp.algorithms.paper.bias_reduced.multilevel import draw_levels
from l1dp.numerics.simplex import sample_vertices, softmax
from l1dp.privacy.accountants import Budget
from l1dp.privacy.exact import gaussian, vertices
from l1dp.privacy.exact.generator import private_generator
from l1dp.privacy.exact.rounding import SOFTMAX_ROUNDINGS, mean_excess
from l1dp.privacy.exact.vertices import sample_exactly
from l1dp.privacy.exponential import exponential_mechanism
from l1dp.problems.instance import load_instance

LAW = np.array([0.5, 0.0, 0.3, 0.15, 0.04, 0.01])
PRIVATE = [name for name in methods() if name != "nonprivate"]


@pytest.mark.parametrize("draws", [1, 7, 5000, np.resize([0, 3, 5000], 3000)], ids=str)
def test_the_exact_and_the_fast_sampler_have_one_law(draws, rng):
    laws, counts = np.tile(LAW, (3000, 1)), np.reshape(draws, (-1, 1))
    exact, fast = (
        np.rint(sample(laws, draws, rng).dense * counts)
        for sample in (sample_exactly, sample_vertices)
    )
    np.testing.assert_array_equal(exact.sum(axis=1), np.broadcast_to(draws, 3000))
    assert not exact[:, 1].any()
    totals = exact.sum(axis=0)[LAW > 0]
    assert stats.chisquare(totals, totals.sum() * LAW[LAW > 0]).pvalue > 1e-3
    assert stats.ks_2samp(exact[:, 2], fast[:, 2], method="asymp").pvalue > 1e-3


@pytest.mark.parametrize("row", [[math.nan, 1.0], [-0.5, 1.5], [0.0, 0.0]])
def test_what_is_no_law_is_refused(row, rng):
    with pytest.raises(ValueError, match="add up to 1"):
        sample_exactly(np.array([row]), 1, rng)


@given(st.lists(st.floats(-600, 0), min_size=1, max_size=30))
def test_the_softmax_is_within_its_stated_relative_error(scores):
    weights = vertices.scaled(softmax(np.array([[0.0, *scores]]))[0])
    with mpmath.workdps(40):
        errors = [
            abs(mpmath.mpf(w) / weights[0] / mpmath.exp(s) - 1)
            for w, s in zip(weights[1:], scores, strict=True)
        ]
    assert max(errors) <= SOFTMAX_ROUNDINGS / 4 * gaussian.UNIT


@given(st.integers(2, 3000), st.floats(0.1, 1))
def test_a_float_mean_is_within_its_stated_sensitivity(records, limit):
    first = np.full((records, 2), limit)
    second = np.vstack([-first[:1], first[1:]])
    moved = Fraction(first.sum(axis=0)[0] / records) - Fraction(second.sum(axis=0)[0] / records)
    assert moved <= 2 * Fraction(limit) / records * (1 + Fraction(mean_excess(records)))


def test_a_float_of_the_private_generator_is_53_of_its_bits():
    raw = private_generator(1).bit_generator.random_raw(1000)
    assert (private_generator(1).random(1000) * 2**53 == raw >> 11).all()


def test_the_discrete_gaussian_is_opendps_at_a_large_scale(rng):
    import opendp.prelude as dp

    dp.enable_features("contrib")
    space = dp.vector_domain(dp.atom_domain(T="i64")), dp.l2_distance(T="f64")
    theirs = dp.m.make_gaussian(*space, 2.0**30)([0] * 3000)
    ours = gaussian.discrete_gaussian(2**30, 100_000, rng)
    # OpenDP takes no seed, so this level keeps the test from failing by chance.
    assert stats.ks_2samp(ours, theirs).pvalue > 1e-9
    assert stats.kstest(ours / 2**30, "norm").pvalue > 1e-3


@given(st.floats(1e-9, 1e9), st.floats(-1e3, 1e3))
def test_noisy_values_lie_on_one_grid_whatever_they_were(noise, value):
    found = gaussian.add_discrete_noise(np.full(2000, value), noise, np.random.default_rng(0))
    assert not np.fmod(found, gaussian.grid(noise)).any()
    assert np.sqrt(np.mean((found - value) ** 2)) == pytest.approx(noise, rel=0.1)


def test_with_no_seed_the_key_is_the_systems_and_a_seed_repeats(monkeypatch):
    def first(seed):
        return private_generator(seed).bytes(16)

    assert isinstance(private_generator().bit_generator, ChaCha)
    assert first(3) == first(3) != first(4)
    assert first(None) != first(None)
    monkeypatch.setattr("secrets.randbits", lambda bits: 2**bits - 1)
    assert first(None) == first(None)


def problem_for(name):
    instance = load_instance("cubic" if methods()[name].kind == "saddle" else "cubic_loss", 6)
    return instance.as_problem(), instance.population


@pytest.mark.parametrize("name", PRIVATE)
def test_rounding_costs_every_method_under_a_thousandth_of_its_steps(name):
    constants = problem_for(name)[0].constants
    for n in 10**5, 10**6:
        assert 0.999 < damping(methods()[name].plan(constants, n, Budget(1.0, 1e-9)), constants) < 1


class BitsOnly(np.random.Generator):
    """Has no floating-point randomness."""

    random = normal = standard_normal = multinomial = None


@pytest.mark.parametrize("name", PRIVATE)
def test_a_release_draws_only_whole_numbers_and_damps_its_gradients(name, rng, monkeypatch):
    bits, seen = BitsOnly(ChaCha(0)), []
    # Algorithm 3's levels ignore the records, and the proof conditions on them.
    monkeypatch.setattr(
        bias_reduced, "draw_levels", lambda top, count, _: draw_levels(top, count, rng)
    )
    monkeypatch.setattr(solve, "private_generator", lambda seed: bits)
    game, population = problem_for(name)
    game = replace(game, gradient=lambda x, y, z: (np.ones((len(z), 6)), np.ones((len(z), len(y)))))
    game = replace(game, affine=(-1, 1)) if name == "noisy_mean" else game
    options = solve.Options(name, observer=lambda step: seen.append(step.gradient_x[0, 0]))
    records, budget = (
        population.draw_records(12_000 if name == "boosted" else 900, rng),
        Budget(8.0, 1e-6),
    )
    solve.solve_oracle(game, records, budget, options, convex=game.dim_y == 1)
    assert seen[0] != 1 or name == "noisy_mean"  # it damps the mean record, which this ignores
    assert name == "euclidean" or name.startswith("noisy") or 0.999 < seen[0] < 1


@pytest.mark.filterwarnings("ignore::l1dp.NoiseWarning")
@pytest.mark.parametrize("method", ["auto", "tuned", "frank_wolfe", "euclidean"])
def test_a_budget_too_small_for_rounding_is_accepted_and_ignores_the_records(method):
    loss = l1dp.ConvexProblem(dim=3, gradient=lambda x, z: z, lipschitz=1, smoothness=1)
    privacy = {"epsilon": 1e-9, "delta": 1e-12, "method": method, "seed": 0}
    results = [l1dp.minimize(loss, np.tile(np.eye(3)[j], (90, 1)), **privacy) for j in (0, 1)]
    assert results[0].epsilon <= 1e-9
    np.testing.assert_array_equal(results[0].x, results[1].x)


def test_the_exponential_mechanism_needs_no_generator_and_takes_any_epsilon():
    scores = np.tile([0.0, 100.0], (400, 1))
    assert exponential_mechanism(scores, epsilon=1, sensitivity=1).all()
    chosen = exponential_mechanism(
        1e20 * scores, epsilon=1e-14, sensitivity=1, rng=private_generator(0)
    )
    assert 150 < chosen.sum() < 250


def test_narrow_scores_are_widened_before_they_are_subtracted():
    scores = np.tile(np.array([5, 4], np.uint64), (400, 1))
    assert (
        100
        < exponential_mechanism(scores, epsilon=1, sensitivity=1, rng=private_generator(0)).sum()
        < 200
    )
    with pytest.raises(ValueError, match=r"under 2\*\*53"):
        exponential_mechanism(scores << np.uint64(60), epsilon=1, sensitivity=1)


def test_the_grid_of_a_noisy_histogram_does_not_show_its_total():
    def noise(counts):
        return gaussian.noisy_counts(np.array(counts), 0.01, private_generator(0))[0]

    assert noise([0, 1]) == noise([0, 10**6])
