"""Theorems 3.4 and 3.5 and Corollary 3.6: the tools that the privacy proofs cite."""

from itertools import groupby

from l1dp.claims.base import Claim, Evidence, Findings
from l1dp.claims.measures.privacy.building_blocks import Compositions, Selections
from l1dp.verification import rules
from l1dp.verification.exhibits import Figure, Panel, Series

_SHARE = r"exact loss $\div\ \varepsilon$"


def judge_selection(evidence: Evidence) -> Findings:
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
                "",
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
    panel = Panel("Worst neighbouring scores", "options", _SHARE, series, "linear", "linear")
    return Findings(
        checks=[
            rules.privacy("The largest log likelihood ratio", worst.ratio, worst.epsilon),
            rules.exact("The range of the log likelihood ratios, ÷ ε, is at most 1", ranges, 1.0),
        ],
        controls=[rules.privacy("Weights without the factor 2", twin.unhalved, twin.epsilon)],
        figures=[Figure("thm-3.4", caption, [panel])],
    )


def judge_filter(evidence: Evidence) -> Findings:
    (cell,) = evidence.cells("privacy-composition", Compositions)
    found = cell.result.adversaries
    names = list(dict.fromkeys(entry.name for entry in found))
    checks, controls, series = [], [], []
    for (epsilon, delta), group in groupby(found, lambda entry: (entry.epsilon, entry.delta)):
        entries, where = list(group), f"ε = {epsilon:g}, δ = {delta:g}"
        for entry in entries:
            if entry.broken:
                controls.append(rules.privacy(f"{entry.name}, {where}", entry.low, epsilon))
            else:
                checks.append(rules.privacy(f"{entry.name}, {where}", entry.high, epsilon))
        places = [names.index(entry.name) for entry in entries]
        series.append(Series(where, places, [e.high / epsilon for e in entries], style="bars"))
    series.append(Series("Allowed", list(range(len(names))), [1.0] * len(names), style="bound"))
    panel = Panel("The best adaptive adversary", "", _SHARE, series, "linear", "linear", names)
    caption = "What the best adaptive strategy extracts from a filter. The last row is the control."
    note = (
        "Dynamic programming finds the greatest δ over every strategy that picks each mechanism, "
        "from a finite menu, in the light of all earlier answers. The third row checks the filter "
        "that the zCDP accountant relies on, which the paper does not state."
    )
    return Findings(
        checks=checks,
        controls=controls,
        figures=[Figure("thm-3.5", caption, [panel])],
        notes=[note],
    )


def judge_composition(evidence: Evidence) -> Findings:
    (cell,) = evidence.cells("privacy-composition", Compositions)
    found = cell.result.compositions
    checks, series = [], []
    for (epsilon, delta), group in groupby(found, lambda entry: (entry.epsilon, entry.delta)):
        entries, where = list(group), f"ε = {epsilon:g}, δ = {delta:g}"
        losses, steps = [entry.loss for entry in entries], [entry.steps for entry in entries]
        note = f"The worst of T = {steps[0]:,} to {steps[-1]:,}."
        checks.append(
            rules.privacy(f"Randomised response, {where}", max(losses), epsilon, note=note)
        )
        series.append(Series(where, steps, [loss / epsilon for loss in losses]))
    series.append(Series("Allowed", steps, [1.0] * len(steps), style="bound"))
    twin = max(found, key=lambda entry: entry.unscaled / entry.epsilon)
    panel = Panel("Randomised response", "mechanisms $T$", _SHARE, series, y_scale="linear")
    caption = (
        r"The exact loss of $T$ rounds of randomised response at the corollary's $\varepsilon'$. "
        "No pure mechanisms compose to more (Kairouz, Oh and Viswanath 2015)."
    )
    return Findings(
        checks=checks,
        controls=[
            rules.privacy(r"$\varepsilon' = \varepsilon/\sqrt{T}$", twin.unscaled, twin.epsilon)
        ],
        figures=[Figure("cor-3.6", caption, [panel])],
    )


SELECTION = Claim(
    id="thm-3.4",
    title="Privacy of the exponential mechanism",
    statement=(
        r"If one record moves no score by more than $\Delta$, then selecting $e$ with probability "
        r"proportional to $\exp(\varepsilon s(e)/2\Delta)$ is $\varepsilon$-DP."
    ),
    sweeps=["privacy-selection"],
    judge=judge_selection,
)
FILTER = Claim(
    id="thm-3.5",
    title="Fully adaptive composition",
    statement=(
        r"Mechanisms whose $(\varepsilon_n, \delta_n)$ are chosen adaptively are together "
        r"$(\varepsilon, \delta' + \delta'')$-DP, if they stop before $S = \sum \varepsilon_n^2$ "
        r"breaks $\sqrt{2S\log(1/\delta')} + S/2 \leq \varepsilon$ or $\sum \delta_n$ passes "
        r"$\delta''$."
    ),
    sweeps=["privacy-composition"],
    judge=judge_filter,
    errata=["E16"],
)
COMPOSITION = Claim(
    id="cor-3.6",
    title="Advanced composition",
    statement=(
        r"For $\varepsilon \leq 8\log(1/\delta)$, the adaptive composition of $T$ mechanisms that "
        r"are each $\varepsilon/(2\sqrt{2T\log(1/\delta)})$-DP is $(\varepsilon, \delta)$-DP."
    ),
    sweeps=["privacy-composition"],
    judge=judge_composition,
)
