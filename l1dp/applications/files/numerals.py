"""The number that a field spells.

A field's meaning never depends on another row, or one record could change many. Other rows decide
only whether a doubtful spelling is refused.
"""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from numbers import Real
from typing import cast

import numpy as np

from l1dp.applications.files import amounts, dates
from l1dp.applications.files.parsing import (
    DOUBTFUL,
    NUMBER,
    CellError,
    as_float,
    is_missing,
    label_of,
    tidy,
)
from l1dp.numerics import Array

_GROUPED = {
    mark: re.compile(
        rf"[+-]?[1-9][0-9]{{0,2}}([{other} '’])[0-9]{{3}}(\1[0-9]{{3}})*([{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}
_WHOLE = re.compile(r"[+-]?[0-9]+(\.0{1,2})?")
_WITH_DECIMALS = re.compile(r"[+-]?[0-9]*[.,]([0-9]{1,15})")
_SAY_DECIMAL = "name the decimal mark with --decimal . or --decimal , (decimal= in read_table)"
LARGEST_WHOLE = 1e15
CODE = re.compile(r"0[0-9]+|[0-9]{16,}")
"""Digits that are no quantity: 007, or a card's number."""


class Kind(IntEnum):
    """A field's kind. Six or eight digits that make a date count as one.

    An amount is a number with a unit, brackets or thousands separators.
    """

    BLANK, WHOLE, FRACTIONAL, TEXT, DATE, AMOUNT = range(6)


class NotationError(CellError):
    """A number could be read in two ways."""


@dataclass(frozen=True)
class Notation:
    """How a file writes numbers and dates.

    Args:
        decimal: The decimal mark, if it was named.
        doubted: The marks that may separate thousands.
        date_order: "dmy" or "mdy", if it was named.
        unit: The column's currency or percent sign. With None, any is taken off.
    """

    decimal: str | None = None
    doubted: str = ","
    date_order: str | None = None
    unit: str | None = ""

    def of_form(self, form: str | None) -> "Notation":
        """The notation of a column that has this `form`."""
        if form is None:
            return self
        known = amounts.Form.of(form)
        return replace(self, unit=known.unit, decimal=self.decimal or known.decimal)


def kind_of(value: object, decimal: str | None = None) -> Kind:
    """The kind of a `value`, in a file with this `decimal` mark."""
    if dates.form_of(value) < len(dates.FORMS):
        return Kind.DATE
    if isinstance(value, Real) and not isinstance(value, bool | np.bool_):
        whole = -LARGEST_WHOLE < cast(float, value) < LARGEST_WHOLE and float(value).is_integer()
        return Kind.WHOLE if whole else Kind.FRACTIONAL
    text = _text(value)
    if not label_of(text):
        return Kind.BLANK
    plain = _plain(text, Notation(decimal, unit=None))
    if CODE.fullmatch(text) or not (plain or NUMBER.fullmatch(text.lower())):
        return Kind.TEXT
    if plain and plain != text.lower().replace(",", "."):
        return Kind.AMOUNT
    return Kind.WHOLE if _WHOLE.fullmatch(text) else Kind.FRACTIONAL


def form_of(value: object, notation: Notation) -> str:
    """How a `value` in this `notation` is written, as `amounts.Form` spells it; or else ""."""
    text = _text(value)
    plain, amount = _plain(text, replace(notation, unit=None)), amounts.split(text)
    if not (plain and amount):
        return ""
    marks, decimals = re.sub("[0-9]", "", amount.digits), len(plain.partition(".")[2])
    mark, separator = (marks[-1], marks[:-1][:1]) if decimals else ("", marks[:1])
    return str(amounts.Form(amount.before, separator, mark, min(decimals, 15), amount.after))


def decimals_of(value: object) -> int:
    """How many decimals a plain number is written with, up to 15; 0 for any other `value`."""
    found = isinstance(value, str) and _WITH_DECIMALS.fullmatch(_text(value))
    return len(found[1]) if found else 0


def are_codes(spellings: Collection[str], *, few: bool) -> bool:
    """Whether these ways of writing numbers would be lost if they were read as quantities.

    That is so of 038.9, and of 250.0 beside 250.00. Among `few`, so is 786.50 beside 401.1.
    """
    decimal = [text for text in spellings if decimals_of(text)]
    values = {float(_text(text).replace(",", ".")) for text in decimal}
    ragged = len({*map(decimals_of, decimal)}) > 1 and any(
        text.endswith("0") and decimals_of(text) > 1 for text in decimal
    )
    padded = any(re.match("0[0-9]", text) for text in decimal)
    return padded or len(values) < len(decimal) or (few and ragged)


def is_numeral(value: object, notation: Notation) -> bool:
    """Whether a `value` is a number in this `notation`."""
    return _is_stored(value, notation) or bool(_plain(_text(value), notation))


def numbers_among(values: Sequence[object], notation: Notation, date: str | None = None) -> Array:
    """The numbers that a column's distinct `values` spell, with NaN for any other field.

    Args:
        notation: How they are written. A mark that it leaves in doubt is refused.
        date: A form of dates. The numbers are then days.
    """
    if date is not None:
        form = dates.in_order(date, notation.date_order)
        return np.array([dates.days(value, form) for value in values])
    numbers = np.full(len(values), math.nan)
    proven: set[str] = set()
    doubts: dict[str, int] = {}
    doubted = notation.doubted
    for position, value in enumerate(values):
        if _is_stored(value, notation):
            numbers[position] = as_float(value)
        elif plain := _plain(text := _text(value), notation):
            numbers[position] = float(plain)
            if notation.decimal or not (marks := re.findall("[.,]", text)):
                continue
            digits = _signed(text, notation)
            if not DOUBTFUL.fullmatch(digits):
                proven.add(marks[-1] if "." in plain else ".,".replace(marks[-1], ""))
                continue
            doubts.setdefault(marks[0], position)
            # Money seldom has three decimals.
            doubted = ".," if text.strip("+-()%0123456789., ") else doubted
    for mark, position in doubts.items():
        if not (proven == {mark} or (not proven and mark not in doubted)):
            raise NotationError(position, f"could be decimals or thousands; {_SAY_DECIMAL}")
    return numbers


def parse_numbers(values: Sequence[object], notation: Notation) -> Array:
    """As `numbers_among`, but each of the `values` must be missing, or a number in `notation`."""
    numbers = numbers_among(values, notation)
    for position in np.flatnonzero(np.isnan(numbers)).tolist():
        if not (is_missing(value := values[position]) or _is_stored(value, notation)):
            error = CellError if not is_numeral(value, Notation()) else NotationError
            raise error(position, why_no_number(value, notation))
    return numbers


def why_no_number(value: object, notation: Notation) -> str:
    """Why a `value` is no number in this `notation`, and the mend."""
    if is_numeral(value, replace(notation, decimal=None)):
        return f"does not use the decimal mark {notation.decimal!r}"
    if form := form_of(value, notation):
        return f"is not in the column's unit; correct it, or give the schema `form: '{form}'`"
    return "is not a number; correct it, or list the column's values"


def _text(value: object) -> str:
    return tidy(str(value)).replace("−", "-")


def _is_stored(value: object, notation: Notation) -> bool:
    return isinstance(value, Real) and notation.unit != "%"


def _signed(text: str, notation: Notation) -> str:
    """The sign and the digits, or "" for a wrong unit. Among percentages 0.5 has two meanings."""
    if notation.unit != "%" and NUMBER.fullmatch(text.lower()):
        return text.lower()
    if (amount := amounts.split(text)) is None:
        return ""
    fits = notation.unit in (None, amount.unit) or (not amount.unit and notation.unit != "%")
    return (amount.sign.replace("()", "-") + amount.digits) * fits


def _plain(text: str, notation: Notation) -> str:
    """The number as Python writes it, or "". With no mark named, a lone one is the decimal mark."""
    digits, marks = _signed(text, notation), notation.decimal or ".,"
    if NUMBER.fullmatch(digits) and not any(m in digits for m in ".," if m not in marks):
        return digits.replace(",", ".")
    for mark in marks:
        if grouped := _GROUPED[mark].fullmatch(digits):
            return digits.replace(grouped[1], "").replace(",", ".")
    return ""
