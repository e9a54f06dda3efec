"""The ranking as text."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from tabulate import tabulate

from l1dp.comparison import wording
from l1dp.comparison.rows import AUTO, GAMES, LOSSES

_WIDTH = 100


def ranking_text(results: Mapping[str, Any]) -> str:
    """For games and for losses: the ranking, the lost cells, and where `auto` is behind."""
    design = results["design"]
    blocks = [block for kind in (GAMES, LOSSES) for block in _blocks(kind, results[kind], design)]
    return "\n\n".join(filter(None, blocks))


def _blocks(name: str, kind: Mapping[str, Any], design: Mapping[str, Any]) -> Iterator[str]:
    yield wording.heading(name, design)
    yield tabulate(
        [
            [*wording.columns(each), textwrap.fill(wording.remark(each), 48)]
            for each in kind["ranking"]
        ],
        wording.header(design),
        disable_numparse=True,
        colalign=["right", "left", *["right"] * 5, "left"],
    )
    yield "\n".join(
        textwrap.fill(
            f"{method} lost {len(cells)} of {len(kind['cells'])} cells ({how}), first "
            f"{wording.place(cells[0])}: {cells[0]['methods'][method]['reason']}",
            _WIDTH,
            subsequent_indent="  ",
        )
        for (method, how), cells in wording.losses(kind).items()
    )
    behind = [f"  {wording.place(cell)}: {_shortfall(cell)}" for cell in wording.auto_behind(kind)]
    yield "\n".join([wording.auto_summary(kind) + " The others:" * bool(behind), *behind])


def _shortfall(cell: Mapping[str, Any]) -> str:
    found = cell["methods"][AUTO]
    return found.get("lost") or f"{wording.ratio(found['ratio'])} times {cell['best']}"
