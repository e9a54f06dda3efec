from functools import cache

import pytest
from click.testing import CliRunner

from l1dp import places
from l1dp.algorithms import auto
from l1dp.algorithms.baselines import euclidean
from l1dp.cli import main
from l1dp.comparison import plan_comparison, shipped
from l1dp.numerics import project as project_on_simplex
from l1dp.problems.instances import patrol
from l1dp.workflow import plan as workflow_plan
from l1dp.workflow import project
from l1dp.workflow.plan import Settings, make_plan


@pytest.fixture(autouse=True)
def no_project_afterwards():
    yield
    places.use_project(None)


def plan(*methods, fresh=False, **settings):
    return plan_comparison(Settings(compare={"methods": methods, "fresh": fresh}, **settings))


def measured(found):
    return {entry["method"] for entry in found.comparison["entries"] if "cell" in entry}


def test_the_shipped_results_are_those_of_this_code():
    keys = {entry["key"] for entry in plan().comparison["entries"]}
    stale = len(keys ^ shipped.Shipped().results.keys())
    assert not stale, f"the shipped results are stale: run {shipped.COMMAND}"


@pytest.fixture
def all_shipped(monkeypatch, tmp_path):
    """Results for this very code, whether or not those in the package are stale."""
    results = {entry["key"]: {} for entry in plan().comparison["entries"]}
    monkeypatch.setattr(shipped, "FILE", tmp_path / "shipped.json")
    shipped.stored.write(shipped.FILE, {"results": results})


@pytest.mark.usefixtures("all_shipped")
def test_a_project_measures_only_its_own_methods_under_any_libraries(tmp_path, monkeypatch):
    monkeypatch.setattr(workflow_plan, "version", lambda name: "0.0")
    project.create(tmp_path / "mine")
    assert measured(plan(project=str(tmp_path / "mine"))) == {"short_step", "wrong_sign"}
    assert not plan("vertex", seed=1).provenance["shipped"]
    assert not plan("vertex", fresh=True).provenance["shipped"]


@pytest.mark.usefixtures("all_shipped")
@pytest.mark.parametrize(
    ("owner", "name", "value", "expected"),
    [
        (euclidean, "project", lambda scores: project_on_simplex(scores), set()),
        (euclidean, "project", lambda scores: project_on_simplex(scores**2), {"euclidean"}),
        (auto, "_HEDGE_ERROR", 99, {"auto"}),
        (patrol, "_CROWDING", 0.3, {"euclidean", "auto", "start", "noisy_mean"}),
    ],
)
def test_a_change_of_behaviour_is_measured_and_a_refactor_is_not(
    monkeypatch, owner, name, value, expected
):
    monkeypatch.setattr(owner, name, value)
    for trial in "_of_row", "_of_instance":
        monkeypatch.setattr(shipped, trial, cache(getattr(shipped, trial).__wrapped__))
    assert measured(plan("euclidean")) == expected


@pytest.mark.parametrize("profile", ["smoke", "quick", "full"])
def test_the_study_draws_cells_of_the_comparison(profile):
    sweeps = make_plan(Settings(claims=["which-method"], profile=profile)).sweeps
    drawn = {cell for name in sweeps if name.startswith("which-method") for cell in sweeps[name]}
    assert drawn
    assert drawn <= plan(profile=profile, fresh=True).cells.keys()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("vertx", "did you mean 'vertex'?"),
        ("short_step", "add --project DIR"),
        ("--instance wid", "did you mean 'wide'?"),
        ("--limit 0", "--limit"),
        ("--project clash", "start.py:1: every comparison has a row 'start'"),
        ("--project odd --instance odd", "'odd' fails at dim = 16: odd.py:1: ZeroDivisionError"),
        ("start --out judged", "holds a run of `l1dp verify`"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(tmp_path, monkeypatch, arguments, message):
    files = {
        "clash/methods/start.py": "from l1dp.algorithms.paper.vertex import METHOD",
        "odd/instances/odd.py": "def build(dim, rng): 1 / 0",
        "judged/verdicts.json": "{}",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    result = CliRunner().invoke(main, f"compare {arguments}")
    assert result.exit_code == 2
    assert message in result.stderr
    assert not list(tmp_path.rglob("plan.json"))
