"""What the terminal, the page and the LaTeX say of comparison.json."""

from collections.abc import Mapping
from typing import Any

Entry = Mapping[str, Any]

NEAR = 1.5
"""`auto` counts as near the best general method up to this ratio of mean errors."""


def heading(kind: str, design: Entry) -> str:
    return (
        f"{kind.title()}: the share of (problem, target error) pairs reached, at "
        f"ε = {design['epsilon']:g} and δ = {design['delta']:g}"
    )


def header(design: Entry) -> list[str]:
    limits = f"{design['confidence']:.0%} interval"
    return ["rank", "method", "reached", limits, "CPU ms", "audited ε", "lost", ""]


def columns(standing: Entry) -> list[str]:
    """A row of the ranking, but for its remark."""
    reached = share(standing["share"]), interval(standing["share"])
    costs = milliseconds(standing["seconds"]), audited(standing), str(standing["lost"] or "")
    return [str(standing["rank"] or "–"), standing["method"], *reached, *costs]


def share(estimate: Entry) -> str:
    return f"{estimate['value']:.1%}"


def interval(estimate: Entry) -> str:
    return f"{100 * estimate['low']:.1f} to {100 * estimate['high']:.1f}"


def milliseconds(seconds: float | None) -> str:
    return "–" if seconds is None else f"{1000 * seconds:,.1f}"


def ratio(value: float | None) -> str:
    if value is None:
        return "–"
    return error(value) if value < 0.1 else f"{value:,.{0 if value >= 10 else 2}f}"


def error(value: float) -> str:
    if value >= 0.001:
        return f"{value:#.2g}"
    return f"{value:.1e}".replace("e-0", "e-") if value else "0"


def audited(standing: Entry) -> str:
    epsilon = standing["audit"]["epsilon"]
    return "–" if epsilon is None else f"{float(epsilon):.3g}"


def remark(standing: Entry) -> str:
    """Why a row has no rank, or what else its reader must know."""
    audit = standing["audit"]
    mark = {"failed": "FAILED its audit", "unaudited": "UNAUDITED"}.get(audit["verdict"])
    chose = standing["chose"] and f"chose {', '.join(standing['chose'])}"
    return "; ".join(filter(None, [": ".join(filter(None, [mark, audit["note"]])), chose]))


def place(cell: Entry) -> str:
    return f"{cell['instance']}, d = {cell['dim']:,}, n = {cell['n']:,}"


def losses(kind: Entry) -> dict[tuple[str, str], list[Entry]]:
    """The cells that were lost, by method and by how."""
    found: dict[tuple[str, str], list[Entry]] = {}
    for name in (standing["method"] for standing in kind["ranking"]):
        for cell in kind["cells"]:
            if how := cell["methods"][name].get("lost"):
                found.setdefault((name, how), []).append(cell)
    return found


def auto_behind(kind: Entry) -> list[Entry]:
    """The cells in which `auto` is not near the best general method."""
    rivalled = [cell for cell in kind["cells"] if cell["best"]]
    return [c for c in rivalled if float(c["methods"]["auto"].get("ratio", "inf")) > NEAR]


def auto_summary(kind: Entry) -> str:
    near = sum(bool(cell["best"]) for cell in kind["cells"]) - len(auto_behind(kind))
    return (
        f"auto is within {NEAR} times the best general method's mean error in {near} of "
        f"{len(kind['cells'])} cells."
    )
