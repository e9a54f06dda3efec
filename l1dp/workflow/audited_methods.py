"""Audit every method that a project's claim runs, and add what is found to the claim."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import fields, is_dataclass, replace
from importlib import import_module
from numbers import Real
from typing import Any

import numpy as np

from l1dp import places
from l1dp.verification import Cell, Claim, Findings, combine, rules
from l1dp.workflow import stored
from l1dp.workflow.discovery import Section
from l1dp.workflow.fingerprint import Sources
from l1dp.workflow.grids import Point

Sweeps = Mapping[str, Sequence[Cell[Any]]]

_MODULE = "l1dp.verification.audits.any_method"
_RUNS = {"smoke": 500, "quick": 4000, "full": 20_000}
# A replay is never compiled, so only `full` can afford the longest runs.
_MOST_RECORDS = {"smoke": 10**4, "quick": 10**5, "full": 10**18}
_USUAL = {"epsilon": 1.0, "delta": 1e-6}


def points(
    section: Section, ran: Sequence[Mapping[str, Any]], profile: str, sources: Sources
) -> dict[str, list[Point]]:
    """For each method that these parameters name, an audit at each budget, at all of its sizes.

    A search chooses its sizes as it runs, and audits the method there itself.
    """
    asked: dict[str, dict[tuple[float, float], list[Any]]] = {}
    for parameters in ran if isinstance(section.subject, Claim) else ():
        for method in _methods(tuple(parameters.values())):
            own = asked.setdefault(method, {})
            for budget in _budgets(parameters):
                own.setdefault(budget, []).append(_size(parameters, _MOST_RECORDS[profile]))
    return {
        method: [
            Point(
                f"{_MODULE}.audit_method",
                {"method": method, "epsilon": epsilon, "delta": delta, "runs": _RUNS[profile]}
                | {"sizes": (sizes := tuple(dict.fromkeys(listed)))},
                (_MODULE, *sorted(sources.named((method, sizes)))),
            )
            for (epsilon, delta), listed in sorted(budgets.items())
        ]
        for method, budgets in asked.items()
    }


def added(
    found: Findings,
    method: str,
    audits: Sequence[Any],
    judge: Callable[[Sweeps], Findings],
    sweeps: Sweeps,
) -> Findings:
    """A claim's findings, with the checks of one method's audits."""
    from l1dp.verification.audits.findings import method_checks

    if not audits:
        reason = "the claim runs it only at ε = ∞, where it promises nothing."
        unaudited = rules.untestable(f"The ε of {method} is unaudited", "privacy", reason)
        return combine(found, Findings(checks=[unaudited] * bool(found.checks)))
    overspends = any(audit.overspends for audit in audits)
    if overspends and _serves_only_controls(method, judge, sweeps):
        share = max(audit.share or 0.0 for audit in audits)
        note = f"`{method}` spends {share:.3g} times its ε or more. Only controls rest on it."
        return combine(found, Findings(notes=[note]))
    # An audit can fail a claim, but must not be all that supports one.
    judged = overspends or any(check.verdict != "untestable" for check in found.checks)
    return combine(found, Findings(checks=method_checks(audits) if judged else []))


def _methods(value: object) -> Iterator[str]:
    if isinstance(value, tuple | list):
        for entry in value:
            yield from _methods(entry)
    elif isinstance(value, str):
        modules = map(import_module, places.find("method", value))
        if any(hasattr(module, "METHOD") for module in modules):
            yield value


def _size(parameters: Mapping[str, Any], most: int) -> tuple[str, int, int]:
    """A size that the parameters do not give, by its usual name, is a small one."""
    instance, dim, n = (parameters.get(name) for name in ("instance", "dim", "n"))
    dim, n = (
        int(size) if isinstance(size, int | float) and 1 <= size < math.inf else usual
        for size, usual in ((dim, 16), (n, 0))
    )
    known = isinstance(instance, str) and "dim" in parameters and places.find("instance", instance)
    return str(instance) if known else "", dim, min(n, most)


def _budgets(parameters: Mapping[str, Any]) -> list[tuple[float, float]]:
    epsilon, delta = (
        float(value) if isinstance(value := parameters.get(name), Real) else usual
        for name, usual in _USUAL.items()
    )
    if epsilon == math.inf:
        return []
    return [(epsilon if epsilon > 0 else 1.0, delta if 0 < delta < 1 else _USUAL["delta"])]


def _serves_only_controls(method: str, judge: Callable[[Sweeps], Findings], sweeps: Sweeps) -> bool:
    """Whether dropping or scrambling the method's cells changes some control, and no check.

    A judge is any function of its cells, so only trying it shows which findings rest on which.
    """
    rng = np.random.default_rng(0)

    def judged(change: Callable[[Cell[Any]], list[Cell[Any]]]) -> tuple[str, str]:
        def changed(cell: Cell[Any]) -> list[Cell[Any]]:
            return change(cell) if method in _methods(tuple(cell.parameters.values())) else [cell]

        found = judge({name: [c for old in sweeps[name] for c in changed(old)] for name in sweeps})
        return stored.digest([found.checks, found.as_printed]), stored.digest(found.controls)

    def scrambled(value: Any, scale: float) -> Any:
        if is_dataclass(value):
            twin = copy(value)
            for name in (field.name for field in fields(value)):
                object.__setattr__(twin, name, scrambled(getattr(value, name), scale))
            return twin
        if isinstance(value, dict):
            return {key: scrambled(entry, scale) for key, entry in value.items()}
        if isinstance(value, np.ndarray):
            return value * scale ** rng.random(value.shape)
        if isinstance(value, list):
            return [scrambled(entry, scale) for entry in value]
        return value * scale ** rng.random() if isinstance(value, float) else value

    checks, controls = judged(lambda cell: [cell])
    trials = []
    for change in (
        lambda cell: [],
        lambda cell: [replace(cell, result=scrambled(cell.result, 1e3))],
        lambda cell: [replace(cell, result=scrambled(cell.result, 1e-3))],
    ):
        # A judge may refuse such cells, and then that trial tells nothing.
        with suppress(Exception):
            trials.append(judged(change))
    return all(t[0] == checks for t in trials) and any(t[1] != controls for t in trials)
