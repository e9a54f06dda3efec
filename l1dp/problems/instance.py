"""Test problems with known constants and a known population.

A module in l1dp.problems.instances that defines `build(dim, rng)` is an instance of that name.
"""

from abc import ABC, abstractmethod
from importlib import import_module
from typing import Any, Literal

import numpy as np
from numpy.random import Generator

from l1dp import places
from l1dp.numerics import Array, IntArray, Points, project
from l1dp.problems.cells import Cells
from l1dp.problems.oracle import Constants
from l1dp.problems.records import Batch, Signs, SimulatedSource
from l1dp.problems.user import SaddleProblem


class Instance(ABC):
    """A loss that is affine in the record, so that a batch acts only through its mean.

    It is a `SaddleOracle`. Nothing is clipped, since the constants hold for every record that
    `population` can draw; use `as_problem` for any others. A convex instance has dim_y = 1.
    """

    constants: Constants
    population: Signs | Cells

    @abstractmethod
    def gradient(self, x: Points, y: Points, record: Array) -> tuple[Array, Array]:
        """(∇ₓf, ∇ᵧf), with one row per replicate.

        Args:
            record: One record, or the mean of a batch, for each replicate; shape (replicates,
                width).
        """

    @abstractmethod
    def value(self, x: Points, y: Points, record: Array) -> Array:
        """The loss f, shape (replicates,)."""

    @abstractmethod
    def cvxpy_loss(self, player: Literal["x", "y"], own: Any, opponent: Any) -> Any:
        """The player's population loss in cvxpy, up to terms that do not involve `own`."""

    def closed_form_gap(self, x: Array, y: Array) -> Array | None:
        """The population duality gap of each row, or None if it has no closed form."""
        return None

    def solution(self) -> Array | None:
        """An optimum, with one row for each player that moves, if one is known."""
        return None

    def mean_gradient(self, x: Points, y: Points, batch: Batch) -> tuple[Array, Array]:
        """(∇ₓf, ∇ᵧf) at each replicate's mean record."""
        return self.gradient(x, y, batch.mean())

    def mean_gradient_change(
        self, new: tuple[Points, Points], old: tuple[Points, Points], batch: Batch, limit: float
    ) -> tuple[Array, Array]:
        """The mean gradient at `new` less that at `old`, on the same records.

        Args:
            limit: Unused, since an instance clips nothing.
        """
        after, before = self.mean_gradient(*new, batch), self.mean_gradient(*old, batch)
        return after[0] - before[0], after[1] - before[1]

    def mean_value(self, x: Points, y: Points, batch: Batch) -> Array:
        """The loss f at each replicate's mean record, shape (replicates,)."""
        return self.value(x, y, batch.mean())

    def mean_record(self, batch: Batch) -> Array:
        """Each replicate's mean record, scaled into the unit ball."""
        return batch.mean() / self._radius

    def gradient_at(
        self, x: Points, y: Points, means: Array, which: IntArray
    ) -> tuple[Array, Array]:
        """(∇ₓf, ∇ᵧf) at the nearest mean records that the population allows.

        Args:
            x: Points of the minimising player.
            y: As many points of the maximising player.
            means: Records in the form of `mean_record`.
            which: For each pair of points, the index of its record.
        """
        signs = isinstance(self.population, Signs)
        records = np.clip(means * self._radius, -1, 1) if signs else project(means)
        return self.gradient(x, y, records[which])

    @property
    def _radius(self) -> float:
        if not isinstance(self.population, Signs | Cells):
            raise ValueError("the noisy mean is calibrated for records of signs, or of cells")
        return self.population.width**0.5 if isinstance(self.population, Signs) else 1.0

    def population_gradient(self, x: Array, y: Array) -> tuple[Array, Array]:
        """(∇ₓF, ∇ᵧF) at each row, where F is the expected loss over the population."""
        return self.gradient(Points.at(x), Points.at(y), self._mean_record(len(x)))

    def population_value(self, x: Array, y: Array) -> Array:
        """The expected loss F at each row."""
        return self.value(Points.at(x), Points.at(y), self._mean_record(len(x)))

    def source(self, n: int, replicates: int, rng: Generator) -> SimulatedSource:
        """A source of simulated records from the instance's population."""
        return SimulatedSource(self.population, n, replicates, rng)

    def as_problem(self) -> SaddleProblem:
        """The same loss record by record, with clipping, as a user would write it."""

        def repeated(point: Array, records: Array) -> Points:
            return Points.at(np.broadcast_to(point, (len(records), len(point))))

        return SaddleProblem(
            gradient=lambda x, y, z: self.gradient(repeated(x, z), repeated(y, z), z),
            value=lambda x, y, z: self.value(repeated(x, z), repeated(y, z), z),
            **vars(self.constants),
        )

    def _mean_record(self, rows: int) -> Array:
        return np.full((rows, self.population.width), self.population.mean)


def load_instance(name: str, dim: int, variant: int = 0) -> Instance:
    """Build the test problem of this name.

    Args:
        name: One of `instance_names()`.
        dim: The dimension to build it in. Most instances need an even number, 4 or more.
        variant: Each whole number from 0 draws another instance from the same family.
    """
    for module in map(import_module, places.find("instance", name)):
        if hasattr(module, "build"):
            return module.build(dim, np.random.default_rng([dim, variant]))
    raise ValueError(
        f"instance {name!r} is not a module of l1dp.problems.instances that defines build()"
    )


def instance_names() -> list[str]:
    """The name of every instance."""
    modules = [name for name in places.listed("instance") if hasattr(import_module(name), "build")]
    return [name.rpartition(".")[2] for name in modules]


def require_even_dim(dim: int, maximum: int) -> None:
    """Instances pair their vertices, so that curvature and losses can be balanced."""
    if dim % 2 or not 4 <= dim <= maximum:
        raise ValueError(f"dim must be an even number from 4 to {maximum:,}, not {dim}")
