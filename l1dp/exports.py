"""A package's public names, imported on first use, so that a job loads only the code it runs."""

import ast
import sys
from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from l1dp import old_names, places


@cache
def _homes(package: str) -> dict[str, str]:
    source = (places.module_file(package) or Path()).read_bytes()
    blocks = [node for node in ast.parse(source).body if type(node) is ast.If]
    lines = [line for block in blocks for line in block.body if isinstance(line, ast.ImportFrom)]
    return {alias.name: str(line.module) for line in lines for alias in line.names}


@places.recorded
def home_of(package: str, name: str) -> str:
    """The module from which a package imports this name under `if TYPE_CHECKING`, or ""."""
    return _homes(package).get(name, "")


def on_demand(package: str) -> tuple[list[str], Callable[[str], Any], Callable[[], list[str]]]:
    """`__all__`, `__getattr__` and `__dir__`, for those names and for its modules."""

    def find(name: str) -> Any:
        if name in _homes(package) and (home := home_of(package, name)) != package:
            return getattr(__import__(home, fromlist=[name]), name)
        if name.isidentifier() and not name.startswith("__") and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        return old_names.attribute(package, name)

    offered = sorted(_homes(package))
    return offered, find, lambda: sorted({*vars(sys.modules[package]), *offered})
