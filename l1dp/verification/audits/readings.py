"""The numbers that can be read from what is no float: a text, a date, a huge integer."""

import datetime
import math
import re
import zlib
from functools import lru_cache
from typing import Any

import numpy as np

LARGEST_EXACT = 2**53
_LIMB_BITS, _ENDS, _MOST = 40, 4, 64
_NUMBER = re.compile(r"[-+]?(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?(?:[eE][-+]?\d{1,3}(?!\d))?")


def of_object(entry: Any) -> tuple[float, ...]:
    """What is not known by its type is read from its `repr`."""
    if isinstance(entry, complex | np.complexfloating):
        return float(entry.real), float(entry.imag)
    if isinstance(entry, bytes | bytearray):
        return len(entry), *entry[:_MOST]
    if isinstance(entry, np.datetime64 | np.timedelta64):
        return of_integer(int(entry.astype(np.int64)))
    if isinstance(entry, datetime.date | datetime.time | datetime.timedelta) and entry == entry:
        nanoseconds = getattr(entry, "nanosecond", getattr(entry, "nanoseconds", 0))
        return of_integer(1000 * _microseconds(entry) + nanoseconds)
    return of_text(repr(entry))


def of_integer(value: int) -> tuple[float, ...]:
    """Its size, and then its digits in groups that a float holds whole, the lowest first."""
    groups = range(0, min(value.bit_length() + 1, _MOST * _LIMB_BITS), _LIMB_BITS)
    # Round numbers, which are common, then lie in the middle of a group and not at its edge.
    moved = value + sum(2 ** (shift + _LIMB_BITS - 1) for shift in groups)
    size = (
        float(value) if value.bit_length() < 300 else math.log(abs(value)) * (value // abs(value))
    )
    return size, *((moved >> shift) % 2**_LIMB_BITS for shift in groups)


@lru_cache(maxsize=4096)
def of_text(text: str) -> tuple[float, ...]:
    """Its length, its form with the numbers left out, the letters at its ends, and its numbers."""
    found = [number.replace(",", "") for number in _NUMBER.findall(text)[:_MOST]]
    form = zlib.crc32(_NUMBER.sub("#", text).encode(errors="replace"))
    ends = map(ord, text[:_ENDS].ljust(_ENDS) + text[-_ENDS:].rjust(_ENDS))
    # A float loses the last digits of a long whole number.
    tails = [number[-12:] for number in found if len(number) > 15 and number[1:].isdecimal()]
    return len(text), form, *ends, *map(float, found + tails)


def _microseconds(moment: Any) -> int:
    if isinstance(moment, datetime.timedelta):
        return (moment.days * 86_400 + moment.seconds) * 10**6 + moment.microseconds
    days = moment.toordinal() if isinstance(moment, datetime.date) else 0
    hours, minutes, seconds, rest = (
        getattr(moment, unit, 0) for unit in ("hour", "minute", "second", "microsecond")
    )
    return (((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 10**6 + rest
