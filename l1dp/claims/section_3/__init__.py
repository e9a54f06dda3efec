"""Section 3 of the paper: saddle points."""

from l1dp.exports import on_demand

__all__, __getattr__, __dir__ = on_demand(__name__)
