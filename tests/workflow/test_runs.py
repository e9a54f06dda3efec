"""Whole runs of the workflow, on a copy of the package that holds the toy claims."""

import json
import os
import re
import signal
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.workflow


@pytest.fixture(scope="module")
def reference(new_checkout):
    checkout = new_checkout(toy=True)
    checkout.verify()
    return checkout


@pytest.fixture
def finished(reference, tmp_path):
    """A finished run to change. Its dates are kept, so nothing is out of date."""
    return reference.copy(tmp_path / "moved here")


def ids(checkout):
    return [claim["id"] for claim in checkout.verdicts()["claims"]]


def test_a_run_judges_claims_in_the_papers_order_and_skips_a_study_without_its_extra(reference):
    verdicts = reference.verdicts()
    assert ids(reference) == ["thm-1.2", "thm-1.10"]
    assert {claim["verdict"] for claim in verdicts["claims"]} == {"supported"}
    (study,) = verdicts["studies"]
    assert study["verdict"] == "skipped"
    assert "pip install '.[data]'" in study["notes"][0]
    assert len(reference.cells()) == verdicts["provenance"]["cells"] == 3
    cell = json.loads(next(reference.out.glob("cells/*.json")).read_text())
    assert cell["cpu_seconds"] > 0
    assert cell["peak_memory_mb"] > 10
    (log,) = reference.out.glob(".snakemake/log/*.log")
    assert log.read_text().count("rule measure_") >= 2


def test_a_run_killed_on_two_cores_resumes_and_matches_one_core(reference, new_checkout, tmp_path):
    checkout, gate = new_checkout(toy=True), tmp_path / "gate"
    process = checkout.start("l1dp", "verify", "--cores", 2, TOY_GATE=str(gate))
    try:
        while not (gate.exists() and len(checkout.cells()) == 2):
            assert process.poll() is None, process.communicate()[0]
            time.sleep(0.05)
        assert "another run is using" in checkout.verify(code=2)
        checkout.verify("--out", tmp_path / "other {one}", "--", "--dry-run")
        done = checkout.cells()
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()

    assert not (checkout.out / "verdicts.json").exists()
    checkout.verify("--cores", 2)
    assert done.items() < checkout.cells().items()
    assert checkout.products() == reference.products()


def test_a_new_grid_point_runs_alone_and_each_selection_gets_its_own_verdicts(reference, finished):
    before = finished.cells()
    (finished.root / "own.yaml").write_text("mean: {quick: {n: [10, 100, 1000]}}")
    finished.verify("thm-1.2", "--grid", "own.yaml")
    after = finished.cells()
    assert before.items() < after.items()
    assert len(after) == len(before) + 1
    assert ids(finished) == ["thm-1.2"]
    assert "thm-1.10.png" not in finished.products()

    finished.verify()
    assert finished.cells() == after
    assert finished.products() == reference.products()


def test_an_edit_to_an_algorithm_reruns_its_cells_alone_and_a_refutation_exits_1(finished):
    before = finished.cells()
    finished.edit("l1dp/algorithms/toy_median.py", "axis=1)", "axis=1) + 5")
    finished.edit("l1dp/algorithms/toy_mean.py", "A stand-in", "Only a docstring changes")
    assert "FAILED thm-1.10: refuted: true" in finished.verify(code=1)
    ((new, _),) = finished.cells().items() - before.items()
    assert "toy_median" in (finished.out / "cells" / new).read_text()
    # With nothing left to do, and under plain Snakemake, it must fail again.
    assert "FAILED thm-1.10" in finished.run("snakemake", "--cores", 1, code=1)


def test_an_edit_to_the_plot_style_redraws_and_simulates_nothing(reference, finished):
    before = finished.cells()
    finished.edit("l1dp/report/looks.py", "#0072B2", "#101010")
    assert "2 supported" in finished.run("snakemake", "--cores", 2)
    assert finished.cells() == before
    changed = {name for name, _ in finished.products().items() - reference.products().items()}
    assert {Path(name).suffix for name in changed - {"verdicts.json"}} == {".png", ".pdf", ".html"}
    assert finished.verdicts()["claims"] == reference.verdicts()["claims"]


def test_a_crashed_job_exits_3_shows_its_log_and_leaves_no_old_verdicts(finished):
    (finished.root / "own.yaml").write_text("median: {all: {scale: -1}}")
    assert "ValueError: scale < 0" in finished.verify("--grid", "own.yaml", code=3)
    assert not (finished.out / "verdicts.json").exists()
    assert not (finished.out / "report.html").exists()


def test_the_workflow_passes_lint_and_makes_snakemakes_own_report(finished, tmp_path):
    # Jobs run on the interpreter that planned them, so a conda directive could have no effect.
    complaints = re.findall(r"^ +\* (.*):$", finished.run("snakemake", "--lint", code=1), re.M)
    assert set(complaints) == {"Specify a conda environment or container for each rule."}
    finished.run("snakemake", "--report", tmp_path / "snakemake.html")
    assert "thm-1.10.png" in (tmp_path / "snakemake.html").read_text()


def test_a_cell_deleted_from_a_shared_job_is_measured_again_alone(reference, finished):
    batch, *_ = json.loads((finished.out / "plan.json").read_text())["batches"].values()
    (finished.out / "cells" / f"{batch[1]}.json").unlink()
    kept = finished.cells()
    finished.verify()
    assert kept.items() < finished.cells().items()
    assert finished.products() == reference.products()
