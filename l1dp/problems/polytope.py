"""Problems over polytopes, reduced to the simplex of their vertices (the paper's first footnote).

    ball = L1Ball(dim=10, radius=2.0)
    result = l1dp.minimize(over_polytope(loss, ball), records, epsilon=1.0, delta=1e-6)
    coefficients = ball.point(result.x)

If no vertex is longer than R in the ℓ₁ norm, the chain rule turns the constants L₀, L₁ and L₂ into
R·L₀, R²·L₁ and R³·L₂. Values, and so gaps and excess risks, are unchanged. A public gradient is
carried across too, and a limit for each player by that player's own radius.
"""

from dataclasses import dataclass, replace
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from l1dp.numerics import Array, require_count, require_positive, use_builtin_numbers
from l1dp.problems.oracle import MAX_DIM
from l1dp.problems.public_part import public_vector
from l1dp.problems.user import ConvexProblem, Records, SaddleProblem


class Polytope(Protocol):
    """The convex hull of `vertex_count` points in `dim` dimensions, of ℓ₁ norm at most `radius`."""

    @property
    def dim(self) -> int: ...

    @property
    def vertex_count(self) -> int: ...

    @property
    def radius(self) -> float: ...

    def point(self, weights: Array) -> Array:
        """The mixture of the vertices with these weights, along the last axis."""

    def pull_back(self, gradients: Array) -> Array:
        """Each gradient's inner product with every vertex, along the last axis."""


class Hull:
    """The polytope whose vertices are the rows of a matrix.

    Args:
        vertices: Finite numbers, shape (vertex_count, dim), not all zero.
    """

    def __init__(self, vertices: ArrayLike) -> None:
        self._vertices = np.array(vertices, dtype=float)
        if self._vertices.ndim != 2 or not np.isfinite(self._vertices).all():
            raise ValueError("vertices must be a matrix of finite numbers, one row per vertex")
        if not self._vertices.any():
            raise ValueError("vertices must hold a point other than the origin")
        self.vertex_count, self.dim = self._vertices.shape
        self.radius = float(np.abs(self._vertices).sum(axis=1).max())

    def point(self, weights: Array) -> Array:
        """The mixture of the vertices with these weights.

        Args:
            weights: A weight for each vertex along the last axis, such as a result's `x`.
        """
        return weights @ self._vertices

    def pull_back(self, gradients: Array) -> Array:
        """Each gradient's inner product with every vertex, which is the gradient in the weights.

        Args:
            gradients: Gradients in the polytope's space, with `dim` entries along the last axis.
        """
        return gradients @ self._vertices.T


