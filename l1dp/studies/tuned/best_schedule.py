"""Is the exponent 1/3 for first-order-smooth games Algorithm 1's own, or only its analysis's?"""

from statistics import fmean

from l1dp.claims.section_3.thm_3_1 import vertex_rate
from l1dp.studies.schedule_search import SearchedErrors
from l1dp.verification import (
    BANDS,
    Check,
    ClaimPart,
    Evidence,
    Figure,
    Findings,
    Panel,
    Series,
    Table,
)
from l1dp.verification.rates import AXIS_LABELS, Rate, error_series, slope_text
from l1dp.verification.rules import EXPONENT_MARGIN, MIN_CELLS, exponent

PLANNED = Rate("Planned", "schedule-planned-n", "n", vertex_rate(1 / 3))
SEARCHED = Rate("Best schedule found", "schedule-search-n", "n", vertex_rate(1 / 3))


def judge(evidence: Evidence) -> Findings:
    cells = sorted(evidence.cells(SEARCHED.sweep, SearchedErrors), key=lambda cell: cell["n"])
    fit, sizes = SEARCHED.check(evidence), [cell["n"] for cell in cells]
    late = exponent("", SEARCHED.observations(evidence)[-MIN_CELLS:])
    gaps = [
        error_series("bound-minimising schedule", PLANNED.cells(evidence), "n"),
        error_series("best schedule found", SEARCHED.cells(evidence), "n"),
    ]
    if cells:
        first = fmean(cells[0].result.errors)
        third, half = ([first * (sizes[0] / n) ** power for n in sizes] for power in (1 / 3, 1 / 2))
        gaps.append(Series("slope −1/3", sizes, third, style="guide"))
        gaps.append(Series("slope −1/2", sizes, half, style="guide"))
    found = [
        Series("steps $T$", sizes, [cell.result.steps for cell in cells]),
        Series("draws $K$", sizes, [cell.result.draws for cell in cells]),
    ]
    note = f"best found: slope {slope_text(fit)}"
    panels = [
        Panel("First-order-smooth game", AXIS_LABELS["n"], "duality gap", gaps, note=note),
        Panel("The schedules found", AXIS_LABELS["n"], "count", found),
    ]
    caption = r"The best private $(T, K, \tau)$ that a local search finds, on fresh replicates."
    rows = [
        [
            f"{n:,}",
            f"{r.steps:,}",
            f"{r.draws:,}",
            f"{r.step_share:g}",
            str(r.tried),
            f"{fmean(r.errors):.3g}",
        ]
        for n, r in zip(sizes, (cell.result for cell in cells), strict=True)
    ]
    header = ["n", "T", "K", "τ ÷ longest private", "Schedules tried", "Gap"]
    return Findings(
        figures=[Figure("tuned-best-schedule", f"{caption} {BANDS}", panels)] if cells else [],
        tables=[Table("tuned-best-schedule", caption, header, rows)],
        notes=[_reading(fit, late)],
        headline={} if fit.measured is None else {"searched_slope": fit.measured},
    )


def _reading(fit: Check, late: Check) -> str:
    """What the slope over the last cells says, by the margin of the exponent rule."""
    if late.interval is None:
        return "This profile has too few cells to fit a slope."
    low, high = late.interval
    if low >= -1 / 3 - EXPONENT_MARGIN:
        answer = "no faster than 1/3 within the margin: here the exponent is the algorithm's"
    elif high < -1 / 3 - EXPONENT_MARGIN:
        answer = "faster than 1/3: over this range the analysis is loose"
    else:
        answer = "which does not settle whether 1/3 can be beaten"
    return (
        f"The best schedules found give slope {slope_text(fit)} over all cells. Over the last "
        f"five it is {slope_text(late)}, {answer}. The intervals cover the "
        "fresh replicates, not the search, which is local and is run on one game."
    )


PART = ClaimPart(
    of="tuned",
    title="Algorithm 1's best schedule",
    statement=(
        "The paper asks whether first-order-smooth games admit the exponent 1/2. For Algorithm 1, "
        r"can any private $(T, K, \tau)$ beat the 1/3 of its analysis?"
    ),
    sweeps=[PLANNED.sweep, SEARCHED.sweep],
    judge=judge,
)
