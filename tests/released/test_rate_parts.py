"""The parts that judged a rate on given sweeps, and the sweeps that a search has replaced."""

import inspect
import json
from dataclasses import replace

import numpy as np
import pytest

from l1dp.old_names.kept_sweeps import released
from l1dp.problems.oracle import Constants
from l1dp.verification import five_parts
from l1dp.verification.claim import Cell, Evidence
from l1dp.verification.rates.errors import Errors
from l1dp.verification.rates.faithful import difference
from l1dp.verification.rates.sweeps import Rate
from l1dp.workflow.cell import find_measure, measure
from l1dp.workflow.discovery import discover
from l1dp.workflow.judge import section_findings
from l1dp.workflow.plan import Settings, make_plan

SOUND = Rate("sound", "sound", "n", lambda setting: setting.n**-0.5)
SIZES = [100, 300, 1000, 3000, 10_000]


def sweep(power, sizes=SIZES):
    def errors(n):
        noisy = n**power * np.linspace(0.99, 1.01, 8)
        return Errors(noisy.tolist(), 1.0, 2 / n**0.5, Constants(4, 4, 1.0, 1.0), "")

    return [Cell({"n": n, "epsilon": 1.0, "delta": 1e-6}, errors(n)) for n in sizes]


@pytest.mark.parametrize(
    ("cells", "verdict"),
    [(sweep(0), "refuted"), (sweep(-0.5), "supported"), (sweep(0, [1, *SIZES]), "inconclusive")],
)
def test_a_twin_is_judged_on_the_sound_algorithms_cells_even_if_it_never_moves(cells, verdict):
    evidence = Evidence({"sound": sweep(-0.5), "twin": cells})
    assert five_parts.Twin("twin", "twin", SOUND).check(evidence).verdict == verdict


def test_a_required_instance_without_cells_is_not_left_out():
    rates = five_parts.rates_on("a", {"b": "B", "c": "C"}, SOUND.expression, in_epsilon=["b"])
    evidence = Evidence({rate.sweep: [] for rate in rates} | {"a-b-n": sweep(-0.5)})
    checks = five_parts.slopes("claim", evidence, rates, "").checks
    assert [check.verdict for check in checks] == ["supported", "inconclusive", "inconclusive"]


@pytest.mark.parametrize(("constant", "verdict"), [(2.0, "supported"), (1.0, "refuted")])
def test_a_planner_worse_than_the_proof_is_refuted(constant, verdict):
    proofs = {SOUND: lambda setting: constant / setting.n**0.5}
    assert five_parts.planner(Evidence({"sound": sweep(-0.5)}), proofs).checks[0].verdict == verdict


def test_traces_of_other_lengths_or_with_nan_never_agree():
    one = [np.zeros(2), np.ones(3)]
    assert difference(one, one) == 0
    assert difference(one, one[:1]) == difference(one, [np.zeros(2), np.full(3, np.nan)]) == np.inf


def planned(tmp_path, claim, grid):
    (tmp_path / "grid.yaml").write_text(json.dumps(grid))
    plan = make_plan(Settings(claims=[claim], grid=str(tmp_path / "grid.yaml")))
    cells = {name: [plan.cells[cell] for cell in plan.sweeps[name]] for name in grid}
    return plan, {
        name: [Cell(c["parameters"], measure(c)) for c in own] for name, own in cells.items()
    }


def test_a_released_sweep_with_sizes_of_the_users_own_is_measured_and_judged(tmp_path):
    sizes = {"quick": {"dim": 8, "replicates": 24, "n": [3e4, 1e5, 3e5, 1e6, 3e6]}}
    grid = dict.fromkeys(["vertex-quadratic-n", "vertex-reads-no-record"], sizes)
    plan, own = planned(tmp_path, "thm-3.1", grid)
    assert [cell["n"] for cell in own["vertex-quadratic-n"]] == sizes["quick"]["n"]
    assert not plan.unjudged
    (section,) = discover(["thm-3.1"])
    found = section_findings(
        replace(section, parts=section.parts[:1]), dict.fromkeys(plan.sweeps, ()) | own
    )
    assert [c.verdict for c in (*found.checks, *found.controls) if "your sizes" in c.name] == [
        "supported",
        "refuted",
    ]


def test_one_with_no_sizes_has_no_cells(tmp_path):
    _, own = planned(tmp_path, "thm-3.1", {"vertex-quadratic-n": {"all": {"replicates": 4}}})
    assert own == {"vertex-quadratic-n": []}


@pytest.mark.parametrize("name", [name for name, one in released().items() if one.role == "none"])
def test_one_that_no_theorem_judges_is_measured_and_named_as_such(tmp_path, name):
    block = {"values": [[1e4]]} if name.startswith("synthetic") else {"n": 1e7}
    grid = tmp_path / "grid.yaml"
    grid.write_text(json.dumps({name: {"quick": block}}))
    plan = make_plan(Settings(claims=["lem-4.1"], grid=str(grid)))
    assert (plan.unjudged, len(plan.sweeps[name])) == ([name], 1)


@pytest.mark.parametrize(
    "name", {known.measure: name for name, known in released().items()}.values()
)
def test_each_released_measure_runs(tmp_path, name):
    takes = inspect.signature(find_measure(released()[name].measure)).parameters
    small = {"n": 10**7 if "epsilon" in takes else 10**4, "dim": 8, "replicates": 2, "tries": 2}
    small |= {"epsilon": 0.01, "values": [[1e4]], "axis": "n", "smoothness": "first_order"}
    block = {key: value for key, value in small.items() if key in takes}
    (cell,) = planned(tmp_path, "lem-4.1", {name: {"quick": block}})[1][name]
    assert len(getattr(cell.result, "points", [cell.result])[0].errors) == 2
