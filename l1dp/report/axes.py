"""Drawing one panel on Matplotlib axes."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullLocator
from numpy.typing import NDArray

from l1dp.numerics import Array
from l1dp.report.looks import PALETTE, Look, looks_of
from l1dp.verification.exhibits import Panel, Scale, Series

COLOURS, MARKERS = tuple(look.colour for look in PALETTE), "".join(look.marker for look in PALETTE)
DASHES = {"bound": "--", "guide": ":"}
MARKED = ("bars", "points", "measured")
MAX_TICKS = 6
_TEXT_SIZES: Any = ("font.size", "axes.labelsize", "xtick.labelsize")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

_WIDEST = 30
"""On a logarithmic axis, a limit further from its value than this factor is not drawn."""

Flags = NDArray[np.bool_]
Handles = dict[tuple[str, str, Look | None], Artist]
"""A legend's entries, by label, style and look."""
OPEN = ("hollow: a limit is off the scale", "points", None)


def draw_panel(
    axes: Axes, panel: Panel, looks: Sequence[Look] | None = None, inches: float = 3.25
) -> Handles:
    """Draw a panel that is so wide with its labels, and return what a legend should show."""
    sideways = bool(panel.categories)
    places, values = (axes.yaxis, axes.xaxis) if sideways else (axes.xaxis, axes.yaxis)
    x_scale: Scale = "linear" if sideways else panel.x_scale
    bars = [series for series in panel.series if series.style == "bars"]
    heights = [part for s in panel.series for part in (s.y, *_limits(s, panel.y_scale)[:2])]
    feet = [np.multiply(s.y, 0.0 if panel.y_scale == "linear" else 0.5) for s in bars]
    _set_axis(values, panel.y_scale, [*heights, *feet], panel.y_label, flush=bool(bars))
    if sideways:
        axes.set_ylim(len(panel.categories) - 0.5, -0.5)
        axes.set_yticks(range(len(panel.categories)), category_labels(panel, inches))
        axes.tick_params(axis="y", length=0)
        for row in range(0, len(panel.categories), 2):
            axes.axhspan(row - 0.5, row + 0.5, color="grey", alpha=0.1, linewidth=0, zorder=0)
    else:
        edges = [np.add(s.x, side * _spacing(panel)) for s in bars for side in (-0.5, 0.5)]
        _set_axis(
            places, x_scale, [*(s.x for s in panel.series), *edges], panel.x_label, inches=inches
        )
    if not any(len(series.x) for series in panel.series):
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "nothing measured", ha="center", transform=axes.transAxes)
    letters = max(10, int(min((8 if sideways else 12) * inches, 15 * inches - 7)))
    note = "\n".join(wrap(line, int(1.25 * letters)) for line in panel.note.splitlines())
    axes.set_title(
        wrap(panel.title, letters), y=1.0, pad=5 + 8.5 * text_scale() * len(note.splitlines())
    )
    if note:
        place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
        axes.annotate(
            note, (0.5, 1), (0, 2), ha="center", va="bottom", fontsize=7 * text_scale(), **place
        )

    handles: Handles = {}
    looks = looks or looks_of([panel])[0]
    for series, look, (shift, width) in zip(panel.series, looks, _slots(panel), strict=True):
        look = look._replace(colour=rcParams["text.color"]) if look.colour == "#000000" else look
        handles |= _draw_series(axes, panel, series, look, shift, width)
    return {key: handle for key, handle in handles.items() if key[0]}


def text_scale() -> float:
    """The size of the text, as a multiple of the usual 8 points."""
    sizes = (FontProperties(size=rcParams[key]).get_size() for key in _TEXT_SIZES)
    return max(sizes) / 8


def category_labels(panel: Panel, inches: float) -> list[str]:
    """The categories, wrapped to leave half of the panel's width for the values."""
    return [wrap(category, int(8.5 * inches)) for category in panel.categories]


