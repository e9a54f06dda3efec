"""Statistical tests of a rate, a bound or privacy, for a test file. They start no workflow."""

from typing import TYPE_CHECKING

from l1dp.exports import on_demand

if TYPE_CHECKING:
    from l1dp.testing.audit_finding import AuditFinding
    from l1dp.testing.bounds import BoundFinding, assert_bound, bound
    from l1dp.testing.privacy import assert_private, audit
    from l1dp.testing.rates import RateFinding, assert_rate, rate
    from l1dp.verification.search.rays import ray

__all__, __getattr__, __dir__ = on_demand(__name__)
