"""The label that a field spells, or that it is missing. No other row has a say in that."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np

from l1dp.applications.files import amounts

_MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none"})
_BLANKS = _MISSING - {"none"}  # which is as often a label
NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]+)?|[+-]?inf(inity)?")
DOUBTFUL = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
# With no leading zero, since 007 is a code and not the number 7.
_DECIMAL = re.compile(r"-?(0|[1-9][0-9]{0,14})([.,][0-9]+)?")
_TRUTHS = {"false": 0.0, "true": 1.0}
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


class CellError(ValueError):
    """The value at `position`, among those given, cannot be read, for this `reason`."""

    def __init__(self, position: int, reason: str) -> None:
        super().__init__(reason)
        self.position = position

    def __reduce__(self) -> tuple[object, ...]:
        # The default would call the class with the message alone.
        return type(self), (self.position, *self.args), vars(self)


def tidy(text: str) -> str:
    """The `text` with accents composed and stray spaces removed."""
    visible = text.replace("\u200b", "").replace("\ufeff", "")
    return " ".join(unicodedata.normalize("NFC", visible).split())


def fold(text: str) -> str:
    """The `text` in the form in which two spellings of a label are equal."""
    return tidy(text).casefold()


def is_missing(value: object) -> bool:
    """Whether a `value` that is no label stands for a missing one."""
    return isinstance(value, str) and fold(value) in _MISSING


def is_number(text: str) -> bool:
    """Whether the `text` is a bare number, with either decimal mark."""
    return NUMBER.fullmatch(fold(text)) is not None


def label_of(value: object) -> str:
    """The `value` as a label; "" if it is missing. A frame's 1.0 is the label 1."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if fold(str(value)) in _BLANKS else tidy(str(value))


def spelling_of(value: object) -> str:
    """As `label_of`, but a word such as NA, which stands for a missing value, is kept."""
    return tidy(value) if isinstance(value, str) else label_of(value)


def as_float(value: Any) -> float:
    """The `value`, or an infinity if it is too large."""
    try:
        return float(value)
    except OverflowError:
        return -math.inf if value < 0 else math.inf


def defused(label: str) -> str:
    """The `label`, behind an apostrophe if a spreadsheet would run it as a formula."""
    if not label.startswith(_FORMULA_STARTS) or amounts.split(label):
        return label
    return label if is_number(label) and label[-1].isdigit() else f"'{label}"


class Matcher:
    """Finds a text among the `labels`: as written, or else up to spaces and letter case."""

    def __init__(self, labels: Sequence[str]) -> None:
        places = {label: index for index, label in enumerate(labels)}
        self._exact = {f"'{t}": at for t, at in places.items() if t.startswith(_FORMULA_STARTS)}
        self._exact |= places
        self._loose: dict[str | float, set[int]] = {}
        for label, index in self._exact.items():
            self._loose.setdefault(fold(label), set()).add(index)
            if is_number(label) and "," not in label:
                self._loose.setdefault(float(fold(label)), set()).add(index)

    def find(self, value: object) -> int | None:
        """The index of the label of a `value`. It also matches one that it equals: 1.0 is 1."""
        if (text := tidy(str(value))) in self._exact:
            return self._exact[text]
        found = self._loose.get(text.casefold(), set())
        if not found and isinstance(value, Real | np.bool_):
            found = self._loose.get(as_float(value), set())
        elif not found and _DECIMAL.fullmatch(text) and not DOUBTFUL.fullmatch(text):
            found = self._loose.get(float(text.replace(",", ".")), set())
        elif not found and text.casefold() in _TRUTHS:
            found = self._loose.get(_TRUTHS[text.casefold()], set())
        return next(iter(found)) if len(found) == 1 else None


def distinct(texts: Iterable[str], kind: str) -> tuple[str, ...]:
    """The tidied `texts`, of which none may be empty or repeated. An error calls each a `kind`."""
    seen: dict[str, None] = {}
    for text in map(tidy, texts):
        if not text:
            raise ValueError(f"a {kind} is empty; to allow empty cells write `missing: true`")
        if text in seen:
            raise ValueError(f"the {kind} {text!r} is listed twice")
        seen[text] = None
    return tuple(seen)
