"""Theorem 1.1: the worst query error of private synthetic data. The algorithm is reconstructed."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, get_args

import numpy as np
from numpy.random import Generator, default_rng

from l1dp import old_names, testing
from l1dp.algorithms.paper import synthetic
from l1dp.claims import slips
from l1dp.claims.measures import terms
from l1dp.claims.section_1 import thm_1_1_measures
from l1dp.claims.section_1.thm_1_1_runs import QueryRun, QuerySetting, Release, Workload, workload
from l1dp.verification import Check, ClaimPart, Evidence, Findings
from l1dp.verification.audits.findings import Audited
from l1dp.verification.rates import RateTheorem, Sum, orders
from l1dp.verification.rates.directions import DELTA, as_epsilon_falls, growing, in_records
from l1dp.verification.rates.instances import Instances
from l1dp.verification.rates.runs import Broken
from l1dp.verification.worst_case_search import Knobs

AUDITED = Audited("Theorem 1.1's variant", "privacy-synthetic")

# The theorem's C, one value for every sweep: a larger one would excuse growth in |Q|.
POWER = 2


@Sum
def theorem(point: QuerySetting) -> tuple[float, float]:
    """The theorem's expression, without its constant."""
    if point.queries > point.cells**POWER:
        raise ValueError(f"Theorem 1.1 is judged for at most |Z|^{POWER} queries; add cells")
    logs = (-math.log(point.delta) * math.log(point.cells)) ** 0.25
    private = (1 + POWER) * logs / math.sqrt(point.epsilon)
    statistical = math.sqrt(math.log(point.queries) / point.n)
    return statistical, statistical * private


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


def _build(name: Any, sizes: Mapping[str, Any], variant: int) -> tuple[Any, str]:
    kind, release = ("signs", name) if name == "reusing" else (name, "variant")
    return workload(kind, sizes["queries"], sizes["cells"], default_rng(variant)), release  # type: ignore[arg-type]


def _shaped(knobs: Knobs, sizes: Mapping[str, Any], variant: int) -> tuple[Any, str]:
    """The kind of workload; and, unless one of them grows, half to twice its sizes."""
    kind = get_args(Workload)[round(1 + float(knobs["bend"]))]
    shape = {
        size: round(sizes[size] * 2 ** float(knobs[knob] * ("dim" in knobs)))
        for size, knob in [("queries", "margin"), ("cells", "curvature")]
    }
    return _build(kind, shape, variant), f"{shape['queries']} {kind} on {shape['cells']} cells"


def _released(release: Release, label: str, **where: Any) -> Broken:
    return Broken(label, lambda run: replace(run, release=release), **where)


WORKLOADS = Instances(
    "Workloads",
    {
        "signs": "Random signs",
        "thresholds": "Thresholds",
        "parities": "Parities",
        "reusing": "Random signs, table reused",
    },
    build=_build,
    shaped=_shaped,
)
_USUAL: Any = {"queries": 16, "cells": 64}
AT_LARGE_EPSILON = Instances(
    "At large ε",
    {"signs": "Random signs"},
    build=_build,
    along=[in_records(100.0, "large-epsilon", **_USUAL)],
)
_RAYS = {**orders.BUDGETS, "log|Q|": (0, 0.5, 1, 2)}

CLAIM = RateTheorem(
    id="thm-1.1",
    title="Private synthetic data",
    statement=(
        r"For at most $|Z|^C$ queries with values in $[-1, 1]$, taken with their negations, a "
        r"variant of Algorithm 1 returns $n$ records that are $(\varepsilon, \delta)$-private and "
        r"whose expected worst query error is of order $\sqrt{\log|Q|/n} + (1 + C)"
        r"(\log(1/\delta)\log|Z|)^{1/4}\sqrt{\log|Q|/(n\varepsilon)}$. This rate is "
        r"optimal for large enough $|Q|$ and $|Z|$."
    ),
    method="synthetic",
    stem="synthetic",
    runner=QueryRun,
    rates={WORKLOADS: theorem, AT_LARGE_EPSILON: theorem},
    directions=[
        in_records(**_USUAL),
        as_epsilon_falls(**_USUAL),
        growing("queries", "|Q|", "queries $|Q|$", (8, 64**POWER), cells=64),
        growing("cells", "|Z|", "cells $|Z|$", (8, 2**16), queries=16),
    ],
    orders={WORKLOADS: orders.Order(proof_bound, _RAYS, expression, is_planned=False)},
    terms=terms.query_game,
    transcription=thm_1_1_measures.agreement,
    proof_steps=thm_1_1_measures.paths,
    twins=[
        _released("one_sided", "Queries without their negations", breaks="bound"),
        _released("noisy_answers", "Gaussian noise on each answer", along="queries"),
        _released("noisy_histogram", "Gaussian noise on each cell", along="cells"),
        Broken("exponent 2/3 in n", rate=lambda point: point.n ** (-2 / 3)),
    ],
    notes=[
        "The paper does not give the variant, so this verdict is on a reconstruction: each "
        "step draws one query, the distribution over cells stays dense, and the two players "
        "take separate step sizes. The printed order needs the form that reuses the table. One "
        "pass adds a term √(log|Z|/n), which matters only for few queries and a large ε."
    ],
    errata=["E9", "E23"],
    cause=slips.BY_ID["E23"],
    printed="The upper bound is supported; only the game that leads to it slips (E9). The "
    "last sentence, that the rate is optimal, lacks a hypothesis: it fails on a small "
    "domain as ε → 0 (E23).",
)

PRIVACY = ClaimPart(of="thm-1.1", sweeps=[AUDITED.sweep], judge=AUDITED.judge)
ONE_PASS = orders.control(
    "thm-1.1", "one pass over the records", partial(proof_bound, reuse=False), expression, _RAYS
)


def small_domain(*, rng: Generator) -> Check:
    """E23. A lower bound on the error is an upper bound on its reciprocal."""

    def reciprocal(rng: Generator, **sizes: Any) -> float:
        run = QueryRun(workload("signs", 16, 16, rng), "noisy_histogram", QuerySetting(**sizes))
        return float(1 / QueryRun.errors_of_each([run], 1, rng)[0, 0])

    along = testing.ray(
        n=(10**6, 10**12), epsilon=lambda n: n**-0.5, delta=DELTA, queries=16, cells=16
    )
    found = testing.rate(
        reciprocal,
        lambda **sizes: 1 / theorem(QuerySetting(**sizes)),
        along=along,
        budget=2000,
        seed=int(rng.integers(2**63)),
    )
    name = "No method beats the rate (E23). Noise on 16 cells, at ε = 1/√n: 1/error"
    return replace(found.rays[0].check, name=name)


def _not_optimal(evidence: Evidence) -> Findings:
    return Findings(as_printed=[cell.result for cell in evidence.cells("synthetic-optimal", Check)])


OPTIMAL = ClaimPart(of="thm-1.1", sweeps=["synthetic-optimal"], judge=_not_optimal)
__getattr__ = old_names.of(__name__)
