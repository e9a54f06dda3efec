"""Showing a fitted slope, in words and as curves."""

from collections.abc import Sequence

import numpy as np

from l1dp.verification import Check, Observation, Series
from l1dp.verification.slope_rule import SlopeRule, slowest_term

_MEANS = SlopeRule("")


def slope_text(check: Check) -> str:
    """A fitted slope with its interval."""
    if check.measured is None or check.interval is None:
        return "too few cells"
    low, high = check.interval
    return f"{check.measured:.3f} [{low:.3f}, {high:.3f}]".replace("-", "−")


def scaled_guide(label: str, cells: Sequence[Observation], rule: SlopeRule = _MEANS) -> Series:
    """The rate's slowest term over the rule's window, scaled to meet the errors."""
    window = [cell for cell in cells if cell.x >= rule.first]
    rate = slowest_term(window)
    scale = np.median([error.value for error in rule.curve(window).estimates()] / rate)
    return Series(label, [cell.x for cell in window], (scale * rate).tolist(), style="guide")


def slope_note(check: Check) -> str:
    """The fitted and the claimed slope, to stand under a panel's title."""
    if check.kind != "exponent" or check.predicted is None:
        return ""
    return f"slope {slope_text(check)}\nclaimed {check.predicted:.3f}".replace("-", "−")


def rate_series(
    cells: Sequence[Observation], label: str = "measured", rule: SlopeRule = _MEANS
) -> list[Series]:
    """The errors with their limits, and a guide to the claimed slope."""
    measured = Series.of(label, [cell.x for cell in cells], rule.curve(cells).estimates())
    return [measured, scaled_guide("claimed rate, scaled", cells, rule)] if cells else [measured]


def method_label(name: str) -> str:
    """The name that figures give to a method."""
    from l1dp.algorithms import load_method  # which `l1dp.testing` does without

    try:
        return load_method(name).label or name
    except ValueError:
        return name
