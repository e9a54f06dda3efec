"""What the two theorems' judges share."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from types import ModuleType

from l1dp.privacy import Budget
from l1dp.verification import Check, Evidence, Findings, Table, rules
from l1dp.verification.rates import Errors, Rate, Twin, bound_check, five_parts, slope_text

TAIL_PROBABILITY = 0.2


def pooled_bounds(study: str, evidence: Evidence, rates: Sequence[Rate], search: str) -> Findings:
    """`five_parts.bounds`, with one check for all the instances. Any cell of any can refute it."""
    found = five_parts.bounds(study, evidence, rates, [search])
    pooled = bound_check("Bound: every instance", evidence, [rate.sweep for rate in rates])
    return replace(found, checks=[pooled, found.checks[-1]])


def tail(method: ModuleType, evidence: Evidence, sweeps: Sequence[str], subject: str) -> Check:
    """The `tail_bound` of the method's plan. Only cells whose level is under the start count."""
    hits = trials = 0
    for cell in (cell for sweep in sweeps for cell in evidence.cells(sweep, Errors)):
        constants, budget = cell.result.constants, Budget(cell["epsilon"], cell["delta"], "paper")
        schedule = method.plan(constants, cell["n"], budget)
        level = method.tail_bound(constants, schedule, TAIL_PROBABILITY)
        if level < cell.result.start:
            hits += sum(error > level for error in cell.result.errors)
            trials += len(cell.result.errors)
    name = f"Bound: {subject} passes its level with probability {TAIL_PROBABILITY} at most"
    return rules.tail(name, hits, trials, TAIL_PROBABILITY)


def harmless(study: str, evidence: Evidence, twins: Sequence[Twin]) -> Findings:
    """A table of the twins that are no controls, since no run within reach refutes them."""
    rows = []
    for twin in twins:
        rate = replace(twin.sound, sweep=twin.sweep, twin=True)
        sound = {cell["n"]: fmean(cell.result.errors) for cell in twin.sound.cells(evidence)}
        cells = [cell for cell in rate.cells(evidence) if cell["n"] in sound]
        if ratios := [fmean(cell.result.errors) / sound[cell["n"]] for cell in cells]:
            spread = f"{min(ratios):.1f} to {max(ratios):.1f}"
            rows.append(
                [twin.label, cells[0]["instance"], slope_text(rate.check(evidence)), spread]
            )
    header = ["twin", "instance", "slope in n", "its error ÷ the method's"]
    table = Table(f"{study}-harmless", "Twins that keep the exponent.", header, rows)
    return Findings(tables=[table] if rows else [])
