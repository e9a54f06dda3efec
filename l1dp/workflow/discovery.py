"""Finding the claims and studies in l1dp/claims."""

import importlib
import importlib.util
import math
import pkgutil
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import l1dp.claims
from l1dp.claims.base import Claim, ClaimPart, Study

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
    for entry, modules in found:
        if isinstance(entry, ClaimPart):
            continue
        if entry.id in subjects:
            raise ValueError(f"{modules[0]} uses the id {entry.id!r}, which is taken: rename one")
        if not NAME.fullmatch(entry.id):
            raise ValueError(f"{modules[0]}: write the id {entry.id!r} in letters, digits and .-_")
        subjects[entry.id] = entry
    for name in ids:
        if name not in subjects:
            raise ValueError(f"no claim {name!r}{hint(name, subjects)}; `l1dp claims` lists them")
    for entry, modules in found:
        if not ids and isinstance(entry, ClaimPart) and entry.of not in subjects:
            raise ValueError(f"{modules[0]} has a part of {entry.of!r}, but there is no such claim")

    sections = []
    for subject in sorted(subjects.values(), key=_order):
        if ids and subject.id not in ids:
            continue
        parts = [part for part, _ in found if isinstance(part, ClaimPart) and part.of == subject.id]
        homes = [name for entry, names in found if entry in (subject, *parts) for name in names]
        sections.append(Section(subject, [subject, *parts], homes))
    return sections


def hint(name: object, known: Iterable[str]) -> str:
    """A guess at what a misspelt name meant, to append to an error."""
    return "".join(f" (did you mean {m!r}?)" for m in get_close_matches(str(name), list(known), 1))


def _definitions() -> list[tuple[Claim | ClaimPart | Study, list[str]]]:
    """Each object once, with every module that names it."""
    found: dict[int, tuple[Claim | ClaimPart | Study, list[str]]] = {}
    for module in pkgutil.iter_modules(l1dp.claims.__path__, "l1dp.claims."):
        if module.ispkg:
            continue
        for entry in vars(importlib.import_module(module.name)).values():
            if isinstance(entry, Claim | ClaimPart | Study):
                found.setdefault(id(entry), (entry, []))[1].append(module.name)
    return list(found.values())


def _order(subject: Claim | Study) -> tuple[bool, list[float], str]:
    number = re.search(r"(\d+)\.(\d+)", subject.id)
    place = [float(part) for part in number.groups()] if number else [math.inf]
    return isinstance(subject, Study), place, subject.id
