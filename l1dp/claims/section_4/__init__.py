"""Section 4 of the paper: convex minimisation."""

from l1dp.exports import on_demand

__all__, __getattr__, __dir__ = on_demand(__name__)
