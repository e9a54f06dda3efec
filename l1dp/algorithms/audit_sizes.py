"""The sizes at which a method asks to be audited. Step sizes are left to its accountant."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal

Sizes = Mapping[str, Any]

# Uniform numbers that give Algorithm 3 the levels 0 and 1, whatever its M.
LEVEL_ZERO, LEVEL_ONE = 0.0, 0.7


@dataclass(frozen=True)
class CostTerm:
    """A schedule on which one term is most of a method's privacy cost, so that it can be audited.

    The costliest record that is tried must spend over 0.8 of what the schedule declares.

    Args:
        sizes: The fields of the whole schedule, by name, with its step size.
        kinds: The kinds of replaced record to try; `AuditSizes` lists them.
        positions: The indices at which a record is replaced. None tries them all.
        curvature: L₁ ÷ L₀ of the audited game.
        dim_y: Replaces the `dim_y` of the method's `AuditSizes`, unless it is None.
        prefix: The vertices, 0 or 1, on which the first draws are made to fall.
        tries: How many random sequences of outcomes are tried for the other draws.
        pure: Whether the term is one draw whose range is charged as ε.
        paper_slack: The paper's accountant may be given a cost this many times too small, where a
            proof shows that it can bear that.
        public_player: The player, "x" or "y", whose gradient is declared to read no record, if any.
    """

    name: str
    sizes: Sizes
    _: KW_ONLY
    kinds: Sequence[str] = ("outlying", "non-finite")
    positions: Sequence[int] | None = None
    curvature: float = 0.0
    dim_y: int | None = None
    prefix: Sequence[int] = ()
    tries: int = 1
    pure: bool = False
    paper_slack: float = 1.0
    public_player: Literal["x", "y"] | None = None


@dataclass(frozen=True, kw_only=True)
class AuditSizes:
    """The runs on which a method's privacy is audited, on a game with two vertices a side.

    A run is given by the fields of its schedule, by name. The audit sets the step size or the noise
    so that the method reports the whole ε. The kinds of replaced record are "linear", "bilinear",
    "kinked", "mixed", "outlying", "steep" and "non-finite".

    Args:
        small: A run so short that every sequence of its draws can be listed.
        long: A run that spends nearly its ε.
        positions: The indices at which a record of the small run is replaced.
        observed: The run of the black-box audit, which sees only outputs. None uses `small`.
        dim_y: 2 for a game, or 1 for a convex loss.
        suspects: Cases of the small run to search harder. Each is a position, a kind of record, and
            the record that fills the other positions, such as "zero" or "+linear".
        coins: Sequences of uniform numbers that fix the method's random choices other than
            vertices. The small run is searched under each.
        worst_kind: The kind of record that is replaced in the long run.
        prefix: The vertices, 0 or 1, on which the long run's first draws are made to fall.
        overstep: How many times too long a step is taken by the controls of the small run and of
            the black box, which the audit must catch.
        terms: Schedules that each make one term of the cost bind. Without them, the small run
            stands in.
        planned_records: The number of records for which the method's own plan is audited.
        planner: The name of the function that makes that plan.
        plan_options: Further keyword arguments of that function.
        planned_overrides: Fields to replace in the schedule that it plans.
        public_player: The player, "x" or "y", whose gradient is declared public in these runs, if
            any.
    """

    small: Sizes
    long: Sizes
    positions: Sequence[int]
    observed: Sizes | None = None
    dim_y: int = 2
    suspects: Sequence[tuple[int, str, str]] = ()
    coins: Sequence[Sequence[float]] = ((),)
    worst_kind: str = "linear"
    prefix: Sequence[int] = ()
    overstep: float = 8.0
    terms: Sequence[CostTerm] = ()
    planned_records: int = 2000
    planner: str = "plan"
    plan_options: Sizes = field(default_factory=dict)
    planned_overrides: Sizes = field(default_factory=dict)
    public_player: Literal["x", "y"] | None = None
