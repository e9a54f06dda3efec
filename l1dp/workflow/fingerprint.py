"""The modules of the package and of the project, and hashes of their code."""

import ast
from collections.abc import Iterable
from functools import cache
from itertools import chain
from pathlib import Path

from l1dp import old_names, places
from l1dp.places import PACKAGE
from l1dp.workflow.inputs import file_hash
from l1dp.workflow.stored import digest

BY_NAME = {kind: packages[0] for kind, packages in places.PACKAGES.items()}
"""The kinds of module that are loaded by name."""


class Sources:
    """What a cell ran is known only afterwards, from its record: see inputs.py."""

    def __init__(self, package: Path = PACKAGE) -> None:
        self._package = package
        self._found = cache(
            lambda word: {m for kind in BY_NAME for m in places.find(kind, word, package)}
        )

    def path(self, module: str) -> Path | None:
        """The file of a module, if there is one."""
        return places.module_file(module, self._package)

    def exists(self, module: str) -> bool:
        """Whether this is a module with a file, or an old name for some."""
        return bool(self.path(module) or old_names.homes(module))

    def named(self, value: object) -> set[str]:
        """The methods, instances or module that a string, or a tuple of them, could name."""
        if isinstance(value, tuple):
            return {module for entry in value for module in self.named(entry)}
        if not isinstance(value, str):
            return set()
        return {value} if "." in value and self.path(value) else self._found(value)

    def files(self) -> dict[str, Path]:
        """All the code and its templates, by the names that a cell's record gives them."""
        folders: list[tuple[str, Path, Iterable[Path]]] = [
            ("l1dp", self._package, self._package.rglob("*"))
        ]
        if root := places.project():
            own = (p for name in places.PROJECT_PACKAGES for p in (root / name).rglob("*"))
            folders.append(("project", root, chain(own, root.glob("*.py"), root.glob("*/*.py"))))
        return {
            f"{place}/{path.relative_to(folder)}": path
            for place, folder, paths in folders
            for path in paths
            if path.suffix in (".py", ".html", ".toml")
        }

    def closure(self, modules: Iterable[str]) -> set[str]:
        """These modules, and every other that they may load."""
        names = (name.removeprefix("project/")[:-3] for name in self.files() if name[-3:] == ".py")
        return {*modules, *(name.replace("/", ".").removesuffix(".__init__") for name in names)}

    def fingerprint(self, modules: Iterable[str] = ()) -> str:
        """A hash that changes with any of the code."""
        return digest({name: file_hash(path) for name, path in self.files().items()})


def in_package(module: str) -> bool:
    """Whether the module is l1dp's, and not a project's."""
    return module.partition(".")[0] == PACKAGE.name


def code_hash(source: bytes) -> str:
    """A hash of what a module runs: not its comments, its docstrings or its exports on demand."""

    def runs(line: ast.stmt) -> bool:
        if isinstance(line, ast.If):
            return ast.unparse(line.test) != "TYPE_CHECKING" or bool(line.orelse)
        return not (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))

    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = list(filter(runs, node.body))
    return digest(ast.dump(tree))[:16]
