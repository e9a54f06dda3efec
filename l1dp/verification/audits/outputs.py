"""Any outputs of a mechanism, as rows of numbers. A row depends on its own output alone.

An output is read as a flat list of *entries*, each a number or a *label*: a string, a bool, None,
NaN, an infinity, a bracket of a nested sequence, or any other object by its `repr`. A label that
never comes twice tells nothing, so the numbers in it are kept too, as the output's *readings*.
"""

import math
import zlib
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, fields, is_dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import chain, islice
from numbers import Real
from typing import Any

import numpy as np

from l1dp.numerics import Array
from l1dp.verification.audits import readings
from l1dp.verification.audits.readings import LARGEST_EXACT

MAX_ENTRIES = 2**16
"""Later entries of an output are seen only through its length."""

ABSENT, NUMBER = 0, 1
"""The codes of an entry past the end of its output, and of a number. Labels have larger ones."""

_PLAIN = frozenset({float, int, bool, str, type(None), np.float64, np.int64, np.bool_})
_FLOATS, _SEQUENCES = frozenset({float, np.float64}), frozenset({list, tuple})
_MOST_NAMES, _ENTRIES_SHOWN, _MOST_READINGS = 100_000, 12, 256
# Features read columns, so a narrow output keeps each together.
_NARROW = 64
_MOST_FLAGS, _FLAGS_SHARE = 3, 0.02
_names: dict[int, str] = {}


@dataclass(frozen=True)
class Outputs:
    """A row for each run. `numbers` is NaN wherever `codes` is not NUMBER.

    `lengths` counts each output's entries, and is −1 for an output that is no sequence.
    """

    numbers: Array
    codes: Array
    lengths: Array
    readings: Array

    def __len__(self) -> int:
        return len(self.lengths)

    def __getitem__(self, rows: Any) -> "Outputs":
        return Outputs(*(part[rows] for part in vars(self).values()))

    @property
    def width(self) -> int:
        return sum(self.widths)

    @property
    def widths(self) -> tuple[int, int]:
        """The most entries in a row, and the most readings."""
        return self.numbers.shape[1], self.readings.shape[1]

    @property
    def are_alike(self) -> bool:
        return all(
            np.array_equal(part[1:], part[:-1], equal_nan=True) for part in vars(self).values()
        )

    def resized(self, widths: Sequence[int]) -> "Outputs":
        """Cut or padded to this many entries and readings."""
        numbers, codes = _fit(self.numbers, widths[0], np.nan), _fit(self.codes, widths[0], ABSENT)
        return Outputs(numbers, codes, self.lengths, _fit(self.readings, widths[1], np.nan))

    def flags(self) -> list[float]:
        """Numbers that recur among others that do not, as −1000 for "no answer" would."""
        values, counts = np.unique(self.numbers[self.codes == NUMBER], return_counts=True)
        common = np.argsort(-counts, kind="stable")[:_MOST_FLAGS]
        common = common[counts[common] > max(1, _FLAGS_SHARE * counts.sum())]
        return values[common].tolist() if np.sum(counts == 1) > 0.9 * len(counts) else []

    def labelling(self, flags: Sequence[float]) -> "Outputs":
        """With these numbers as labels, so that they swamp no sum and no spread."""
        numbers, codes = self.numbers, self.codes
        for flag in flags:
            codes = np.where(found := numbers == flag, _code(_Label(f"{flag:.15g}")), codes)
            numbers = np.where(found, np.nan, numbers)
        return Outputs(numbers, codes, self.lengths, self.readings)

    def text(self, row: int) -> str:
        """One output, as a reader would write it."""
        pairs = zip(self.numbers[row], self.codes[row], strict=True)
        shown = [f"{x:.6g}" if code == NUMBER else label_text(code) for x, code in pairs if code]
        if self.lengths[row] < 0:
            return shown[0]
        more = ["…"] * bool(self.lengths[row] > _ENTRIES_SHOWN)
        text = ", ".join(shown[:_ENTRIES_SHOWN] + more)
        return f"[{text.replace('[, ', '[').replace(', ]', ']')}]"


def joined(parts: Sequence[Outputs]) -> Outputs:
    """The rows of all these, in turn."""
    widths = np.max([part.widths for part in parts], axis=0)
    alike = [vars(part.resized(widths)).values() for part in parts]
    return Outputs(*map(np.concatenate, zip(*alike, strict=True)))


