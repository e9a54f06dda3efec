import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from l1dp.privacy.filter import PrivacyFilter


def test_each_replicate_may_spend_up_to_the_capacity_and_no_more():
    privacy_filter = PrivacyFilter(4, 3)
    privacy_filter.spend(np.array([1, 2, 3]))
    assert privacy_filter.allows(2).tolist() == [True, True, False]


def test_a_refused_cost_charges_nobody():
    privacy_filter = PrivacyFilter(4, 2)
    with pytest.raises(RuntimeError, match="overrun"):
        privacy_filter.spend(np.array([1, 5]))
    assert not privacy_filter.spent.any()


def test_a_cost_that_is_not_a_number_is_refused():
    assert not PrivacyFilter(4, 1).allows(np.nan).any()


@given(st.integers(0, 30), st.lists(st.integers(0, 12)))
def test_it_accepts_exactly_the_costs_that_fit(capacity, costs):
    privacy_filter, left = PrivacyFilter(capacity, 1), capacity
    for cost in costs:
        assert privacy_filter.allows(cost)[0] == (cost <= left)
        if cost <= left:
            privacy_filter.spend(cost)
            left -= cost
    assert privacy_filter.spent[0] == capacity - left
