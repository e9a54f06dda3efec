"""A page, with a PDF and LaTeX beside it: `python -m l1dp.comparison.page RESULTS PAGE`."""

import base64
import re
import sys
from collections.abc import Sequence
from pathlib import Path

import jinja2

from l1dp.atomic_files import replacing, write_text
from l1dp.comparison import figure, wording
from l1dp.comparison.rows import GAMES, LOSSES
from l1dp.report.axes import COLOURS
from l1dp.report.latex_tables import latex_table
from l1dp.verification import Table
from l1dp.workflow import stored


def write_page(results_file: Path, page: Path) -> None:
    """Render comparison.json, with its figures embedded. All its text is escaped."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["embedded"] = lambda png: base64.b64encode(png).decode()
    environment.globals |= {"say": wording, "figure": figure, "colours": COLOURS}
    results = stored.read(results_file)
    write_text(page, environment.get_template("page.html").render(results))
    kinds = {kind: results[kind]["ranking"] for kind in (GAMES, LOSSES)}
    with replacing(page.with_suffix(".pdf")) as scratch:
        scratch.write_bytes(figure.for_a_paper(kinds))
    tables = [_table(kind, ranking, results["design"]) for kind, ranking in kinds.items()]
    write_text(page.with_suffix(".tex"), "\n".join(map(latex_table, tables)))


def _table(kind: str, ranking: Sequence[wording.Entry], design: wording.Entry) -> Table:
    rows = [[*wording.columns(each), wording.remark(each)] for each in ranking]
    plain = [[re.sub("[$`]", "", text) for text in row] for row in rows]
    return Table(f"comparison-{kind}", wording.heading(kind, design), wording.header(design), plain)


if __name__ == "__main__":
    write_page(*map(Path, sys.argv[1:]))
