"""What each schedule declares, against the ranges of the draws that its algorithm really makes."""

import math
from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest

from l1dp.algorithms.audit_sizes import LEVEL_ONE, LEVEL_ZERO
from l1dp.algorithms.baselines import noisy_answers
from l1dp.algorithms.baselines.euclidean import EuclideanSchedule
from l1dp.algorithms.baselines.full_frank_wolfe import FullFrankWolfeSchedule
from l1dp.algorithms.baselines.noisy_descent import NoisyDescentSchedule
from l1dp.algorithms.method import methods
from l1dp.algorithms.new.accelerated import AcceleratedSchedule
from l1dp.algorithms.new.full_batch import FullBatchSchedule
from l1dp.algorithms.new.optimistic import OptimisticSchedule
from l1dp.algorithms.new.polished import PolishedSchedule
from l1dp.algorithms.new.tuned import TunedSchedule
from l1dp.algorithms.paper.anytime import AnytimeSchedule
from l1dp.algorithms.paper.bias_reduced import BiasReducedSchedule
from l1dp.algorithms.paper.frank_wolfe import FrankWolfeSchedule
from l1dp.algorithms.paper.synthetic import SyntheticSchedule
from l1dp.algorithms.paper.vertex import VertexSchedule
from l1dp.privacy.accountants import Budget
from l1dp.privacy.exact import gaussian
from l1dp.problems.queries import Marginals
from l1dp.verification.audits import losses
from l1dp.verification.audits.exact_audit import costs, gaussian_shift
from l1dp.verification.audits.leaky_problems import KINDS, game, neighbours
from l1dp.verification.audits.subjects import Subject, audit_sizes
from l1dp.verification.audits.transcripts import ranges

BUDGET = Budget(1.0, 1e-6)
# A budget that hands back the cost that it is asked to convert.
METER = SimpleNamespace(accountant="zcdp", epsilon_for=lambda cost: cost)
ONE_SCRIPT = np.array([[0, 1, 1, 0, 1]])
AUDITED = [name for name, method in methods().items() if method.audit]
DESIGNS = {name: audit_sizes(name) for name in [*AUDITED, "synthetic"]}
GAUSSIAN = ("euclidean", "noisy_descent", "noisy_hedge")
DRAWING = {name: design for name, design in DESIGNS.items() if name not in GAUSSIAN}


def subject_of(method, schedule, **witness):
    return replace(Subject.on_witness(method, **witness), schedule=schedule)


def draw_ranges(subject, position, kind="linear", scripts=ONE_SCRIPT, coins=()):
    pair = neighbours(subject.schedule.records, position, kind, coins=coins)
    return ranges(*pair.traces(subject, scripts))


def costs_by_position(subject, kind="linear", scripts=ONE_SCRIPT):
    size = subject.schedule.records
    return costs(subject, [neighbours(size, p, kind) for p in range(size)], scripts).max(axis=1)


def test_every_private_method_has_an_audit():
    # The witness is not affine in its record, so `privacy-spent` replays `noisy_mean` on others.
    assert set(methods()) - set(AUDITED) == {"nonprivate", "noisy_mean"}


@pytest.mark.parametrize(
    ("method", "design"),
    [*DRAWING.items(), ("synthetic", audit_sizes("synthetic", reuse=True))],
    ids=[*DRAWING, "reusing"],
)
def test_no_record_overspends_and_the_output_depends_on_the_draws_alone(method, design, rng):
    subject = Subject.on_witness(method).calibrated(design.small, BUDGET)
    size, scripts = subject.schedule.records, rng.integers(2, size=(4, 64))
    searched = losses.candidates(design, size, ["zero", "+mixed"])
    # Algorithm 4's selection is pure ε-DP, and has its own test.
    drawn = size - getattr(subject.schedule, "selection_records", 0)
    spent = costs(subject, [pair for pair in searched if pair.position < drawn], scripts)
    assert 0.1 * BUDGET.capacity < spent.max() <= BUDGET.capacity * (1 + 1e-6)
    for position in design.positions[::3]:
        pair = neighbours(size, position, "linear", "+mixed", design.coins[0])
        first, second = pair.traces(subject, scripts)
        if position < drawn:
            np.testing.assert_array_equal(first.outputs, second.outputs)


@pytest.mark.parametrize("draws", [1, 3])
@pytest.mark.parametrize("kind", ["linear", "outlying"])
def test_algorithm_1_declares_what_it_spends_but_for_the_uniform_first_draws(draws, kind):
    subject = subject_of(
        "vertex", VertexSchedule(steps=5, batch_size=3, draws=draws, step_size=0.1)
    )
    later_steps = np.repeat([4, 3, 2, 1, 0], 3)
    expected = subject.declared_epsilon(METER) * later_steps / 5
    np.testing.assert_allclose(costs_by_position(subject, kind), expected, atol=1e-12)


