"""Differentially private mirror descent over the simplex (González, Guzmán and Paquette).

Describe a loss as a `ConvexProblem` or a `SaddleProblem`, and solve it privately with `minimize` or
`solve_saddle`.
"""

from typing import TYPE_CHECKING

from l1dp import old_names
from l1dp.exports import on_demand

if TYPE_CHECKING:
    from l1dp.algorithms.method import TooFewRecordsError
    from l1dp.problems.affine import Ball
    from l1dp.problems.diagnostics.checking import ProblemReport, check_problem
    from l1dp.problems.diagnostics.empirical import empirical_gap
    from l1dp.problems.polytope import L1Ball, over_polytope
    from l1dp.problems.user import ConvexProblem, SaddleProblem
    from l1dp.report.results import Results, load_results
    from l1dp.solve import (
        ConvexResult,
        NoiseWarning,
        PrivacyWarning,
        SaddleResult,
        minimize,
        solve_saddle,
    )

__all__, __getattr__, __dir__ = on_demand(__name__)
old_names.install()
