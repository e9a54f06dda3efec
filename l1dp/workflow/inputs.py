"""What a cell read: the files of l1dp and of the project, its libraries, and where it found code.

A stored cell is used again only while all of that is unchanged.
"""

import hashlib
import os
import sys
import time
from collections.abc import Mapping
from functools import cache
from importlib.metadata import PackageNotFoundError, packages_distributions, version
from pathlib import Path
from typing import Any

from l1dp import old_names, places

Inputs = Mapping[str, Any]
"""Under "files", each one's hash; under "libraries", each one's version; and the "lookups"."""

distributions = cache(packages_distributions)


class Watch:
    """From now on, notes which of the project's files this process opens."""

    def __init__(self) -> None:
        self._start, self._opened = time.time(), set[str]()
        # Most of a short cell's time would go on placing the thousand files of its libraries.
        self._name = cache(lambda file: _name(Path(file)))
        if places.project() or os.getenv(places.PROJECT_VARIABLE):
            sys.addaudithook(self._hear)

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and not isinstance(arguments[0], int):
            writes = arguments[2] & (os.O_WRONLY | os.O_RDWR)
            if not writes:
                self._opened.add(os.path.abspath(os.fsdecode(arguments[0])))

    def inputs(self) -> Inputs:
        """All that has been read so far."""
        modules = [getattr(module, "__dict__", {}) for module in list(sys.modules.values())]
        files = self._opened | {module.get("__file__") for module in modules}
        files.add(str(old_names.TABLE_FILE))
        paths = {name: Path(file) for file in files if file and (name := self._name(file))}
        tops = {name.partition(".")[0] for name in sys.modules}
        libraries = {name for top in tops for name in distributions().get(top, ())} - {"l1dp"}
        return {
            "files": {name: self._stamp(paths[name]) for name in sorted(paths)},
            "libraries": {name: installed_version(name) for name in sorted(libraries)},
            "lookups": sorted(places.ANSWERS.items()),
        }

    def _stamp(self, path: Path) -> str:
        # What was read before such an edit is unknown, so the cell matches no later run.
        edited = self._start < path.stat().st_mtime <= time.time()
        return "edited meanwhile" if edited else file_hash(path)


def path_of(name: str) -> Path:
    """The file that a record calls so."""
    place, _, rest = name.partition("/")
    return (places.PACKAGE if place == "l1dp" else places.project() or Path()) / rest


def file_hash(path: Path) -> str:
    """A hash of the file's bytes, or "" if it is gone."""
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


@cache
def installed_version(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:
        return ""


def _name(path: Path) -> str | None:
    """None for a file that is neither l1dp's code nor the project's own."""
    if path.is_relative_to(places.PACKAGE):
        return (
            f"l1dp/{path.relative_to(places.PACKAGE)}" if path.suffix in (".py", ".toml") else None
        )
    root = places.project()
    if not (root and path.is_relative_to(root) and path.is_file()):
        return None
    # The run's folder, an environment and caches may all lie inside the project.
    parts = path.relative_to(root).parts
    apart = path.is_relative_to(Path.cwd()) and Path.cwd() != root
    if apart or {"site-packages", "__pycache__"} & set(parts):
        return None
    return f"project/{'/'.join(parts)}"
