"""Judging a rate: how a method's error falls with n, ε and d."""

from typing import TYPE_CHECKING

from l1dp.exports import on_demand

if TYPE_CHECKING:
    from l1dp.verification.rates.drawing import slope_text
    from l1dp.verification.rates.errors import Errors, Samples, run_schedule
    from l1dp.verification.rates.faithful import Agreement
    from l1dp.verification.rates.setting import Expression, Setting, Sum
    from l1dp.verification.rates.sweep_twins import Twin, mechanism
    from l1dp.verification.rates.sweeps import (
        AXIS_LABELS,
        Axis,
        Rate,
        bound_check,
        error_series,
        setting_of,
    )
    from l1dp.verification.rates.theorem import RateTheorem

__all__, __getattr__, __dir__ = on_demand(__name__)
