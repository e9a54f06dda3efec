"""Problems given by a user's functions. Every record's contribution is clipped here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from l1dp.numerics import (
    Array,
    IntArray,
    Points,
    require_count,
    require_positive,
    use_builtin_numbers,
)
from l1dp.problems.affine import Ball, Region
from l1dp.problems.oracle import MAX_DIM, MAX_SCALE, Constants, SplitConstants
from l1dp.problems.public_part import PublicPart, split_constants
from l1dp.problems.records import Batch, TableBatch

Records = NDArray[Any]

_CHUNK_ENTRIES = 2**17


def clip(values: Array, limit: float) -> Array:
    """A copy of `values` within ±limit, with NaN counted as 0."""
    clipped = np.clip(values, -limit, limit)
    clipped[np.isnan(clipped)] = 0.0
    return clipped


@dataclass(frozen=True, kw_only=True)
class SaddleProblem:
    """min over x, max over y, of E f(x, y; record), with x and y in simplices.

    A row that a function returns must depend on its own record alone, and the functions must not
    raise on any record. The constants are in the ℓ₁ norm. Wrong constants cost accuracy, never
    privacy.

    Args:
        dim_x: The number of coordinates of x, the minimising player's point.
        dim_y: The number of coordinates of y, the maximising player's point.
        gradient: `gradient(x, y, records)` returns (∇ₓf, ∇ᵧf) with one row per record, in shapes
            (len(records), dim_x) and (len(records), dim_y).
        lipschitz: L₀, a bound on the entries of a record's gradient, which are clipped to it. A
            pair clips x's and y's rows apart. 0 in a pair means that this player's gradient reads
            no record: its rows are never used, and may be None.
        smoothness: L₁, a bound on the entries of the Hessian; 0 for a linear loss.
        second_order_smoothness: L₂, a bound on the entries of the third derivative; None if no
            bound is known.
        value: `value(x, y, records)` returns f, one number per record. Of the methods, only
            "boosted" needs it.
        value_bound: A bound on the size of a record's value, which is clipped to it. Only "boosted"
            needs it.
        public_gradient: `public_gradient(x, y)` returns (∇ₓ, ∇ᵧ) of a part of the loss that reads
            no record, as two vectors, and costs no privacy. `gradient` and `lipschitz` are then the
            record's part alone. `value` and the other constants are still the whole loss's.
        affine: Declares that the gradient is affine in the record, and where a record lies: a pair
            (low, high) for its entries, either of which may be an array, or a `Ball`. That allows
            the method "noisy_mean". A wrong declaration costs accuracy, never privacy.
    """

    dim_x: int
    dim_y: int
    gradient: Callable[[Array, Array, Records], tuple[Any, Any]]
    lipschitz: float | tuple[float, float]
    smoothness: float
    second_order_smoothness: float | None = None
    value: Callable[[Array, Array, Records], Array] | None = None
    value_bound: float | None = None
    public_gradient: Callable[[Array, Array], tuple[Array, Array]] | None = None
    affine: tuple[ArrayLike, ArrayLike] | Ball | None = None

    def __post_init__(self) -> None:
        if (given := np.array(self.lipschitz, object)).ndim:
            object.__setattr__(self, "lipschitz", tuple(given))
        use_builtin_numbers(self)
        _require_functions(self)
        _require_limits(self.lipschitz)
        self._declared()
        if self.affine is not None:
            Region(self.affine)

    @property
    def limits(self) -> tuple[float, float]:
        """The limits on a record's gradient in x and in y."""
        return self.lipschitz if isinstance(self.lipschitz, tuple) else (self.lipschitz,) * 2

    @property
    def public_part(self) -> PublicPart | None:
        """`public_gradient` with checks of its shapes, or None if there is none."""
        function = self.public_gradient
        return None if function is None else PublicPart(function, (self.dim_x, self.dim_y))

    @cached_property
    def constants(self) -> Constants:
        """The public description of the problem, from which schedules are planned."""
        return split_constants(self._declared(), self.limits, self.public_part)

    @cached_property
    def _region(self) -> Region:
        if self.affine is None:
            raise ValueError("method 'noisy_mean' needs a problem that is declared with affine=")
        return Region(self.affine)

    def _declared(self) -> Constants:
        return Constants(
            self.dim_x,
            self.dim_y,
            max(self.limits),
            self.smoothness,
            self.second_order_smoothness,
            None if self.value is None else self.value_bound,
        )

    def mean_gradient(self, x: Points, y: Points, batch: Batch) -> tuple[Array, Array]:
        """The mean of the records' clipped (∇ₓf, ∇ᵧf), plus the public part, for each replicate."""

        def rows(replicate: int, records: Records) -> Sequence[Array]:
            return self._gradients(x, y, replicate, records)

        means = self._average_pair(rows, batch, len(x.dense), self.limits)
        if self.public_gradient is None:
            return means
        public = self._public(x, y)
        return means[0] + public[0], means[1] + public[1]

    def mean_gradient_change(
        self, new: tuple[Points, Points], old: tuple[Points, Points], batch: Batch, limit: float
    ) -> tuple[Array, Array]:
        """The mean gradient at `new` less that at `old`, on the same records.

        Args:
            limit: Each entry of a record's change is clipped to within ± this.
        """

        def rows(replicate: int, records: Records) -> Sequence[Array]:
            after, before = (
                list(map(clip, self._gradients(*pair, replicate, records), self.limits))
                for pair in (new, old)
            )
            return after[0] - before[0], after[1] - before[1]

        means = self._average_pair(rows, batch, len(new[0].dense), (limit, limit))
        if self.public_gradient is None:
            return means
        now, then = self._public(*new), self._public(*old)
        return means[0] + (now[0] - then[0]), means[1] + (now[1] - then[1])

    def mean_value(self, x: Points, y: Points, batch: Batch) -> Array:
        """The mean of the records' clipped values, shape (replicates,).

        Raises:
            ValueError: If the problem has no `value` or no `value_bound`.
        """
        value, bound = self.value, self.value_bound
        if value is None or bound is None:
            raise ValueError("this needs the problem's value and value_bound; pass both")

        def rows(replicate: int, records: Records) -> Sequence[Array]:
            values = value(x.dense[replicate].copy(), y.dense[replicate].copy(), records)
            return [_shaped("value", values, (len(records),))[:, None]]

        return self._average(rows, batch, len(x.dense), [bound], [1])[0][:, 0]

    def mean_record(self, batch: TableBatch) -> Array:
        """Each replicate's mean record, once each is clipped and scaled into the unit ball."""
        self._region.require_fits(batch.records)
        totals = np.zeros((len(batch.rows), *batch.records.shape[1:]))
        chunk_rows = max(1, _CHUNK_ENTRIES // max(totals[0].size, 1))
        with np.errstate(all="ignore"):
            for replicate, rows in enumerate(batch.rows):
                for records in batch.chunks(replicate, chunk_rows):
                    totals[replicate] += np.einsum("i...->...", self._region.shrunk(records))
                totals[replicate] /= max(len(rows), 1)
        return totals

    def gradient_at(
        self, x: Points, y: Points, means: Array, which: IntArray
    ) -> tuple[Array, Array]:
        """The whole gradient at records that are already released, and so need no clipping.

        Args:
            x: Points of the minimising player.
            y: As many points of the maximising player.
            means: Records in the form of `mean_record`.
            which: For each pair of points, the index of its record.
        """
        records = self._region.restored(means)
        rows = [self._gradients(x, y, row, records[[index]]) for row, index in enumerate(which)]
        in_x, in_y = (clip(np.vstack(own), MAX_SCALE) for own in zip(*rows, strict=True))
        public = self._public(x, y) if self.public_gradient else (0.0, 0.0)
        return in_x + public[0], in_y + public[1]

    def _public(self, x: Points, y: Points) -> list[Array]:
        """The public part. Its limit bounds the rounding, and cuts nothing that is L₁-smooth."""
        part, constants = self.public_part, self.constants
        assert part is not None
        assert isinstance(constants, SplitConstants)
        pairs = map(part, x.dense, y.dense)
        return [clip(np.array(each), constants.public_limit) for each in zip(*pairs, strict=True)]

    def _gradients(self, x: Points, y: Points, replicate: int, records: Records) -> list[Array]:
        pair = self.gradient(x.dense[replicate].copy(), y.dense[replicate].copy(), records)
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise ValueError(
                "gradient must return a pair of arrays: (gradient in x, gradient in y)"
            )
        # One row of zeros stands for all those of a player that reads no record.
        return [
            _shaped("gradient", rows, (len(records), dim)) if limit else np.zeros((1, dim))
            for rows, dim, limit in zip(pair, (self.dim_x, self.dim_y), self.limits, strict=True)
        ]

    def _average_pair(
        self,
        rows: Callable[[int, Records], Sequence[Array]],
        batch: Batch,
        replicates: int,
        limits: Sequence[float],
    ) -> tuple[Array, Array]:
        in_x, in_y = self._average(rows, batch, replicates, limits, [self.dim_x, self.dim_y])
        return in_x, in_y

    def _average(
        self,
        rows: Callable[[int, Records], Sequence[Array]],
        batch: Batch,
        replicates: int,
        limits: Sequence[float],
        widths: list[int],
    ) -> list[Array]:
        """The mean over each replicate's batch of the clipped `rows`, a chunk at a time."""
        totals = [np.zeros((replicates, width)) for width in widths]
        counts = np.zeros((replicates, 1))
        chunk_rows = max(1, _CHUNK_ENTRIES // (self.dim_x + self.dim_y))
        # A floating-point warning would reveal something about a record.
        with np.errstate(all="ignore"):
            for replicate in range(replicates):
                for records in batch.chunks(replicate, chunk_rows):
                    counts[replicate] += len(records)
                    found = rows(replicate, records)
                    for total, values, limit in zip(totals, found, limits, strict=True):
                        # A product adds up a few long columns far faster than `sum` does.
                        total[replicate] += np.ones(len(values)) @ clip(values, limit)
        return [total / np.maximum(counts, 1) for total in totals]


@dataclass(frozen=True, kw_only=True)
class ConvexProblem:
    """min over x in the simplex of E f(x; record).

    The rules for the functions and the constants are those of `SaddleProblem`.

    Args:
        dim: The number of coordinates of x.
        gradient: `gradient(x, records)` returns ∇f with one row per record, shape (len(records),
            dim).
        lipschitz: L₀, a bound on the entries of a record's gradient, which are clipped to it.
        smoothness: L₁, a bound on the entries of the Hessian; 0 for a linear loss.
        second_order_smoothness: L₂, a bound on the entries of the third derivative; None if no
            bound is known.
        value: `value(x, records)` returns f, one number per record. It serves only `check_problem`
            and `empirical_gap`.
        public_gradient: `public_gradient(x)` returns the gradient of a part of the loss that reads
            no record, such as a regulariser, as one vector. `gradient` and `lipschitz` are then the
            record's part alone.
        affine: Declares that the gradient is affine in the record, as for `SaddleProblem`.
    """

    dim: int
    gradient: Callable[[Array, Records], Array]
    lipschitz: float
    smoothness: float
    second_order_smoothness: float | None = None
    value: Callable[[Array, Records], Array] | None = None
    public_gradient: Callable[[Array], Array] | None = None
    affine: tuple[ArrayLike, ArrayLike] | Ball | None = None

    def __post_init__(self) -> None:
        use_builtin_numbers(self)
        require_count("dim", self.dim, maximum=MAX_DIM)
        _require_functions(self)
        require_positive("lipschitz", self.lipschitz)
        self.as_game()

    def as_game(self) -> SaddleProblem:
        """The same loss as a game in which y has a single vertex: its gap is the excess risk."""
        value, public = self.value, self.public_gradient
        return SaddleProblem(
            public_gradient=None if public is None else lambda x, _: (public(x), np.zeros(1)),
            value=None if value is None else lambda x, _, rows: value(x, rows),
            dim_x=self.dim,
            dim_y=1,
            gradient=lambda x, _, rows: (self.gradient(x, rows), np.zeros((len(rows), 1))),
            lipschitz=self.lipschitz,
            smoothness=self.smoothness,
            second_order_smoothness=self.second_order_smoothness,
            affine=self.affine,
        )


def _require_functions(problem: SaddleProblem | ConvexProblem) -> None:
    for name in "gradient", "value", "public_gradient":
        function = getattr(problem, name)
        if not callable(function) and (function is not None or name == "gradient"):
            raise ValueError(f"{name} must be a function, not {function!r}")


def _require_limits(lipschitz: object) -> None:
    if not isinstance(lipschitz, tuple):
        require_positive("lipschitz", lipschitz)
        return
    if len(lipschitz) != 2:
        raise ValueError(f"lipschitz must be a number, or a pair for x and y, not {lipschitz!r}")
    for limit in lipschitz:
        require_positive("each of lipschitz", limit, zero=True)
        if 0 < limit < 1 / MAX_SCALE:
            raise ValueError("each of lipschitz must be 0 or at least 1e-30; rescale the loss")
    if not any(lipschitz):
        raise ValueError("lipschitz is 0 for both players, so no record would be read")


def _shaped(name: str, values: object, shape: tuple[int, ...]) -> Array:
    array = np.asarray(values, dtype=float)
    if array.shape != shape:
        raise ValueError(
            f"{name} must return one row per record: expected shape {shape}, got {array.shape}"
        )
    return array


def shortened(loss: Any, limit: float) -> Any:
    """The loss, with each record's gradient no longer than `limit`. A public part is left whole."""
    if hasattr(loss, "shortened"):
        return loss.shortened(limit)
    if not isinstance(loss, SaddleProblem):
        raise ValueError(f"a {type(loss).__name__} has no gradient for each record to shorten")
    if not loss.limits[0]:
        return loss

    def gradient(x: Array, y: Array, records: Any) -> tuple[Array, Array]:
        in_x, in_y = loss.gradient(x, y, records)
        rows = clip(np.atleast_2d(np.asarray(in_x, dtype=float)), loss.limits[0])
        return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True) / limit, 1), in_y

    short = replace(loss, gradient=gradient)
    # The rounding was paid for at this limit on the public part, so it is not measured again.
    vars(short)["constants"] = loss.constants
    return short
