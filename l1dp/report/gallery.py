"""The README of a folder of published figures: each figure and table under its claim."""

from pathlib import Path
from typing import Any

from l1dp.report import summary
from l1dp.report.markup import markdown_text
from l1dp.workflow import stored


def gallery(verdicts: dict[str, Any], figures: Path) -> str:
    """The page, from a run's verdicts and the stored numbers of its figures."""
    provenance = verdicts["provenance"]
    entries = [*verdicts["claims"], *verdicts["studies"]]
    blocks = [
        "# Figures",
        f"`make figures` writes this folder, from the {provenance['profile']} profile at seed "
        f"{provenance['seed']}. A file's name starts with the id of its claim or study, and "
        "[verdicts.json](verdicts.json) holds every check. `note.tex` gathers the main results.",
        " · ".join(f"[{entry['id']}](#{_anchor(entry['id'])})" for entry in entries),
    ]
    for entry in entries:
        printed = f"; as printed, {cause}" if (cause := summary.cause(entry)) else ""
        blocks += [
            f"## {entry['id']}",
            f"**{markdown_text(entry['title'])}**: {entry['verdict']}{printed}.",
            markdown_text(entry["statement"]),
        ]
        for name in entry["figures"]:
            caption = markdown_text(stored.read(figures / f"{name}.json")["caption"])
            links = f"[PDF]({name}.pdf), [numbers]({name}.json)"
            blocks += [f"![{name}]({name}.png)", f"{caption} ({links})"]
        if entry["figures"]:
            blocks.append(f"Measure again with `{summary.command(provenance, entry['id'])}`.")
        for table in entry["tables"]:
            links = f"[Markdown]({table['name']}.md), [LaTeX]({table['name']}.tex)"
            blocks.append(f"Table: {markdown_text(table['caption'])} ({links})")
    return "\n\n".join(blocks) + "\n"


def _anchor(heading: str) -> str:
    return heading.lower().replace(".", "")
