"""Figures and tables as files: `python -m l1dp.report.draw EXHIBITS DIRECTORY CORES`."""

import sys
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib.figure
import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.layout_engine import ConstrainedLayoutEngine
from pydantic import TypeAdapter, ValidationError

from l1dp.atomic_files import replacing, write_text
from l1dp.report.axes import MARKED, OPEN, Handles, category_labels, draw_panel, text_scale, wrap
from l1dp.report.looks import looks_of
from l1dp.report.markup import latex_table, markdown_table
from l1dp.verification import Figure, Panel, Table
from l1dp.workflow import stored

DPI = 140
MAX_PANELS = 9
# Inches: the text of a letter page with margins of an inch, less the room for a caption.
PAGE_WIDTH, PAGE_HEIGHT, NARROW_WIDTH = 6.5, 8.0, 4.2
_PANEL_WIDTH, _LIST_WIDTH, _LEAST_FOR_TWO, _FLATTEST = 2.0, 2.8, 3.0, 0.8
STYLE: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": "medium",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.limits": (-4, 5),
    "axes.formatter.useoffset": False,
    "grid.color": "#e2e2e2",
    "grid.linewidth": 0.5,
    "hatch.linewidth": 0.5,
    "legend.fontsize": "medium",
    "legend.frameon": False,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0.4,
    "legend.handlelength": 2.6,
    "legend.columnspacing": 1.2,
    "legend.labelspacing": 0.3,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.8,
    "pdf.fonttype": 42,
}
# No dates and no versions, so that the same numbers give the same bytes.
METADATA: dict[str, dict[str, Any]] = {
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "png": {"Software": None},
}


def write_exhibits(exhibits_file: Path, directory: Path, cores: int) -> None:
    """Store each figure's numbers and draw it from them; write each table in both formats."""
    exhibits = stored.read(exhibits_file)
    directory.mkdir(exist_ok=True)
    files = {directory / f"{figure['name']}.json": figure for figure in exhibits["figures"]}
    for numbers, figure in files.items():
        stored.write(numbers, figure, indent=None)
    draw_all(list(files), cores)
    for table in TypeAdapter(list[Table]).validate_python(exhibits["tables"]):
        write_text(directory / f"{table.name}.md", markdown_table(table))
        write_text(directory / f"{table.name}.tex", latex_table(table))


def draw_all(files: Sequence[Path], cores: int, **options: Any) -> None:
    """Draw these stored figures, several at a time, with the `options` of `draw`."""
    workers = min(cores, len(files))
    if workers <= 1:
        for numbers in files:
            draw(numbers, **options)
        return
    with ProcessPoolExecutor(workers) as pool:
        list(pool.map(partial(draw, **options), files))


def draw(
    numbers: Path,
    *,
    width: float | None = None,
    styles: Sequence[str] = (),
    out: Path | None = None,
) -> None:
    """Draw the figure stored in `numbers` as a PDF and a PNG, beside it or in `out`."""
    document = stored.read(numbers)
    try:
        figure = TypeAdapter(Figure).validate_python(document)
        # The default style first, or the user's matplotlibrc would change the bytes.
        with matplotlib.style.context(["default", STYLE, *styles]):
            page = lay_out(figure, width)
            for suffix, metadata in METADATA.items():
                named = {"Subject" if suffix == "pdf" else "Description": figure.command or None}
                with replacing((out or numbers.parent) / f"{numbers.stem}.{suffix}") as scratch:
                    page.savefig(scratch, format=suffix, metadata=metadata | named)
    except ValidationError as error:
        problem = error.errors()[0]
        key = ".".join(map(str, problem["loc"]))
        raise ValueError(f"{numbers} is not a figure: {key}: {problem['msg']}") from None
    except (ValueError, RuntimeError) as error:  # the second is from a style that needs LaTeX
        raise ValueError(f"cannot draw {numbers}: {str(error).strip().splitlines()[0]}") from None


def require_style(style: str) -> None:
    """Refuse what is neither one of Matplotlib's styles nor a file."""
    try:
        with matplotlib.style.context(style):
            pass
    except (OSError, ValueError):
        known = ", ".join(name for name in matplotlib.style.available if name[0] != "_")
        raise ValueError(f"no style {style!r}: name a .mplstyle file, or one of {known}") from None


def styled_figure(figure: Figure) -> matplotlib.figure.Figure:
    """The figure, to save or to change. Any setting that the user has changed is obeyed."""
    settings, defaults = matplotlib.rcParams, matplotlib.rcParamsDefault
    own = {key: value for key, value in STYLE.items() if settings[key] == defaults[key]}
    with matplotlib.style.context(own):
        return lay_out(figure)


