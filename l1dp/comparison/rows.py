"""The rows of a comparison: the methods, and the three that are always there."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

from l1dp import places
from l1dp.algorithms.method import labels, methods
from l1dp.comparison.runs import one_line
from l1dp.report.looks import METHODS, PALETTE
from l1dp.workflow.discovery import hint
from l1dp.workflow.fingerprint import in_package

AUTO, START, NOISY_MEAN = "auto", "start", "noisy_mean"
GAMES, LOSSES, AUDITS = "games", "losses", "audits"

_PLACES = {label: place for place, label in enumerate(METHODS)}
# It refuses every finite ε, so it runs only if it is named.
_NOT_PRIVATE = "nonprivate"


@dataclass(frozen=True)
class Row:
    """A solver, its place in the palette, its measure, and the kinds of problem that it takes."""

    name: str
    label: str
    colour: int
    measure: str = "l1dp.comparison.measures.method_runs"
    kinds: tuple[str, ...] = (GAMES, LOSSES)


FIXED = {
    AUTO: Row(AUTO, "the default", _PLACES["auto"], "l1dp.comparison.default.default_runs"),
    NOISY_MEAN: Row(
        NOISY_MEAN,
        "noise on the mean record, then an exact solve",
        _PLACES["noisy mean"],
        "l1dp.comparison.measures.noisy_mean_runs",
    ),
    START: Row(
        START,
        "the starting point",
        _PLACES["start"],
        "l1dp.comparison.measures.start",
    ),
}


def all_rows() -> dict[str, Row]:
    """Every row by name. The package's come first, so a project changes none of its colours."""
    spare = cycle(range(len(METHODS), len(PALETTE)))
    found, named = dict(FIXED), labels()
    for name, method in sorted(
        methods().items(), key=lambda m: (_is_own(m[0]), m[1].kind != "saddle")
    ):
        if name in FIXED and not _is_own(name):
            continue
        if name in FIXED:
            file = places.module_file(places.find("method", name)[-1])
            raise ValueError(f"{file}:1: every comparison has a row {name!r}: rename this method")
        kinds = (GAMES, LOSSES) if method.kind == "saddle" else (LOSSES,)
        label = one_line(named[name])
        colour = _PLACES[label.lower()] if label.lower() in _PLACES else next(spare)
        found[name] = Row(name, label, colour, kinds=kinds)
    return found


def _is_own(name: str) -> bool:
    return not all(map(in_package, places.find("method", name)))


def select_rows(names: Sequence[str]) -> list[Row]:
    """The fixed rows and the methods named, or all private methods if none is."""
    known = all_rows()
    for name in names:
        if name not in known:
            where = "" if places.project() else "; for one of your own, add --project DIR"
            raise ValueError(
                f"no method {name!r}{hint(name, known)}; there are {', '.join(known)}{where}"
            )
    wanted = {*FIXED, *names} if names else known.keys() - {_NOT_PRIVATE}
    return [row for name, row in known.items() if name in wanted]


def plotted_name(name: str, label: str) -> str:
    """What a figure calls a row: a method by its label, as in every other figure."""
    return name.replace("_", " ") if name in FIXED else label
