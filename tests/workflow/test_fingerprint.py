"""Which edits rerun a cell of the package."""

import pytest

GRID = """
mine:
  measure: measures.rates.error
  all: {method: vertex, instance: kinked, dim: 4, n: 500, replicates: 2}
"""
RUN = """
from pathlib import Path
from l1dp.workflow.directory import prepare
from l1dp.workflow.plan import Settings, make_plan
plan = make_plan(Settings(claims=["lem-4.1"], profile="smoke", grid="grid.yaml"))
prepare(Path("out"), plan)
print(plan.sweeps["mine"][0], plan.specification(plan.sweeps["mine"][0]))
"""
EXPORT = "    from l1dp.problems.queries import Marginals"


@pytest.fixture(scope="module")
def warm(new_checkout):
    checkout = new_checkout(toy=False)
    (checkout.root / "grid.yaml").write_text(GRID)
    name, cell = checkout.run("python", "-c", RUN).split(" ", 1)
    checkout.run("l1dp.workflow.cell", cell, f"out/cells/{name}.json")
    return checkout


@pytest.mark.parametrize(
    ("edits", "kept"),
    [
        (
            [
                ("problems/__init__.py", EXPORT, f"{EXPORT}, MAX_CELLS"),
                ("problems/instances/kinked.py", "def build", "# A comment.\ndef build"),
                ("problems/instances/patrol.py", "def build", "UNUSED = 1\ndef build"),
                ("verification/rates/theorem_judge.py", "def judge", "UNUSED = 1\ndef judge"),
            ],
            True,
        ),
        ([("problems/instances/ridge.py", "np.maximum(t, 0)", "np.minimum(t, 0)")], False),
        (
            [
                (
                    "problems/__init__.py",
                    EXPORT,
                    f"    from l1dp.problems.user import Constants\n{EXPORT}",
                )
            ],
            False,
        ),
    ],
    ids=["a new export, a comment, and code that it never ran", "a bug", "an export that moved"],
)
def test_a_cell_is_kept_just_while_what_it_ran_is_unchanged(warm, tmp_path, edits, kept):
    checkout = warm.copy(tmp_path)
    for name, old, new in edits:
        checkout.edit(f"l1dp/{name}", old, new)
    checkout.run("python", "-c", RUN)
    assert any(checkout.root.glob("out/cells/*.json")) == kept
