"""The paper's Table 1, measured."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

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
from l1dp.verification.rates import Rate, slope_text

PRINTED = [
    ("Game, bilinear", "Theorem 3.1", Fraction(1, 2), thm_3_1.rate("bilinear", "n")),
    ("Game, quadratic", "Theorem 3.1", Fraction(1, 2), thm_3_1.rate("quadratic", "n")),
    ("Game, second-order smooth", "Theorem 3.10", Fraction(1, 2), thm_3_10.TIED),
    ("Game, first-order smooth", "Theorem 3.1", Fraction(1, 3), thm_3_1.rate("kinked", "n")),
    ("Loss, second-order smooth", "Theorem 4.2", Fraction(1, 2), thm_4_2.SECOND_ORDER[0]),
    ("Loss, first-order smooth", "Theorem 4.2", Fraction(2, 5), thm_4_2.FIRST_ORDER[0]),
]
_GROUPS = {
    "Table 1": PRINTED,
    "The paper's other rates": [
        ("Game, second-order smooth", "Theorem 3.1", Fraction(2, 5), thm_3_1.rate("cubic", "n")),
        ("Game, with high probability", "Theorem 3.13", Fraction(1, 2), thm_3_13.TIED),
        ("Loss, first-order smooth", "Theorem 3.14", Fraction(2, 3), thm_3_14.RAY),
    ],
    "Beyond the paper": [
        ("Game, first-order smooth", "Theorem A", Fraction(1, 2), theorem_a.KINKED),
        ("Loss, first-order smooth", "Theorem B", Fraction(2, 3), theorem_b.RAY),
    ],
}
ROWS = [row for rows in _GROUPS.values() for row in rows]
_CAPTION = (
    r"The slope of log error against $\log n\varepsilon$: the bare exponent, the slope of the "
    "theorem's slowest term over the range measured, and the fitted slope with its 99.99% "
    "confidence interval. The first six rows are the paper's Table 1. Theorems A and B are this "
    "project's."
)


def judge(evidence: Evidence) -> Findings:
    checks = {rate: rate.check(evidence) for *_, rate in ROWS}
    rows = []
    for label, theorem, power, rate in ROWS:
        check = checks[rate]
        whole = "" if check.predicted is None else f"{check.predicted:.3f}".replace("-", "−")
        verdict = check.verdict + (", tight" if check.tight else "")
        rows.append([label, theorem, f"−{power}", whole, slope_text(check), verdict])
    panels = [_panel(title, own, checks) for title, own in _GROUPS.items()]
    header = ["Setting", "Source", "Exponent", "With log factors", "Fitted", "Verdict"]
    verdicts = [checks[rate].verdict for *_, rate in PRINTED]
    counts = {name: verdicts.count(name) for name in ("supported", "refuted", "inconclusive")}
    return Findings(
        figures=[Figure("table-1", f"{_CAPTION} Bars are the intervals.", panels)],
        tables=[Table("table-1", _CAPTION, header, rows)],
        headline={"rates": len(PRINTED), **counts},
    )


def _panel(
    title: str, rows: Sequence[tuple[str, str, Fraction, Rate]], checks: Mapping[Rate, Check]
) -> Panel:
    places, fitted, predicted = [], [], []
    for place, (*_, rate) in enumerate(rows):
        check = checks[rate]
        if check.measured is not None and check.interval and check.predicted is not None:
            places.append(place)
            fitted.append(Estimate(check.measured, *check.interval))
            predicted.append(check.predicted)
    series = [
        Series.of("fitted", places, fitted, "points"),
        Series("theorem, with log factors", places, predicted, style="points"),
        Series("bare exponent", range(len(rows)), [-float(row[2]) for row in rows], style="points"),
    ]
    labels = [f"{label} ({theorem})" for label, theorem, *_ in rows]
    return Panel(title, "", r"slope in $n\varepsilon$", series, "linear", "linear", labels)


STUDY = Study(
    id="table-1",
    title="Table 1, measured",
    statement="Each rate of the paper's Table 1 beside the exponent fitted to its sweep in $n$.",
    sweeps=[rate.sweep for *_, rate in ROWS],
    judge=judge,
)
