"""What is solved: problems, their records, their duality gaps, and the test instances."""

from typing import TYPE_CHECKING

from l1dp.exports import on_demand

if TYPE_CHECKING:
    from l1dp.numerics.simplex import Points
    from l1dp.problems.gap import GapInterval, certified_excess_risk, certified_gap, duality_gap
    from l1dp.problems.instance import Instance, load_instance
    from l1dp.problems.oracle import Constants, ConvexOracle, SaddleOracle, SplitConstants
    from l1dp.problems.polytope import Hull, L1Ball, over_polytope
    from l1dp.problems.queries import Marginals, MatrixQueries, Queries
    from l1dp.problems.records import Batch, RecordSource, Signs, SimulatedSource, TableSource
    from l1dp.problems.user import ConvexProblem, SaddleProblem

__all__, __getattr__, __dir__ = on_demand(__name__)
