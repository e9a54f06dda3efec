"""A method's audit, as a comparison keeps it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from numpy.random import Generator

from l1dp.comparison.runs import describe, one_line
from l1dp.verification.audits import audit_method

PASSED, FAILED, UNAUDITED = "passed", "failed", "unaudited"


@dataclass(frozen=True)
class AuditSummary:
    """The largest ε that an audit found, and the most that was spent ÷ declared."""

    verdict: str
    epsilon: float | None = None
    share: float | None = None
    note: str = ""


def audit(
    *,
    rng: Generator,
    method: str,
    epsilon: float,
    delta: float,
    runs: int,
    sizes: Sequence[Any] = (),
) -> AuditSummary:
    """What `l1dp audit` finds, at the sizes of the comparison."""
    try:
        budget: Any = {"epsilon": epsilon, "delta": delta}
        found = audit_method(rng=rng, method=method, **budget, runs=runs, sizes=sizes)
    except (Exception, SystemExit) as error:
        return AuditSummary(UNAUDITED, note=describe(error))
    spent = (None, None) if found.verdict == UNAUDITED else (found.spent, found.share)
    return AuditSummary(found.verdict, *spent, one_line(found.reason))
