"""Judge the cells of a plan: `python -m l1dp.workflow.judge PLAN VERDICTS EXHIBITS`."""

import math
import os
import sys
import typing
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from l1dp import places
from l1dp.old_names import kept_sweeps
from l1dp.report import summary
from l1dp.verification import Cell, Claim, Evidence, Findings, combine
from l1dp.verification.statistics import MAX_RANDOM_CHECKS
from l1dp.verification.verdicts import Check, caught, claim_verdict, printed_verdict
from l1dp.workflow import audited_methods, stored
from l1dp.workflow.cell import find_measure
from l1dp.workflow.discovery import NAME, Section, discover
from l1dp.workflow.plan import Plan, cell_file


def judge(plan_file: Path, verdicts_file: Path, exhibits_file: Path) -> None:
    """Write the verdicts, and the figures and tables still to be drawn."""
    plan = Plan(**stored.read(plan_file))
    sections = discover(plan.sections) if plan.sections else []
    cells = {name: _load(plan_file.parent / cell_file(name)) for name in plan.cells}
    sweeps = {sweep: [cells[name] for name in names] for sweep, names in plan.sweeps.items()}
    findings = [
        Findings() if section.subject.id in plan.skipped else section_findings(section, sweeps)
        for section in sections
    ]
    for index, section in enumerate(sections):
        for method, names in plan.audits.get(section.subject.id, {}).items():
            audits = [cells[name].result for name in names]
            again = partial(section_findings, section)
            findings[index] = audited_methods.added(findings[index], method, audits, again, sweeps)
    verdicts = assemble(sections, findings, plan.skipped)
    provenance = {**plan.provenance, "cells": len(cells), "plan": stored.digest(plan)}
    exhibits = {
        "figures": [
            replace(figure, command=summary.command(plan.provenance, section.subject.id))
            for section, found in zip(sections, findings, strict=True)
            for figure in found.figures
        ],
        "tables": [table for found in findings for table in found.tables],
    }
    stored.write(exhibits_file, exhibits, indent=None)
    stored.write(verdicts_file, {"provenance": provenance, **verdicts})


def assemble(
    sections: Sequence[Section], findings: Sequence[Findings], skipped: Mapping[str, str]
) -> dict[str, Any]:
    """The body of verdicts.json."""
    risked = [check for found in findings for check in (*found.checks, *found.as_printed)]
    random_checks = sum(check.random for check in risked)
    if random_checks > MAX_RANDOM_CHECKS:
        raise ValueError(
            f"{random_checks} checks are random, and the run's error rate covers only "
            f"{MAX_RANDOM_CHECKS}: merge checks, or raise MAX_RANDOM_CHECKS to widen every interval"
        )
    _require_file_names([figure.name for found in findings for figure in found.figures])
    _require_file_names([table.name for found in findings for table in found.tables])
    claims, studies = [], []
    for section, found in zip(sections, findings, strict=True):
        subject = section.subject
        head: dict[str, Any] = {"id": subject.id, "title": subject.title}
        body = {
            "statement": section.statement,
            "checks": [_check(check) for check in found.checks],
            "controls": [{**_check(check), "caught": caught(check)} for check in found.controls],
            "notes": found.notes,
            "headline": {name: _finite(value) for name, value in found.headline.items()},
            "figures": [figure.name for figure in found.figures],
            "tables": found.tables,
        }
        verdict = claim_verdict(found.checks, found.controls)
        if isinstance(subject, Claim):
            verdicts = {
                "verdict": verdict,
                "as_printed": printed_verdict(verdict, found.as_printed),
            }
            printed: dict[str, Any] = {
                "printed": subject.printed,
                "printed_checks": [_check(check) for check in found.as_printed],
            }
            if subject.cause:
                printed["cause"] = {"id": subject.cause.id, "kind": subject.cause.kind}
            claims.append({**head, **verdicts, "errata": subject.errata, **body, **printed})
        elif subject.id in skipped:
            studies.append({**head, "verdict": "skipped", **body, "notes": [skipped[subject.id]]})
        else:
            studies.append({**head, "verdict": _study_verdict(found), **body})
    return {"random_checks": random_checks, "claims": claims, "studies": studies}


def _study_verdict(found: Findings) -> str:
    """A study claims nothing, so it needs no controls; with them it is judged as a claim is."""
    if found.controls:
        return claim_verdict(found.checks, found.controls)
    verdicts = {check.verdict for check in found.checks}
    return next((bad for bad in ("refuted", "inconclusive") if bad in verdicts), "measured")


def section_findings(section: Section, sweeps: Mapping[str, Sequence[Cell[Any]]]) -> Findings:
    """What the judges of a claim and of its parts find, together."""
    print("judging", section.subject.id, flush=True)
    parts = []
    for part in section.parts:
        found = part.judge(Evidence({name: sweeps[name] for name in part.sweeps}))
        parts.append(found.titled(part.title) if part is not section.subject else found)
    # A user's grid may size a sweep that the theorem had before it searched.
    if not places.project():
        parts += [kept_sweeps.judged(theorem, sweeps) for theorem in section.theorems]
    return combine(*parts)


def _load(path: Path) -> Cell[Any]:
    cell = stored.read(path)
    types = _types(cell["measure"])
    parameters = {
        name: types[name].validate_python(value) for name, value in cell["parameters"].items()
    }
    return Cell(parameters, types["return"].validate_python(cell["result"]))


@cache
def _types(measure: str) -> dict[str, TypeAdapter[Any]]:
    hints = typing.get_type_hints(find_measure(measure))
    return {name: TypeAdapter(hint) for name, hint in hints.items() if name != "rng"}


def _check(check: Check) -> dict[str, Any]:
    """A check's fields. A number that is not finite becomes null, and the note says what it was."""
    fields = stored.plain(check)
    numbers = {"measured": check.measured, "predicted": check.predicted}
    lost = [f"{key} is {value}" for key, value in numbers.items() if _finite(value) != value]
    return {
        **fields,
        **{key: _finite(value) for key, value in numbers.items()},
        "interval": None if check.interval is None else [_finite(end) for end in check.interval],
        "note": "; ".join(filter(None, [check.note, *lost])),
    }


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _require_file_names(names: Sequence[str]) -> None:
    for name, count in Counter(name.lower() for name in names).items():
        if count > 1 or name == "verdicts":
            raise ValueError(f"the name {name!r} of a figure or table is taken: choose another")
        if not NAME.fullmatch(name):
            raise ValueError(f"write the name {name!r} in letters, digits and .-_")


if __name__ == "__main__":
    places.use_project(os.getenv(places.PROJECT_VARIABLE))
    judge(*map(Path, sys.argv[1:]))
