import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from l1dp.algorithms.new import accelerated, tuned
from l1dp.claims.measures import rates
from l1dp.numerics.simplex import MirrorIterate
from l1dp.privacy import Budget
from l1dp.problems.gap import certified_excess_risk
from l1dp.studies.open_problems import (
    lemmas,
    lemmas_measures,
    paths_measures,
    theorem_a_measures,
    theorem_b_measures,
)
from l1dp.studies.open_problems.spread_measures import SpreadLoss
from l1dp.verification.claim import Cell, Evidence


def verdicts(found):
    sweeps = dict.fromkeys(lemmas.SWEEPS, ()) | {lemmas.SWEEPS[0]: [Cell({}, found)]}
    findings = lemmas.judge(Evidence(sweeps))
    return [{check.verdict for check in part} for part in (findings.checks, findings.controls)]


@given(st.lists(st.floats(0.05, 1), min_size=2, max_size=3), st.integers(1, 4))
def test_the_worst_case_of_lemma_s_is_its_closed_form(weights, draws):
    point = np.array(weights) / sum(weights)
    assert lemmas_measures.worst_swap(point, draws) == pytest.approx(
        2 * (1 - point @ point) / draws
    )


@pytest.mark.parametrize(
    ("measure", "size"),
    [
        (lemmas_measures.swap_lemma, {"points": 0}),
        (lemmas_measures.noise_lemma, {"tries": 300}),
        (lemmas_measures.smoothing, {"pairs": 6}),
        (lemmas_measures.simplex_alone, {"tries": 1000}),
        (paths_measures.theorem_a, {"runs": 20}),
        (paths_measures.theorem_b, {"runs": 40}),
        (paths_measures.theorem_f, {"runs": 40}),
        (lemmas_measures.tail_moments, {"states": 200}),
    ],
)
def test_each_step_holds_and_its_stronger_form_does_not(rng, measure, size):
    assert verdicts(measure(rng=rng, **size)) == [{"supported"}, {"refuted"}]


def test_the_paths_expose_a_warm_up_without_its_floor(rng, monkeypatch):
    monkeypatch.setattr(tuned.TunedSchedule, "floored_steps", 0)
    assert "refuted" in verdicts(paths_measures.theorem_a(rng=rng, runs=10))[0]


def test_the_paths_expose_a_step_uphill(rng, monkeypatch):
    downhill = MirrorIterate.step
    monkeypatch.setattr(MirrorIterate, "step", lambda x, g, size: downhill(x, g, -30 * size))
    assert "refuted" in verdicts(paths_measures.theorem_b(rng=rng, runs=40))[0]


@pytest.mark.parametrize("measures", [theorem_a_measures, theorem_b_measures])
def test_both_forms_agree_with_the_transcription_and_no_twin_does(rng, measures):
    found = measures.agreement(rng=rng)
    assert max(found.differences.values()) < 1e-9 < 1e-3 < min(found.twins.values())


def test_the_spread_loss_has_the_excess_that_cvxpy_finds(rng):
    loss, points = SpreadLoss(8), rng.dirichlet(np.ones(8), 3)
    expected = certified_excess_risk(loss, points).high
    np.testing.assert_allclose(loss.closed_form_gap(points, np.ones((3, 1))), expected, atol=1e-6)


@pytest.mark.parametrize(("dim", "n", "epsilon"), [(128, 10**8, 1e-2), (216, 10**14, 1e-5)])
def test_the_excess_on_near_ties_has_its_closed_form(rng, dim, n, epsilon):
    sizes = {"dim": dim, "n": n, "epsilon": epsilon, "replicates": 64}
    found = rates.error(rng=rng, method="accelerated", instance="graded_loss", **sizes)
    schedule = accelerated.plan(found.constants, n, Budget(epsilon, 1e-6, "paper"))
    total_step = schedule.step_size * schedule.weights().sum()
    costs = np.linspace(0, 1, dim // 2) ** 3
    entropy = -np.log(np.exp(-total_step * costs).mean())
    assert np.mean(found.errors) == pytest.approx(entropy / total_step, rel=0.12)
