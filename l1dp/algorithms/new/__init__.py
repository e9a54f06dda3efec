"""Methods that are not in the paper."""

from typing import TYPE_CHECKING

from l1dp.exports import on_demand

if TYPE_CHECKING:
    from l1dp.algorithms.new import (
        accelerated,
        best_response,
        full_batch,
        optimistic,
        polished,
        tuned,
    )

__all__, __getattr__, __dir__ = on_demand(__name__)
