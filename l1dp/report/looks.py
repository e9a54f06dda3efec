"""The colour, marker and dashes of each series. A method looks the same in every figure."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from l1dp.verification.exhibits import Panel, Series


class Look(NamedTuple):
    colour: str
    marker: str
    dashes: str | tuple[int, tuple[float, ...]] = "-"


# Okabe and Ito's palette, then Paul Tol's muted one: both are for colour-blind readers. No two
# share a marker, so a figure also reads in grey.
METHODS = {
    "algorithm 1": Look("#0072B2", "o"),
    "tuned": Look("#D55E00", "s"),
    "euclidean": Look("#009E73", "^"),
    "algorithm 3": Look("#CC79A7", "D"),
    "algorithm 4": Look("#E69F00", "v"),
    "optimistic": Look("#56B4E9", "<"),
    "algorithm 5": Look("#332288", "P"),
    "frank-wolfe": Look("#882255", ">"),
    "accelerated": Look("#999933", "X"),
    "full batch": Look("#117733", "h"),
    "polished full batch": Look("#6699CC", "4"),
    "noisy descent": Look("#AA4499", "p"),
    "full-batch frank-wolfe": Look("#44AA99", "d"),
    "best response": Look("#CC6677", "1"),
    "theorem 1.1's variant": Look("#225555", "3"),
    "noisy mean": Look("#663333", "x"),
    "not private": Look("#777777", "*"),
    "auto": Look("#000000", "+"),
    "start": Look("#AAAAAA", "."),
    "noisy hedge": Look("#EE3377", "H"),
}
SPARE = (Look("#004488", "8"), Look("#997700", "2"), Look("#33BBEE", "|"))
"""For a project's methods beside all of these."""
PALETTE = (*METHODS.values(), *SPARE)
_BOUNDS = ((0, (4, 2)), (0, (7, 2, 1.5, 2)), (0, (10, 3)))
_GUIDES = ((0, (1, 1.5)), (0, (1, 4)), (0, (1, 1.5, 1, 5)))
_REFERENCES = {"bound": ("#000000", _BOUNDS), "guide": ("#8a8a8a", _GUIDES)}


def looks_of(panels: Sequence[Panel]) -> list[list[Look]]:
    """Each series' look. A label has one look in the whole figure, so one legend serves."""
    every = [series for panel in panels for series in panel.series]
    taken = {_method(series) for series in every}
    free = [look for look in PALETTE if look not in taken] or list(PALETTE)
    asked = {series.colour for series in every if not _method(series)}
    unasked = (index for index in itertools.count() if index not in asked)
    by_label: dict[str, int] = {}
    references: dict[str, list[str]] = {style: [] for style in _REFERENCES}

    def look(series: Series) -> Look:
        if series.style not in _REFERENCES:
            if series.colour is None and not _method(series) and series.label not in by_label:
                by_label[series.label] = next(unasked)
            index = by_label.get(series.label, 0) if series.colour is None else series.colour
            if not (method := _method(series)):
                return free[index % len(free)]
            # Settings of one method share its colour, and differ in their markers.
            settings = [*dict.fromkeys(s.label for s in every if _method(s) == method)]
            rank = settings.index(series.label)
            others = [each.marker for each in PALETTE if each != method]
            return method._replace(marker=[method.marker, *others][rank % len(PALETTE)])
        ink, patterns = _REFERENCES[series.style]
        if own := _method(series) or (
            series.colour is not None and free[series.colour % len(free)]
        ):
            return Look(own.colour, "", patterns[0])
        seen = references[series.style]
        seen += [series.label] * (series.label not in seen)
        return Look(ink, "", patterns[seen.index(series.label) % len(patterns)])

    return [[look(series) for series in panel.series] for panel in panels]


def _method(series: Series) -> Look | None:
    """The look of the method that a label names, perhaps before a colon."""
    return METHODS.get(series.label.partition(":")[0].lower())
