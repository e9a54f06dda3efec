"""Checks, controls, and how they add up to the verdict on a claim."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Verdict = Literal["supported", "refuted", "inconclusive", "untestable"]
Kind = Literal["exact", "bound", "exponent", "dimension", "tail", "privacy", "order"]


@dataclass(frozen=True, kw_only=True)
class Check:
    """One rule's decision.

    Args:
        kind: The rule: "exact", "bound", "exponent", "dimension", "tail", "privacy" or "order".
        verdict: "supported", "refuted", "inconclusive" or "untestable".
        measured: The number that was judged, such as a slope or a ratio; None where nothing could
            be measured.
        interval: Its lower and upper confidence limits, or None if it has none.
        predicted: The value or the limit that the statement gives for that number.
        tight: For exponents only, whether the error also falls no faster than is claimed.
        random: Whether sampling noise could refute the check, which then takes a share of the run's
            error rate.
    """

    name: str
    kind: Kind
    verdict: Verdict
    measured: float | None = None
    interval: tuple[float, float] | None = None
    predicted: float | None = None
    tight: bool | None = None
    random: bool = False
    note: str = ""


def caught(control: Check) -> bool:
    """A control is a check of a broken twin. It is caught when the rule refutes it."""
    return control.verdict == "refuted"


def claim_verdict(checks: Sequence[Check], controls: Sequence[Check]) -> Verdict:
    """Supported only if every testable check is, and there are controls, all of them caught."""
    verdicts = {check.verdict for check in checks}
    if "refuted" in verdicts:
        return "refuted"
    if verdicts == {"untestable"}:
        return "untestable"
    if verdicts - {"untestable"} == {"supported"} and controls and all(map(caught, controls)):
        return "supported"
    return "inconclusive"


def printed_verdict(corrected: Verdict, printed: Sequence[Check]) -> Verdict:
    """The verdict on the printed text, from checks of just where it differs from the corrected."""
    verdicts = {check.verdict for check in printed}
    if verdicts == {"untestable"}:
        return "untestable"
    both: set[Verdict] = {corrected, *verdicts}
    if "refuted" in both:
        return "refuted"
    return "inconclusive" if "inconclusive" in both else corrected
