"""The names of earlier releases, which keep working. table.toml lists them.

A module that only moved is the same module under both names. Any other is made on demand from the
modules that took over its contents.
"""

import sys
import tomllib
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pathlib import Path
from pkgutil import resolve_name
from types import CodeType, ModuleType
from typing import Any

TABLE_FILE = Path(__file__).with_name("table.toml")
_TABLE = tomllib.loads(TABLE_FILE.read_text(encoding="utf-8"))
MODULES: dict[str, list[str]] = _TABLE["modules"]
RENAMED: dict[str, str] = _TABLE["names"]
KEPT: dict[str, str] = _TABLE["kept"]
MEASURES: dict[str, str] = _TABLE["measures"]


def homes(module: str) -> list[str]:
    """The modules that an old module is made from; none for any other name."""
    old = module.removeprefix("l1dp.")
    if old == module:
        return []
    renamed = [new.rpartition(".")[0] for new in _renamed(old).values()]
    return [f"l1dp.{home}" for home in dict.fromkeys([*MODULES.get(old, []), *renamed])]


def first_name(module: str, function: str) -> str | None:
    """A moved measure's name in the grids of its first release, or None if it never moved."""
    return next(
        (old for old, new in MEASURES.items() if f"l1dp.{new}" == f"{module}.{function}"), None
    )


def attribute(module: str, name: str) -> Any:
    """What a module once held under this name."""
    old = module.removeprefix("l1dp.")
    if new := RENAMED.get(f"{old}.{name}"):
        home, _, last = f"l1dp.{new}".rpartition(".")
        return getattr(import_module(home), last)
    for home in [] if name.startswith("__") else MODULES.get(old, []):
        if hasattr(found := import_module(f"l1dp.{home}"), name):
            return getattr(found, name)
    if old in KEPT and not name.startswith("_") and hasattr(kept := resolve_name(KEPT[old]), name):
        return getattr(kept, name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


def of(module: str) -> Callable[[str], Any]:
    """The `__getattr__` of a module that is still there, but has lost some of its names."""
    return partial(attribute, module)


def _renamed(old: str) -> dict[str, str]:
    pairs = ((name.rpartition("."), new) for name, new in RENAMED.items())
    return {last: new for (module, _, last), new in pairs if module == old}


def _is_package(module: str) -> bool:
    return any(f"l1dp.{old}".startswith(f"{module}.") for old in MODULES)


class _OldModules(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=_is_package(name)) if homes(name) else None

    def exec_module(self, module: ModuleType) -> None:
        name, old = module.__name__, module.__name__.removeprefix("l1dp.")
        if len(homes(name)) == 1 and not (_renamed(old) or _is_package(name)):
            sys.modules[name] = import_module(homes(name)[0])
            return
        for home in reversed(MODULES[old]):
            for key, value in vars(import_module(f"l1dp.{home}")).items():
                # A package's submodules come through the table, under their old names.
                is_submodule = getattr(value, "__name__", "") == f"l1dp.{home}.{key}"
                if not key.startswith("__") and not is_submodule:
                    setattr(module, key, value)
        vars(module)["__getattr__"] = of(name)
        for key in _renamed(old):
            setattr(module, key, attribute(name, key))

    def get_code(self, name: str) -> CodeType:
        """What `python -m` runs for an old name."""
        run = f"import runpy; runpy.run_module({homes(name)[0]!r}, run_name='__main__')"
        return compile(run, name, "exec")


def install() -> None:
    """Serve the old names. This comes last, so that a file of the same name wins."""
    sys.meta_path.append(_OldModules())
