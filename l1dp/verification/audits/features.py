"""What a search may look at in an output: its entries, and summaries of them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from l1dp.numerics import Array
from l1dp.verification.audits.outputs import NUMBER, Outputs, label_text

FINEST_BIT = 8
"""Binary places past this one are read only on request. Nearly all floating-point noise leaks
through its last bits (Mironov 2012), which would refute every textbook mechanism for one reason."""

_LABELS_COUNTED, _ENTRIES_WITH_BITS, _ROWS_SCANNED, _COUNTS_APART = 8, 4, 4096, 12
# Past this many entries, only those that differ most are looked at one by one.
_ENTRIES_APART = 24
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Feature:
    """A number for each output, or NaN. If `coded` it is a label's code, and has no order."""

    name: str
    read: Callable[[Outputs], Array]
    coded: bool = False
    learnt: bool = False


@dataclass(frozen=True)
class Features:
    """Those that vary among some outputs, which had these `widths`."""

    listed: list[Feature]
    widths: tuple[int, int]

    @classmethod
    def of(cls, outputs: Outputs, bits: bool) -> "Features":
        """The plainest come first. The two halves of `outputs` are paired runs on two datasets."""
        single, places = bool((outputs.lengths < 0).all()), _telling(outputs.numbers)
        numeric = [at for at in places if (outputs.codes[:, at] == NUMBER).any()]
        names = {at: "the output" if single else f"entry {at}" for at in range(outputs.widths[0])}
        listed = [_kind(names[at], at) for at in _telling(outputs.codes)]
        listed += [_entry(names[at], at) for at in numeric]
        listed += map(_reading, _telling(outputs.readings))
        if not single:
            listed.append(Feature("the length", lambda seen: seen.lengths))
            listed += (counts := list(map(_count, _commonest_labels(outputs))))
            if numeric and counts:
                listed += _extremes_given(counts[0], outputs)
        if len(numeric) > 1:
            listed += _SUMMARIES
        for at in numeric[: _ENTRIES_WITH_BITS - 1] + numeric[_ENTRIES_WITH_BITS - 1 :][-1:]:
            listed += _low_bits(entry := _entry(names[at], at)) + bits * _last_bits(entry)
        with np.errstate(all="ignore"):
            return cls([each for each in listed if _varies(each.read(outputs))], outputs.widths)

    def columns(self, outputs: Outputs) -> Array:
        """Shape (features, runs)."""
        alike = outputs.resized(self.widths)
        with np.errstate(all="ignore"):
            return np.array([feature.read(alike) for feature in self.listed])

    def only(self, kept: list[int]) -> "Features":
        return Features([self.listed[index] for index in kept], self.widths)


def keys(outputs: Outputs) -> NDArray[np.uint64]:
    """A hash of each whole output, among outputs of one width."""
    hashes = np.zeros(len(outputs), np.uint64)
    for column in (outputs.lengths, *outputs.numbers.T, *outputs.codes.T, *outputs.readings.T):
        hashes = (hashes ^ column.view(np.uint64)) * _MIXER
        hashes ^= hashes >> np.uint64(29)
    return hashes


