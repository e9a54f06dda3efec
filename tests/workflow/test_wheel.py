"""Whole runs from a wheel, outside the checkout, in folders with spaces."""

import json
import os
import re
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from l1dp.comparison import shipped
from l1dp.verification import Study
from l1dp.workflow import stored
from l1dp.workflow.discovery import discover

pytestmark = pytest.mark.workflow

# tests/claims runs the smoke cells of every claim, so here a few stand for the rest.
CLAIMS = ["thm-3.1", "thm-3.4", "lem-4.1"]
STUDIES = [each.subject.id for each in discover() if isinstance(each.subject, Study)]


def run(*command, cwd, code=0, **added):
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=variables | added, capture_output=True, text=True)
    assert done.returncode == code, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    home = tmp_path_factory.mktemp("my papers")
    # `build` makes the wheel from the sdist, which tests both.
    checkout = Path(__file__).parents[2]
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", home, checkout, cwd=home)
    environment = home / "new env"
    venv.create(environment, symlinks=True)
    python = environment / "bin" / "python"
    install = ["install", "--no-deps", "--no-index", *home.glob("*.whl")]
    run(sys.executable, "-m", "pip", "--python", python, *install, cwd=home)
    # Borrow the dependencies. A folder added like this has its own .pth files ignored.
    (site,) = environment.glob("lib/python*/site-packages")
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    assert run(python, "-c", "import l1dp; print(l1dp.__file__)", cwd=home).startswith(str(site))
    return python


@pytest.fixture(scope="module")
def results(python):
    home = python.parents[2]
    run(
        python.with_name("l1dp"),
        "verify",
        *CLAIMS,
        *STUDIES,
        "--profile",
        "smoke",
        "--cores",
        "2",
        cwd=home,
    )
    return home / "results" / "smoke"


def test_each_claim_has_a_verdict_a_control_and_a_figure(results):
    verdicts = json.loads((results / "verdicts.json").read_text(), parse_constant=pytest.fail)
    assert verdicts["format"] == 1
    assert verdicts["provenance"]["profile"] == "smoke"
    assert [claim["id"] for claim in verdicts["claims"]] == CLAIMS
    assert "refuted" not in {study["verdict"] for study in verdicts["studies"]}
    for claim in verdicts["claims"]:
        assert claim["verdict"] in ("supported", "inconclusive"), claim["id"]
        assert claim["checks"], claim["id"]
        assert claim["controls"], claim["id"]
        assert claim["figures"], claim["id"]


def test_the_report_is_whole_and_self_contained(results):
    report = (results / "report.html").read_text()
    anchors = set(re.findall(r' id="([^"]+)"', report))
    assert anchors >= {*CLAIMS, *STUDIES, "provenance"}
    links = re.findall(r' (?:href|src)="([^"]{1,30})', report)
    assert all(link.startswith("data:image/png") or link[1:] in anchors for link in links)
    assert report.count("<img") == len(list(results.glob("figures/*.pdf"))) > 0
    assert "<script" not in report
    # An unmatched dollar sign, or a command that was not understood, would show as typed.
    assert not re.findall(r".{0,30}(?:\$|\\[a-zA-Z]).{0,30}", re.sub(r"<img[^>]*>", "", report))


def test_a_new_projects_method_is_ranked_among_the_shipped_results(python, tmp_path):
    l1dp, project = python.with_name("l1dp"), tmp_path / "my methods"
    run(l1dp, "new", project.name, cwd=tmp_path)
    methods = ["short_step", "vertex", "full_frank_wolfe"]
    table = run(l1dp, "compare", *methods, "--project", project.name, cwd=tmp_path)
    assert re.search(r"^ +2 +vertex .*\n +3 +short_step ", table, re.M)
    out = project / "results" / "compare-quick"
    measured = {stored.read(cell)["parameters"].get("method") for cell in out.glob("cells/*")}
    assert measured == {"short_step"}, f"if the shipped results are stale, run {shipped.COMMAND}"
    assert "short_step" in (out / "comparison.html").read_text("utf-8")


def test_a_new_project_is_supported_and_its_test_can_fail(python, tmp_path):
    l1dp, project = python.with_name("l1dp"), tmp_path / "my paper's claims"
    run(l1dp, "new", project.name, cwd=tmp_path)
    (tmp_path / "no home").touch()
    homeless = dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(tmp_path / "no home"))
    table = run(l1dp, "verify", "--project", project.name, cwd=tmp_path, **homeless)
    assert "Claims: 1 supported." in table
    report = (project / "results" / "quick" / "report.html").read_text()
    assert "Paquette" not in report
    assert "<img" in report
    cells = {cell: cell.stat().st_mtime_ns for cell in project.glob("results/quick/cells/*")}
    assert "1 passed" in run(python, "-m", "pytest", cwd=project)

    assert cells == {cell: cell.stat().st_mtime_ns for cell in project.glob("results/*/cells/*")}

    claim = project / "claims" / "short_step.py"
    false = claim.read_text("utf-8").replace("POWER = 1 / 2", "POWER = 1")
    false = false.replace('twins=["wrong_sign"]', 'along=["epsilon"]')
    claim.write_text(false, "utf-8")
    assert "1 refuted" in run(python, "-m", "pytest", cwd=project, code=1)
