"""The verdict on each known answer, as a user of `l1dp.testing` would get it."""

from dataclasses import dataclass
from typing import Any

from numpy.random import Generator

from l1dp.studies.known_answers import privacy_cases, rate_cases
from l1dp.verification.rules import EXPONENT_MARGIN

_SAID = {"supported": True, "refuted": False}


@dataclass(frozen=True)
class Outcome:
    """`said` is True, False, or None for no decision. `slope_alone` is what a bare slope says."""

    statement: str
    source: str
    true: bool
    held_out: bool
    verdict: str
    said: bool | None
    evidence: str
    slope_alone: bool | None = None


@dataclass(frozen=True)
class Outcomes:
    cases: list[Outcome]


def rates(*, rng: Generator) -> Outcomes:
    outcomes = []
    for case in rate_cases.CASES:
        found = case.run(int(rng.integers(2**63)))
        check, said = found.rays[0].check, _SAID.get(found.verdict)
        evidence, slope_alone = check.note, None
        if check.measured is not None and check.predicted is not None:
            evidence = f"slope {check.measured:.3f}, claimed {check.predicted:.3f}".replace(
                "-", "−"
            )
            slope_alone = check.measured <= check.predicted + EXPONENT_MARGIN
        outcomes.append(Outcome(*_head(case), found.verdict, said, evidence, slope_alone))
    return Outcomes(outcomes)


def privacy(
    *,
    rng: Generator,
    part: int,
    parts: int,
    runs: int = privacy_cases.QUICK_RUNS,
    faint: bool = False,
) -> Outcomes:
    """Every `parts`-th case. Finding nothing decides only if the runs could have refuted."""
    outcomes, cases = [], privacy_cases.FAINT_CASES if faint else privacy_cases.CASES
    for case in list(cases.values())[part::parts]:
        found = case.run(int(rng.integers(2**63)), None if faint else runs)
        said = _SAID.get(found.check().verdict)
        evidence = f"lower limit {found.lower_limit / case.claimed:.2f} of the claim"
        outcomes.append(Outcome(*_head(case), found.verdict, said, evidence))
    return Outcomes(outcomes)


def _head(case: Any) -> tuple[str, str, bool, bool]:
    return case.statement, case.source, case.true, case.held_out