def _telling(table: Array) -> list[int]:
    """The columns whose halves differ most: in the mean, in the spread, or run by run."""
    if table.shape[1] <= _ENTRIES_APART:
        return list(range(table.shape[1]))
    with np.errstate(all="ignore"):
        first, second = np.split(np.nan_to_num(table), 2)
        spreads = first.std(axis=0), second.std(axis=0)
        gaps = (
            (first - second).mean(axis=0),
            np.subtract(*spreads),
            abs(first - second).mean(axis=0),
        )
        ranked = np.argsort(-np.abs(gaps) / np.add(*spreads), axis=1, kind="stable")
    return np.unique(ranked[:, : _ENTRIES_APART // 3]).tolist()


def _varies(values: Array) -> bool:
    missing = np.isnan(values)
    return not missing.all() if missing.any() else bool(values.min() < values.max())


def _entry(name: str, at: int) -> Feature:
    return Feature(name, lambda seen: seen.numbers[:, at])


def _kind(name: str, at: int) -> Feature:
    return Feature(name, lambda seen: seen.codes[:, at], coded=True)


def _reading(at: int) -> Feature:
    name = f"number {at} read from the output"
    return Feature(name, lambda seen: seen.readings[:, at], learnt=True)


def _count(code: float) -> Feature:
    return Feature(
        f"the count of {label_text(code)}", lambda seen: (seen.codes == code).sum(axis=1) * 1.0
    )


def _commonest_labels(outputs: Outputs) -> list[float]:
    some = outputs.codes[:: 1 + len(outputs) // _ROWS_SCANNED]
    codes, counts = np.unique(some[some > NUMBER], return_counts=True)
    return codes[np.argsort(-counts, kind="stable")[:_LABELS_COUNTED]].tolist()


def _extremes_given(count: Feature, outputs: Outputs) -> list[Feature]:
    """A number may leak only beside many labels (Ding, Wang, Wang, Zhang and Kifer 2018)."""

    def given(word: str, extreme: Callable[[Outputs], Array], value: float) -> Feature:
        def read(seen: Outputs) -> Array:
            found, rows = np.full(len(seen), np.nan), np.flatnonzero(count.read(seen) == value)
            found[rows] = extreme(seen[rows])
            return found

        return Feature(f"{count.name} is {value:g}, and the {word} number", read)

    values, runs = np.unique(count.read(outputs[:_ROWS_SCANNED]), return_counts=True)
    usual = values[np.argsort(-runs, kind="stable")[: _COUNTS_APART * (len(values) > 1)]]
    extremes = {"smallest": _smallest, "largest": _largest}
    return [given(*extreme, value) for value in usual for extreme in extremes.items()]


def _low_bits(entry: Feature) -> list[Feature]:
    def on_grid(seen: Outputs) -> Array:
        scaled = entry.read(seen) * 2**FINEST_BIT
        return np.where((scaled == np.rint(scaled)) & (np.abs(scaled) < 2**53), scaled, 0)

    def step(seen: Outputs) -> Array:
        whole = on_grid(seen).astype(np.int64)
        return (whole & -whole) / 2**FINEST_BIT

    def remainder(seen: Outputs) -> Array:
        values = entry.read(seen)
        return np.floor((values - 2 * np.floor(values / 2)) * 2**FINEST_BIT) / 2**FINEST_BIT

    return [
        Feature(f"{entry.name} modulo 2", remainder),
        Feature(f"the lowest bit of {entry.name}", step),
    ]


def _last_bits(entry: Feature) -> list[Feature]:
    def split(seen: Outputs) -> tuple[NDArray[np.int64], Array]:
        fraction, exponent = np.frexp(np.nan_to_num(entry.read(seen)))
        return np.abs(fraction * 2**53).astype(np.int64), exponent - 53.0

    def place(seen: Outputs) -> Array:
        whole, exponent = split(seen)
        return np.log2(whole & -whole) + exponent

    return [
        Feature(f"the binary place of the last 1 in {entry.name}", place),
        Feature(
            f"the last four bits of {entry.name}", lambda seen: (split(seen)[0] % 16).astype(float)
        ),
    ]


def _total(seen: Outputs) -> Array:
    # In one layout, so that a row is always rounded alike.
    return np.ascontiguousarray(np.where(np.isnan(seen.numbers), 0, seen.numbers)).sum(axis=1)


def _largest(seen: Outputs) -> Array:
    return np.fmax.reduce(seen.numbers, axis=1)


def _smallest(seen: Outputs) -> Array:
    return np.fmin.reduce(seen.numbers, axis=1)


def _last(seen: Outputs) -> Array:
    backwards = seen.numbers[:, ::-1]
    return backwards[np.arange(len(seen)), np.isnan(backwards).argmin(axis=1)]


_SUMMARIES = [
    Feature("the sum of the numbers", _total),
    Feature("the largest number", _largest),
    Feature("the smallest number", _smallest),
    Feature("the last number", _last),
    Feature("the range of the numbers", lambda seen: _largest(seen) - _smallest(seen)),
]