@dataclass(frozen=True)
class L1Ball:
    """The ℓ₁ ball about the origin. Vertex j is radius·eⱼ, and vertex dim + j is its negation.

    Args:
        dim: The number of coordinates of a point in the ball.
        radius: The largest ℓ₁ norm of a point; positive.
    """

    dim: int
    radius: float = 1.0

    def __post_init__(self) -> None:
        use_builtin_numbers(self)
        require_count("dim", self.dim, maximum=MAX_DIM // 2)
        require_positive("radius", self.radius)

    @property
    def vertex_count(self) -> int:
        """2·dim, which is the dimension of the simplex of weights."""
        return 2 * self.dim

    def point(self, weights: Array) -> Array:
        """The mixture of the vertices with these weights."""
        return self.radius * (weights[..., : self.dim] - weights[..., self.dim :])

    def pull_back(self, gradients: Array) -> Array:
        """Each gradient's inner product with every vertex, which is the gradient in the weights."""
        scaled = self.radius * gradients
        return np.concatenate([scaled, -scaled], axis=-1)


@dataclass(frozen=True)
class _Simplex:
    dim: int
    radius = 1.0

    @property
    def vertex_count(self) -> int:
        return self.dim

    def point(self, weights: Array) -> Array:
        return weights

    def pull_back(self, gradients: Array) -> Array:
        return gradients


class LossInBall(ConvexProblem):
    """One over an ℓ₁ ball. If it is steep, the radius is likely to be far too large."""


def over_polytope(loss: ConvexProblem, polytope: Polytope) -> ConvexProblem:
    """Rewrite a loss over a polytope as a loss over the simplex of its vertices' weights.

    `polytope.point(result.x)` turns a solution back into a point of the polytope.

    Args:
        loss: A loss whose gradient and constants hold on the polytope, and whose `dim` is the
            polytope's.
        polytope: The feasible set, such as an `L1Ball` or a `Hull`.
    """
    _require_dim("polytope", polytope, loss.dim)

    def gradient(weights: Array, records: Records) -> Array:
        return _pull_back(polytope, loss.gradient(polytope.point(weights), records))

    def value(weights: Array, records: Records) -> Array:
        assert loss.value is not None
        return loss.value(polytope.point(weights), records)

    def public_gradient(weights: Array) -> Array:
        assert loss.public_gradient is not None
        found = loss.public_gradient(polytope.point(weights))
        return polytope.pull_back(public_vector(found, polytope.dim))

    carried = replace(
        loss,
        dim=polytope.vertex_count,
        gradient=gradient,
        public_gradient=None if loss.public_gradient is None else public_gradient,
        value=None if loss.value is None else value,
        **_carried(loss, polytope.radius),
    )
    return LossInBall(**vars(carried)) if isinstance(polytope, L1Ball) else carried


def over_polytopes(
    game: SaddleProblem, *, x: Polytope | None = None, y: Polytope | None = None
) -> SaddleProblem:
    """A game over polytopes as a game of vertex weights. A player left out keeps its simplex."""
    set_x, set_y = x or _Simplex(game.dim_x), y or _Simplex(game.dim_y)
    _require_dim("x", set_x, game.dim_x)
    _require_dim("y", set_y, game.dim_y)

    def gradient(weights_x: Array, weights_y: Array, records: Records) -> tuple[Any, Any]:
        in_x, in_y = game.gradient(set_x.point(weights_x), set_y.point(weights_y), records)
        return (
            None if in_x is None else _pull_back(set_x, in_x),
            None if in_y is None else _pull_back(set_y, in_y),
        )

    def public_gradient(weights_x: Array, weights_y: Array) -> tuple[Array, Array]:
        assert game.public_part is not None
        in_x, in_y = game.public_part(set_x.point(weights_x), set_y.point(weights_y))
        return set_x.pull_back(in_x), set_y.pull_back(in_y)

    def value(weights_x: Array, weights_y: Array, records: Records) -> Array:
        assert game.value is not None
        return game.value(set_x.point(weights_x), set_y.point(weights_y), records)

    carried = _carried(game, max(set_x.radius, set_y.radius))
    if isinstance(game.lipschitz, tuple):
        carried["lipschitz"] = set_x.radius * game.limits[0], set_y.radius * game.limits[1]
    return replace(
        game,
        dim_x=set_x.vertex_count,
        dim_y=set_y.vertex_count,
        gradient=gradient,
        value=None if game.value is None else value,
        public_gradient=None if game.public_gradient is None else public_gradient,
        **carried,
    )


def _carried(problem: ConvexProblem | SaddleProblem, radius: float) -> dict[str, Any]:
    third = problem.second_order_smoothness
    return {
        "lipschitz": radius * float(np.max(problem.lipschitz)),
        "smoothness": radius**2 * problem.smoothness,
        "second_order_smoothness": None if third is None else radius**3 * third,
    }


def _pull_back(polytope: Polytope, gradients: ArrayLike) -> Array:
    rows = np.asarray(gradients, dtype=float)
    if rows.ndim != 2 or rows.shape[1] != polytope.dim:
        raise ValueError(
            f"gradient must return one row of {polytope.dim} entries per record, "
            f"not shape {rows.shape}"
        )
    return polytope.pull_back(rows)


def _require_dim(name: str, polytope: Polytope, dim: int) -> None:
    if polytope.dim != dim:
        raise ValueError(
            f"{name} lies in {polytope.dim} dimensions but the problem has {dim}; "
            "give the problem the dimension of the polytope's space"
        )
