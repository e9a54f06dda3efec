"""The paper's Table 1, measured."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from l1dp.claims import classes
from l1dp.claims.section_3 import thm_3_1, thm_3_10, thm_3_13, thm_3_14
from l1dp.claims.section_4 import thm_4_2
from l1dp.studies.open_problems import theorem_a, theorem_b
from l1dp.verification import (
    Check,
    Estimate,
    Evidence,
    Figure,
    Findings,
    Panel,
    Series,
    Study,
    Table,
)
from l1dp.verification.rates import RateTheorem, slope_text
from l1dp.verification.rates.instances import Instances
from l1dp.verification.rates.theorem_exhibits import found_by


class Row(NamedTuple):
    setting: str
    source: str
    power: Fraction
    theorem: RateTheorem
    of: Instances

    @property
    def sweep(self) -> str:
        """Sampling error hides an exponent over 1/2, unless ε falls."""
        return self.theorem.sweep(self.of, "epsilon" if self.power > 1 / 2 else "n")

    def check(self, evidence: Evidence) -> Check:
        found = found_by(self.theorem, Evidence({self.sweep: evidence.sweeps[self.sweep]}))
        return found[0].check if found else Check(name="", kind="exponent", verdict="inconclusive")


_HALF, _VERTEX, _ANYTIME = Fraction(1, 2), thm_3_1.CLAIM, thm_4_2.CLAIM
_SMOOTH_GAME, _KINKED_GAME = "Game, second-order smooth", "Game, first-order smooth"
_SMOOTH_LOSS, _KINKED_LOSS = "Loss, second-order smooth", "Loss, first-order smooth"
PRINTED = [
    Row("Game, bilinear", "Theorem 3.1", _HALF, _VERTEX, classes.QUADRATIC_GAMES),
    Row("Game, quadratic", "Theorem 3.1", _HALF, _VERTEX, classes.QUADRATIC_GAMES),
    Row(_SMOOTH_GAME, "Theorem 3.10", _HALF, thm_3_10.CLAIM, classes.SECOND_ORDER_GAMES),
    Row(_KINKED_GAME, "Theorem 3.1", Fraction(1, 3), _VERTEX, classes.FIRST_ORDER_GAMES),
    Row(_SMOOTH_LOSS, "Theorem 4.2", _HALF, _ANYTIME, classes.SECOND_ORDER_LOSSES),
    Row(_KINKED_LOSS, "Theorem 4.2", Fraction(2, 5), _ANYTIME, classes.FIRST_ORDER_LOSSES),
]
_GROUPS = {
    "Table 1": PRINTED,
    "The paper's other rates": [
        Row(_SMOOTH_GAME, "Theorem 3.1", Fraction(2, 5), _VERTEX, classes.CURVED_GAMES),
        Row(
            "Game, with high probability",
            "Theorem 3.13",
            _HALF,
            thm_3_13.CLAIM,
            classes.SECOND_ORDER_GAMES,
        ),
        Row(_KINKED_LOSS, "Theorem 3.14", Fraction(2, 3), thm_3_14.CLAIM, classes.LOSSES),
    ],
    "Beyond the paper": [
        Row(_KINKED_GAME, "Theorem A", _HALF, theorem_a.THEOREM, classes.GAMES),
        Row(_KINKED_LOSS, "Theorem B", Fraction(2, 3), theorem_b.THEOREM, classes.LOSSES),
    ],
}
ROWS = [row for rows in _GROUPS.values() for row in rows]
_CAPTION = (
    r"The slope of log error against $\log n\varepsilon$: the bare exponent, the slope of the "
    "theorem's slowest term over the range measured, and the slope of the envelope over the class, "
    "with its 99.99% confidence interval. Bilinear games are judged among the quadratic ones. "
    "The first six rows are the paper's Table 1. Theorems A and B are this "
    "project's."
)


def judge(evidence: Evidence) -> Findings:
    checks = {row.sweep: row.check(evidence) for row in ROWS}
    rows = []
    for row in ROWS:
        check = checks[row.sweep]
        whole = "" if check.predicted is None else f"{check.predicted:.3f}".replace("-", "−")
        verdict = check.verdict + (", tight" if check.tight else "")
        rows.append([row.setting, row.source, f"−{row.power}", whole, slope_text(check), verdict])
    panels = [_panel(title, own, checks) for title, own in _GROUPS.items()]
    header = ["Setting", "Source", "Exponent", "With log factors", "Fitted", "Verdict"]
    verdicts = [checks[row.sweep].verdict for row in PRINTED]
    counts = {name: verdicts.count(name) for name in ("supported", "refuted", "inconclusive")}
    return Findings(
        figures=[Figure("table-1", f"{_CAPTION} Bars are the intervals.", panels)],
        tables=[Table("table-1", _CAPTION, header, rows)],
        headline={"rates": len(PRINTED), **counts},
    )


def _panel(title: str, rows: Sequence[Row], checks: dict[str, Check]) -> Panel:
    places, fitted, predicted = [], [], []
    for place, row in enumerate(rows):
        check = checks[row.sweep]
        if check.measured is not None and check.interval and check.predicted is not None:
            places.append(place)
            fitted.append(Estimate(check.measured, *check.interval))
            predicted.append(check.predicted)
    series = [
        Series.of("fitted", places, fitted, "points"),
        Series("theorem, with log factors", places, predicted, style="points"),
        Series(
            "bare exponent", range(len(rows)), [-float(row.power) for row in rows], style="points"
        ),
    ]
    labels = [f"{label} ({theorem})" for label, theorem, *_ in rows]
    return Panel(title, "", r"slope in $n\varepsilon$", series, "linear", "linear", labels)


STUDY = Study(
    id="table-1",
    title="Table 1, measured",
    statement="Each rate of the paper's Table 1 beside the exponent fitted to its class.",
    sweeps=[row.sweep for row in ROWS],
    judge=judge,
)
