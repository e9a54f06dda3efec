"""The measures that statements of several sections share."""

from typing import TYPE_CHECKING

from l1dp.exports import on_demand

if TYPE_CHECKING:
    from l1dp.claims.measures.rates import error

__all__, __getattr__, __dir__ = on_demand(__name__)
