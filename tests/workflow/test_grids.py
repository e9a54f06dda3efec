import re
from typing import Literal

import pytest

from l1dp.workflow import grids
from l1dp.workflow.fingerprint import Sources
from l1dp.workflow.plan import ROOT, Settings, make_plan

GRIDS = ROOT / "experiments" / "grids"


def measure(
    *,
    rng,
    n: int,
    method: str = "vertex",
    epsilon: float = 1,
    sizes: tuple[int, ...] = (1, 2),
    side: Literal["x", "y"] = "x",
) -> float:
    return 0.0


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.setattr(grids, "find_measure", lambda name: measure)

    def sweep(text):
        (tmp_path / "grid.yaml").write_text(f"sweep: {{measure: measures.rates.toy, {text}}}")
        return grids.read_grids([tmp_path / "grid.yaml"])["sweep"]

    return sweep


def points(sweep, profile="quick"):
    return [point.parameters for point in grids.expand(sweep, profile, Sources())]


def test_axes_multiply_blocks_add_and_defaults_fill(read):
    sweep = read("all: {n: 3}, smoke: [], quick: [{side: [x, y], n: [1e5, 2.0]}, {sizes: [[4]]}]")
    quick = points(sweep)
    assert [point["n"] for point in quick] == [100_000, 100_000, 2, 2, 3]
    assert [point["side"] for point in quick] == list("xyxyx")
    assert {(type(point["n"]), type(point["epsilon"])) for point in quick} == {(int, float)}
    assert quick[-1] == {"n": 3, "sizes": (4,), "method": "vertex", "epsilon": 1.0, "side": "x"}
    assert points(sweep, "smoke") == []
    assert [point["n"] for point in points(sweep, "full")] == [3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("quik: {n: 1}", "sweep.quik: unknown key (did you mean 'quick'?)"),
        ("all: {n: 1, epsilom: 2}", "sweep.all.epsilom: measures.rates.toy has no such parameter"),
        ("quick: [{n: 1}, {n: 1.5}]", "sweep.quick[1].n: Input should be a valid integer"),
        ("quick: {n: true}", "sweep.quick.n: True is not"),
        ("quick: {n: 1, epsilon: .nan}", "sweep.quick.epsilon: nan is not"),
        ("quick: {n: 1, sizes: [1, 2]}", "list of lists"),
        ("quick: {n: 1, side: z}", "sweep.quick.side: Input should be 'x' or 'y'"),
        ("quick: {n: 1, method: vertx}", "sweep.quick.method: there is no module"),
        ("quick: {}", "sweep.quick: measures.rates.toy also needs n"),
        ("quick: 3", "sweep.quick: must map parameters"),
        ("all: [1]", "sweep.all: must be a mapping"),
        ("quick: {n: 1, n: 2}", "n is repeated"),
        ("quick: {n: [1}", "is not valid YAML"),
        pytest.param(
            f"quick: {{n: {list(range(101))}, epsilon: {list(range(101))}}}",
            "over 10,000",
            id="big",
        ),
    ],
)
def test_a_mistake_names_its_file_and_key(read, text, message):
    with pytest.raises(ValueError, match=rf"grid\.yaml.*{re.escape(message)}"):
        points(read(text))


def test_an_override_wins_over_the_packages_blocks(read):
    packaged = read("all: {side: y}, quick: {n: [1, 2], epsilon: 5}")
    merged = points(grids.override(packaged, read("all: {epsilon: 7}")))
    assert [(p["n"], p["epsilon"], p["side"]) for p in merged] == [(1, 7, "y"), (2, 7, "y")]
    merged = points(grids.override(packaged, read("quick: {n: 9}")))
    assert [(p["n"], p["epsilon"], p["side"]) for p in merged] == [(9, 1, "y")]


@pytest.mark.parametrize("profile", grids.PROFILES)
def test_the_shipped_grids_are_valid_and_all_used(profile):
    plan = make_plan(Settings(profile=profile))
    assert plan.cells
    if not plan.skipped:
        unjudged = grids.read_grids(GRIDS.glob("*.yaml")).keys() - plan.sweeps.keys()
        assert unjudged == {"compare-problems"}


def test_equal_cells_run_once_and_a_seed_renames_them(tmp_path):
    common = "measure: measures.rates.error, all: {method: vertex, instance: bilinear, dim: 4"
    (tmp_path / "own.yaml").write_text(
        f"a: {{{common}, replicates: 2, n: 1e3}}}}\n"
        f"b: {{{common}, n: [1000, 1000.0], epsilon: 1, replicates: 2}}}}"
    )
    config = {"claims": "thm-3.1", "profile": "smoke", "grid": str(tmp_path / "own.yaml")}
    plan = make_plan(Settings.of(config))
    assert plan.unjudged == ["a", "b"]
    assert plan.sweeps["a"] == plan.sweeps["b"]
    assert not plan.cells.keys() & make_plan(Settings.of({**config, "seed": 1})).cells.keys()


@pytest.mark.parametrize("config", [{"profile": "fast"}, {"seed": -1}, {"sed": 1}])
def test_a_bad_setting_names_its_key(config):
    with pytest.raises(ValueError, match=f"configuration: {next(iter(config))}: "):
        Settings.of(config)


def test_a_mistake_names_its_line(read):
    with pytest.raises(ValueError, match=r"grid\.yaml:4: sweep\.quick\[1\]\.n:"):
        points(read("\n quick: [{n: 1},\n {side: x,\n n: 1.5}]"))


def test_the_lists_of_a_ray_are_read_together(read):
    sweep = read("quick: {side: [x, y], along: {n: [10, 100], epsilon: [1, 0.1]}}")
    found = [(point["n"], point["epsilon"], point["side"]) for point in points(sweep)]
    assert found == [(10, 1, "x"), (10, 1, "y"), (100, 0.1, "x"), (100, 0.1, "y")]
    own = grids.override(sweep, read("all: {epsilon: 3}"))
    assert [(point["n"], point["epsilon"]) for point in points(own)][::2] == [(10, 3), (100, 3)]
    with pytest.raises(ValueError, match=r"quick\.along: .* equal length"):
        points(read("quick: {along: {n: [10, 100], epsilon: [1]}}"))
