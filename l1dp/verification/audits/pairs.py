"""The neighbouring datasets that an audit tries."""

import math
from collections.abc import Iterator

import numpy as np

from l1dp.numerics import Array

NEIGHBOURS = {
    "one": "one number moves by 1",
    "all": "every number moves by up to 1",
    "replace": "one record becomes another, which may be far out, infinite or NaN",
    "add": "one record is added, which may be far out, infinite or NaN",
}
_MOST_POSITIONS, _FAR, _LARGEST = 16, 1e12, 1e308


def neighbouring_pairs(size: int | tuple[int, ...], neighbours: str) -> list[tuple[Array, Array]]:
    """Equal datasets are one object, so that a search can share their runs."""
    shape = (size,) if isinstance(size, int) else size
    if neighbours in ("one", "all"):
        moved = _moved(math.prod(shape), neighbours)
        pairs: Iterator[tuple[Array, Array]] = (
            (one.reshape(shape), other.reshape(shape)) for one, other in moved
        )
    else:
        pairs = _replaced(shape) if neighbours == "replace" else _added(shape)
    shared: dict[bytes, Array] = {}
    distinct: dict[frozenset[int], tuple[Array, Array]] = {}
    for pair in pairs:
        one, other = (shared.setdefault(data.tobytes(), data) for data in pair)
        distinct.setdefault(frozenset([id(one), id(other)]), (one, other))
    return [pair for key, pair in distinct.items() if len(key) == 2]


def _moved(size: int, neighbours: str) -> list[tuple[Array, Array]]:
    """Numbers among 0, 1 and 2, after Table 1 of Ding, Wang, Wang, Zhang and Kifer (2018)."""
    zeros, ones, places = np.zeros(size), np.ones(size), np.arange(size)
    first, last = places == 0, places == size - 1
    pairs = [(ones, ones + sign * end) for end in (first, last) for sign in (-1, 1)]
    if neighbours == "one":
        spread = np.linspace(0, size - 1, min(size, _MOST_POSITIONS)).round()
        return pairs + [(zeros, zeros + (places == place)) for place in spread]
    halves = places < size // 2, places >= 4 * size // 5, places % 2 == 1
    for against in (places < 0, first, last, *halves):
        pairs += [(ones, ones + sign * (1 - 2 * against)) for sign in (-1, 1)]
        pairs.append((zeros + against, ones - against))
    return pairs


def _records(shape: tuple[int, ...]) -> list[Array]:
    """Each comes with its opposite. A vector fills its first entry, or all of them."""
    places = np.arange(math.prod(shape)).reshape(shape)
    # Steps between 1 and far, since a mechanism may drop what it should clip.
    sizes = (1, 10, 1000, _FAR, _LARGEST, math.inf, math.nan)
    found = [np.full(shape, float(size)) for size in sizes]
    if places.size > 1:
        found += [np.where(places == 0, size, 0.0) for size in (1, _FAR, math.inf, math.nan)]
        found += [np.where(places % 2, -_FAR, _FAR), np.full(shape, places.size**-0.5)]
    return found


def _backgrounds(shape: tuple[int, ...]) -> list[Array]:
    """Records that are all far out, which a mean needs, and split in two, which a median needs."""
    halves = np.ones(shape)
    halves[: shape[0] // 2] = 0
    return [np.full(shape, _FAR), _FAR * (2 * halves - 1), halves]


def _replaced(shape: tuple[int, ...]) -> Iterator[tuple[Array, Array]]:
    def pair(
        others: Array, position: int, one: Array | float, other: Array | float
    ) -> tuple[Array, Array]:
        first, second = others.copy(), others.copy()
        first[position], second[position] = one, other
        return first, second

    zeros = np.zeros(shape)
    for record in _records(shape[1:]):
        yield pair(zeros, 0, record, 0.0)
        if not np.isnan(record).any():
            yield pair(zeros, 0, record, 0.0 - record)
    for far in _FAR, -_FAR:
        yield pair(zeros, 0, far, math.nan)
    for position in shape[0] // 2, -1:
        yield pair(zeros, position, _FAR, -_FAR)
    yield pair(zeros, -1, math.nan, 0.0)
    for others in _backgrounds(shape):
        yield from (pair(others, position, _FAR, -_FAR) for position in (0, -1))


def _added(shape: tuple[int, ...]) -> Iterator[tuple[Array, Array]]:
    zeros, far = np.zeros(shape), np.full(shape[1:], _FAR)
    records = [r for record in _records(shape[1:]) for r in (record, 0.0 - record)]
    for record in zeros[0], *records:
        yield zeros, np.concatenate([zeros, [record]])
    for others in zeros, *_backgrounds(shape):
        yield others, np.concatenate([[-far], others])
        yield others, np.concatenate([others, [far]])
