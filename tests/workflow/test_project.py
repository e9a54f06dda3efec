import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from l1dp import places
from l1dp.algorithms.method import methods
from l1dp.cli import main
from l1dp.workflow.cell import measure
from l1dp.workflow.plan import Settings, make_plan
from l1dp.workflow.project import create

RELEASED = Path(__file__).parents[1] / "released" / "0ebe5e5" / "project"
CLAIM, GRID, METHOD = "claims/short_step.py", "grids/short_step.yaml", "methods/short_step.py"


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    create(tmp_path / "my paper")
    # The released template has a grid and a judge of its own, so more can go wrong in it.
    for file in RELEASED.rglob("*.txt"):
        target = tmp_path / "my paper" / file.relative_to(RELEASED).with_suffix("")
        target.parent.mkdir(exist_ok=True)
        shutil.copy(file, target)
    yield tmp_path / "my paper"
    places.use_project(None)


def l1dp(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments])


def plan(project):
    places.use_project(None)
    return make_plan(Settings(project=str(project), profile="smoke"))


def edit(file, old, new):
    """Returns the line of the edit."""
    text = file.read_text("utf-8")
    file.write_text(text.replace(old, new, 1), "utf-8")
    return text[: text.index(old)].count("\n") + 1


def test_the_template_passes_ruff_and_states_its_rate_in_a_page(tmp_path):
    create(project := tmp_path / "new")
    assert len((project / CLAIM).read_text("utf-8").splitlines()) < 30
    assert not list(project.rglob("*.yaml"))
    options = ["--line-length", "100", "--no-cache", project]
    for command in ["check", "--select", "B,E,F,UP"], ["format", "--check"]:
        assert subprocess.run([sys.executable, "-m", "ruff", *command, *options]).returncode == 0


@pytest.mark.parametrize("obstacle", ["test_claims.py", "methods"])
def test_new_replaces_nothing(tmp_path, obstacle):
    (tmp_path / obstacle).write_text("mine")
    result = l1dp("new", tmp_path)
    assert (result.exit_code, f"{obstacle} exists" in result.stderr) == (2, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(obstacle, "mine")]


def test_only_the_projects_claims_are_listed_and_only_while_it_is_in_use(project):
    (project / "claims" / "borrowed.py").write_text("from l1dp.claims.section_2.lem_2_1 import *")
    (project / "statistics.py").write_text("raise SystemExit")
    assert l1dp("claims", "--project", project).stdout.split("\n")[2].startswith("short-step")
    assert plan(project).sections == ["short-step"]
    assert "short_step" in methods()
    assert "short-step" not in l1dp("claims").stdout
    assert "short_step" not in methods()


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (CLAIM, "import Errors, Rate", "import Errors, Rat", "ImportError"),
        (CLAIM, "def judge(evidence):", "def judge(evidence)", "SyntaxError"),
        (CLAIM, '"wrong-sign-n"],', '"wrong-sing-n"],', "did you mean 'wrong-sign-n'"),
        (CLAIM, 'id="short-step"', 'id="short step"', "letters, digits"),
        (CLAIM, "CLAIM = Claim(", "CLAIM = Claim(titel=1,", "titel"),
        (METHOD, "from dataclasses", "from data_classes", "No module named 'data_classes'"),
        ("instances/gentle.py", "def build", "raise SystemExit('stop')\ndef build", "stop"),
        (GRID, "instance: gentle", "instance: gentel", "did you mean 'gentle'"),
        (GRID, "measures.rates.error", "measures.rate.error", "no module 'measures.rate'"),
    ],
)
def test_a_mistake_names_its_file_and_line(project, file, old, new, message):
    line = edit(project / file, old, new)
    result = l1dp("verify", "--project", project)
    assert result.exit_code == 2
    assert re.fullmatch(rf"Error: {re.escape(str(project / file))}:{line}: .*\n", result.stderr)
    assert message in result.stderr
    assert not (project / "results").exists()


def test_a_repeated_id_names_both_places(project):
    line = edit(project / CLAIM, 'id="short-step"', 'id="short-step"')
    (project / "claims" / "twice.py").write_bytes((project / CLAIM).read_bytes())
    error = l1dp("claims", "--project", project).stderr
    assert re.search(rf"twice\.py:{line}: .* is taken by .*short_step\.py:{line}:", error)


@pytest.mark.parametrize(
    ("file", "message"),
    [("methods/vertex.py", "rename this method"), ("claims/lem-2.1.py", "name this file")],
)
def test_a_file_whose_name_cannot_serve_is_refused(project, file, message):
    (project / file).touch()
    assert message in l1dp("claims", "--project", project).stderr


def test_a_folder_without_claims_is_refused(project):
    (project / CLAIM).unlink()
    assert "has a Claim" in l1dp("verify", "--project", project).stderr
    assert "l1dp new" in l1dp("verify", "--project", project / "grids").stderr


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("/ 2", "* 2", "schedule spends epsilon"),
        ("vertex.run", "lambda *given: [2 * p for p in vertex.run(*given)]", "sum to 1"),
        ("vertex.run", "lambda *given: [p[:1] for p in vertex.run(*given)]", "each replicate"),
    ],
)
def test_a_method_that_cheats_gets_no_verdict(project, old, new, message):
    edit(project / METHOD, old, new)
    with pytest.raises(ValueError, match=message):
        measure(next(iter(plan(project).cells.values())))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"gentle": rate', '"gentel": rate', "gentel"),
        ('["wrong_sign"]', '["wrong_sing"]', "wrong_sing"),
        ('method="short_step"', 'method="short_stop"', "short_stop"),
        ("by_entropy=True", 'along=["d"]', "along takes"),
    ],
)
def test_a_mistake_in_a_rate_theorem_is_named_before_anything_runs(tmp_path, old, new, message):
    create(project := tmp_path / "new")
    edit(project / CLAIM, old, new)
    result = l1dp("verify", "--project", project)
    places.use_project(None)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
    assert "short_step.py:" in result.stderr
