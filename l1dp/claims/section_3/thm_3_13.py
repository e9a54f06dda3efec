"""Theorem 3.13: Algorithm 4 fails with probability at most β, at nearly Algorithm 3's rate."""

import math
from dataclasses import replace
from functools import partial
from statistics import fmean
from typing import Any

import numpy as np

from l1dp.algorithms.paper import bias_reduced, boosted, frank_wolfe
from l1dp.algorithms.paper.boosted import DEFAULT_FAILURE_PROBABILITY
from l1dp.claims import classes, slips
from l1dp.claims.section_3 import thm_3_10, thm_3_14
from l1dp.claims.section_3.thm_3_13_measures import Failures
from l1dp.claims.section_3.thm_3_13_selection import BLIND, SOUND, Choices
from l1dp.privacy import Budget
from l1dp.verification import (
    BANDS,
    Cell,
    Check,
    Claim,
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
from l1dp.verification.audits.findings import Audited
from l1dp.verification.rates import Axis, Errors, Rate, Setting, Sum, Twin, five_parts, orders

AUDITED = Audited("Algorithm 4", "privacy-boosted")


@Sum
def boosted_rate(setting: Setting) -> tuple[float, ...]:
    """Theorem 3.13 with the log factors of its leading term, a candidate's gap."""
    candidates, _ = boosted.repetitions(DEFAULT_FAILURE_PROBABILITY)
    candidate = thm_3_10.proof_rate.terms(replace(setting, n=setting.n // (4 * candidates)))
    return *candidate, *_selecting.terms(setting)


@Sum
def _selecting(setting: Any) -> tuple[Any, Any]:
    size = setting.constants.value_bound
    return size * setting.n**-0.5, size / (setting.n * setting.epsilon)


def proof_bound(setting: Any) -> Any:
    """The explicit bound for probability 1 − β, with I and J as printed."""
    c, odds = setting.constants, 20 * setting.drawn["1/β"]
    candidates = np.log(4 * odds) / math.log(2)
    responses = np.log(8 * candidates * odds) / math.log(2)

    def share(parts: Any) -> Any:
        return replace(setting, n=np.maximum(setting.n / (4 * parts), 4))

    runs = thm_3_10.proof_bound(share(candidates)) + 2 * thm_3_14.proof_bound(
        share(candidates * responses)
    )
    selecting = boosted.selection_loss(
        c, candidates, responses, setting.n / 4, setting.epsilon, odds
    )
    return np.minimum(2 * runs + selecting, 4 * c.lipschitz)


def stated_rate(setting: Any, *, first: float = 1.0, delta: float = 0.25) -> Any:
    """The statement, for L₀ = L₁ = L₂ = 1. It has ℓ^`first`/√n, and log(1/δ)^`delta`."""
    n, log_dim = setting.n, setting.constants.log_dim
    private = log_dim * setting.log_delta**delta / (n * setting.epsilon) ** 0.5
    return _open_logs(setting) * (log_dim**first / n**0.5 + private + _selecting(setting))


def displayed_rate(setting: Any) -> Any:
    """The proof's last display without its Frank-Wolfe terms, for any constants."""
    return _open_logs(setting) * (thm_3_10.bracket_and_level(setting)[0] + _selecting(setting))


def _open_logs(setting: Any) -> Any:
    """The statement allows any power of log n and log(1/β)."""
    return (setting.log_n * np.log(20 * setting.drawn["1/β"])) ** 2


RATES = five_parts.rates_on(
    "boosted",
    classes.SECOND_ORDER_GAMES,
    boosted_rate,
    in_epsilon=["separated"],
    in_dim=["cubic"],
    stems={"cubic": "tied"},
    by_entropy=True,
)
TIED = RATES[0]
_AXES: tuple[Axis, ...] = ("n", "epsilon", "dim")
QUANTILES = [
    Rate(
        "0.95 quantile, separated",
        f"boosted-{axis}",
        axis,
        boosted_rate,
        0.95,
        optional=True,
        by_entropy=True,
    )
    for axis in _AXES
]
IN_N = QUANTILES[0]
TWINS = [
    Twin("No bias reduction, M = 0", "boosted-level-zero", TIED),
    Twin("The y step as printed (E1)", "boosted-printed-sign", TIED),
]


def judge(evidence: Evidence) -> Findings:
    return combine(
        five_parts.faithful(evidence, "boosted-faithful"),
        _split(evidence),
        _bound(evidence),
        _order(),
        five_parts.slopes("thm-3.13", evidence, [*RATES, *QUANTILES], "Algorithm 4's mean gap"),
        five_parts.mechanism("thm-3.13", evidence, TWINS, RATES),
        _wrong_choices(evidence),
        _failures(evidence),
        Findings(as_printed=[five_parts.named("Slope", TWINS[1].check(evidence))]),
    )


def _split(evidence: Evidence) -> Findings:
    """The planned schedules cut the records as the pseudocode does, with I and J as printed."""
    differences = []
    for cell in TIED.cells(evidence):
        (budget, planned), c, n = _planned(cell), cell.result.constants, cell["n"]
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
        differences.append(float(planned != printed))
    return Findings(checks=[rules.exact("Faithful: four equal parts, and I and J", differences, 0)])


def _planned(cell: Cell[Errors]) -> tuple[Budget, boosted.BoostedSchedule]:
    budget = Budget(cell["epsilon"], cell["delta"], cell["accountant"])
    return budget, boosted.plan(cell.result.constants, cell["n"], budget)


def _bound(evidence: Evidence) -> Findings:
    """The proof's inner inequality on each game and the worst found; and the whole bound's room."""
    cells = evidence.cells("boosted-choices", Choices)
    groups = {
        label: [cell.result for cell in cells if cell["instance"] == instance]
        for instance, label in classes.SECOND_ORDER_GAMES.items()
    }
    groups["the worst instance found"] = [
        cell.result for cell in evidence.cells("boosted-worst", Choices)
    ]
    rows = []
    for rate in (rate for rate in RATES if rate.axis == "n"):
        results = [replace(cell.result, bound=_whole_bound(cell)) for cell in rate.cells(evidence)]
        rows += five_parts.room_rows(rate.label, results)
    note = (
        "The whole bound is above the starting gap at every n that is run, as the table shows, so "
        "the proof's inner inequality is checked: the chosen candidate's gap against its responses "
        "is near the least. A blind choice serves as the trivial one. Theorems 3.10 and 3.14 "
        "cover the proof's other two steps."
    )
    return Findings(
        checks=[
            _excess(f"Bound on the choice: {label}", found, SOUND)
            for label, found in groups.items()
        ],
        tables=[five_parts.room_table("thm-3.13", rows)],
        notes=[note],
    )


def _whole_bound(cell: Cell[Errors]) -> float:
    return boosted.quantile_bound(cell.result.constants, _planned(cell)[1])


def _excess(name: str, found: list[Choices], way: str) -> Check:
    cells = [
        Observation(index, one.excess[way], one.allowed, fmean(one.excess[BLIND]))
        for index, one in enumerate(found)
    ]
    return rules.bound(name, cells, note="; ".join(one.witness for one in found if one.witness))


def _order() -> Findings:
    varied = {"B/L₀": (-1, 0, 1), "1/β": (0, 1), "L₀": (0,)}
    unit = {**orders.FIRST_ORDER, **varied, "L₁/L₀": (0,), "L₂/L₀": (0,)}
    printed = {
        "√(ℓ/n) as printed (E8)": partial(stated_rate, first=0.5),
        "no factor in δ, as printed (E22)": partial(stated_rate, delta=0.0),
    }
    label = "any constants, L₁ = 0 included, so E21 does not reach it"
    return combine(
        five_parts.order("the corrected expression", proof_bound, stated_rate, unit, printed),
        five_parts.order(label, proof_bound, displayed_rate, {**orders.SECOND_ORDER, **varied}, {}),
    )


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


CLAIM = Claim(
    id="thm-3.13",
    title="Boosting to high probability",
    statement=(
        r"For a second-order-smooth loss bounded by $B$, Algorithm 4 is private, and with "
        r"probability $1 - \beta$ its gap is of order $\ell/\sqrt{n} + \ell\log^{1/4}(1/\delta)/"
        r"\sqrt{n\varepsilon} + B/\sqrt{n} + B/(n\varepsilon)$, up to factors "
        r"polylogarithmic in $n$ "
        r"and $1/\beta$. Slopes are held to those of a candidate's gap."
    ),
    sweeps=[
        "boosted-faithful",
        *(rate.sweep for rate in [*RATES, *QUANTILES]),
        *(twin.sweep for twin in TWINS),
        "boosted-choices",
        "boosted-worst",
        "boosted-failures",
    ],
    judge=judge,
    errata=["E1", "E8", "E17", "E22"],
    cause=slips.BY_ID["E1"],
    printed="It inherits Algorithm 3's sign typo (E1). The proof also gives a factor √ℓ (E8) "
    "and one in δ (E22) that the statement omits; no run shows those.",
)
PRIVACY = ClaimPart(of="thm-3.13", sweeps=[AUDITED.sweep], judge=AUDITED.judge)
