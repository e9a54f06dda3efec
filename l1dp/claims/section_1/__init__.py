"""Section 1 of the paper: the two applications."""

from l1dp.exports import on_demand

__all__, __getattr__, __dir__ = on_demand(__name__)
