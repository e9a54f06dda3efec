"""The code that a module may run, read from its text, and a hash that is blind to comments.

A cell is named by this hash. What the text cannot show is caught by inputs.py.
"""

import ast
import importlib.util
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from l1dp import old_names, places
from l1dp.places import PACKAGE
from l1dp.workflow.stored import digest

BY_NAME = {kind: packages[0] for kind, packages in places.PACKAGES.items()}
"""The kinds of module that are loaded by name, which no import statement shows."""

_LISTS_EVERY = {"methods": "method", "labels": "method", "instance_names": "instance"}
Import = tuple[str, str | None]
"""A module as written, with the dots of a relative import, and the name taken from it, if any."""


@dataclass(frozen=True)
class Text:
    """A module's hash, the imports that it runs, those that it offers on demand, and its words."""

    code: str
    imports: tuple[Import, ...]
    exports: tuple[Import, ...]
    words: frozenset[str]


class Sources:
    """The modules of the package and of the project in use, each read at most once.

    Without `project`, a closure is what it would be if no project were in use.
    """

    def __init__(self, package: Path = PACKAGE, *, project: bool = True) -> None:
        self._package = package
        self._path = cache(lambda module: places.module_file(module, package))
        self._needs = cache(
            lambda module: {m for m in self._needed_by(module) if project or in_package(m)}
        )
        self._text = cache(self._read)
        self._found = cache(
            lambda word: {m for kind in BY_NAME for m in places.find(kind, word, package)}
        )

    def path(self, module: str) -> Path | None:
        """The file of a module, if there is one."""
        return self._path(module)

    def exists(self, module: str) -> bool:
        """Whether this is a module with a file, or an old name for some."""
        return bool(self.path(module) or old_names.homes(module))

    def closure(self, modules: Iterable[str]) -> set[str]:
        """These modules and all that they may load from the package or the project."""
        reached: set[str] = set()
        waiting = set(modules)
        while waiting:
            reached.add(module := waiting.pop())
            waiting |= self._needs(module) - reached
        return reached

    def fingerprint(self, modules: Iterable[str]) -> str:
        """A hash of the code in the closure of these modules."""
        return digest({module: self._text(module).code for module in self.closure(modules)})

    def named(self, value: object) -> set[str]:
        """The methods, instances or module that a string, or a tuple of them, could name."""
        if isinstance(value, tuple):
            return {module for entry in value for module in self.named(entry)}
        if not isinstance(value, str):
            return set()
        return {value} if "." in value and self.path(value) else self._found(value)

    def _read(self, module: str) -> Text:
        if path := self.path(module):
            return parse(path.read_bytes())
        if homes := old_names.homes(module):
            return parse(f"import {', '.join(homes)}".encode())
        raise ValueError(f"there is no module {module}")

    def _needed_by(self, module: str) -> Iterator[str]:
        text = self._text(module)
        # Its packages run first, and a method's compiled form is found by its place.
        parents = [module.rsplit(".", up)[0] for up in range(1, module.count(".") + 1)]
        yield from filter(self.exists, parents)
        if module != "l1dp.algorithms" and self.path(f"{module}.compiled"):
            yield f"{module}.compiled"
        for word in text.words:
            yield from self.named(word)
        for source, name in text.imports:
            yield from self._leads_to(self._absolute(source, module), name)
            if name in _LISTS_EVERY:
                yield from places.listed(_LISTS_EVERY[name], self._package)

    def _leads_to(self, source: str, name: str | None) -> Iterator[str]:
        """What `from source import name` loads; with no name, all that `source` offers."""
        if name and self.exists(f"{source}.{name}"):
            source, name = f"{source}.{name}", None
        # A project's folder needs no __init__.py, so the source itself may not exist.
        if not self.exists(source):
            return
        yield source
        exports = [pair for pair in self._text(source).exports if name in (None, "*", pair[1])]
        for home, offered in exports:
            if f"{home}.{offered}" != source:
                yield from self._leads_to(self._absolute(home, source), offered)
        if not self.path(source):
            yield from old_names.homes(source)

    def _absolute(self, source: str, module: str) -> str:
        path = self.path(module)
        package = module if path and path.name == "__init__.py" else module.rpartition(".")[0]
        return importlib.util.resolve_name(source, package)


def in_package(module: str) -> bool:
    """Whether the module is l1dp's, and not a project's."""
    return module.partition(".")[0] == PACKAGE.name


@cache
def parse(source: bytes) -> Text:
    """What matters of a module's text."""
    tree = ast.parse(source)
    blocks = [n for n in tree.body if type(n) is ast.If and ast.unparse(n.test) == "TYPE_CHECKING"]
    offered = {line for block in blocks for line in block.body}
    imports: list[Import] = []
    exports: list[Import] = []
    words = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            node.body = [line for line in node.body if not _is_docstring(line)]
        elif isinstance(node, ast.Import):
            imports += [(alias.name, None) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            home = "." * node.level + (node.module or "")
            (exports if node in offered else imports).extend((home, a.name) for a in node.names)
        elif isinstance(node, ast.Constant) and str(node.value).isidentifier():
            words.add(str(node.value))
    return Text(digest(_dump(tree)), tuple(imports), tuple(exports), frozenset(words))


def _dump(node: object) -> str:
    """As `ast.dump`, but without the empty fields and pieces that vary with Python's version."""
    if isinstance(node, list):
        return f"[{','.join(map(_dump, node))}]"
    if isinstance(node, ast.JoinedStr):
        return f"f{_dump([part for part in node.values if getattr(part, 'value', None) != ''])}"
    if not isinstance(node, ast.AST):
        return ascii(node)
    fields = (f"{k}={_dump(v)}" for k, v in ast.iter_fields(node) if v is not None and v != [])
    return f"{type(node).__name__}({','.join(fields)})"


def _is_docstring(line: ast.stmt) -> bool:
    return isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant)
