"""What an algorithm may know of a problem: public constants, and batch means of gradients."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace
from typing import Literal, Protocol

import numpy as np

from l1dp.numerics import (
    Array,
    IntArray,
    Points,
    require_count,
    require_positive,
    use_builtin_numbers,
)
from l1dp.problems.records import Batch

MAX_DIM = 2**24
MAX_SCALE = 1e30


@dataclass(frozen=True)
class Constants:
    """The public description of a problem, in the ℓ₁ norm.

    Args:
        dim_x: The number of vertices of the minimising player's simplex.
        dim_y: The number of vertices of the maximising player's simplex; 1 for a convex problem.
        lipschitz: L₀, a bound on the entries of a record's gradient, from 1e-30 to 1e30.
        smoothness: L₁, a bound on the entries of the Hessian.
        second_order_smoothness: L₂, a bound on the entries of the third derivative; None if there
            is none.
        value_bound: The B of Theorem 3.13, a bound on the size of a record's loss; None if there is
            none.
    """

    dim_x: int
    dim_y: int
    lipschitz: float
    smoothness: float
    second_order_smoothness: float | None = None
    value_bound: float | None = None

    def __post_init__(self) -> None:
        use_builtin_numbers(self)
        require_count("dim_x", self.dim_x, maximum=MAX_DIM)
        require_count("dim_y", self.dim_y, maximum=MAX_DIM)
        require_positive("lipschitz", self.lipschitz)
        require_positive("smoothness", self.smoothness, zero=True)
        if self.second_order_smoothness is not None:
            require_positive("second_order_smoothness", self.second_order_smoothness, zero=True)
        if self.value_bound is not None:
            require_positive("value_bound", self.value_bound)
        for name, scale in ("lipschitz", self.lipschitz), ("value_bound", self.value_bound or 1):
            if not 1 / MAX_SCALE <= scale <= MAX_SCALE:
                raise ValueError(f"{name} must lie between 1e-30 and 1e30; rescale the loss")

    @property
    def log_dim(self) -> float:
        """ℓ = log d_x + log d_y, and at least log 2 so that schedules can divide by it."""
        return math.log(max(self.dim_x * self.dim_y, 2))

    @property
    def dims(self) -> tuple[int, int]:
        """The pair (`dim_x`, `dim_y`)."""
        return self.dim_x, self.dim_y

    @property
    def shares(self) -> tuple[float, float]:
        """The limit on each player's part of a record's gradient, as a share of `lipschitz`."""
        return 1.0, 1.0

    @property
    def private_players(self) -> tuple[int, ...]:
        """The players, 0 for x and 1 for y, that have a choice and whose gradient reads records."""
        return tuple(p for p in (0, 1) if self.dims[p] > 1 and self.shares[p] > 0)

    @property
    def charged_players(self) -> float:
        """What a draw by each player costs, in draws whose range is that of `lipschitz`."""
        return sum(self.shares[player] ** 2 for player in self.private_players) or 1.0

    @property
    def has_public_part(self) -> bool:
        """Whether a part of the gradient is declared to read no record."""
        return False

    @property
    def records_couple(self) -> bool:
        """Whether a record's part of one player's gradient may depend on the other's point."""
        return min(self.dims) > 1

    @property
    def whole(self) -> Constants:
        """The constants for steps, whose L₀ counts a public part too."""
        return self

    @property
    def proved(self) -> Constants:
        """The constants for error bounds, whose L₀ holds for the whole gradient at every point."""
        return self


@dataclass(frozen=True, kw_only=True)
class SplitConstants(Constants):
    """The constants of a problem with a public gradient, or with a limit for each player.

    Args:
        lipschitz: The larger of the players' limits on a record's part of the gradient, so that a
            privacy cost written in terms of L₀ stays right.
        record_shares: x's and y's limits on a record's gradient, as shares of `lipschitz`.
        whole_lipschitz: Half the spread of the whole gradient, from a few points. No privacy cost
            uses it.
        public_limit: No entry of the public part passes this; 0 if there is no such part.
        public_curvature: How far a player's own public gradient moves with it, from a few points.
        public_coupling: Whether the public part seems to hold all that couples the players.
    """

    record_shares: tuple[float, float]
    whole_lipschitz: float
    public_limit: float = 0.0
    public_curvature: float = 0.0
    public_coupling: bool = True

    @property
    def shares(self) -> tuple[float, float]:
        return self.record_shares

    @property
    def has_public_part(self) -> bool:
        return self.public_limit > 0

    @property
    def records_couple(self) -> bool:
        return super().records_couple and (min(self.shares) > 0 or not self.public_coupling)

    @property
    def whole(self) -> Constants:
        same = self.whole_lipschitz <= self.lipschitz
        return self if same else replace(self, lipschitz=self.whole_lipschitz)

    @property
    def proved(self) -> Constants:
        if not self.has_public_part:
            return self
        # Only a few points were seen, and each player may go a distance of 2 from the centre.
        unseen = 2 * self.smoothness * sum(dim > 1 for dim in self.dims)
        plain = {each.name: getattr(self, each.name) for each in fields(Constants)}
        return Constants(**plain | {"lipschitz": min(self.whole_lipschitz + unseen, MAX_SCALE)})


