"""The paper's algorithms. Each reads like its pseudocode, with the errata applied."""

from typing import TYPE_CHECKING

from l1dp.exports import on_demand

if TYPE_CHECKING:
    from l1dp.algorithms.paper import anytime, bias_reduced, boosted, frank_wolfe, synthetic, vertex

__all__, __getattr__, __dir__ = on_demand(__name__)
