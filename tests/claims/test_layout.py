"""A statement's number leads to its file, its figures and its test."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from l1dp.verification.claim import Claim
from l1dp.verification.rates.theorem import JUDGE
from l1dp.workflow import stored
from l1dp.workflow.cell import measure_module
from l1dp.workflow.discovery import discover
from l1dp.workflow.grids import read_grids

ROOT = Path(__file__).parents[2]
SECTIONS = discover()


@pytest.mark.parametrize("section", SECTIONS, ids=lambda section: section.subject.id)
def test_each_file_bears_its_id(section):
    subject = section.subject
    stem = subject.id.replace("-", "_").replace(".", "_")
    place = f"studies/{stem}" + ("/study.py" if (ROOT / "l1dp/studies" / stem).is_dir() else ".py")
    if isinstance(subject, Claim):
        folder = f"claims/section_{stem.split('_')[1]}"
        assert (ROOT / "tests" / folder / f"test_{stem}.py").exists()
        place = f"{folder}/{stem}.py"
    assert Path(subject.origin[0]) == ROOT / "l1dp" / place


def test_each_published_file_starts_with_the_id_of_its_claim_and_is_in_the_readme():
    verdicts = stored.read(ROOT / "figures" / "verdicts.json")
    readme = (ROOT / "figures" / "README.md").read_text("utf-8")
    for entry in verdicts["claims"] + verdicts["studies"]:
        part = readme.split(f"\n## {entry['id']}\n")[1].split("\n## ")[0]
        files = [f"{name}.png" for name in entry["figures"]]
        for file in files + [f"{table['name']}.md" for table in entry["tables"]]:
            assert f"{Path(file).stem}-".startswith(f"{entry['id']}-")
            assert f"({file})" in part
            assert (ROOT / "figures" / file).exists()


def test_no_cell_loads_a_judge_or_a_figure():
    """Each measure's module in turn, in one new process."""
    sweeps = read_grids((ROOT / "experiments" / "grids").glob("*.yaml")).values()
    # These put the judges themselves on trial, or need a theorem's rate.
    kept = (s for s in sweeps if not s.name.startswith(("known-", "synthetic-optimal")))
    modules = {measure_module(sweep.entry["measure"]) for sweep in kept}
    script = f"import sys, {', '.join(sorted(modules))}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {module for section in SECTIONS for module in section.modules} & {*loaded}
    assert JUDGE not in loaded


def test_every_figure_with_limits_says_what_they_are():
    for file in sorted(
        set((ROOT / "figures").glob("*.json")) - {ROOT / "figures" / "verdicts.json"}
    ):
        figure = stored.read(file)
        drawn = [series for panel in figure["panels"] for series in panel["series"]]
        if any(series["low"] != series["high"] for series in drawn):
            assert re.search(r"\b(bands?|bars?)\b", figure["caption"], re.I), file.name
