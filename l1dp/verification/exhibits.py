"""Figures and tables as plain data. They are stored as JSON, and drawn from that alone.

Text may hold formulas between dollar signs, in the LaTeX that Matplotlib's mathtext reads.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from l1dp.verification.statistics import Estimate

Scale = Literal["linear", "log", "log2"]
Style = Literal["measured", "points", "line", "bound", "guide", "bars"]
BANDS = "Bands and error bars are 99.99% confidence intervals."
"""For the caption of a figure whose limits are those of `mean_estimate` and its kin."""


def spans(text: str) -> list[str]:
    """The text in pieces: plain at even places, and at odd ones a $formula$ or `code`."""
    return re.split(r"(\$\$[^$]+\$\$|\$[^$]+\$|`[^`]+`)", " ".join(text.split()))


@dataclass(frozen=True)
class Series:
    """A curve with optional confidence limits.

    Args:
        label: Its entry in the legend; an empty one is left out. A label that names a method has
            that method's colour, and other series share a colour if they share a label.
        style: "measured" is markers joined by a line inside a band, "points" markers with error
            bars, "line" solid, "bound" black and dashed, "guide" grey and dotted, and "bars" a bar
            chart.
        colour: An index into the palette, for series that are to share a colour. None leaves it to
            the label.
    """

    label: str
    x: Sequence[float]
    y: Sequence[float]
    low: Sequence[float] | None = None
    high: Sequence[float] | None = None
    style: Style = "measured"
    colour: int | None = None

    @classmethod
    def of(
        cls,
        label: str,
        x: Sequence[float],
        estimates: Sequence[Estimate],
        style: Style = "measured",
        colour: int | None = None,
    ) -> Series:
        """The series of these estimates, with their limits."""
        y, low, high = ([float(estimate[part]) for estimate in estimates] for part in range(3))
        return cls(label, [float(value) for value in x], y, low, high, style, colour)


@dataclass(frozen=True)
class Panel:
    """One pair of axes.

    Args:
        series: The curves to draw.
        x_scale: "linear", "log" or "log2".
        categories: Names to list down the side. A series' x then holds indices into them, and the
            values run across, labelled by `y_label` and scaled by `y_scale`.
        note: A remark that stands under the title.
    """

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    x_scale: Scale = "log"
    y_scale: Scale = "log"
    categories: Sequence[str] = ()
    note: str = ""


@dataclass(frozen=True)
class Figure:
    """Panels under one caption.

    Args:
        name: The stem of its files' names.
        command: The command that measures it again. A run fills this in.
    """

    name: str
    caption: str
    panels: Sequence[Panel]
    command: str = ""


@dataclass(frozen=True)
class Table:
    """Rows of text under a caption."""

    name: str
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
