"""Theorem 3.13 beyond its rate: how the records are split, the choice, and the failure rate."""

import math
from dataclasses import replace
from statistics import fmean

from l1dp.algorithms.paper import bias_reduced, boosted, frank_wolfe
from l1dp.algorithms.paper.boosted import DEFAULT_FAILURE_PROBABILITY
from l1dp.claims import classes
from l1dp.claims.section_3 import thm_3_10, thm_3_13
from l1dp.claims.section_3.thm_3_13_measures import Failures
from l1dp.claims.section_3.thm_3_13_selection import BLIND, SOUND, Choices
from l1dp.privacy import Budget
from l1dp.problems import load_instance
from l1dp.verification import (
    BANDS,
    Cell,
    Check,
    ClaimPart,
    Evidence,
    Figure,
    Findings,
    Observation,
    Panel,
    Series,
    Table,
    clopper_pearson,
    combine,
    rules,
)
from l1dp.verification.rates import orders
from l1dp.verification.rates.errors import start_error


def judge(evidence: Evidence) -> Findings:
    name = "Order: any constants, L₁ = 0 included, so E21 does not reach it"
    order = orders.order(
        name, thm_3_13.proof_bound, thm_3_13.displayed_rate, thm_3_13.ANY_CONSTANTS
    )
    found = (
        _bound(evidence),
        Findings(checks=[order]),
        _wrong_choices(evidence),
        _failures(evidence),
    )
    return combine(_split(), *found)


def _split() -> Findings:
    """The planned schedules cut the records as the pseudocode does, with I and J as printed."""
    differences = []
    for setting in thm_3_10.settings():
        c, n, budget = setting.constants, setting.n, Budget(setting.epsilon, setting.delta, "paper")
        candidates = math.ceil(math.log2(4 / DEFAULT_FAILURE_PROBABILITY))
        responses = math.ceil(math.log2(8 * candidates / DEFAULT_FAILURE_PROBABILITY))
        response = frank_wolfe.plan(replace(c, dim_y=1), n // (4 * candidates * responses), budget)
        printed = boosted.BoostedSchedule(
            candidates=candidates,
            responses=responses,
            candidate=bias_reduced.plan(c, n // (4 * candidates), budget),
            response_x=response,
            response_y=response,
            selection_records=n // 4,
            selection_epsilon=budget.epsilon,
        )
        differences.append(float(boosted.plan(c, n, budget) != printed))
    return Findings(checks=[rules.exact("Faithful: four equal parts, and I and J", differences, 0)])


def _bound(evidence: Evidence) -> Findings:
    """The proof's inner inequality on each game and the worst found."""
    cells = evidence.cells("boosted-choices", Choices)
    groups = {
        label: [cell.result for cell in cells if cell["instance"] == instance]
        for instance, label in classes.SECOND_ORDER_GAMES.items()
    }
    groups["the worst instance found"] = [
        cell.result for cell in evidence.cells("boosted-worst", Choices)
    ]
    note = (
        "The whole bound is above the starting gap at the sizes that are run, as the table shows, "
        "so the proof's inner inequality is checked: the chosen candidate's gap against its "
        "responses is near the least. A blind choice serves as the trivial one. Theorems 3.10 and "
        "3.14 cover the proof's other two steps."
    )
    return Findings(
        checks=[
            _excess(f"Bound on the choice: {label}", found, SOUND)
            for label, found in groups.items()
        ],
        tables=[_whole_bound()],
        notes=[note],
    )


def _whole_bound() -> Table:
    rows = []
    for name, label in classes.SECOND_ORDER_GAMES.items():
        game, budget = load_instance(name, 8), Budget(1.0, 1e-6, "paper")
        c, start = game.constants, start_error(game)
        bounds = (
            (p, boosted.quantile_bound(c, boosted.plan(c, 10**p, budget))) for p in range(8, 19)
        )
        rows.append(
            [label, next((f"$10^{{{p}}}$" for p, bound in bounds if bound < start), "none")]
        )
    caption = "The first power of ten at which Theorem 3.13's bound is under the starting gap."
    return Table("thm-3.13-bound", caption, ["instance", "n"], rows)


def _excess(name: str, found: list[Choices], way: str) -> Check:
    cells = [
        Observation(index, one.excess[way], one.allowed, fmean(one.excess[BLIND]))
        for index, one in enumerate(found)
    ]
    return rules.bound(name, cells, note="; ".join(one.witness for one in found if one.witness))


def _wrong_choices(evidence: Evidence) -> Findings:
    """On the game whose candidates really differ."""
    found = [cell.result for cell in evidence.cells("boosted-choices", Choices, instance="cycling")]
    ways = [way for one in found[:1] for way in one.excess]
    rows = [
        [way, f"{fmean(one.gaps[way]):.3g}", f"{fmean(one.excess[way]) / one.allowed:.3g}"]
        for one in found
        for way in one.gaps
    ]
    spread = max((one.spread for one in found), default=0.0)
    caption = (
        "Ways to choose on the cycling game, where the candidates' gaps have sd ÷ "
        f"mean {spread:.2f}."
    )
    return Findings(
        controls=[_excess(f"Mechanism: {way}", found, way) for way in ways if way != SOUND],
        tables=[
            Table(
                "thm-3.13-choices", caption, ["choice", "mean true gap", "excess ÷ its bound"], rows
            )
        ],
    )


def _failures(evidence: Evidence) -> Findings:
    private = evidence.cells("boosted-failures", Failures, selection="private")
    blind = evidence.cells("boosted-failures", Failures, selection="blind")
    betas = [cell["failure_probability"] for cell in private]
    failing = Panel(
        "Half of the candidates spoiled",
        r"promised failure probability $\beta$",
        "failure rate",
        [
            _failure_series("Algorithm 4", private),
            _failure_series("blind selection", blind),
            Series(r"$\beta$", betas, betas, style="bound"),
        ],
        y_scale="linear",
    )
    caption = (
        "How often the gap is over twice an unspoilt candidate's mean, when each candidate is "
        f"spoiled with probability 1/2, which is all that the proof assumes. {BANDS}"
    )
    return Findings(
        checks=[*map(_failure_check, private)],
        controls=[*map(_failure_check, blind)],
        figures=[Figure("thm-3.13-failures", caption, [failing])],
    )


def _failure_check(cell: Cell[Failures]) -> Check:
    beta = cell["failure_probability"]
    name = f"Failure rate at β = {beta:g}, {cell['selection']} selection"
    return rules.tail(name, cell.result.failures, cell.result.trials, beta)


def _failure_series(label: str, cells: list[Cell[Failures]]) -> Series:
    rates = [clopper_pearson(cell.result.failures, cell.result.trials) for cell in cells]
    return Series.of(label, [cell["failure_probability"] for cell in cells], rates, "points")


PART = ClaimPart(
    of="thm-3.13", sweeps=["boosted-choices", "boosted-worst", "boosted-failures"], judge=judge
)