class SaddleOracle(Protocol):
    """A convex-concave loss f(x, y; record), averaged over each replicate's batch.

    Privacy rests on one promise: each record's gradient lies within ±lipschitz, its value within
    ±value_bound, and its change of gradient within ±limit. With `SplitConstants` that is said of
    the record's part, with each player's share of `lipschitz`. The public part is added to each
    mean, lies within ±public_limit, and is all that a batch of no records gives.
    """

    @property
    def constants(self) -> Constants:
        """The dimensions and bounds that an algorithm may use without paying for them."""
        ...

    def mean_gradient(self, x: Points, y: Points, batch: Batch) -> tuple[Array, Array]:
        """(∇ₓf, ∇ᵧf), with one row per replicate, in arrays that the caller may overwrite."""

    def mean_gradient_change(
        self, new: tuple[Points, Points], old: tuple[Points, Points], batch: Batch, limit: float
    ) -> tuple[Array, Array]:
        """The mean gradient at `new` less that at `old`, on the same records.

        Args:
            limit: A bound on the entries of one record's change, at least L₁ times the ℓ₁ distance
                moved.
        """

    def mean_value(self, x: Points, y: Points, batch: Batch) -> Array:
        """The mean of f over the batch, shape (replicates,)."""


class AffineOracle(SaddleOracle, Protocol):
    """One whose gradient is affine in the record. It maps each record into the unit ball."""

    def mean_record(self, batch: Batch) -> Array:
        """The mean of the mapped records, for each replicate."""

    def gradient_at(
        self, x: Points, y: Points, means: Array, which: IntArray
    ) -> tuple[Array, Array]:
        """(∇ₓf, ∇ᵧf) at each row i of the points, for the mapped record means[which[i]]."""


class ConvexOracle:
    """One player's loss against a fixed opponent: F(·, y) for "x", −F(x, ·) for "y".

    Args:
        game: The loss of both players.
        player: Who moves, "x" or "y". Either one minimises the loss that results.
        opponent: The other player's fixed point in each replicate.
    """

    def __init__(self, game: SaddleOracle, player: Literal["x", "y"], opponent: Points) -> None:
        self.game, self.player, self.opponent = game, player, opponent
        self.constants = player_constants(game.constants, player)

    @classmethod
    def of(cls, loss: SaddleOracle, replicates: int) -> ConvexOracle:
        """A convex problem, stored as a game in which y has a single vertex.

        Args:
            loss: An oracle with dim_y = 1.
        """
        if loss.constants.dim_y != 1:
            raise ValueError("this method minimises a convex loss; it cannot solve a game")
        return cls(loss, "x", Points.averaging(np.zeros((replicates, 1), np.int64), 1))

    def mean_gradient(self, point: Points, batch: Batch) -> Array:
        """The mean gradient of the player's loss, shape (replicates, dim)."""
        return self._own(self.game.mean_gradient(*self._pair(point), batch))

    def mean_gradient_change(self, new: Points, old: Points, batch: Batch, limit: float) -> Array:
        """The mean gradient at `new` less that at `old`, on the same records."""
        pairs = self._pair(new), self._pair(old)
        return self._own(self.game.mean_gradient_change(*pairs, batch, limit))

    def singles(self) -> list[ConvexOracle]:
        """The loss of each replicate."""
        rows = self.opponent.dense[:, None]
        return [ConvexOracle(self.game, self.player, Points.at(row)) for row in rows]

    def _pair(self, point: Points) -> tuple[Points, Points]:
        return (point, self.opponent) if self.player == "x" else (self.opponent, point)

    def _own(self, gradients: tuple[Array, Array]) -> Array:
        return gradients[0] if self.player == "x" else -gradients[1]


def player_constants(constants: Constants, player: Literal["x", "y"]) -> Constants:
    """The constants of the convex problem that one player faces."""
    if player == "y" and isinstance(constants, SplitConstants):
        constants = replace(constants, record_shares=constants.shares[::-1])
    return replace(constants, dim_x=constants.dim_x if player == "x" else constants.dim_y, dim_y=1)
