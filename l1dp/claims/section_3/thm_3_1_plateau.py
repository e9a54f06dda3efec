"""Theorem 3.1: a figure of where privacy stops costing."""

from l1dp.verification import BANDS, ClaimPart, Evidence, Figure, Findings, Panel
from l1dp.verification.rates import AXIS_LABELS, Errors, error_series

SWEEP = "vertex-floor-epsilon"


def judge(evidence: Evidence) -> Findings:
    series = error_series("bilinear, fixed $n$", evidence.cells(SWEEP, Errors), "epsilon")
    panel = Panel("Where privacy stops costing", AXIS_LABELS["epsilon"], "duality gap", [series])
    caption = (
        r"At large $\varepsilon$ every record has a step of its own, and the gap stops at the "
        rf"sampling error, of order $\sqrt{{\ell/n}}$. {BANDS}"
    )
    return Findings(figures=[Figure("thm-3.1-plateau", caption, [panel])] if series.x else [])


PART = ClaimPart(of="thm-3.1", sweeps=[SWEEP], judge=judge)
