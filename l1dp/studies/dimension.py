"""The paper's headline: error that hardly grows with d, beside that of Gaussian noise."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from l1dp.algorithms.method import labels
from l1dp.comparison import race
from l1dp.comparison.runs import Runs
from l1dp.verification import BANDS, Evidence, Figure, Findings, Study, Table, mean_estimate
from l1dp.verification.rates import Errors

_FAMILIES = {
    "Two signs a record": ("headline-dim", "headline-searched"),
    "$2d$ signs a record": ("headline-wide", "headline-wide-searched"),
}
_CAPTION = (
    r"The gap against $d = d_x = d_y$ on random bilinear games, at $\varepsilon = 1$ and with zCDP "
    "accounting for every method."
)
_CROSSING, _SAMPLERS = "dimension-crossing", ("optimistic", "vertex")


def judge(evidence: Evidence) -> Findings:
    names, entries = labels(), []
    for family, (planned, searched) in _FAMILIES.items():
        for cell in [*evidence.cells(planned, Errors), *evidence.cells(searched, Errors)]:
            title, label = (
                f"{family}, $n$ = {cell['n']:,}",
                cell.parameters.get("method", "euclidean"),
            )
            entries.append((title, names[label], cell["dim"], cell.result.errors))
            entries.append((title, "start", cell["dim"], [cell.result.start]))
    panels = [race.panel(title, "dim", own) for title, own in race.grouped(entries).items()]
    if not panels:
        return Findings(notes=["This profile has no cells for this study."])
    return Findings(
        figures=[Figure("dimension", f"{_CAPTION} {BANDS}", panels)],
        tables=[_crossings(evidence)],
        notes=[
            "Each run draws a new game. The Euclidean baseline has the T and τ that do best on "
            "other games of the family at the same d. The other methods run on their planned "
            "schedules. Noisy Hedge is the strongest Gaussian method here, and has no cap on its "
            "passes but that of its own plan."
        ],
    )


def _crossings(evidence: Evidence) -> Table:
    problems = race.grouped(
        (f"{cell['instance']}|{cell['n']:,}", cell["method"], cell["dim"], np.mean(errors, axis=1))
        for cell in evidence.cells(_CROSSING, Runs)
        if (errors := cell.result.errors)
    )
    rows = [
        [*problem.split("|"), *(_crossing(own[name], own["noisy_hedge"]) for name in _SAMPLERS)]
        for problem, own in problems.items()
    ]
    caption = (
        "The dimension at which sampling vertices overtakes noisy Hedge, at ε = 1, interpolated "
        "on log scales. The 95% intervals are over games."
    )
    return Table("dimension", caption, ["Games", "nε", *(labels()[s] for s in _SAMPLERS)], rows)


def _crossing(ours: Mapping[float, Sequence[float]], rival: Mapping[float, Sequence[float]]) -> str:
    dims = sorted(ours.keys() & rival.keys())
    ratios = [mean_estimate(np.log(np.divide(ours[d], rival[d])).tolist(), 0.025) for d in dims]

    def where(logs: Sequence[float]) -> str:
        """The last fall through 0."""
        for (low, before), (high, after) in reversed(list(pairwise(zip(dims, logs, strict=True)))):
            if before > 0 >= after:
                found = low * (high / low) ** (before / (before - after))
                return f"{round(found, 1 - int(math.log10(found))):,.0f}"
        return f"over {dims[-1]:,}" if logs[-1] > 0 else f"under {dims[0]:,}"

    value, low, high = map(where, zip(*ratios, strict=True))
    return value if low == high else f"{value} ({low} to {high})"


STUDY = Study(
    id="dimension",
    title="Error against dimension",
    statement=r"Vertex sampling pays a power of $\log d$ where Gaussian noise pays a power of $d$.",
    sweeps=[*(sweep for sweeps in _FAMILIES.values() for sweep in sweeps), _CROSSING],
    judge=judge,
)