def lay_out(figure: Figure, width: float | None = None) -> matplotlib.figure.Figure:
    """The panels in a grid above one legend. The text keeps its size at any `width`, in inches."""
    if matplotlib.rcParams["figure.figsize"] != matplotlib.rcParamsDefault["figure.figsize"]:
        width = width or matplotlib.rcParams["figure.figsize"][0]
    panels = figure.panels or [Panel("", "", "", [])]
    if len(panels) > MAX_PANELS:
        raise ValueError(f"a figure has at most {MAX_PANELS} panels: split it")
    width = width or (NARROW_WIDTH if len(panels) == 1 and not panels[0].categories else PAGE_WIDTH)
    # Lengths are in inches at the usual size of text, and grow with a style's.
    scale = text_scale()
    room, columns = width / scale, _columns(panels, width / scale)
    heights = [
        max(_height(panel, room / columns) for panel in panels[start : start + columns])
        for start in range(0, len(panels), columns)
    ]
    # A narrow page is filled with flatter panels, but never with smaller text.
    flattened = max(PAGE_HEIGHT / scale, _FLATTEST * sum(heights) * (room < PAGE_WIDTH))
    page = matplotlib.figure.Figure((width, scale * sum(heights)), DPI, layout="constrained")
    FigureCanvasAgg(page)
    grid = page.add_gridspec(len(heights), columns, height_ratios=heights)
    handles: Handles = {}
    for index, (panel, looks) in enumerate(zip(panels, looks_of(panels), strict=True)):
        handles |= draw_panel(page.add_subplot(grid[index]), panel, looks, room / columns)
    if columns == 1 and len({(p.y_label, p.y_scale, bool(p.categories)) for p in panels}) == 1:
        _share_values(page.axes, panels[0])
    if OPEN in handles:
        handles[OPEN] = handles.pop(OPEN)
    legend = _legend(page, handles, width - 0.2) if handles else 0.0
    page.set_size_inches(width, min(scale * flattened, scale * sum(heights) + legend))
    # Laid out once, the PDF and the PNG agree, and neither draws twice.
    ConstrainedLayoutEngine().execute(page)
    page.set_layout_engine("none")
    return page


def _columns(panels: Sequence[Panel], inches: float) -> int:
    if any(panel.categories for panel in panels):
        stacked = sum(_height(panel, inches) for panel in panels)
        return 1 if stacked < PAGE_HEIGHT - 0.5 or inches < 2 * _LIST_WIDTH else min(len(panels), 2)
    fitting = max(int(inches / _PANEL_WIDTH), 1 + (len(panels) > 4 and inches > _LEAST_FOR_TWO))
    return min(len(panels), fitting, 2 if len(panels) == 4 else 3)


def _share_values(stacked: Sequence[Axes], panel: Panel) -> None:
    """One scale for stacked lists of the same quantity, so that their rows can be compared."""
    if panel.categories and panel.y_scale == "linear":
        ends = [end for axes in stacked for end in axes.get_xlim()]
        for axes in stacked:
            axes.set_xlim(min(ends), max(ends))
            axes.set_xlabel(axes.get_xlabel() if axes is stacked[-1] else "")


def _height(panel: Panel, inches: float) -> float:
    """The panel's height, with its title and labels."""
    if not panel.categories:
        return min(2.9, 1.3 + 0.38 * inches) + 0.12 * len(panel.note.splitlines())
    lines = max(label.count("\n") + 1 for label in category_labels(panel, inches))
    places = Counter(x for s in panel.series if s.style in MARKED for x in set(s.x))
    row = max(0.06 + 0.13 * lines, 0.075 * max(places.values(), default=1))
    return 0.65 + max(0.8, row * len(panel.categories))


def _legend(page: matplotlib.figure.Figure, handles: Handles, room: float) -> float:
    """Add the legend with the most columns that fit in `room`, and return its height."""
    labels = [wrap(label, min(44, int(12 * room / text_scale()))) for label, _, _ in handles]
    for columns in range(min(len(labels), 5), 0, -1):
        legend = page.legend(
            list(handles.values()), labels, loc="outside lower center", ncols=columns
        )
        size = legend.get_window_extent()
        if size.width / DPI <= room or columns == 1:
            break
        legend.remove()
    return size.height / DPI + 0.1


if __name__ == "__main__":
    write_exhibits(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]))
