"""The layers of the package, and the files that must agree with pyproject.toml."""

import ast
import importlib
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]

PACKAGES = [
    ".".join(file.parent.relative_to(ROOT).parts)
    for file in sorted(ROOT.glob("l1dp/**/__init__.py"))
    if "METHOD = " not in file.read_text("utf-8") and "old_names" not in file.parts
]

# A module may import from its own layer and from those above it.
LAYERS = [
    "atomic_files places exports",
    "numerics",
    "primitives",
    "privacy",
    "problems",
    "algorithms",
    "solve",
    "problems/diagnostics",
    "__init__",
    "applications",
    "verification",
    "workflow old_names/kept_sweeps report/summary",
    "report",
    "testing",
    "workflow/launch",
    "testing",
    "comparison",
    "claims",
    "studies",
    "benchmark",
    "cli __main__ old_names/kept old_names/kept_dates old_names/kept_tables old_names/kept_measures"
    " old_names/kept_rates old_names/kept_statistics",
]
DEPTH = {name: depth for depth, layer in enumerate(LAYERS) for name in layer.split()}
DEPTH["old_names"] = 0


def layer_of(parts):
    return next((name for name in ("/".join(parts[:2]), parts[0]) if name in DEPTH), None)


def imported_layers(path):
    tree = ast.parse(path.read_bytes())
    # A package offers its names on demand, and loads none of them itself.
    tree.body = [line for line in tree.body if path.stem != "__init__" or type(line) is not ast.If]
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), f"{path} has a relative import"
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for top, *rest in (f"{prefix}{alias.name}.".split(".") for alias in node.names):
                if top == "l1dp":
                    yield layer_of(rest) or "__init__"


def test_imports_point_only_up_the_layers():
    wrong = []
    for path in (ROOT / "l1dp").rglob("*.py"):
        own = layer_of(path.relative_to(ROOT).with_suffix("").parts[1:])
        assert own, f"give {path} a place in LAYERS"
        wrong += [(str(path), name) for name in imported_layers(path) if DEPTH[name] > DEPTH[own]]
    assert not wrong


@pytest.mark.parametrize("name", PACKAGES)
def test_each_package_says_what_it_is_for_and_offers_its_names(name):
    package = importlib.import_module(name)
    assert package.__doc__
    offered = vars(package).get("__all__", [])
    assert all(getattr(package, each) is not None for each in offered)
    assert set(offered) <= set(dir(package))
    with pytest.raises(AttributeError, match="no_such_name"):
        _ = package.no_such_name


def test_cvxpy_is_loaded_without_jax_which_can_still_be_found():
    script = """
import importlib.util, sys
from l1dp.problems.gap import import_cvxpy
print(import_cvxpy().CLARABEL, "jax" in sys.modules, importlib.util.find_spec("jax") is not None)
"""
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True)
        == "CLARABEL False True\n"
    )


def test_the_library_the_command_and_the_claims_import_nothing_heavy():
    script = """
import sys, l1dp, l1dp.cli, l1dp.workflow.cell
heavy = {"cvxpy", "matplotlib", "pandas", "snakemake"}
print(sorted((heavy | {"pydantic"}) & sys.modules.keys()))
from l1dp.workflow.discovery import discover
discover()
print(sorted(heavy & sys.modules.keys()))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n[]\n"


def test_environment_yml_lists_the_projects_requirements():
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert f"python{PROJECT['requires-python']}" in conda
    listed = {name.replace("matplotlib-base", "matplotlib") for name in (*conda[1:], *pip["pip"])}
    assert listed == {"pip", *PROJECT["dependencies"]}
    assert any(name.startswith("latex2mathml") for name in pip["pip"])  # conda-forge's is too old


def test_the_requirements_and_the_manual_cover_what_snakemake_is_asked_to_do():
    needed = map(Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["cluster"])
    by_name = {requirement.name: requirement for requirement in needed}
    assert by_name["snakemake"].extras == {"reports"}
    assert "2.0" not in by_name["snakemake-executor-plugin-slurm"].specifier
    rules = re.findall(
        r"^rule (measure_\w+)", (ROOT / "experiments/rules/measure.smk").read_text(), re.M
    )
    manual = (ROOT / "docs" / "workflow.md").read_text("utf-8")
    assert [rule for rule in rules if f"{rule}:runtime" in manual] == rules != []


def test_constraints_pin_every_requirement_within_its_range():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pairs = [line.split("==") for line in lines if not line.startswith("#")]
    pins = {canonicalize_name(name): version for name, version in pairs}
    for group in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        for requirement in map(Requirement, group):
            assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_citation_names_this_release():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert (citation["version"], citation["license"]) == (PROJECT["version"], PROJECT["license"])


def test_the_package_works_where_no_cache_can_be_written(tmp_path):
    shutil.copytree(ROOT / "l1dp", tmp_path / "l1dp", ignore=shutil.ignore_patterns("__pycache__"))
    # Files in the place of folders stop even root.
    for folder in [path for path in tmp_path.rglob("*") if path.is_dir()]:
        (folder / "__pycache__").touch()
    (tmp_path / "home").touch()
    script = "import l1dp.numerics.simplex as s; print(s.__file__, s.softmax(s.uniform(1, 2)))"
    variables = {"HOME": str(tmp_path / "home")}
    output = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=variables)
    assert output.decode() == f"{tmp_path / 'l1dp/numerics/simplex.py'} [[0.5 0.5]]\n"
