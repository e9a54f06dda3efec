"""Finding the claims and studies of l1dp, or of the project in use."""

import importlib
import importlib.util
import linecache
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from l1dp import places
from l1dp.verification.claim import Claim, ClaimPart, Declaration, Study
from l1dp.workflow.project import modules_under

NAME = re.compile(r"[A-Za-z0-9][\w.-]*", re.ASCII)
"""What an id or the name of a figure or table may be, since they become anchors and files."""


@dataclass(frozen=True)
class Section:
    """A claim with its parts, or a study, and the modules that hold them."""

    subject: Claim | Study
    parts: Sequence[Claim | ClaimPart | Study]
    modules: Sequence[str]

    @property
    def sweeps(self) -> list[str]:
        return list(dict.fromkeys(name for part in self.parts for name in part.sweeps))

    @property
    def statement(self) -> str:
        added = [f"{part.title}. {part.statement}" for part in self.parts[1:] if part.statement]
        return "\n\n".join([self.subject.statement, *(text.lstrip(". ") for text in added)])

    @property
    def theorems(self) -> list[Any]:
        """The rate theorems among its parts."""
        return [part.theorem for part in self.parts if hasattr(part, "theorem")]

    @property
    def skipped(self) -> str:
        """Why this cannot run here, or "" if it can."""
        needs = self.subject.extra if isinstance(self.subject, Study) else {}
        missing = [module for module in needs if importlib.util.find_spec(module) is None]
        if not missing:
            return ""
        extras = ",".join(sorted({needs[module] for module in missing}))
        return f"needs {', '.join(missing)}: in the l1dp checkout, run pip install '.[{extras}]'"


def discover(ids: Sequence[str] = ()) -> list[Section]:
    """The sections with these ids, or all: claims in the paper's order, then studies."""
    found = _definitions()
    subjects: dict[str, Claim | Study] = {}
    for entry, _ in found:
        if isinstance(entry, ClaimPart):
            continue
        if entry.id in subjects:
            raise ValueError(
                f"{place_of(entry, entry.id)}: the id {entry.id!r} is taken by "
                f"{place_of(subjects[entry.id], entry.id)}: rename one"
            )
        if not NAME.fullmatch(entry.id):
            raise ValueError(
                f"{place_of(entry, entry.id)}: write the id {entry.id!r} in letters, digits and .-_"
            )
        subjects[entry.id] = entry
    if not found:
        raise ValueError(f"no module in {(places.project() or places.PACKAGE)}/claims has a Claim")
    successors = {
        former: study.id
        for study in subjects.values()
        for former in getattr(study, "former_ids", ())
        if former not in subjects
    }
    ids = [successors.get(name, name) for name in ids]
    for name in ids:
        if name not in subjects:
            raise ValueError(f"no claim {name!r}{hint(name, subjects)}; `l1dp claims` lists them")
    for entry, _ in found:
        if not ids and isinstance(entry, ClaimPart) and entry.of not in subjects | successors:
            raise ValueError(
                f"{place_of(entry, entry.of)}: no such claim as {entry.of!r}"
                f"{hint(entry.of, subjects)}"
            )

    sections = []
    for subject in sorted(subjects.values(), key=_order):
        if ids and subject.id not in ids:
            continue
        parts = [
            part
            for part, _ in found
            if isinstance(part, ClaimPart) and successors.get(part.of, part.of) == subject.id
        ]
        homes = [name for entry, names in found if entry in (subject, *parts) for name in names]
        sections.append(Section(subject, [subject, *parts], homes))
    return sections


def declared_sweeps() -> dict[str, tuple[Mapping[str, Any], Declaration]]:
    """By name, each sweep that a claim generates, with that claim."""
    return {
        name: (sweep, entry) for entry, _ in _definitions() for name, sweep in entry.grids.items()
    }


def place_of(entry: Declaration, text: str) -> str:
    """The file and line at which a declaration gives this text, or else where it starts."""
    file, start = entry.origin
    lines = linecache.getlines(file)
    quoted = [n for n, line in enumerate(lines, 1) if f'"{text}"' in line or f"'{text}'" in line]
    return f"{file}:{next((number for number in quoted if number >= start), start)}"


def hint(name: object, known: Iterable[str]) -> str:
    """A guess at what a misspelt name meant, to append to an error."""
    return "".join(f" (did you mean {m!r}?)" for m in get_close_matches(str(name), list(known), 1))


def _definitions() -> list[tuple[Claim | ClaimPart | Study, list[str]]]:
    """Each object once, with every module that names it."""
    found: dict[int, tuple[Claim | ClaimPart | Study, list[str]]] = {}
    project = places.project()
    root = project or places.PACKAGE.parent
    for package in ["claims"] if project else ["l1dp.claims", "l1dp.studies"]:
        for module in modules_under(root, package):
            # Measures declare nothing, and some are slow to import.
            if not project and re.search(r"[._](measures|rivals)\b", module):
                continue
            values = vars(importlib.import_module(module)).values()
            for entry in (each for value in values for each in _members(value)):
                if not isinstance(entry, Claim | ClaimPart | Study):
                    continue
                # A project may import one of l1dp's claims, to build on it.
                if not (project and Path(entry.origin[0]).is_relative_to(places.PACKAGE)):
                    declared = entry.part if getattr(entry, "part_of", "") else entry  # type: ignore[union-attr]
                    found.setdefault(id(entry), (declared, []))[1].append(module)
    return list(found.values())


def _members(value: object) -> Iterable[object]:
    """A file may hold its claims in a list, a tuple or a dict."""
    if isinstance(value, dict):
        return value.values()
    return value if isinstance(value, list | tuple) else [value]


def _order(subject: Claim | Study) -> tuple[bool, list[float], str]:
    number = re.search(r"(\d+)\.(\d+)", subject.id)
    place = [float(part) for part in number.groups()] if number else [math.inf]
    return isinstance(subject, Study), place, subject.id
