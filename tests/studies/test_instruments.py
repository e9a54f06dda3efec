"""The studies that check the instruments decide in smoke, and follow what is listed or declared."""

from dataclasses import replace

import pytest

from l1dp import places
from l1dp.algorithms.paper import vertex
from l1dp.studies.floating_point import study
from l1dp.studies.privacy_costs import measures as cost_measures
from l1dp.studies.privacy_costs.study import STUDY as COSTS
from l1dp.studies.simulator.constants_measures import searches
from l1dp.studies.simulator.study import STUDY as SIMULATOR
from l1dp.verification.claim import Cell, Evidence
from l1dp.verification.verdicts import claim_verdict
from l1dp.workflow.cell import measure
from l1dp.workflow.plan import Settings, make_plan

UNDERSTATED = """
from dataclasses import replace
from l1dp.problems.instances import quadratic

def build(dim, rng):
    game = quadratic.build(dim, rng)
    game.constants = replace(game.constants, smoothness=0.8)
    return game
"""


@pytest.mark.parametrize(
    ("study", "part"),
    [("simulator", SIMULATOR), ("privacy-costs", COSTS), ("floating-point", study.PART)],
)
def test_it_is_supported(study, part):
    plan = make_plan(Settings(claims=[study], profile="smoke"))
    sweeps = {
        name: [Cell(cell["parameters"], measure(cell)) for cell in map(plan.cells.get, cells)]
        for name, cells in plan.sweeps.items()
        if name in part.sweeps
    }
    found = part.judge(Evidence(sweeps))
    assert claim_verdict(found.checks, found.controls) == "supported"


def test_a_new_instance_is_searched_and_reruns_the_cells(tmp_path, rng):
    (tmp_path / "instances").mkdir()
    (tmp_path / "instances" / "understated.py").write_text(UNDERSTATED)
    places.use_project(tmp_path)
    try:
        found = searches(rng=rng, dim=4, rounds=4).instances["understated"]
        assert "instances.understated" in places.ANSWERS["listed", "instance"]
    finally:
        places.use_project(None)
    assert found.largest["smoothness"] > found.declared.smoothness


@pytest.mark.parametrize(("price", "overspends"), [(1.0, False), (0.5, True)])
def test_a_method_that_declares_no_terms_is_held_to_its_small_run(
    price, overspends, rng, monkeypatch
):
    bare, honest = (
        replace(vertex.METHOD, audit=replace(vertex.AUDIT, terms=())),
        vertex.VertexSchedule.cost,
    )
    monkeypatch.setattr(cost_measures, "methods", lambda: {"vertex": bare})
    monkeypatch.setattr(vertex.VertexSchedule, "cost", lambda *given: price * honest(*given))
    assert (cost_measures.costs(rng=rng).terms[0].share > 1) == overspends
