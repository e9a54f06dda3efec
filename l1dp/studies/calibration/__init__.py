"""The rules on trial, on data whose truth is known."""

from l1dp.exports import on_demand

__all__, __getattr__, __dir__ = on_demand(__name__)
