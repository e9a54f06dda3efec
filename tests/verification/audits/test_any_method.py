import math
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from pydantic import TypeAdapter

from l1dp import places
from l1dp.algorithms import FAITHFUL, Parts
from l1dp.algorithms.baselines.nonprivate import unsampled
from l1dp.algorithms.method import method_module
from l1dp.algorithms.paper import vertex
from l1dp.cli import main
from l1dp.report import terminal
from l1dp.verification.audits import MethodAudit, audit_method
from l1dp.workflow import judge, stored
from l1dp.workflow.cell import measure
from l1dp.workflow.plan import Settings, cell_file, make_plan

PROJECT = Path(__file__).with_name("project")


@pytest.fixture(autouse=True)
def in_project(monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    places.use_project(PROJECT)
    yield
    places.use_project(None)


@pytest.fixture
def audited(monkeypatch, rng):
    def audit(method, change=lambda parts: parts, runs=1000, dim=4, **fields):
        """The method's audit, when its run first changes the parts that it is given."""
        module = method_module(method)

        def run(oracle, source, schedule, rng, parts):
            return module.run(oracle, source, schedule, rng, change(parts))

        monkeypatch.setattr(module, "METHOD", replace(module.METHOD, run=run, **fields))
        return audit_method(rng=rng, method=method, runs=runs, sizes=[("", dim, 1000)])

    return audit


def worst(found, *, black_box):
    return max(a.share for a in found.audits if (a.kind == "black box") == black_box)


def test_an_honest_method_with_a_schedule_of_its_own_spends_most_of_its_epsilon(audited):
    found = audited("mirror_prox")
    assert (found.overspends, found.no_exact, found.no_black_box) == (False, "", "")
    assert 0.85 < found.share <= 1
    assert TypeAdapter(MethodAudit).validate_python(stored.plain(found)) == found


def test_sizes_copied_from_another_method_are_passed_over(audited):
    assert 0.85 < audited("mirror_prox", runs=0, audit=vertex.AUDIT).share <= 1


@pytest.mark.parametrize(("noise", "overspends"), [(1, False), (0.8, True)])
def test_gaussian_noise_is_audited_exactly(audited, noise, overspends):
    def change(parts):
        return replace(parts, perturb=lambda x, sigma, rng: parts.perturb(x, noise * sigma, rng))

    found = audited("noisy", change)
    assert (found.overspends, found.no_exact) == (overspends, "")
    assert worst(found, black_box=False) == pytest.approx(0.93 / noise, rel=0.05)


@pytest.mark.parametrize("own_generator", [False, True])
@pytest.mark.parametrize(("noise", "overspends"), [(1, False), (0.2, True)])
def test_noise_from_outside_the_parts_leaves_the_black_box(
    audited, own_generator, noise, overspends
):
    own = np.random.default_rng(1)

    def perturb(values, sigma, rng):
        return FAITHFUL.perturb(values, noise * sigma, own if own_generator else rng)

    found = audited("noisy", lambda parts: Parts(perturb=perturb))
    assert "outside `parts`" in found.no_exact
    assert found.overspends == overspends


def test_noise_that_is_drawn_apart_from_its_values_is_not_taken_for_a_leak(audited):
    def change(parts):
        return replace(parts, perturb=lambda x, sigma, rng: x + parts.perturb(0 * x, sigma, rng))

    found = audited("noisy", change)
    assert (found.overspends, bool(found.no_exact), found.no_black_box) == (False, True, "")


def test_an_output_that_skips_the_draws_gives_the_record_away(audited):
    found = audited("mirror_prox", lambda parts: replace(parts, release=unsampled))
    assert worst(found, black_box=False) == math.inf
    assert worst(found, black_box=True) > 2


def test_a_black_box_too_small_to_refute_is_no_audit(audited):
    found = audited("noisy", lambda parts: FAITHFUL, runs=10)
    assert (found.share, found.verdict) == (None, "unaudited")
    assert "could show no ε over" in found.no_black_box


def test_own_noise_is_unaudited_where_the_outputs_hide_it(audited):
    def change(parts):
        return Parts(perturb=lambda x, sigma, rng: FAITHFUL.perturb(x, 20 * sigma, rng))

    found = audited("noisy", change)
    assert found.verdict == "unaudited"
    assert "would not have seen noise 4 times too small" in found.reason


def test_a_step_that_reads_the_gradient_is_named(audited):
    def change(parts):
        return replace(parts, perturb=lambda x, s, rng: parts.perturb(x, s, rng) / (1 + abs(x)))

    reason = audited("noisy", change, runs=0).reason
    assert "at gradient 2 (noisy.py:" in reason
    assert "it is not private" in reason


def test_noise_that_is_scaled_by_the_gradient_is_named(audited):
    def change(parts):
        return replace(parts, perturb=lambda x, s, rng: parts.perturb(x, s + abs(x).max(), rng))

    assert "the size of the noise in release 1 " in audited("noisy", change, runs=0).reason


def test_a_method_that_takes_its_replicates_one_at_a_time_is_still_exact(audited):
    def change(parts):
        def perturb(values, sigma, rng):
            return np.array([parts.perturb(row, sigma, rng) for row in values])

        return replace(parts, perturb=perturb)

    assert audited("noisy", change, runs=0).share == pytest.approx(0.927, abs=0.002)


@pytest.mark.parametrize(
    ("arguments", "code", "text"),
    [
        ("greedy_prox --runs 0 --dim 4 --n 500", 1, "FAILED greedy_prox overspends"),
        ("euclidean --runs 500 --dim 8 --n 100", 0, "exact loss of a long run"),
        ("mirror_prx", 2, "mirror_prox"),
        ("nonprivate", 2, "unaudited"),
        ("vertex --epsilon inf", 2, "epsilon must be"),
        ("vertex --delta 0", 2, "delta must"),
    ],
)
def test_the_command(arguments, code, text):
    result = CliRunner().invoke(main, ["audit", *arguments.split(), "--project", str(PROJECT)])
    assert (result.exit_code, text in result.output) == (code, True), result.output


MEASURE = """
from dataclasses import dataclass

@dataclass(frozen=True)
class Value:
    value: float

def value(*, rng, solver: str, size: float, epsilon: float = 1.0) -> Value:
    return Value(size)
"""
CLAIM = """
from l1dp.verification import Claim, Findings, rules
from measures.fixed import Value

def judge(evidence):
    def check(size):
        (cell,) = evidence.cells("both", Value, size=size)
        return rules.exact("At most 1", cell.result.value, 1)

    return Findings(checks=[check(1)], controls=[check(2)])

CLAIM = Claim(id="mine", title="", statement="", sweeps=["both"], judge=judge)
"""


@pytest.mark.parametrize(
    ("claimed", "control", "verdict", "text"),
    [
        ("greedy_prox", "other", "refuted", "FAILED mine: refuted: greedy_prox keeps to its ε"),
        ("greedy_prox", "greedy_prox", "refuted", "FAILED"),
        ("noisy", "greedy_prox", "supported", "3/3"),
        ("greedy_prox, epsilon: .inf", "other", "supported", "greedy_prox is unaudited"),
        ("nonprivate", "other", "supported", "gives no privacy"),
    ],
)
def test_a_claim_answers_for_the_methods_that_its_checks_rest_on(
    tmp_path, capsys, claimed, control, verdict, text
):
    root = shutil.copytree(PROJECT, tmp_path / "mine")
    cells = f"[{{size: 1, solver: {claimed}}}, {{size: 2, solver: {control}}}]"
    grid = f"both: {{measure: measures.fixed.value, smoke: {cells}}}"
    files = {"measures/fixed.py": MEASURE, "claims/mine.py": CLAIM, "grids/mine.yaml": grid}
    for name, content in files.items():
        (root / name).parent.mkdir()
        (root / name).write_text(content)
    judge._types.cache_clear()
    plan = make_plan(Settings(project=str(root), profile="smoke"))
    (tmp_path / "cells").mkdir()
    stored.write(tmp_path / "plan.json", plan)
    for name, cell in plan.cells.items():
        stored.write(tmp_path / cell_file(name), {**cell, "result": measure(cell)})
    judge.judge(*(tmp_path / f"{name}.json" for name in ("plan", "verdicts", "exhibits")))
    assert terminal.show(tmp_path / "verdicts.json") == (verdict == "refuted")
    assert stored.read(tmp_path / "verdicts.json")["claims"][0]["verdict"] == verdict
    assert text in capsys.readouterr().out
