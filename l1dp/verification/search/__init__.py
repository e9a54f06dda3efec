"""The search behind every rate and bound: a pilot chooses sizes and runs, and fresh runs judge."""

from typing import TYPE_CHECKING

from l1dp.exports import on_demand

if TYPE_CHECKING:
    from l1dp.verification.search.slopes import SlopeSearch

__all__, __getattr__, __dir__ = on_demand(__name__)
