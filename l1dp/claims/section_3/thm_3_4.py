"""Theorem 3.4: the privacy of the exponential mechanism."""

from l1dp.claims.section_3.thm_3_4_measures import Selections
from l1dp.verification import Claim, Evidence, Figure, Findings, Panel, Series, rules
from l1dp.verification.audits.findings import SHARE_LABEL


def judge(evidence: Evidence) -> Findings:
    (cell,) = evidence.cells("privacy-selection", Selections)
    found = cell.result.selections
    worst = max(found, key=lambda entry: entry.ratio / entry.epsilon)
    twin = min(found, key=lambda entry: entry.unhalved / entry.epsilon)
    ranges = [entry.range / entry.epsilon for entry in found]
    series = []
    for colour, epsilon in enumerate(sorted({entry.epsilon for entry in found})):
        entries = [entry for entry in found if entry.epsilon == epsilon]
        options, label = [entry.options for entry in entries], rf"$\varepsilon$ = {epsilon:g}"
        series += [
            Series(label, options, [e.ratio / epsilon for e in entries], colour=colour),
            Series(
                f"{label}, control",
                options,
                [e.unhalved / epsilon for e in entries],
                style="guide",
                colour=colour,
            ),
        ]
    caption = (
        "The largest log likelihood ratio of the exponential mechanism. The dotted lines are the "
        "control, which leaves out the factor 2."
    )
    panel = Panel("Worst neighbouring scores", "options", SHARE_LABEL, series, "linear", "linear")
    return Findings(
        checks=[
            rules.privacy("The largest log likelihood ratio", worst.ratio, worst.epsilon),
            rules.exact("The range of the log likelihood ratios, ÷ ε, is at most 1", ranges, 1.0),
        ],
        controls=[rules.privacy("Weights without the factor 2", twin.unhalved, twin.epsilon)],
        figures=[Figure("thm-3.4", caption, [panel])],
    )


CLAIM = Claim(
    id="thm-3.4",
    title="Privacy of the exponential mechanism",
    statement=(
        r"If one record moves no score by more than $\Delta$, then selecting $e$ with probability "
        r"proportional to $\exp(\varepsilon s(e)/2\Delta)$ is $\varepsilon$-DP."
    ),
    sweeps=["privacy-selection"],
    judge=judge,
)
