import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import l1dp
from l1dp.algorithms import Parts, auto, planning
from l1dp.algorithms.new import best_response
from l1dp.algorithms.new.best_response import BestResponseSchedule
from l1dp.algorithms.public_player import AdaptivePlayer, adaptive_regret
from l1dp.privacy import Budget
from l1dp.problems import TableSource
from l1dp.studies.public_part.curved import Quadratic

PRIVACY = {"epsilon": 1.0, "delta": 1e-6}
PAYOFF = np.array([[1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [1.0, 1.0, 1.0]])
LEAN = np.array([0.5, 0.0, -1.0])
GAME = l1dp.SaddleProblem(
    dim_x=3,
    dim_y=3,
    gradient=lambda x, y, z: (None, z),
    public_gradient=lambda x, y: (PAYOFF @ y, x @ PAYOFF),
    lipschitz=(0, 1),
    smoothness=1,
    second_order_smoothness=0,
)
RECORDS = np.tile(LEAN, (2000, 1))


def gap(x, y):
    return (x @ PAYOFF + LEAN).max() - (PAYOFF @ y).min() - LEAN @ y


def run(game, records, schedule, rng, replicates=1, **parts):
    source = TableSource.shuffled(records, rng, replicates)
    return best_response.run(game, source, schedule, rng, Parts(**parts))


def test_it_treats_either_private_player_alike():
    swapped = replace(
        GAME,
        gradient=lambda x, y, z: (-z, None),
        public_gradient=lambda x, y: (-y @ PAYOFF, -PAYOFF @ x),
        lipschitz=(1, 0),
    )
    options = {"method": "best_response", "seed": 0, **PRIVACY}
    first, second = (l1dp.solve_saddle(game, RECORDS, **options) for game in (GAME, swapped))
    for game in GAME, swapped:
        large = replace(game.constants, dim_x=4096, dim_y=4096)
        assert auto.choose(large, 20_000, Budget(1.0, 1e-6), convex=False).method == "best_response"
    np.testing.assert_allclose([first.x, first.y], [second.y, second.x], atol=1e-12)
    assert gap(first.x, first.y) < 0.1


def test_a_coupling_that_is_left_in_the_rows_makes_it_read_at_every_step():
    game = replace(
        GAME,
        gradient=lambda x, y, z: (None, x @ PAYOFF + z),
        public_gradient=lambda x, y: (PAYOFF @ y, 0 * y),
        lipschitz=(0, 2),
    )
    result = l1dp.solve_saddle(game, RECORDS, seed=0, **PRIVACY)
    assert result.schedule.passes == result.schedule.steps
    assert gap(result.x, result.y) < 0.2


@given(steps=st.integers(1, 3000), passes=st.integers(1, 300))
def test_the_table_is_read_at_the_first_step_and_as_often_as_planned(steps, passes):
    readings = BestResponseSchedule(
        steps=steps, batch_size=1, draws=1, sharpness=1.0, passes=passes
    ).readings()
    assert (readings[0], len(set(readings))) == (1, min(steps, passes))
    assert readings.max() <= steps


def test_only_the_readings_touch_the_records(rng):
    seen = []
    game = replace(GAME, gradient=lambda x, y, z: seen.append(len(z)) or (None, z))
    schedule = BestResponseSchedule(steps=50, batch_size=9, draws=2, sharpness=3.0, passes=5)
    run(game, RECORDS[:9], schedule, rng)
    assert seen == [9] * 5


@given(seed=st.integers(0, 999), dim=st.integers(2, 20), steps=st.integers(1, 200))
def test_the_public_players_regret_is_within_its_bound_against_an_adversary(seed, dim, steps):
    rng, player = np.random.default_rng(seed), AdaptivePlayer(1, dim, 1e-6)
    played, totals = 0.0, np.zeros(dim)
    for _ in range(steps):
        point = player.probabilities[0]
        loss = 1.0 * (point + rng.uniform(0, 1e-9, dim) > np.median(point) + 5e-10)
        played, totals = played + point @ loss, totals + loss
        player.step(loss[None])
    assert (played - totals.min()) / steps <= adaptive_regret(math.log(dim), steps, 1.0)


def test_the_public_player_sees_gradients_that_add_up_to_those_at_the_output(rng, monkeypatch):
    """The identity on which the proof rests, for a loss Σ xᵢφᵢ(y) that is curved in y."""

    def losses(y):
        return -((y - np.eye(3)) ** 2).sum(axis=1)

    game = replace(GAME, public_gradient=lambda x, y: (losses(y), 2 * (x - y)), smoothness=2)
    seen, step = [], AdaptivePlayer.step
    monkeypatch.setattr(AdaptivePlayer, "step", lambda self, g: seen.append(g[0]) or step(self, g))
    schedule = BestResponseSchedule(steps=50, batch_size=9, draws=2, sharpness=3.0, passes=5)
    _, y = run(game, RECORDS[:9], schedule, rng)
    np.testing.assert_allclose(np.mean(seen, axis=0), losses(y[0]))


@pytest.mark.parametrize(("sharpness", "steps"), [(4.0, 2000), (1e3, 300), (1e3, 2000)])
def test_the_gap_is_within_the_bound_and_that_of_a_blunter_twin_is_not(sharpness, steps, rng):
    schedule = BestResponseSchedule(
        steps=steps, batch_size=2000, draws=1, sharpness=sharpness, passes=4
    )
    bound = best_response.bound(GAME.constants, schedule, record_smoothness=0)
    sound, twin = (
        gap(*(point[0] for point in run(GAME, RECORDS, each, rng)))
        for each in (schedule, replace(schedule, sharpness=1e-3))
    )
    assert sound < bound
    assert steps < 2000 or bound < twin


def test_the_bound_holds_where_the_records_part_is_curved(rng):
    quadratic = Quadratic.named("curved game", rng)
    quadratic = replace(quadratic, chances=np.append(quadratic.chances[:-1].round(), 1.0))
    game, records = quadratic.problem(declared=True), quadratic.records(1, rng).repeat(4000, 0)
    schedule = BestResponseSchedule(steps=3000, batch_size=4000, draws=1, sharpness=99.0, passes=99)
    x, y = run(game, records, schedule, rng)
    start = quadratic.gap(np.full(32, 1 / 32), np.full(32, 1 / 32))
    assert quadratic.gap(x[0], y[0]) < min(best_response.bound(game.constants, schedule), start / 9)


def test_two_private_players_get_only_the_trivial_bound():
    constants = replace(GAME, lipschitz=1).constants
    schedule = planning.plan(best_response.METHOD, constants, 10**6, Budget(1.0, 1e-6))
    assert best_response.bound(constants, schedule) == 4 * constants.proved.lipschitz
