"""One self-contained page: `python -m l1dp.report.html_page VERDICTS FIGURES REPORT`."""

import base64
import sys
from pathlib import Path
from typing import Any

import jinja2

from l1dp.atomic_files import write_text
from l1dp.report import summary
from l1dp.report.markup import to_html
from l1dp.workflow import stored

TEMPLATES = Path(__file__).parent
PIXELS_PER_CSS_PIXEL = 1.25


def write_report(verdicts_file: Path, figures: Path, report: Path) -> None:
    """Render verdicts.json with its figures embedded."""
    verdicts = stored.read(verdicts_file)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"typeset": to_html, "number": _number}
    environment.filters |= {"scores": summary.scores, "cause": summary.cause}
    page = environment.get_template("html_page.html").render(
        **verdicts,
        tally=summary.tally(verdicts),
        table_1=summary.table_1(verdicts),
        printed_text=summary.has_printed_verdicts(verdicts) and summary.printed_text(verdicts),
        disclosure=summary.DISCLOSURE,
        failures=summary.failures(verdicts),
        has_errata=any(study["id"] == "errata" for study in verdicts["studies"]),
        figure=lambda name: _figure(figures, name),
    )
    write_text(report, page)


def _figure(directory: Path, name: str) -> dict[str, Any]:
    numbers = stored.read(directory / f"{name}.json")
    image = (directory / f"{name}.png").read_bytes()
    pixels = int.from_bytes(image[16:20])  # the width, in a PNG's header
    return {
        "caption": numbers["caption"],
        "command": numbers.get("command", ""),
        "titles": "; ".join(panel["title"] for panel in numbers["panels"]),
        "width": round(pixels / PIXELS_PER_CSS_PIXEL),
        "data": base64.b64encode(image).decode(),
    }


def _number(value: float | None) -> str:
    return "–" if value is None else f"{value:.4g}".replace("-", "−")


if __name__ == "__main__":
    write_report(*map(Path, sys.argv[1:]))
