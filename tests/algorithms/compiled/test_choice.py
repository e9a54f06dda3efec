import tracemalloc
from dataclasses import replace

import pytest
from scipy import stats

from l1dp.algorithms.compiled.choice import is_compiled
from l1dp.algorithms.method import load_method
from l1dp.algorithms.new import tuned
from l1dp.algorithms.new.tuned import TunedSchedule
from l1dp.algorithms.new.tuned import compiled as compiled_tuned
from l1dp.algorithms.paper import vertex
from l1dp.algorithms.paper.vertex import compiled as compiled_vertex
from l1dp.claims.measures.faults import with_fault
from l1dp.claims.measures.transcriptions import algorithm_1
from l1dp.privacy.accountants import Budget
from l1dp.problems.gap import duality_gap
from l1dp.problems.instance import load_instance
from l1dp.problems.instances.planted import PlantedGame
from l1dp.problems.instances.ridge import Ridge
from l1dp.verification.rates.errors import play
from l1dp.verification.rates.faithful import Trial, difference
from l1dp.verification.twins import OracleWrapper

LONG = vertex.VertexSchedule(steps=10**5, batch_size=10, draws=1, step_size=1e-3)


@pytest.mark.parametrize(
    ("name", "instance", "n", "fault"),
    [
        ("vertex", "kinked", 10**6, None),
        ("vertex", "cubic", 10**5, "printed_sign"),
        ("bias_reduced", "patrol", 10**6, None),
        ("boosted", "cubic", 10**7, None),
        ("anytime", "mixed_kinked_loss", 10**5, None),
        ("anytime", "mixed_cubic_loss", 10**5, "frozen_gradient"),
        ("frank_wolfe", "mixed_cubic_loss", 10**6, None),
        ("tuned", "patrol", 10**5, None),
        ("optimistic", "kinked", 10**6, None),
        ("accelerated", "mixed_kinked_loss", 10**5, None),
    ],
)
def test_single_compiled_runs_have_the_law_of_numpys_side_by_side(rng, name, instance, n, fault):
    method, game = load_method(name), load_instance(instance, 8)
    schedule = method.plan(game.constants, n, Budget(1.0, 1e-6, "paper"))
    oracle = with_fault(fault, game, schedule)[0] if fault else game
    assert is_compiled(method.run, oracle, schedule, 1)
    compiled = [
        duality_gap(game, *play(method, oracle, game.source(n, 1, rng), schedule, rng))[0]
        for _ in range(40 if name == "boosted" else 200)
    ]
    in_numpy = duality_gap(game, *method.play(oracle, game.source(n, 200, rng), schedule, rng))
    assert stats.ks_2samp(compiled, in_numpy).pvalue > 1e-3


def test_the_compiled_floor_and_taper_are_numpys_step_by_step(rng):
    game = load_instance("kinked", 8)
    schedule = TunedSchedule(
        steps=60, batch_sizes=(3, 2), draws=3, step_size=0.6, optimism=0.5, floor=0.3, ramp=0.2
    )
    trial = Trial(game.population.draw_records(schedule.records, rng), seed=1)
    traces = (trial.shipped(run, game, schedule) for run in (tuned.run, compiled_tuned.run))
    assert difference(*traces) < 1e-9


@pytest.mark.parametrize("name", ["cubic", "wide", "maximal_loss", "patrol"])
@pytest.mark.parametrize(
    ("dim", "draws"), [(6, 9), (70, 7), (70, 250), (128, 40), (128, 500), (256, 1), (390, 2)]
)
def test_each_way_of_drawing_and_multiplying_follows_the_pseudocode(rng, name, dim, draws):
    game = load_instance(name, dim)
    schedule = vertex.VertexSchedule(steps=25, batch_size=2, draws=draws, step_size=0.9)
    trial = Trial(game.population.draw_records(schedule.records, rng), seed=1)
    expected = trial.transcribed(algorithm_1, game.as_problem(), schedule)
    assert difference(trial.shipped(compiled_vertex.run, game, schedule), expected) < 1e-9


def test_a_block_of_wide_records_is_small(rng):
    game, schedule = load_instance("wide", 1024), replace(LONG, steps=5000)
    play(vertex.METHOD, game, game.source(10**9, 1, rng), schedule, rng)  # compiles
    tracemalloc.start()
    play(vertex.METHOD, game, game.source(10**9, 1, rng), schedule, rng)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert most < 8e6


def test_whatever_a_user_may_have_changed_runs_as_written(rng):
    class OwnGame(PlantedGame):
        pass

    class OwnRidge(Ridge):
        pass

    def run(*given):
        return vertex.run(*given)

    game = PlantedGame(8, rng, Ridge())
    assert is_compiled(vertex.run, game, LONG, 1)
    assert not is_compiled(run, game, LONG, 1)
    for own in OwnGame(8, rng, Ridge()), PlantedGame(8, rng, OwnRidge()), OracleWrapper(game):
        assert not is_compiled(vertex.run, own, LONG, 1)


def test_a_compiled_run_may_not_read_more_records_than_there_are(rng):
    game = load_instance("bilinear", 8)
    with pytest.raises(RuntimeError, match="asked for"):
        play(vertex.METHOD, game, game.source(LONG.records - 1, 1, rng), LONG, rng)


@pytest.mark.parametrize("name", ["vertex", "bias_reduced", "anytime", "frank_wolfe"])
def test_memory_is_flat_in_the_steps_and_the_records(rng, name):
    method = load_method(name)
    game = load_instance("bilinear" if method.kind == "saddle" else "cubic_loss", 8)

    def peak(factor):
        schedule = method.plan(game.constants, 10**8 * factor, Budget(1.0, 1e-6, "paper"))
        if name == "frank_wolfe":
            schedule = replace(schedule, phases=14 + factor // 2)
        elif name != "bias_reduced":
            schedule = replace(schedule, steps=50_000 * factor, batch_size=100)
        tracemalloc.start()
        play(method, game, game.source(10**12, 1, rng), schedule, rng)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    peak(1)  # compiles
    assert peak(8) < 1.2 * peak(1)
