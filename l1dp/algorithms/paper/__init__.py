"""The paper's algorithms. Each reads like its pseudocode, with the errata applied."""

from l1dp.exports import on_demand

__all__, __getattr__, __dir__ = on_demand(__name__)
