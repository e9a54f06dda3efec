"""Every method charges the record's part alone, and no declaration can cost privacy."""

import math
import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import l1dp
from l1dp.algorithms import auto, methods, planning
from l1dp.privacy import Budget
from l1dp.studies.public_part import query_game
from l1dp.studies.public_part.rounding_measures import rounded
from l1dp.verification.audits import Subject, exact_audit, leaky_problems

BUDGET = Budget(1.0, 1e-6)
PRIVACY = {"epsilon": 1.0, "delta": 1e-6, "seed": 0}
PRIVATE = [name for name in methods() if name != "nonprivate"]
FOR_GAMES = [name for name, one in methods().items() if one.audit and one.kind == "saddle"]


@pytest.mark.parametrize("name", PRIVATE)
@pytest.mark.parametrize("smoothness", [0.0, 9.0])
def test_a_plan_beside_a_public_part_spends_the_budget_on_the_records_part(name, smoothness):
    method = methods()[name]
    plain = leaky_problems.game(1 if method.kind == "convex" else 2, smoothness)
    constants = leaky_problems.with_public_part(plain, 4.0).constants
    schedule = planning.plan(method, constants, 10**7, Budget(0.01, 1e-6))
    assert 0.5 * 0.01 < schedule.epsilon(plain.constants, Budget(0.01, 1e-6)) <= 0.01


@pytest.mark.parametrize("name", ["tuned", "optimistic", "best_response"])
@pytest.mark.parametrize("limits", [(0, 1), (1, 0), (0.5, 1), (1, 0.25)])
def test_each_player_is_charged_for_its_own_limit(name, limits):
    schedule = methods()[name].schedule_type(**methods()[name].audit.terms[0].sizes)
    game = replace(leaky_problems.game(), lipschitz=limits)
    pair = leaky_problems.neighbours(schedule.records, 0, "outlying")
    subject = Subject(name, game, leaky_problems.RECORDS, schedule)
    measured = exact_audit.costs(subject, [pair], np.zeros((1, 1), int)).max()
    assert measured == pytest.approx(schedule.cost(game.constants))


@pytest.mark.parametrize("name", FOR_GAMES)
def test_rows_that_are_declared_to_read_no_record_are_not_read(name):
    game = replace(
        leaky_problems.with_public_player(leaky_problems.game(), "x"),
        gradient=lambda x, y, z: (z, np.ones_like(z)),
        value=lambda x, y, z: np.zeros(len(z)),
    )
    schedule = Subject.on_witness(name).calibrated(methods()[name].audit.small, BUDGET).schedule
    first, second = (
        l1dp.solve_saddle(game, np.tile(row, (schedule.records, 1)), schedule=schedule, **PRIVACY)
        for row in ([1e9, -1e9], [math.nan, 1e9])
    )
    np.testing.assert_array_equal([first.x, first.y], [second.x, second.y])


def test_rounding_beside_a_huge_public_gradient_is_paid_for(rng):
    shares = rounded(rng=rng, tries=1)
    assert max(shares.paid.values()) <= 1 < max(shares.unpaid.values())


@pytest.mark.parametrize("method", ["auto", "tuned", "vertex", "euclidean"])
@pytest.mark.parametrize("size", [1e300, -math.inf, math.nan])
def test_a_wild_public_gradient_still_gives_points_within_the_budget(method, size):
    game = leaky_problems.with_public_player(leaky_problems.game(), "x")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", l1dp.NoiseWarning)
        result = l1dp.solve_saddle(
            leaky_problems.with_public_part(game, size), np.ones((200, 4)), method=method, **PRIVACY
        )
    assert result.epsilon <= 1
    np.testing.assert_allclose([result.x.sum(), result.y.sum()], 1)


def test_a_game_that_noise_would_swamp_warns_and_stays_near_the_start(rng):
    cells = rng.integers(25, size=1000)
    with pytest.warns(l1dp.NoiseWarning, match="declare what is public") as caught:
        held = l1dp.solve_saddle(query_game.UNDECLARED, cells, **PRIVACY)
    assert caught[0].filename == __file__
    assert np.abs(held.x - 1 / 256).sum() < 0.4
    with warnings.catch_warnings(action="error"):
        free = l1dp.solve_saddle(query_game.UNDECLARED, cells, method=held.method, **PRIVACY)
    assert np.abs(free.x - 1 / 256).sum() > 1


def test_a_game_that_noise_may_swamp_warns_and_keeps_its_result(rng):
    cells = rng.integers(25, size=5000)
    with pytest.warns(l1dp.NoiseWarning, match="may be no better"):
        warned = l1dp.solve_saddle(query_game.UNDECLARED, cells, **PRIVACY)
    named = l1dp.solve_saddle(query_game.UNDECLARED, cells, method=warned.method, **PRIVACY)
    np.testing.assert_array_equal(warned.x, named.x)


@given(n=st.integers(1, 10**9), epsilon=st.floats(0.01, 50))
def test_more_records_or_a_declaration_never_hold_a_result_further_back(n, epsilon):
    def reach(game, records):
        return auto.choose(game.constants, records, Budget(epsilon, 1e-6), convex=False).reach

    assert 0 < reach(query_game.UNDECLARED, n) <= reach(query_game.UNDECLARED, 2 * n) <= 1
    assert reach(query_game.UNDECLARED, n) <= reach(query_game.DECLARED, n)
    assert n * epsilon < 20_000 or reach(query_game.UNDECLARED, n) == 1
