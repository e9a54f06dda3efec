import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from l1dp.privacy.exponential import (
    exponential_mechanism,
    selection_probabilities,
    utility_shortfall,
)

SCORES = np.array([[0.0, 1.0, -2.0, 0.5]])


def test_probabilities_follow_theorem_3_4():
    found = selection_probabilities(SCORES, epsilon=3.0, sensitivity=2.0)
    np.testing.assert_allclose(found, special.softmax(0.75 * SCORES, axis=1), rtol=1e-13)


def test_selections_follow_the_probabilities(rng):
    chosen = exponential_mechanism(SCORES.repeat(20_000, 0), epsilon=2, sensitivity=1, rng=rng)
    expected = 20_000 * special.softmax(SCORES[0])
    assert stats.chisquare(np.bincount(chosen), expected).pvalue > 1e-4


@given(
    st.lists(st.tuples(st.floats(-1e4, 1e4), st.floats(-1, 1)), min_size=2, max_size=6),
    st.floats(0.01, 20),
)
def test_the_range_is_at_most_epsilon_even_where_weights_are_floored(entries, epsilon):
    scores, moves = np.array(entries).T[:, None]
    first, second = (
        selection_probabilities(given, epsilon=epsilon, sensitivity=1.0)
        for given in (scores, scores + moves)
    )
    assert np.ptp(np.log(first / second)) <= epsilon + 1e-9


@pytest.mark.parametrize(("epsilon", "sensitivity"), [(math.inf, 1.0), (1.0, 0.0)])
def test_without_noise_the_best_options_share_the_probability(epsilon, sensitivity):
    found = selection_probabilities(
        np.array([[2.0, 1, 2]]), epsilon=epsilon, sensitivity=sensitivity
    )
    assert found.tolist() == [[0.5, 0, 0.5]]


def test_the_utility_bound_is_nearly_attained_by_one_good_option_among_many():
    privacy = {"epsilon": 0.5, "sensitivity": 3.0}
    scores = np.full((1, 100), -utility_shortfall(100, failure_probability=0.01, **privacy))
    scores[0, 0] = 0
    assert 0.0097 < selection_probabilities(scores, **privacy)[0, 1:].sum() <= 0.01


@pytest.mark.parametrize(("name", "value"), [("epsilon", 0), ("sensitivity", -1)])
def test_a_bad_parameter_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        selection_probabilities(SCORES, **{"epsilon": 1, "sensitivity": 1, name: value})
