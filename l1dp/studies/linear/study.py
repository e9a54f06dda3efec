"""The study of linear models: loss beside tuned peers, time, worst groups, and full batches."""

from collections.abc import Sequence
from statistics import fmean

import numpy as np

from l1dp.comparison import race
from l1dp.studies.linear import data
from l1dp.studies.linear.games_measures import Gaps
from l1dp.studies.linear.groups_measures import LABELS, GroupLosses
from l1dp.studies.linear.peers_measures import PEERS, Losses
from l1dp.studies.linear.time_measures import FitRow
from l1dp.studies.tables.figures import DATA_EXTRA, RANGE_CAPTION, ranges
from l1dp.verification import Cell, Check, Evidence, Findings, Observation, Study, combine, rules
from l1dp.verification.exhibits import Figure, Panel, Series, Table
from l1dp.verification.rates.sweeps import AXIS_LABELS

ALLOWANCE = 0.01
"""How far the default's test loss may be above the best tuned peer's."""

_METHODS = {
    "auto": "auto",
    "minimize": "as `minimize`",
    "full_frank_wolfe": "full-batch Frank-Wolfe: best setting",
    "noisy_descent": "noisy descent: best setting",
    "frank_wolfe": "Frank-Wolfe",
    "tuned": "tuned",
}
_TITLES = {"dense": "Dense, ten features matter", "words": "Planted words", "imdb": "IMDb reviews"}


def judge(evidence: Evidence) -> Findings:
    return combine(
        _peers(evidence.cells("linear-peers", Losses)),
        _curves([cell for sweep in _CURVES for cell in evidence.cells(sweep, Losses)]),
        _groups(evidence.cells("linear-groups", GroupLosses)),
        _games(evidence.cells("linear-games", Gaps)),
        _time([cell.result for cell in evidence.cells("linear-time", FitRow)]),
    )


def _paired(place: int, ours: Sequence[float], rival: Sequence[float], room: float) -> Observation:
    """Ours against the rival's mean plus `room`, with the noise of both in the limits."""
    return Observation(
        place, (np.subtract(ours, rival) + fmean(rival)).tolist(), fmean(rival) + room
    )


def _keeps_up(cells: Sequence[Cell[Losses]], method: str) -> Check:
    observed = []
    for place, losses in enumerate(cell.result.private for cell in cells):
        best = min((losses[peer] for peer in PEERS), key=fmean)
        observed.append(_paired(place, losses[method], best, ALLOWANCE))
    return rules.bound(f"{method} is at most {ALLOWANCE} behind the best tuned peer", observed)


def _peers(cells: Sequence[Cell[Losses]]) -> Findings:
    def table(name: str, remark: str, methods: Sequence[str]) -> Table:
        rows = [
            [
                cell["problem"] + " (held out)" * (cell["problem"] in data.HELD_OUT),
                f"{found.rows:,} × {found.dim:,}",
                *(f"{loss:.3f}" for loss in (found.constant, found.optimum)),
                *(f"{fmean(found.private[method]):.3f}" for method in methods),
            ]
            for cell, found in ((cell, cell.result) for cell in cells)
        ]
        header = ["problem", "n × d", "constant", "no privacy", *map(_METHODS.__getitem__, methods)]
        return Table(name, f"Mean logistic test loss at ε = 1, δ = 1e-6. {remark}", header, rows)

    tuning = "The last two are tuned on the test rows and not charged for it, which favours them."
    return Findings(
        checks=[_keeps_up(cells, "auto")],
        controls=[_keeps_up(cells, "frank_wolfe")],
        tables=[
            table("linear-peers", tuning, ["auto", "minimize", *PEERS]),
            table("linear-one-pass", "Both read each record once.", ["frank_wolfe", "tuned"]),
        ],
    )


_CURVES = ("linear-peers", "linear-dim", "linear-epsilon")


def _curves(cells: Sequence[Cell[Losses]]) -> Findings:
    panels = []
    for problem, axis in ("dense", "dim"), ("words", "dim"), ("imdb", "epsilon"):
        own = sorted((c for c in cells if c["problem"] == problem), key=lambda cell: cell[axis])
        x, results = [cell[axis] for cell in own], [cell.result for cell in own]
        series = [
            ranges(label.replace("`", ""), x, [found.private[method] for found in results])
            for method, label in _METHODS.items()
        ]
        series += [
            Series("constant", x, [found.constant for found in results], style="guide"),
            Series("no privacy", x, [found.optimum for found in results], style="guide"),
        ]
        if len(own) > 1:
            panels.append(
                Panel(_TITLES[problem], AXIS_LABELS[axis], "test loss", series, y_scale="linear")
            )
    caption = f"Logistic test loss against the dimension and the budget. {RANGE_CAPTION}"
    return Findings(figures=[Figure("linear-loss", caption, panels)] if panels else [])


def _groups(cells: Sequence[Cell[GroupLosses]]) -> Findings:
    def gains(name: str, ours: str, rival: str) -> Check:
        chosen = [cell.result.worst for cell in cells if cell["case"] == "part_time"]
        return rules.bound(name, [_paired(0, worst[ours], worst[rival], 0.0) for worst in chosen])

    rows = [
        [
            LABELS[cell["case"]],
            *(
                " → ".join(f"{fmean(losses[goal]):.4f}" for goal in ("mean", "worst"))
                for losses in (cell.result.worst, cell.result.mean)
            ),
        ]
        for cell in cells
    ]
    caption = "Test losses at ε = 1, when trained for the mean → for the worst group."
    return Findings(
        checks=[gains("Training for the worst group lowers its loss on CPS1988", "worst", "mean")],
        controls=[gains("Training for the mean does as well", "mean", "worst")],
        tables=[Table("linear-groups", caption, ["table", "worst group", "all rows"], rows)],
    )


def _games(cells: Sequence[Cell[Gaps]]) -> Findings:
    problems = race.grouped(
        (cell["instance"], label, cell["n"], gaps)
        for cell in cells
        for label, gaps in (("", cell.result.one_pass), ("full batches", cell.result.full_batch))
    )
    caption = "The gap of `tuned` on full batches ÷ its gap in one pass."
    return Findings(tables=[race.ratio_table("linear-games", caption, problems)] if cells else [])


def _time(found: Sequence[FitRow]) -> Findings:
    rows = [
        [
            f"{r.rows:,}",
            f"{r.seconds:.1f}",
            f"{r.lasso_seconds:.1f}",
            f"{r.ratio_to_lasso:.2f}",
            f"{r.megabytes:,.0f}",
        ]
        for r in found
    ]
    caption = (
        "Processor seconds to fit a million features, at 100 entries a row, beside scikit-learn's "
        "lasso (liblinear, one penalty) in the same run; and the memory allocated beyond the input."
    )
    table = Table("linear-time", caption, ["rows", "private", "lasso", "ratio", "MB"], rows)
    return Findings(tables=[table] if rows else [])


STUDY = Study(
    id="linear",
    title="Linear models in high dimension",
    statement=(
        "With no tuning, the estimators' default is at most 0.01 behind the best tuned "
        "private peer in logistic test loss; and training for the worst group can lower its loss "
        "on a real table."
    ),
    sweeps=[*_CURVES, "linear-groups", "linear-games", "linear-time"],
    judge=judge,
    extra={**DATA_EXTRA, "movie_reviews": "data"},
)
