"""The part of a gradient that reads no record: how large it is, and how it is kept finite."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import starmap

import numpy as np

from l1dp.numerics import Array
from l1dp.problems.oracle import MAX_SCALE, Constants, SplitConstants

Pair = tuple[Array, Array]

_PROBED_VERTICES = 16
_LOOPS, _LOOP_SIZE, _LOOP_TOLERANCE = 3, 0.1, 0.1


class ShapeError(ValueError):
    """A function of the problem returned the wrong shape."""


@dataclass(frozen=True)
class PublicPart:
    """A user's `public_gradient`, on simplices of these `dims`. Nothing here sees a record."""

    function: Callable[[Array, Array], Sequence[Array]]
    dims: tuple[int, int]

    def __call__(self, x: Array, y: Array) -> Pair:
        """Its two arrays at one pair of points, as they come."""
        with np.errstate(all="ignore"):
            pair = self.function(x.copy(), y.copy())
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise ShapeError("public_gradient must return a pair: (gradient in x, gradient in y)")
        in_x, in_y = map(public_vector, pair, self.dims)
        return in_x, in_y

    def centred(self, x: Array, y: Array) -> Pair:
        """Each array less the middle of its finite entries, which changes nothing on a simplex."""
        in_x, in_y = (
            part - (finite.max() / 2 + finite.min() / 2 if finite.size else 0)
            for part in self(x, y)
            for finite in [part[np.isfinite(part)]]
        )
        return in_x, in_y

    def sizes(self, *, centred: bool = False) -> tuple[float, float]:
        """Each player's largest finite entry, at the centre and at some vertices."""
        seen = [
            [np.abs(part[np.isfinite(part)]).max(initial=0) for part in parts]
            for parts in starmap(self.centred if centred else self, self._probes())
        ]
        in_x, in_y = np.max(seen, axis=0).tolist()
        return in_x, in_y

    def curvature(self) -> float:
        """How far each player's own entries move as it goes alone to a vertex, added up."""
        centre = self._centre()
        before = self(*centre)
        with np.errstate(all="ignore"):
            moves = [
                [
                    np.ptp(self(x, centre[1])[0] - before[0]),
                    np.ptp(self(centre[0], y)[1] - before[1]),
                ]
                for x, y in self._probes()
            ]
        return float(np.minimum(np.nan_to_num(moves), MAX_SCALE).max(axis=0).sum())

    def is_a_gradient(self) -> bool:
        """Whether its two arrays agree on how the players are coupled, as those of a loss do.

        If not, the records' rows hold some of the coupling.
        """
        rng, (x, y), found = np.random.default_rng(0), self._centre(), []
        with np.errstate(all="ignore"):
            for _ in range(_LOOPS):
                dx, dy = (_LOOP_SIZE * (rng.dirichlet(np.ones(len(at))) - at) for at in (x, y))
                by_x = self(x + dx / 2, y + dy)[0] - self(x + dx / 2, y)[0]
                by_y = self(x + dx, y + dy / 2)[1] - self(x, y + dy / 2)[1]
                found.append((by_x @ dx, by_y @ dy))
            first, second = np.transpose(found)
            return not np.abs(first - second).sum() > _LOOP_TOLERANCE * np.abs(found).sum()

    def _centre(self) -> Pair:
        x, y = (np.full(dim, 1 / dim) for dim in self.dims)
        return x, y

    def _probes(self) -> Iterator[Pair]:
        yield self._centre()
        for share in np.linspace(0, 1, min(_PROBED_VERTICES, max(self.dims))):
            x, y = (np.eye(1, dim, round(share * (dim - 1)))[0] for dim in self.dims)
            yield x, y


def split_constants(
    declared: Constants, limits: tuple[float, float], part: PublicPart | None
) -> Constants:
    """The `declared` constants, with each player's limit and the sizes of the public part."""
    largest = declared.lipschitz
    if part is None and limits[0] == limits[1]:
        return declared
    split = SplitConstants(
        **vars(declared),
        record_shares=(limits[0] / largest, limits[1] / largest),
        whole_lipschitz=largest,
    )
    if part is None:
        return split
    sizes = part.sizes(centred=True)
    # From the centre, the whole gradient moves by at most 4L₁, and the record's part by 2L₀.
    reachable = max(part.sizes()) + 4 * declared.smoothness + 2 * largest
    return replace(
        split,
        whole_lipschitz=min(max(limits[0] + sizes[0], limits[1] + sizes[1]), MAX_SCALE),
        public_limit=min(reachable, MAX_SCALE),
        public_curvature=part.curvature(),
        public_coupling=min(limits) > 0 or part.is_a_gradient(),
    )


def public_vector(values: object, dim: int) -> Array:
    """One player's public gradient, as floats."""
    array = np.asarray(values, dtype=float)
    if array.shape != (dim,):
        raise ShapeError(
            f"public_gradient must give one entry for each coordinate, and no row for each record: "
            f"expected shape {(dim,)}, got {array.shape}"
        )
    return array