def from_batch(batch: Any) -> Outputs:
    """The outputs in an array or a list with one row, or one value, for each run."""
    if type(batch) is not np.ndarray or batch.dtype.kind not in "biuf" or _is_huge(batch):
        return from_each(batch)
    rows = batch.reshape(len(batch), -1)
    lengths = np.full(len(batch), -1 if batch.ndim == 1 else rows.shape[1], dtype=float)
    rows, none = rows[:, :MAX_ENTRIES], np.empty((len(rows), 0))
    if batch.dtype == bool:
        codes = np.where(rows, float(_code(True)), float(_code(False)))
        return _finite(np.full(rows.shape, np.nan), codes, lengths, none)
    return _finite(rows.astype(float), np.broadcast_to(float(NUMBER), rows.shape), lengths, none)


def from_each(outputs: Iterable[Any]) -> Outputs:
    """Each is copied before the next is made, since a mechanism may reuse one list for all."""
    rows: list[Any] = []
    lengths = []
    for output in outputs:
        if type(output) in _SEQUENCES and _PLAIN.issuperset(map(type, output)):
            entries = output
        else:
            entries = None if type(output) in _PLAIN else _entries(output)
        rows.append((_plain(output),) if entries is None else entries[:MAX_ENTRIES])
        lengths.append(-1 if entries is None else len(entries))
    read = np.empty((len(rows), 0))
    if all(type(row) is np.ndarray for row in rows):
        values = np.concatenate(rows).astype(float)
        kinds = np.full(len(values), float(NUMBER))
    else:
        flat = np.fromiter(chain.from_iterable(rows), object)
        (kinds, readable), values = _codes(flat), np.full(len(flat), np.nan)
        values[kinds == NUMBER] = flat[kinds == NUMBER]
        if readable:
            found = [
                list(islice(chain.from_iterable(map(_readings, row)), _MOST_READINGS))
                for row in rows
            ]
            read = _laid_out(found, np.fromiter(chain.from_iterable(found), float), np.nan)
            read[np.isinf(read)] = np.nan
    numbers, codes = _laid_out(rows, values, np.nan), _laid_out(rows, kinds, ABSENT)
    return _finite(numbers, codes, np.array(lengths, dtype=float), read)


def raised(error: Exception) -> Any:
    """An exception, as an output."""
    return _Label(f"{type(error).__name__}({str(error)!r}), raised")


def label_text(code: float) -> str:
    """What an entry with this code is."""
    return {ABSENT: "absent", NUMBER: "a number"}.get(int(code)) or _names.get(int(code), "a label")


def _fit(table: Array, width: int, fill: float) -> Array:
    missing = width - table.shape[1]
    return (
        np.pad(table, ((0, 0), (0, missing)), constant_values=fill)
        if missing > 0
        else table[:, :width]
    )


def _laid_out(rows: Sequence[Any], flat: Array, fill: float) -> Array:
    """`flat` in rows as long as these, padded."""
    sizes = np.fromiter(map(len, rows), int)
    present = np.arange(sizes.max()) < sizes[:, None]
    table = np.full(present.shape, float(fill))
    table[present] = flat
    return table


def _is_huge(array: Any) -> bool:
    """Whether it holds an integer that a float would round."""
    whole = array.dtype.kind in "iu" and array.size
    return bool(whole) and max(int(array.max()), -int(array.min())) > LARGEST_EXACT


