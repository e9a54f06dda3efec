"""Where methods, instances and claims are found by name: in l1dp, and in a user's project."""

import importlib.util
import sys
from collections.abc import Callable
from functools import wraps
from importlib.machinery import ModuleSpec
from pathlib import Path
from typing import Any, TypeVar, cast

PACKAGE = Path(__file__).parent
PROJECT_VARIABLE = "L1DP_PROJECT"
"""Hands the project's folder to the jobs of a run."""

PROJECT_PACKAGES = ("methods", "instances", "measures", "claims")
PACKAGES = {
    "method": (
        "l1dp.algorithms.paper",
        "l1dp.algorithms.new",
        "l1dp.algorithms.baselines",
        "l1dp.algorithms",
        "methods",
    ),
    "instance": ("l1dp.problems.instances", "l1dp.problems", "instances"),
}
"""The packages in which each kind is looked for. The last is the project's."""

_TAKEN_LATER = ("noisy_hedge", "noisy_mean", "steep_loss", "steep_mixed_loss")
"""A project may have had one of these names before l1dp did, so its own module wins."""

_project: Path | None = None


Lookup = TypeVar("Lookup", bound=Callable[..., Any])
LOOKUPS: dict[str, Callable[..., Any]] = {}
ANSWERS: dict[tuple[str, ...], Any] = {}
"""What each lookup found in this process, by its name and arguments, for a cell's record."""


def recorded(lookup: Lookup) -> Lookup:
    """Marks a function that says where code is, and so can change with no loaded file changing."""
    LOOKUPS[lookup.__name__] = lookup

    @wraps(lookup)
    def asking(*arguments: Any, **options: Any) -> Any:
        answer = lookup(*arguments, **options)
        if not options and all(type(argument) is str for argument in arguments):
            ANSWERS[lookup.__name__, *arguments] = answer
        return answer

    return cast(Lookup, asking)


def project() -> Path | None:
    """The project in use."""
    return _project


def use_project(folder: str | Path | None) -> None:
    """Make a project's methods, instances and other modules importable; None puts it away."""
    global _project
    root = Path(folder).resolve() if folder else None
    if root == _project:
        return
    if _project:
        sys.path.remove(str(_project))
        for name in list(sys.modules):
            origin = getattr(sys.modules[name], "__file__", None)
            own = origin and not name.startswith("l1dp") and Path(origin) == module_file(name)
            if own or name.partition(".")[0] in PROJECT_PACKAGES:
                del sys.modules[name]
    _project = root
    if root:
        # Last on the path, so that a project's statistics.py or random.py hides no library.
        sys.path.append(str(root))
        for name in PROJECT_PACKAGES:
            _register_package(root / name)


def module_file(module: str, package: Path = PACKAGE) -> Path | None:
    """The file of a module of l1dp or of the project, if there is one."""
    top, *rest = parts = module.split(".")
    if not all(part.isidentifier() for part in parts):
        return None
    if top == package.name:
        stem = package.joinpath(*rest)
    elif _project:
        stem = _project.joinpath(*parts)
    else:
        return None
    candidates = (stem / "__init__.py", stem.with_suffix(".py"))
    return next((path for path in candidates if path.is_file()), None)


@recorded
def find(kind: str, name: object, package: Path = PACKAGE) -> list[str]:
    """The modules that this name of a method or an instance could stand for."""
    if not str(name).isidentifier():
        return []
    modules = [f"{place}.{name}" for place in PACKAGES[kind]]
    found = [module for module in modules if module_file(module, package)]
    return found[-1:] if name in _TAKEN_LATER else found


@recorded
def listed(kind: str, package: Path = PACKAGE) -> list[str]:
    """Every module in the packages of this kind."""
    modules = []
    for place in PACKAGES[kind]:
        root = package.parent if place.startswith("l1dp.") else _project
        entries = sorted(root.joinpath(*place.split(".")).glob("[!_.]*")) if root else []
        modules += [f"{place}.{entry.name.removesuffix('.py')}" for entry in entries]
    return [module for module in dict.fromkeys(modules) if module_file(module, package)]


def _register_package(folder: Path) -> None:
    """Bind the folder to its name, which an installed package may have too."""
    spec = ModuleSpec(folder.name, None, is_package=True)
    spec.submodule_search_locations = [str(folder)]
    if (folder / "__init__.py").is_file():
        spec = importlib.util.spec_from_file_location(folder.name, folder / "__init__.py") or spec
    sys.modules[folder.name] = module = importlib.util.module_from_spec(spec)
    if spec.origin and spec.loader:
        spec.loader.exec_module(module)