def wrap(text: str, width: int) -> str:
    """Break long text into lines, never inside a formula."""
    pieces = text.split("$")
    formulas = [f"${formula}$" for formula in pieces[1::2]]
    if len(pieces) % 2 == 0:
        return textwrap.fill(text, width)
    # A formula prints about half as wide as it is typed.
    masks = ["\0" + "\1" * (len(formula) // 2) for formula in formulas]
    masked = "".join(masks[i // 2] if i % 2 else piece for i, piece in enumerate(pieces))
    lines = textwrap.fill(masked, width, break_long_words=False, break_on_hyphens=False)
    head, *tails = lines.replace("\1", "").split("\0")
    return head + "".join(formula + tail for formula, tail in zip(formulas, tails, strict=True))


def _limits(series: Series, scale: Scale) -> tuple[Array, Array, Flags]:
    """A series' limits, and where one is open: too far to show, so that it stops at the value."""
    y = np.asarray(series.y, dtype=float)
    if series.low is None or series.high is None:
        return y, y, np.zeros(len(y), dtype=bool)
    limits = np.array([series.low, series.high], dtype=float)
    shown = np.isfinite(limits)
    if scale != "linear":
        shown &= (limits > y / _WIDEST) & (limits < y * _WIDEST)
    low, high = np.where(shown, limits, y)
    return low, high, ~shown.all(axis=0) & (y > 0 if scale != "linear" else np.isfinite(y))


def _draw_series(
    axes: Axes, panel: Panel, series: Series, look: Look, shift: float, width: float
) -> Handles:
    x = np.asarray(series.x, dtype=float) + shift
    y = np.asarray(series.y, dtype=float)
    y = np.where(np.isfinite(y) & ((y > 0) | (panel.y_scale == "linear")), y, np.nan)
    sideways = bool(panel.categories)
    low, high, is_open = _limits(series, panel.y_scale)
    key = series.label, series.style, look

    if series.low is not None and series.high is not None:
        low, high = np.where(np.isnan(y), np.nan, [low, high])
        if series.style in ("points", "bars") or sideways or len(x) == 1 or is_open.any():
            lines = axes.hlines if sideways else axes.vlines
            ink = rcParams["text.color"] if series.style == "bars" else look.colour
            lines(x, low, high, color=ink, linewidth=0.9, zorder=2.5)
        else:
            axes.fill_between(x, low, high, color=look.colour, alpha=0.18, linewidth=0)

    if series.style == "bars":
        hatch = ("", "////", "....", "xxxx")[COLOURS.index(look.colour) % 4]
        fill: dict[str, Any] = {"facecolor": look.colour, "hatch": hatch, "edgecolor": "white"}
        (axes.barh if sideways else axes.bar)(x, y, width, linewidth=0, zorder=2, **fill)
        return {key: Patch(linewidth=0, **fill)}

    marked = series.style in ("measured", "points")
    pen: dict[str, Any] = {
        "color": look.colour,
        "linestyle": look.dashes,
        "marker": look.marker if marked else "",
        "zorder": 3 if marked else 2,
    }
    if series.style == "points" or (sideways and marked):
        pen["linestyle"] = ""
    elif len(x) == 1 and not marked:
        pen |= {"marker": "|" if sideways else "_", "markersize": 9, "markeredgewidth": 1.2}
    elif sideways:
        # A reference line spans each of its rows, so that it reads as a threshold.
        x, y = np.add.outer(x, [-0.5, 0.5]).ravel(), np.repeat(y, 2)
    axes.plot(*((y, x) if sideways else (x, y)), **pen)
    handles: Handles = {key: Line2D([], [], **pen)}
    if marked and is_open.any():
        hollow = pen | {"linestyle": "", "markerfacecolor": "white", "markeredgewidth": 0.8}
        axes.plot(*np.array((y, x) if sideways else (x, y))[:, is_open], **hollow)
        handles[OPEN] = Line2D([], [], **hollow | {"color": "black", "marker": "o"})
    return handles


def _slots(panel: Panel) -> list[tuple[float, float]]:
    """Each series' shift and width, so that those which share a place sit side by side."""
    styles = MARKED if panel.categories else ("bars",)
    dodged = [index for index, series in enumerate(panel.series) if series.style in styles]
    places = [place for index in dodged for place in set(panel.series[index].x)]
    if len(set(places)) == len(places):
        return [(0.0, 0.7 * _spacing(panel))] * len(panel.series)
    width = 0.8 * _spacing(panel) / len(dodged)
    shifts = {index: (rank - (len(dodged) - 1) / 2) * width for rank, index in enumerate(dodged)}
    return [(shifts.get(index, 0.0), width) for index in range(len(panel.series))]


def _spacing(panel: Panel) -> float:
    places = sorted({x for series in panel.series if series.style == "bars" for x in series.x})
    return 1.0 if panel.categories or len(places) < 2 else float(np.diff(places).min())


def _set_axis(
    axis: Axis,
    scale: Scale,
    parts: list[Any],
    label: str,
    *,
    flush: bool = False,
    inches: float = 3.25,
) -> None:
    """Limits that hold every number that the scale can show, and a few plain ticks.

    With `flush`, an axis whose least number is 0 starts there, as bars need.
    """
    numbers: Array = np.concatenate([np.zeros(0), *parts])
    numbers = numbers[np.isfinite(numbers)]
    axes: Any = axis.axes
    name = "x" if axis is axes.xaxis else "y"
    if scale != "linear":
        numbers = np.log10(numbers[numbers > 0])
    low, high = (numbers.min(), numbers.max()) if len(numbers) else (0.0, 1.0)
    margin = 0.05 * (high - low)
    if scale != "linear":
        # At least a factor of two in all, or a flat curve's noise would fill the panel.
        margin = max(margin, (0.3 - (high - low)) / 2)
    elif margin <= 1e-9 * max(abs(low), abs(high)):
        margin = 0.1 * abs(low) or 1.0
    limits = np.array([low - margin * (low != 0 or not flush), high + margin])
    most = min(MAX_TICKS, int(2.8 * inches) - (inches < 2))
    if scale == "linear":
        axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
    else:
        limits = 10.0 ** np.clip(limits, -299, 299)
        axes.set(**{f"{name}scale": "log"})
        _set_log_ticks(axis, 2 if scale == "log2" else 10, limits[0], limits[1], most)
    axes.set(**{f"{name}lim": tuple(limits)})
    axis.set_minor_locator(NullLocator())
    axis.set_label_text(wrap(label, min(36, int(17 * inches)) if name == "x" else 26))
    axis.grid(True)


def _set_log_ticks(axis: Axis, base: int, low: float, high: float, most: int = MAX_TICKS) -> None:
    """Labels are plain text, which draws many times faster than Matplotlib's formulas."""
    first, last = math.ceil(math.log(low, base)), math.floor(math.log(high, base))
    # Side by side, labels such as 2×10⁴ would touch.
    crowded = axis is axis.axes.xaxis and high >= 1e4
    if last > first and (base == 2 or high / low > 60 or crowded):
        stride = math.ceil((last - first + 1) / most)
        ticks = [float(base) ** power for power in range(first, last + 1) if power % stride == 0]
        plain = base == 2 and first >= 0 and last <= 10
    else:
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        ticks = [t for d in decades for m in (1, 2, 5) if low <= (t := m * 10.0**d) <= high]
        if len(ticks) < 3:
            even = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
            ticks = [tick for tick in even if low <= tick <= high]
        base, plain = 10, low >= 1e-4 and high < 1e4

    def label(value: float, _: int) -> str:
        if plain:
            return f"{value:g}"
        power = math.floor(math.log(value, base) + 1e-9)
        factor = f"{value / float(base) ** power:.3g}"
        return f"{factor}×" * (factor != "1") + f"{base}{str(power).translate(_SUPERSCRIPTS)}"

    axis.set_major_locator(FixedLocator(ticks))
    axis.set_major_formatter(FuncFormatter(label))
