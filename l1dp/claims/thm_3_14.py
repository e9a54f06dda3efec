"""Theorem 3.14 and Remark 3.15: private Frank-Wolfe in expectation, and as the best of k runs."""

import math
from statistics import fmean

import numpy as np

from l1dp.claims.base import Claim, Evidence, Findings
from l1dp.claims.expressions import frank_wolfe_rate
from l1dp.claims.measures.rates import Errors
from l1dp.claims.rates import Rate
from l1dp.verification import rules
from l1dp.verification.exhibits import Figure, Panel, Series
from l1dp.verification.statistics import clopper_pearson

IN_N = Rate("Frank-Wolfe", "frank-wolfe-n", "n", frank_wolfe_rate)
RATES = [
    IN_N,
    Rate("Frank-Wolfe", "frank-wolfe-epsilon", "epsilon", frank_wolfe_rate),
    Rate("Frank-Wolfe", "frank-wolfe-dim", "dim", frank_wolfe_rate),
]
BLUNT = Rate("A selection that never sharpens", "frank-wolfe-blunt", "n", frank_wolfe_rate)
_RUNS = (1, 2, 3, 4, 5)


def judge_rate(evidence: Evidence) -> Findings:
    caption = "Frank-Wolfe's excess risk on a loss with near-ties. The last panel is the control."
    return Findings(
        checks=[rate.check(evidence) for rate in RATES],
        controls=[BLUNT.check(evidence), IN_N.overclaimed(evidence, "Exponent 1", -1.0)],
        figures=[Figure("thm-3.14", caption, [rate.panel(evidence) for rate in [*RATES, BLUNT]])],
        notes=["The algorithm is a reconstruction: docs/algorithms.md says how it differs."],
    )


def judge_best_of_k(evidence: Evidence) -> Findings:
    cells = evidence.cells("frank-wolfe-repeats", Errors)
    checks, controls, series = [], [], []
    for cell in cells:
        # A fifth of the runs fix the threshold; the others are judged against it.
        pilot, fresh = np.split(np.array(cell.result.errors), [len(cell.result.errors) // 5])
        failed, where = fresh > 2 * fmean(pilot), f"n = {cell['n']:,}, d = {cell['dim']}"
        counts = [_all_fail(failed, runs) for runs in _RUNS]
        checks += [
            rules.tail(f"Best of {runs}, {where}", *count, 0.5**runs)
            for runs, count in zip(_RUNS, counts, strict=True)
        ]
        # Runs that share their records and their seed are one run, however many there are.
        most = _RUNS[-1]
        controls.append(rules.tail(f"{most} copies of one run, {where}", *counts[0], 0.5**most))
        series.append(Series.of(where, _RUNS, [clopper_pearson(*count) for count in counts]))
    series.append(Series("$2^{-k}$", _RUNS, [math.ldexp(1, -k) for k in _RUNS], style="bound"))
    panel = Panel(
        "Best of $k$ runs", "runs $k$", "chance that all fail", series, "linear", "linear"
    )
    caption = "How often all of $k$ runs have over twice the mean excess risk."
    return Findings(
        checks=checks, controls=controls, figures=[Figure("rem-3.15", caption, [panel])]
    )


def _all_fail(failed: np.ndarray, runs: int) -> tuple[int, int]:
    """Of the disjoint groups of `runs`, how many fail throughout, and how many there are."""
    groups = failed[: len(failed) // runs * runs].reshape(-1, runs)
    return int(groups.all(axis=1).sum()), len(groups)


THEOREM = Claim(
    id="thm-3.14",
    title="Private Frank-Wolfe",
    statement=(
        r"Private variance-reduced Frank-Wolfe is $(\varepsilon, \delta)$-DP, with expected excess "
        r"risk of order $(L_0 + L_1)\sqrt{\log d}\,\log n/\sqrt{n} + (\sqrt{L_1}L_0\log(1/\delta)"
        r"\log d\,\log^2 n/(n\varepsilon))^{2/3}$."
    ),
    sweeps=[rate.sweep for rate in [*RATES, BLUNT]],
    judge=judge_rate,
)
REMARK = Claim(
    id="rem-3.15",
    title="Best of k runs",
    statement=(
        r"With probability at least $1 - 2^{-k}$, the best of $k$ independent runs of Frank-Wolfe "
        r"has at most twice the expected excess risk."
    ),
    sweeps=["frank-wolfe-repeats"],
    judge=judge_best_of_k,
    errata=["E7"],
)
