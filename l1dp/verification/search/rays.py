"""A ray: sizes that move together towards the limit that a claim is about."""

import inspect
import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np
from numpy.random import Generator

MAX_CELLS = 1000
# A range is cut into steps of half a decade, or into this many smaller ones.
_FEWEST_STEPS = 12
# Uneven steps keep an error that swings from falling in step with the sizes.
_JITTER = 0.3


@dataclass(frozen=True)
class Ray:
    """The sizes of each cell. Slopes are taken in `x`, which is the size called `name`.

    A search may choose among the cells, unless they were `given`.
    """

    cells: list[dict[str, Any]]
    name: str
    x: list[float]
    given: bool = True

    @classmethod
    def of(cls, along: Any, rng: Generator) -> "Ray":
        """A size given as a single value stays fixed. The one that moves furthest becomes `x`."""
        if isinstance(along, Range):
            return along.ray(rng)
        if not isinstance(along, Mapping):
            raise ValueError(
                "along must map the names of sizes to lists, or be a ray(), or a list of these"
            )
        lists = {
            name: _listed(v)
            for name, v in along.items()
            if isinstance(v, list | tuple | range | np.ndarray)
        }
        lengths = {len(values) for values in lists.values()}
        if len(lengths) != 1:
            counts = ", ".join(f"{name} has {len(values)}" for name, values in lists.items())
            raise ValueError(f"along needs lists of equal length, but {counts or 'it has no list'}")
        if max(lengths) > MAX_CELLS:
            raise ValueError(f"a ray has at most {MAX_CELLS:,} cells, not {max(lengths):,}")
        steady = {name: values for name, values in lists.items() if _moves_one_way(values)}
        if not steady and max(lengths) == 1:
            steady = {name: values for name, values in lists.items() if _is_positive(values[0])}
        if not steady:
            raise ValueError(
                "along needs a positive size that only rises, or only falls, to its limit"
            )
        name = max(steady, key=lambda each: abs(math.log(steady[each][-1] / steady[each][0])))
        cells = [
            {**along, **dict(zip(lists, row, strict=True))}
            for row in zip(*lists.values(), strict=True)
        ]
        return cls._towards_its_limit(cells, name, given=True)

    @classmethod
    def _towards_its_limit(cls, cells: list[dict[str, Any]], name: str, given: bool) -> "Ray":
        values = [float(cell[name]) for cell in cells]
        if values[-1] >= values[0]:
            return cls(cells, name, values, given)
        if values[-1] < 2 and not all(value.is_integer() for value in values):
            return cls(cells, f"1/{name}", [1 / value for value in values], given)
        warnings.warn(
            f"{name} falls from {values[0]:g} to {values[-1]:g}, which is not towards zero, so the "
            f"claim is judged as {name} grows; list it from small to large",
            stacklevel=6,
        )
        return cls(cells[::-1], name, values[::-1], given)

    def __str__(self) -> str:
        ends = {name: (first, self.cells[-1][name]) for name, first in self.cells[0].items()}
        return ", ".join(
            f"{name} = {_text(first)}" + f" to {_text(last)}" * (_text(first) != _text(last))
            for name, (first, last) in ends.items()
        )


@dataclass(frozen=True)
class Range:
    """What `ray` returns. The size called `name` is a pair of ends."""

    name: str
    sizes: Mapping[str, Any]

    def at(self, value: float) -> dict[str, Any]:
        """Every size, where the one that moves has this value."""
        found = {name: size for name, size in self.sizes.items() if not callable(size)}
        found[self.name] = value
        for name, size in self.sizes.items():
            if callable(size):
                named = set(inspect.signature(size).parameters) & found.keys()
                found[name] = call_with(size, found) if named else size(value)
        return {name: found[name] for name in self.sizes}

    def ray(self, rng: Generator) -> Ray:
        first, last = self.sizes[self.name]
        steps = max(_FEWEST_STEPS, math.ceil(2 * abs(math.log10(last) - math.log10(first))))
        places = (np.arange(1, steps) + rng.uniform(-_JITTER, _JITTER, steps - 1)) / steps
        inner = np.exp(math.log(first) * (1 - places) + math.log(last) * places)
        values = [first, *inner.tolist(), last]
        if float(first).is_integer() and float(last).is_integer():
            values = list(dict.fromkeys(map(round, values)))
        return Ray._towards_its_limit(list(map(self.at, values)), self.name, given=False)


def ray(**sizes: Any) -> Range:
    """Sizes for a search to choose from, as in `ray(n=(100, 10**9), epsilon=lambda n: n**-0.75)`.

    Args:
        **sizes: One is a range: a pair of positive numbers, which runs towards the limit that the
            claim is about. It takes whole numbers if both ends are. Each other is a constant, or a
            function of the range's value.
    """
    ranges = [name for name, size in sizes.items() if isinstance(size, tuple | list)]
    if len(ranges) != 1:
        has = " and ".join(ranges) + " are" if ranges else "none is"
        raise ValueError(f"ray needs one size that is a range, such as n=(100, 10**9), but {has}")
    ends = _listed(sizes[ranges[0]])
    if len(ends) != 2 or not all(map(_is_positive, ends)) or ends[0] == ends[1]:
        raise ValueError(
            f"the range of {ranges[0]} must be two different positive numbers, not {tuple(ends)}"
        )
    return Range(ranges[0], {**sizes, ranges[0]: tuple(ends)})


def call_with(function: Callable[..., Any], sizes: Mapping[str, Any]) -> Any:
    """A function of the sizes need not take one that it does not depend on."""
    parameters = inspect.signature(function).parameters.values()
    if any(parameter.kind == parameter.VAR_KEYWORD for parameter in parameters):
        return function(**sizes)
    return function(**{p.name: sizes[p.name] for p in parameters if p.name in sizes})


def _listed(values: Any) -> list[Any]:
    """As Python's numbers, since a negative power of one of NumPy's integers is an error."""
    return [value.item() if isinstance(value, np.generic) else value for value in values]


def _is_positive(value: Any) -> bool:
    return isinstance(value, Real) and 0 < value < 1e300  # type: ignore[operator]


def _moves_one_way(values: list[Any]) -> bool:
    if not all(map(_is_positive, values)):
        return False
    steps = [after - before for before, after in pairwise(values)]
    return any(steps) and (min(steps) >= 0 or max(steps) <= 0)


def _text(value: Any) -> str:
    return f"{value:g}" if isinstance(value, Real) else str(value)
