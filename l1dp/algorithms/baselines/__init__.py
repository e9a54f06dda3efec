"""Methods from other papers, to compare with."""

from typing import TYPE_CHECKING

from l1dp.exports import on_demand

if TYPE_CHECKING:
    from l1dp.algorithms.baselines import (
        euclidean,
        full_frank_wolfe,
        noisy_answers,
        noisy_descent,
        nonprivate,
    )

__all__, __getattr__, __dir__ = on_demand(__name__)
