import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom, norm

from l1dp.verification import rules
from l1dp.verification.audits.black_box import epsilon_lower_limit
from l1dp.verification.audits.features import keys
from l1dp.verification.audits.notions import Notion, divergence_limit, event_limit, gains
from l1dp.verification.audits.outputs import from_batch, from_each, joined
from l1dp.verification.audits.pairs import neighbouring_pairs
from l1dp.verification.audits.runner import Runner
from l1dp.verification.audits.search import search


def renyi(p, q, order):
    return math.log(np.sum(np.power(p, order) * np.power(q, 1 - order))) / (order - 1)


@pytest.mark.parametrize(
    ("notion", "truth"),
    [
        (Notion("ε", 1), lambda p, q: math.log(p / q)),
        (Notion("ε", 1, 0.05), lambda p, q: math.log((p - 0.05) / q)),
        (Notion("μ", 1), lambda p, q: norm.ppf(p) - norm.ppf(q)),
        (Notion("ε", 1, order=3), lambda p, q: renyi([p, 1 - p], [q, 1 - q], 3)),
        (
            Notion("ρ", 1),
            lambda p, q: max(renyi([p, 1 - p], [q, 1 - q], a) / a for a in (1.01, 2, 4, 8, 32)),
        ),
    ],
)
def test_the_limit_passes_the_truth_no_more_often_than_its_level(notion, truth):
    trials, level = (25, 40), 0.05
    hits = np.arange(trials[0] + 1), np.arange(trials[1] + 1)
    limits = np.array(
        [[event_limit((a, b), trials, notion, level) for b in hits[1]] for a in hits[0]]
    )
    risks = [
        binom.pmf(hits[0], trials[0], p) @ (limits > truth(p, q)) @ binom.pmf(hits[1], trials[1], q)
        for p in np.linspace(0.06, 0.999, 20)
        for q in np.linspace(0.01, 0.999, 20)
    ]
    assert level / 10 < max(risks) <= level


def test_the_limit_is_tighter_than_two_apart():
    separate = epsilon_lower_limit(3000, 1000, trials=10**5, delta=0)
    assert separate + 0.03 < event_limit((3000, 1000), (10**5, 10**5), Notion("ε", 1)) < math.log(3)


def test_searching_many_pairs_does_not_inflate_the_false_alarms(rng):
    # Its own generator unpairs the runs, which gives chance the most room.
    runner = Runner(lambda data, _, count: rng.normal(size=(count, 3)), True, rng)
    pairs = [(2 * n, 2 * n + 1) for n in range(3)]
    limits = [search(runner, pairs, Notion("ε", 1), runs=100, level=0.2).limit for _ in range(30)]
    assert np.mean(np.array(limits) > 0) <= 0.2


@given(st.integers(1, 40), st.sampled_from(["one", "all"]))
def test_the_pairs_are_neighbours(size, neighbours):
    for first, second in neighbouring_pairs(size, neighbours):
        assert first.shape == second.shape == (size,)
        assert abs(first - second).max() == 1
        assert neighbours == "all" or np.count_nonzero(first - second) == 1


@given(st.integers(1, 5), st.sampled_from([(), (1,), (3,)]))
def test_one_record_is_replaced_or_added(n, record):
    def same(first, second):
        return np.array_equal(first, second, equal_nan=True)

    replaced, added = (neighbouring_pairs((n, *record), how) for how in ("replace", "add"))
    assert all(sum(not same(*rows) for rows in zip(*pair, strict=True)) == 1 for pair in replaced)
    assert all(same(first, more[1:]) or same(first, more[:-1]) for first, more in added)
    for pairs in replaced, added:
        every = np.concatenate([data.ravel() for pair in pairs for data in pair])
        assert {"nan", "inf", "-inf", "1000000000000.0"} <= set(map(str, every))


LAWS = st.lists(st.floats(0.01, 1), min_size=4, max_size=4).map(lambda w: np.divide(w, sum(w)))


@given(LAWS, LAWS, LAWS, st.sampled_from([1.01, 2, 8]))
def test_any_guess_at_the_ratios_gives_a_lower_limit_and_the_right_one_is_exact(p, q, guess, order):
    def limit(ratios):
        gain, loss = gains(ratios, order)
        return divergence_limit(p @ gain - q @ loss, 0, 0, 100, order)

    assert limit(guess / q) <= renyi(p, q, order) + 1e-9
    assert limit(p / q) == pytest.approx(renyi(p, q, order), abs=1e-9)


LEAVES = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=2)


@given(st.lists(st.recursive(LEAVES, st.lists, max_leaves=5), min_size=1, max_size=5))
def test_a_row_does_not_depend_on_the_other_runs(outputs):
    alone = joined([from_each([output]) for output in outputs])
    assert (keys(alone) == keys(from_each(outputs))).all()


@pytest.mark.parametrize("batch", [[[1.5, math.nan], [-math.inf, 0]], [True, False], [3, 4]])
def test_a_batch_reads_as_its_rows_do(batch):
    assert (keys(from_batch(np.array(batch))) == keys(from_each(batch))).all()


@pytest.mark.parametrize(
    ("limit", "power", "verdict"),
    [
        (0.5, 3.0, "supported"),
        (0.5, 1.0, "inconclusive"),
        (0.5, None, "inconclusive"),
        (1.5, 3.0, "refuted"),
        (1.5, None, "refuted"),
    ],
)
def test_an_audit_supports_only_if_it_could_have_refuted(limit, power, verdict):
    assert rules.privacy("", limit, 1.0, audited=True, power=power).verdict == verdict
