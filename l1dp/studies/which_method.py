"""Some cells of `l1dp compare`, drawn for the report, and whether a better rate ever pays."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any

import numpy as np

from l1dp.algorithms.method import labels
from l1dp.claims.section_3 import thm_3_1, thm_3_10, thm_3_13, thm_3_14
from l1dp.claims.section_4 import thm_4_2
from l1dp.comparison import race
from l1dp.comparison.rows import AUTO, NOISY_MEAN, all_rows, plotted_name
from l1dp.comparison.runs import REFUSED, Runs
from l1dp.comparison.shares import CONFIDENCE, TAIL
from l1dp.verification import (
    Cell,
    Evidence,
    Figure,
    Findings,
    Study,
    Table,
)
from l1dp.verification.rates import Errors, Expression, setting_of

_SWEEPS = {
    "which-method-methods": "",
    "which-method-auto": AUTO,
    "which-method-noisy-mean": NOISY_MEAN,
}
_TITLES = {
    "cubic": "Second-order-smooth game",
    "wide": "Bilinear game with wide records",
    "cubic_loss": "Second-order-smooth loss",
    "wide_loss": "Quadratic loss with wide records",
    "graded_loss": "First-order-smooth loss with near-ties",
}
_VERTEX = "vertex", thm_3_1.vertex_rate(2 / 5)
_FRANK_WOLFE = "frank_wolfe", thm_3_14.frank_wolfe_rate
_RACES: list[tuple[Any, ...]] = [
    ("compare-saddle", "cubic", ("bias_reduced", thm_3_10.bias_reduced_rate), _VERTEX),
    ("compare-saddle", "cubic", ("boosted", thm_3_13.boosted_rate), _VERTEX),
    ("compare-convex", "cubic_loss", ("anytime", thm_4_2.anytime_second_order_rate), _FRANK_WOLFE),
    ("compare-convex", "graded_loss", ("anytime", thm_4_2.anytime_first_order_rate), _FRANK_WOLFE),
]
_LAST_POWER = 60


def judge(evidence: Evidence) -> Findings:
    return Findings(figures=_figures(evidence), tables=[_overtaking(evidence)])


def _figures(evidence: Evidence) -> list[Figure]:
    rows, entries = all_rows(), []
    for sweep, fixed_row in _SWEEPS.items():
        for cell in evidence.cells(sweep, Runs):
            name, runs = fixed_row or cell["method"], cell.result
            if runs.lost not in ("", REFUSED):
                raise ValueError(f"{name} failed at {cell.parameters}: {runs.reason}")
            if not runs.lost:
                title = f"{_TITLES.get(cell['instance'], cell['instance'])}, $d = {cell['dim']}$"
                label = plotted_name(name, rows[name].label)
                entries.append((title, label, cell["n"], np.mean(runs.errors, axis=1)))
    panels = [race.panel(title, "n", own, TAIL) for title, own in race.grouped(entries).items()]
    caption = (
        r"Some cells of `l1dp compare`, at $\varepsilon = 1$, $\delta = 10^{-6}$, with zCDP "
        "accounting. The noisy mean knows the problem's form, so it is no general method. "
        f"Bands are {CONFIDENCE:.0%} confidence intervals, and an error under {race.LEAST_DRAWN:g} "
        "is drawn there."
    )
    return [Figure("which-method", caption, panels)] if panels else []


def _overtaking(evidence: Evidence) -> Table:
    rows = []
    for sweep, instance, *runners in _RACES:
        curves = [
            {
                cell["n"]: cell
                for cell in evidence.cells(sweep, Errors, instance=instance, method=name)
            }
            for name, _ in runners
        ]
        pairs = [(curves[0][n], curves[1][n]) for n in sorted(curves[0].keys() & curves[1].keys())]
        if pairs:
            names = [labels()[name] for name, _ in runners]
            rows.append([*names, _TITLES[instance], *_race(pairs, runners[0][1], runners[1][1])])
    header = ["Method", "Against", "Problem", "Ratio of errors", "Ahead at"]
    caption = (
        "Whether one method overtakes another. An extrapolation scales each theorem's expression "
        "to the last cell measured, and is good for the order of magnitude at best."
    )
    return Table("which-method-overtaking", caption, header, rows)


def _race(
    pairs: Sequence[tuple[Cell[Errors], Cell[Errors]]], rate: Expression, rival_rate: Expression
) -> tuple[str, str]:
    """The ratio of mean errors at the largest n, and where the first method is ahead."""
    ratios = {
        a["n"]: fmean(a.result.errors) / max(fmean(b.result.errors), 1e-300) for a, b in pairs
    }
    last = setting_of(pairs[-1][0])
    summary = f"{ratios[last.n]:,.1f} at n = {last.n:,}"
    if ahead := [n for n, ratio in ratios.items() if ratio < 1]:
        return summary, "n = " + "; ".join(f"{n:,}" for n in ahead) + " (measured)"
    scale = ratios[last.n] * rival_rate(last) / rate(last)
    for power in range(len(str(last.n)), _LAST_POWER + 1):
        far = replace(last, n=10**power)
        if scale * rate(far) < rival_rate(far):
            return summary, f"no n measured; about $10^{{{power}}}$ (extrapolated)"
    return summary, f"no n measured; none up to $10^{{{_LAST_POWER}}}$ (extrapolated)"


STUDY = Study(
    id="which-method",
    title="Which method to use",
    statement="`l1dp compare` ranks every method; here are some of its cells. Does bias reduction "
    "ever overtake Algorithm 1, or Algorithm 5 Frank-Wolfe?",
    sweeps=[*_SWEEPS, "compare-saddle", "compare-convex"],
    judge=judge,
)
