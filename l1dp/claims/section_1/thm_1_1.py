"""Theorem 1.1: the worst query error of private synthetic data. The algorithm is reconstructed."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from l1dp.algorithms.paper import synthetic
from l1dp.claims import slips
from l1dp.claims.section_1.thm_1_1_measures import Axis, QueryErrors, QuerySweep
from l1dp.verification import (
    BANDS,
    Check,
    Claim,
    ClaimPart,
    Evidence,
    Figure,
    Findings,
    Observation,
    Panel,
    Series,
    combine,
    mean_estimate,
    rules,
)
from l1dp.verification.audits.findings import Audited
from l1dp.verification.rates import five_parts, orders
from l1dp.verification.rates.drawing import scaled_guide, slope_note
from l1dp.verification.rates.setting import Expression, Sum, terms_of
from l1dp.verification.rates.sweeps import AXIS_LABELS, free_of_epsilon, held_to_power

AUDITED = Audited("Theorem 1.1's variant", "privacy-synthetic")


# The theorem's C, one value for every sweep: a larger one would excuse growth in |Q|.
POWER = 2
_LABELS = {
    **AXIS_LABELS,
    "epsilon": AXIS_LABELS["nε"],
    "queries": "queries $|Q|$",
    "cells": "cells $|Z|$",
}


@Sum
def theorem(point: QueryErrors) -> tuple[float, float]:
    """The theorem's expression, without its constant."""
    if point.queries > point.cells**POWER:
        raise ValueError(f"Theorem 1.1 is judged for at most |Z|^{POWER} queries; add cells")
    logs = (-math.log(point.delta) * math.log(point.cells)) ** 0.25
    private = (1 + POWER) * logs / math.sqrt(point.epsilon)
    statistical = math.sqrt(math.log(point.queries) / point.n)
    return statistical, statistical * private


@dataclass(frozen=True)
class Curve:
    """The errors of one sweep, along its axis."""

    label: str
    sweep: str
    axis: Axis

    def points(self, evidence: Evidence) -> list[QueryErrors]:
        cells = evidence.cells(self.sweep, QuerySweep)
        points = [point for cell in cells for point in cell.result.points]
        return sorted(points, key=self._place)

    def observations(self, evidence: Evidence, rate: Expression = theorem) -> list[Observation]:
        return [
            Observation(self._place(point), point.errors, sum(terms), point.start, terms=terms)
            for point in self.points(evidence)
            for terms in [terms_of(rate, point)]
        ]

    def _place(self, point: QueryErrors) -> float:
        return point.n * point.epsilon if self.axis == "epsilon" else getattr(point, self.axis)

    def check(self, evidence: Evidence) -> Check:
        rule = rules.exponent if self.axis in ("n", "epsilon") else rules.dimension
        return rule(self.label, self.observations(evidence))

    def overclaimed(self, evidence: Evidence, name: str, power: float) -> Check:
        return rules.exponent(name, held_to_power(self.observations(evidence), power))

    def series(self, evidence: Evidence, label: str) -> Series:
        cells = self.observations(evidence)
        return Series.of(label, [c.x for c in cells], [mean_estimate(c.samples) for c in cells])


IN_N = Curve("Exponent in n", "synthetic-n", "n")
IN_EPSILON = Curve("Exponent in nε", "synthetic-epsilon", "epsilon")
IN_QUERIES = Curve("Growth in |Q|", "synthetic-queries", "queries")
IN_CELLS = Curve("Growth in |Z|", "synthetic-cells", "cells")
FLOOR = Curve("Exponent in n at large ε", "synthetic-floor", "n")
CURVES = [
    IN_N,
    IN_EPSILON,
    IN_QUERIES,
    IN_CELLS,
    FLOOR,
    Curve("Exponent in n, thresholds", "synthetic-thresholds", "n"),
    Curve("Exponent in n, parities", "synthetic-parities", "n"),
    Curve("Exponent in n, table reused", "synthetic-reusing", "n"),
]
SMALL_DOMAIN = Curve("Noise on 16 cells, at ε = 1/√n", "synthetic-small-domain", "n")
TWINS = {
    IN_N: Curve("Queries without their negations", "synthetic-one-sided", "n"),
    IN_QUERIES: Curve("Gaussian noise on each answer", "synthetic-noisy-answers", "queries"),
    IN_CELLS: Curve("Gaussian noise on each cell", "synthetic-noisy-histogram", "cells"),
}


def expression(setting: Any) -> Any:
    """`theorem` at the extremes, with the least C that the sizes allow."""
    log_cells, log_queries = setting.constants.log_dim, setting.drawn["log|Q|"]
    private = (setting.log_delta * log_cells) ** 0.25 / setting.epsilon**0.5
    return (log_queries / setting.n) ** 0.5 * (1 + (1 + log_queries / log_cells) * private)