def _entries(output: Any) -> Any:
    """A flat list or array of its own, or None for an output that is one entry."""
    if isinstance(output, list | tuple):
        items = list(output)
    elif type(output) is np.ndarray and output.ndim and output.dtype.kind in "iuf":
        return output.ravel().tolist() if _is_huge(output) else output.flatten()
    elif isinstance(output, str | bytes | bytearray | np.generic | type):
        return None
    elif isinstance(output, Mapping) or hasattr(output, "to_dict"):
        pairs = output if isinstance(output, Mapping) else output.to_dict()
        # Sorted, a key's value keeps its place. The order can be seen too, so it comes last.
        keys = sorted(pairs, key=repr)
        items = [part for key in keys for part in (key, pairs[key])]
        items += [] if keys == list(pairs) else [_Label(f"in the order {list(pairs)}")]
    elif isinstance(output, Set):
        items = sorted(output, key=repr)
    elif hasattr(output, "__array__"):
        array = np.asanyarray(output)
        if not array.ndim:
            return None
        items = array.ravel().tolist()
    elif isinstance(output, Iterable):
        items = list(output)
    elif is_dataclass(output):
        items = [getattr(output, field.name) for field in fields(output)]
    elif type(output).__repr__ is object.__repr__:
        # Such a repr holds an address, which no seed decides.
        slots = [getattr(output, name, None) for name in getattr(output, "__slots__", ())]
        items = [type(output).__name__, *getattr(output, "__dict__", {}).values(), *slots]
    else:
        return None
    if _PLAIN.issuperset(map(type, items)):
        return items
    flat: list[Any] = []
    for item in items:
        inner = None if type(item) in _PLAIN else _entries(item)
        flat += [_plain(item)] if inner is None else [_Label("["), *inner, _Label("]")]
    return flat


class _Label(str):
    """Stands for an object, and is shown with no quotes."""

    readings: tuple[float, ...] | None = None

    def __repr__(self) -> str:
        return str(self)


def _plain(entry: Any) -> Any:
    if type(entry) in _PLAIN or type(entry) is _Label:
        return entry
    if hasattr(entry, "__array__") and not isinstance(entry, np.datetime64 | np.timedelta64):
        entry = np.asanyarray(entry).tolist()
    if type(entry) in _PLAIN:
        return entry
    if isinstance(entry, Real | Decimal) and not isinstance(entry, np.timedelta64):
        number: Any = entry
        is_finite = number.is_finite() if isinstance(number, Decimal) else abs(number) < math.inf
        return int(number) if is_finite and abs(number) > LARGEST_EXACT else float(number)
    label = _Label(repr(entry))
    label.readings = readings.of_object(entry)
    return label


def _readings(entry: Any) -> tuple[float, ...]:
    if isinstance(entry, str):
        bracket = type(entry) is _Label and entry in "[]"
        return () if bracket else getattr(entry, "readings", None) or readings.of_text(entry)
    is_huge = isinstance(entry, int | np.integer) and abs(int(entry)) > LARGEST_EXACT
    return readings.of_integer(int(entry)) if is_huge else ()


def _codes(entries: Any) -> tuple[Array, bool]:
    """`_code` of each, and whether any has readings.

    Entries that are one object, as every True is, are looked up together.
    """
    codes = np.full(len(entries), float(NUMBER))
    others = ~np.fromiter(map(_FLOATS.__contains__, map(type, entries)), bool, len(entries))
    rest = entries[others]
    identities = np.fromiter(map(id, rest), np.uint64, len(rest))
    distinct = np.unique(identities)
    index, owners = np.searchsorted(distinct, identities), np.empty(len(distinct), object)
    owners[index] = rest
    codes[others] = np.array([_code(owner) for owner in owners], dtype=float)[index]
    return codes, any(map(_readings, owners))


@lru_cache(maxsize=4096, typed=True)
def _code(entry: Any) -> int:
    """A hash, since numbering labels as they come would tie a row to the runs before it."""
    if isinstance(entry, np.floating):
        return NUMBER
    if isinstance(entry, int | np.integer) and type(entry) is not bool:
        return NUMBER if abs(int(entry)).bit_length() < 1000 else _code(_Label(hex(int(entry))))
    text = str(entry) if isinstance(entry, np.generic) else repr(entry)
    code = 2 + zlib.crc32(text.encode(errors="replace"))
    if len(_names) >= _MOST_NAMES:
        # Labels that never repeat would crowd out the names of later audits.
        _names.clear()
        _code.cache_clear()
    _names[code] = text
    return code


def _finite(numbers: Array, codes: Array, lengths: Array, read: Array) -> Outputs:
    """With NaN and the infinities as labels."""
    if not np.isfinite(numbers).all() and (odd := (codes == NUMBER) & ~np.isfinite(numbers)).any():
        codes = np.where(odd, _code(_Label("nan")), codes)
        for infinity in (math.inf, -math.inf):
            codes[numbers == infinity] = _code(_Label(infinity))
        numbers = np.where(odd, np.nan, numbers)
    if numbers.shape[1] <= _NARROW:
        numbers, codes = np.asfortranarray(numbers), np.asfortranarray(codes)
    return Outputs(numbers, codes, lengths, read)
