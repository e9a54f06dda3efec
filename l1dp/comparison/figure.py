"""The share of targets reached, drawn: all methods together, and then each with its interval."""

import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter

from l1dp.comparison.rows import plotted_name
from l1dp.report.axes import COLOURS, MARKERS
from l1dp.report.draw import METADATA, PAGE_WIDTH, STYLE

Standing = Mapping[str, Any]

DPI = 200
_WIDTH, _COLUMNS, _LONGEST_NAME = 8.0, 5, 22
_Y_LABEL = "pairs reached"


def together(ranking: Sequence[Standing]) -> bytes:
    """A PNG of every curve, each named at its right end, so that colour never stands alone."""
    with matplotlib.style.context(["default", STYLE]):
        page = Figure((_WIDTH, max(3.2, 0.24 * len(ranking))), layout="constrained")
        _all_curves(page.add_subplot(), ranking)
        return _saved(page, "png")


def for_a_paper(rankings: Mapping[str, Sequence[Standing]]) -> bytes:
    """A PDF of the same, with a panel for each kind of problem."""
    heights = [max(2.4, 0.19 * len(ranking)) for ranking in rankings.values()]
    with matplotlib.style.context(["default", STYLE]):
        page = Figure((PAGE_WIDTH, sum(heights)), layout="constrained")
        panels = page.subplots(len(heights), height_ratios=heights)
        for axes, (kind, ranking) in zip(panels, rankings.items(), strict=True):
            _all_curves(axes, ranking)
            axes.set_title(kind.title())
        return _saved(page, "pdf")


def _all_curves(axes: Axes, ranking: Sequence[Standing]) -> None:
    _frame(axes, ranking)
    axes.set(xlabel="records, n", ylabel=_Y_LABEL)
    ordered = sorted(ranking, key=lambda each: -each["profile"][-1]["value"])
    for each, height in zip(ordered, np.linspace(0.97, 0.03, len(ordered)), strict=True):
        _curve(axes, each)
        end, colour = each["profile"][-1], _colour(each)
        axes.annotate(
            _title(each),
            (end["n"], end["value"]),
            (1.1, height),
            textcoords="axes fraction",
            va="center",
            arrowprops={"arrowstyle": "-", "color": colour, "lw": 0.6, "relpos": (0, 0.5)},
        )


def apart(ranking: Sequence[Standing]) -> bytes:
    """A PNG with a panel for each method, in the order of the ranking, over the others in grey."""
    columns = min(_COLUMNS, len(ranking))
    lines = math.ceil(len(ranking) / columns)
    with matplotlib.style.context(["default", STYLE]):
        page = Figure((_WIDTH, 0.3 + 1.5 * lines), layout="constrained")
        for index, each in enumerate(ranking):
            axes = page.add_subplot(lines, columns, index + 1)
            _frame(axes, ranking)
            for other in ranking:
                axes.plot(*_columns(other, "n", "value"), color="#dddddd", linewidth=0.6)
            band = _columns(each, "n", "low", "high")
            axes.fill_between(*band, color=_colour(each), alpha=0.3, linewidth=0, zorder=2)
            _curve(axes, each)
            axes.set_title(_title(each).replace(" (", "\n("))
            axes.tick_params(labelleft=index % columns == 0)
        page.supxlabel("records, n", size="medium")
        page.supylabel(_Y_LABEL, size="medium")
        return _saved(page, "png")


def _frame(axes: Axes, ranking: Sequence[Standing]) -> None:
    top = max(point["high"] for each in ranking for point in each["profile"])
    axes.set(xscale="log", ylim=(-0.03 * top, 1.04 * top))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.grid(True)


def _curve(axes: Axes, standing: Standing) -> None:
    # `auto` lies on the curve of the method that it chose, which must show through.
    hollow = {"markerfacecolor": "none", "markersize": 8, "linestyle": ":", "zorder": 4}
    look: dict[str, Any] = {"linestyle": "-" if standing["rank"] else "--", "zorder": 3}
    axes.plot(
        *_columns(standing, "n", "value"),
        color=_colour(standing),
        marker=MARKERS[standing["colour"] % len(MARKERS)],
        **(hollow if standing["chose"] else look),
    )


def _columns(standing: Standing, *keys: str) -> list[Any]:
    return [[point[key] for point in standing["profile"]] for key in keys]


def _colour(standing: Standing) -> str:
    return COLOURS[standing["colour"] % len(COLOURS)]


def _title(standing: Standing) -> str:
    name = plotted_name(standing["method"], standing["label"])
    name = name if len(name) <= _LONGEST_NAME else f"{name[:12]}…{name[-9:]}"
    marks = {"failed": " (failed audit)", "unaudited": " (unaudited)"}
    return name + marks.get(standing["audit"]["verdict"], "")


def _saved(page: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    page.savefig(buffer, format=kind, dpi=DPI, metadata=METADATA[kind])
    return buffer.getvalue()