def proof_bound(setting: Any, reuse: bool = True) -> Any:
    """The explicit bound at the T that balances its terms. One pass has at most n steps."""
    n, size = setting.n, synthetic.Size(setting.constants.log_dim, setting.drawn["log|Q|"], 2.0)
    steps = np.maximum(n * (setting.capacity * size.log_cells) ** 0.5 / size.log_queries, 1)
    steps = steps if reuse else np.minimum(steps, n)
    step_sizes = synthetic.step_sizes(size, setting, steps, n if reuse else n / steps, reuse)
    return np.minimum(synthetic.bound_formula(size, n, n, steps, *step_sizes), size.spread)


def judge(evidence: Evidence) -> Findings:
    figure = Figure(
        "thm-1.1",
        "The worst query error of $n$ synthetic records against the population, under the paper's "
        f"accountant. The queries are random signs unless named. {BANDS}",
        [_panel(curve, evidence) for curve in CURVES],
    )
    worst, rows = five_parts.worst_found(evidence, ["synthetic-worst"])
    rooms = [
        row for each in CURVES for row in five_parts.room_rows(each.label, each.points(evidence))
    ]
    rays = {**orders.BUDGETS, "log|Q|": (0, 0.5, 1, 2)}
    one_pass = partial(proof_bound, reuse=False)
    own = Findings(
        checks=[
            _bound("Bound: every workload", CURVES, evidence),
            *worst,
            orders.order("Order: the printed expression", proof_bound, expression, rays),
            *(five_parts.named("Slope", curve.check(evidence)) for curve in CURVES),
        ],
        controls=[
            orders.order("Order: one pass over the records", one_pass, expression, rays),
            _bound(f"Mechanism: {TWINS[IN_N].label}", [TWINS[IN_N]], evidence),
            *(
                five_parts.named("Mechanism", TWINS[c].check(evidence))
                for c in (IN_QUERIES, IN_CELLS)
            ),
            IN_N.overclaimed(evidence, "Slope: exponent 2/3 in n", -2 / 3),
            rules.exponent(
                "Slope: the rate with ε dropped",
                IN_EPSILON.observations(evidence, free_of_epsilon(theorem)),
            ),
        ],
        as_printed=[_no_better(evidence)],
        figures=[figure],
        tables=[five_parts.room_table("thm-1.1", [*rooms, *rows])],
        notes=[
            "The paper does not give the variant, so this verdict is on a reconstruction: each "
            "step draws one query, the distribution over cells stays dense, and the two players "
            "take separate step sizes. The printed order needs the form that reuses the table. One "
            "pass adds a term √(log|Z|/n), which matters only for few queries and a large ε."
        ],
    )
    return combine(five_parts.faithful(evidence, "synthetic-faithful"), own)


def _no_better(evidence: Evidence) -> Check:
    """A lower bound on the error is an upper bound on its reciprocal."""
    cells = [
        Observation(cell.x, np.reciprocal(cell.samples).tolist(), 1 / cell.predicted)
        for cell in SMALL_DOMAIN.observations(evidence)
    ]
    return rules.exponent(f"No method beats the rate (E23). {SMALL_DOMAIN.label}: 1/error", cells)


def _bound(name: str, curves: list[Curve], evidence: Evidence) -> Check:
    points = [point for curve in curves for point in curve.points(evidence)]
    return rules.bound(name, [Observation(p.n, p.errors, p.bound, p.start) for p in points])


def _panel(curve: Curve, evidence: Evidence) -> Panel:
    check, cells = curve.check(evidence), curve.observations(evidence)
    series = [curve.series(evidence, "Theorem 1.1's variant")]
    if cells:
        series.append(scaled_guide("claimed rate, scaled", cells))
        bounds = [point.bound for point in curve.points(evidence)]
        series.append(Series("explicit bound", series[0].x, bounds, style="bound"))
    if curve in TWINS:
        series.append(TWINS[curve].series(evidence, TWINS[curve].label))
    return Panel(
        curve.label, _LABELS[curve.axis], "worst query error", series, note=slope_note(check)
    )


CLAIM = Claim(
    id="thm-1.1",
    title="Private synthetic data",
    statement=(
        r"For at most $|Z|^C$ queries with values in $[-1, 1]$, taken with their negations, a "
        r"variant of Algorithm 1 returns $n$ records that are $(\varepsilon, \delta)$-private and "
        r"whose expected worst query error is of order $\sqrt{\log|Q|/n} + (1 + C)"
        r"(\log(1/\delta)\log|Z|)^{1/4}\sqrt{\log|Q|/(n\varepsilon)}$. This rate is "
        r"optimal for large enough $|Q|$ and $|Z|$."
    ),
    sweeps=[
        "synthetic-faithful",
        *(curve.sweep for curve in (*CURVES, *TWINS.values())),
        "synthetic-worst",
        SMALL_DOMAIN.sweep,
    ],
    judge=judge,
    errata=["E9", "E23"],
    cause=slips.BY_ID["E23"],
    printed="The upper bound is supported; only the game that leads to it slips (E9). The "
    "last sentence, that the rate is optimal, lacks a hypothesis: it fails on a small "
    "domain as ε → 0 (E23).",
)

PRIVACY = ClaimPart(of="thm-1.1", sweeps=[AUDITED.sweep], judge=AUDITED.judge)
