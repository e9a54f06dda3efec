"""The names of each release: its modules, functions, arguments, sweeps, measures and studies."""

import functools
import importlib
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from l1dp import old_names
from l1dp.old_names.kept_sweeps import released
from l1dp.workflow.cell import find_measure
from l1dp.workflow.discovery import declared_sweeps, discover
from l1dp.workflow.fingerprint import Sources
from l1dp.workflow.grids import Sweep, _signature, read_grids
from l1dp.workflow.plan import ROOT

RELEASES = ("f1e2fad", "53f6734")
OF_0EBE5E5 = r"comparison\.(exact_solve|noisy_mean)|.*_(paths|f)_measures"
"""Modules that a grid of 0ebe5e5 could name."""


def stored(release, name):
    return json.loads((Path(__file__).with_name(release) / f"{name}.json").read_bytes())


NAMES = {release: stored(release, "names") for release in RELEASES}
"""Each module's public names. A parameter has * if it is keyword-only, and = for a default."""


@pytest.mark.parametrize(("release", "module"), [(r, m) for r in NAMES for m in NAMES[r]])
def test_every_name_is_there_and_takes_its_arguments(release, module):
    for entry in NAMES[release][module]:
        name, _, listed = entry.rstrip(")").partition("(")
        found = functools.reduce(getattr, name.split("."), importlib.import_module(module))
        if not listed:
            continue
        signature, old = inspect.signature(found), listed.split()
        named = {parameter.strip("*="): None for parameter in old}
        signature.bind(**named)
        signature.bind(**{name: None for name, p in zip(named, old, strict=True) if p[-1] != "="})
        positional = [parameter.strip("=") for parameter in old if parameter[0] != "*"]
        assert list(signature.bind_partial(*positional).arguments) == positional


def test_the_table_lists_only_released_modules():
    pinned = {module for names in NAMES.values() for module in names}
    listed = {module for module in old_names.MODULES if not re.fullmatch(OF_0EBE5E5, module)}
    assert {f"l1dp.{module}" for module in listed} <= pinned


def test_old_names_are_attributes_of_their_packages_and_run_as_scripts():
    script = "import l1dp; print(l1dp.simplex.__name__, l1dp.algorithms.vertex.METHOD.label)"
    found = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert found == "l1dp.numerics.simplex Algorithm 1\n"
    verdicts = Path(__file__).with_name("f1e2fad") / "run" / "verdicts.json"
    shown = subprocess.check_output([sys.executable, "-m", "l1dp.workflow.summary", verdicts])
    assert b"2 supported" in shown


@pytest.mark.parametrize("release", [*RELEASES, "0ebe5e5"])
def test_sweeps_and_measures_can_still_be_named_in_a_grid_and_keep_their_streams(release):
    sweeps = stored(release, "sweeps")
    grids = read_grids((ROOT / "experiments" / "grids").glob("*.yaml"))
    assert sweeps.keys() <= {*grids, *declared_sweeps(), *released()}
    for names in sweeps.values():
        written, stream = (names, names) if isinstance(names, str) else names
        module = _signature(Sweep("mine", {"measure": written}, Path()), Sources())[0]
        assert (old_names.first_name(module, written.rpartition(".")[2]) or written) == stream
        assert find_measure(stream) is find_measure(written)


@pytest.mark.parametrize(
    ("successor", "ids"),
    [
        ("tables", "fit synth real-tables"),
        ("tuned", "open-question optimistic"),
        ("open-problems", "open-lemmas theorem-a theorem-b"),
    ],
)
def test_the_id_of_a_folded_study_selects_its_successor(successor, ids):
    for former in ids.split():
        assert [section.subject.id for section in discover([former])] == [successor]