@pytest.mark.parametrize("max_level", [1, 4, 8])
@pytest.mark.parametrize("batch_scale", [1.0, 0.7, 0.25])
def test_algorithm_3_has_the_range_of_e3_and_declares_its_limit(max_level, batch_scale):
    work, step_size = 2**max_level + 9, 0.01
    schedule = BiasReducedSchedule(
        work=work, max_level=max_level, batch_scale=batch_scale, step_size=step_size
    )
    subject, script = subject_of("bias_reduced", schedule), [DESIGNS["bias_reduced"].prefix]
    found = draw_ranges(subject, 0, "kinked", np.array(script), (LEVEL_ONE, LEVEL_ZERO))[0]
    weight = 2 * (2 - 0.5**max_level)
    expected = 4 * step_size * (2 * weight + 1) / math.ceil(2 / batch_scale)
    # The first step is at level 1 and the next eight at level 0, which uses up the work allowed.
    np.testing.assert_allclose(found, [0] * 10 + [expected] * (2 + 6 * 8), atol=1e-12)
    limit = 18 * step_size * batch_scale
    assert expected <= limit
    assert subject.declared_epsilon(METER) == pytest.approx(6 * work * limit**2)


@pytest.mark.parametrize("work", [6, 7, 8])
def test_algorithm_3_stops_before_its_work_can_overrun(work):
    schedule = BiasReducedSchedule(work=work, max_level=1, batch_scale=1.0, step_size=0.01)
    found = draw_ranges(subject_of("bias_reduced", schedule), 0, coins=[LEVEL_ONE])
    assert found.size == 2 + 10 * (work // 2)


def test_algorithm_3_under_the_papers_accountant_meets_the_printed_condition():
    subject = Subject.on_witness("bias_reduced").calibrated(
        {"work": 100, "max_level": 3, "batch_scale": 0.5}, Budget(2.0, 1e-5, "paper")
    )
    printed = 2.0**2 / (48 * math.log(1e5) * (9 * subject.schedule.step_size * 0.5) ** 2)
    assert printed == pytest.approx(100)


def test_algorithm_4_selects_with_a_range_of_exactly_epsilon(rng):
    design = DESIGNS["boosted"]
    subject = Subject.on_witness("boosted").calibrated(design.small, BUDGET)
    last, scripts = subject.schedule.records - 1, rng.integers(2, size=(600, 64))
    found = draw_ranges(subject, last, "steep", scripts, design.coins[0])
    assert not found[:, :-1].any()
    assert found[:, -1].max() == pytest.approx(subject.declared_epsilon(BUDGET))


@pytest.mark.parametrize(("steps", "round_length"), [(10, 3), (9, 3), (4, 4), (5, 1)])
def test_algorithm_5_declares_a_full_range_for_every_draw(steps, round_length):
    schedule = AnytimeSchedule(
        steps=steps, batch_size=2, draws=3, round_length=round_length, step_size=1e-3
    )
    subject, full = subject_of("anytime", schedule), 4e-3 / 2
    times = [t for t in range(1, steps + 1) if t <= round_length or t % round_length == 0]
    times = np.repeat([*times, steps], 3)
    # The average at step t holds the uniform first iterate, and t − 1 that the record has moved.
    np.testing.assert_allclose(draw_ranges(subject, 0)[0], full * (times - 1) / times, atol=1e-9)
    assert subject.declared_epsilon(METER) == pytest.approx(len(times) * full**2)


@pytest.mark.parametrize(("smoothness", "batch_size"), [(0, 4), (0.3, 4), (1, 4), (5, 7)])
def test_frank_wolfe_declares_exactly_its_costliest_record(smoothness, batch_size):
    schedule = FrankWolfeSchedule(phases=2, batch_size=batch_size, sharpness=0.1)
    subject = subject_of("frank_wolfe", schedule, smoothness=smoothness)
    scripts = np.array(list(product(range(2), repeat=6)))
    found = max(costs_by_position(subject, kind, scripts).max() for kind in ("linear", "kinked"))
    assert found == pytest.approx(subject.declared_epsilon(METER))


@pytest.mark.parametrize("batch_sizes", [(3,), (4, 3, 2), (5, 5, 1)])
@pytest.mark.parametrize(("optimism", "dim_y"), [(0, 2), (1, 2), (0.5, 1)])
def test_the_tuned_solver_declares_exactly_its_costliest_record(batch_sizes, optimism, dim_y):
    schedule = TunedSchedule(
        steps=7, batch_sizes=batch_sizes, draws=2, step_size=0.1, optimism=optimism, floor=0.1
    )
    subject = replace(subject_of("tuned", schedule), problem=game(dim_y))
    assert costs_by_position(subject).max() == pytest.approx(subject.declared_epsilon(METER))


@pytest.mark.parametrize("warm_up", [0, 2])
def test_the_optimistic_solver_declares_exactly_its_costliest_record(warm_up):
    sizes = {"steps": 7, "batch_sizes": (4, 3, 2), "draws": 2, "warm_up": warm_up}
    subject = subject_of("optimistic", OptimisticSchedule(**sizes, step_size=0.1))
    assert costs_by_position(subject).max() == pytest.approx(subject.declared_epsilon(METER))


@pytest.mark.parametrize("batch_sizes", [(2,), (1, 3, 2), (1, 5, 5)])
@pytest.mark.parametrize(("optimism", "growth"), [(1, 1), (0, 1), (2, 0)])
def test_the_accelerated_solver_declares_exactly_its_costliest_record(
    batch_sizes, optimism, growth
):
    schedule = AcceleratedSchedule(
        steps=9, batch_sizes=batch_sizes, draws=2, step_size=0.01, optimism=optimism, growth=growth
    )
    subject = subject_of("accelerated", schedule)
    found, declared = costs_by_position(subject), subject.declared_epsilon(METER)
    assert [found.max(), found[subject.exposed]] == pytest.approx([declared, declared])


@pytest.mark.parametrize("kind", ["linear", "outlying"])
@pytest.mark.parametrize(("reuse", "share"), [(False, 9 / 10), (True, 285 / (1000 / 3))])
def test_synthetic_data_declares_what_it_spends_but_for_the_first_draw(kind, reuse, share):
    schedule = SyntheticSchedule(steps=10, batch_size=3, cell_step=0.5, query_step=0.1, reuse=reuse)
    subject = subject_of("synthetic", schedule)
    expected = share * subject.declared_epsilon(METER)
    assert costs_by_position(subject, kind).max() == pytest.approx(expected)


@pytest.mark.parametrize("dim_y", [1, 2])
@pytest.mark.parametrize(("position", "kind"), [(0, "linear"), (4, "outlying"), (8, "linear")])
def test_the_euclidean_baseline_declares_exactly_its_gaussian_shift(dim_y, position, kind):
    schedule = EuclideanSchedule(steps=3, batch_size=3, noise=2.0, step_size=0.1)
    subject = replace(subject_of("euclidean", schedule), problem=game(dim_y))
    rho = gaussian_shift(subject, neighbours(9, position, kind)) ** 2 / 2
    assert 8 * rho == pytest.approx(subject.declared_epsilon(METER))


@pytest.mark.parametrize(
    ("method", "schedule"),
    [
        (
            "full_batch",
            FullBatchSchedule(steps=5, batch_size=3, draws=2, step_size=0.01, optimism=3),
        ),
        ("full_batch", FullBatchSchedule(steps=2, batch_size=3, draws=1, step_size=0.1, reach=0.2)),
        (
            "polished",
            PolishedSchedule(
                steps=5,
                batch_size=3,
                draws=2,
                step_size=0.01,
                reach=0.5,
                polish_steps=3,
                polish_draws=4,
                polish_ratio=7.0,
            ),
        ),
        ("full_frank_wolfe", FullFrankWolfeSchedule(steps=5, batch_size=3, sharpness=0.1)),
    ],
)
def test_on_full_batches_every_record_costs_exactly_what_is_declared(method, schedule):
    subject = subject_of(method, schedule)
    for kind in "linear", "outlying":
        np.testing.assert_allclose(
            costs_by_position(subject, kind), subject.declared_epsilon(METER)
        )


@pytest.mark.parametrize("norm_limit", [None, 0.3, 9.0])
@pytest.mark.parametrize("kind", ["linear", "outlying"])
def test_noisy_descent_declares_exactly_its_gaussian_shift(norm_limit, kind):
    schedule = NoisyDescentSchedule(
        steps=3, batch_size=3, noise=2.0, step_size=0.1, norm_limit=norm_limit
    )
    subject = subject_of("noisy_descent", schedule)
    rho = gaussian_shift(subject, neighbours(3, 1, kind)) ** 2 / 2
    assert 8 * rho == pytest.approx(subject.declared_epsilon(METER))


def test_measured_marginals_have_exactly_their_rho(monkeypatch):
    queries, rho = Marginals([2, 3, 2], 2), 0.02

    def answers(cell, deviate):
        counts = np.ones(12) + np.eye(12)[cell]
        monkeypatch.setattr(
            gaussian, "discrete_gaussian", lambda scale, n, _: np.full(n, deviate * scale)
        )
        return noisy_answers.noisy_answers(queries, counts, rho, None)

    noise = answers(0, 1.0) - answers(0, 0.0)
    shifts = [np.linalg.norm((answers(cell, 0.0) - answers(0, 0.0)) / noise) for cell in range(12)]
    assert max(shifts) ** 2 / 2 == pytest.approx(rho)


@pytest.mark.parametrize("kind", KINDS)
def test_a_range_is_measured_for_every_kind_of_record(kind):
    subject = subject_of("vertex", VertexSchedule(steps=2, batch_size=1, draws=1, step_size=0.1))
    assert 0.1 < draw_ranges(subject, 0, kind).max() <= 0.4 + 1e-12
