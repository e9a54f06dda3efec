"""What a method is, and how one is found by its name."""

from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from types import ModuleType
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np
from numpy.random import Generator

from l1dp import places
from l1dp.algorithms.audit_sizes import AuditSizes
from l1dp.numerics import Array, Sampler, sample_vertices
from l1dp.privacy import Budget
from l1dp.problems import Constants, ConvexOracle, RecordSource, SaddleOracle


class Schedule(Protocol):
    """An algorithm's parameters. They come from public quantities, never from the records.

    For a release that is private in floating point too, add `rounding(constants)`. It returns an
    `Arithmetic` or a `NoiseArithmetic`, from l1dp.privacy.exact.
    """

    @property
    def records(self) -> int:
        """The most records that a run reads."""

    def epsilon(self, constants: Constants, budget: Budget) -> float:
        """The ε that the budget's accountant certifies for a run, at the budget's δ."""


class NonPrivateStep(NamedTuple):
    """The iterates before a step, and ∇ₓf and ∇ᵧf as estimated for it. **Not private.**

    The arrays are reused, so copy what you keep. Convex methods leave out the y fields.

    Args:
        x: The minimising player's iterate, shape (replicates, dim_x).
        gradient_x: The estimate of ∇ₓf, in the same shape.
        y: The maximising player's iterate, shape (replicates, dim_y).
        gradient_y: The estimate of ∇ᵧf, in the same shape.
    """

    x: Array
    gradient_x: Array
    y: Array | None = None
    gradient_y: Array | None = None


def add_normal_noise(values: Array, noise: float, rng: Generator) -> Array:
    return values + rng.normal(0, noise, values.shape)


@dataclass(frozen=True)
class Parts:
    """The parts of an algorithm that releases, audits and controls swap.

    The defaults are fast, and private only in real arithmetic; `solve_saddle` and `minimize` use
    exact samplers in their place.

    Args:
        sample: `sample(probabilities, draws, rng)` draws the vertices at which gradients are taken,
            and returns their average for each row.
        release: The same, for the vertices that serve only as output.
        observer: A function that is called with a `NonPrivateStep` at every step, or None.
        perturb: `perturb(values, noise, rng)` adds Gaussian noise of standard deviation `noise` to
            each entry.
    """

    sample: Sampler = sample_vertices
    release: Sampler = sample_vertices
    observer: Callable[[NonPrivateStep], None] | None = None
    perturb: Callable[[Array, float, Generator], Array] = add_normal_noise


FAITHFUL = Parts()


@dataclass(frozen=True)
class Method:
    """An algorithm, as `solve_saddle`, `minimize`, the sweeps and the contract test see it.

    Args:
        kind: "saddle" if it solves games, or "convex" if it only minimises.
        schedule_type: The class of its schedules, by which a user's schedule selects the method.
        plan: `plan(constants, n, budget)` gives a schedule for n records.
        run: `run(oracle, source, schedule, rng, parts)` gives (x, y) for a "saddle" method, and x
            for a "convex" one, whose oracle is a `ConvexOracle`.
        bound: `bound(constants, schedule)` bounds the expected error explicitly; None if no bound
            is known.
        label: The method's name in figures.
        audit: The sizes of its privacy audits, if it declares any.
    """

    kind: Literal["saddle", "convex"]
    schedule_type: type
    plan: Callable[..., Any]
    run: Callable[..., Any]
    bound: Callable[..., float] | None = None
    label: str = field(default="", compare=False)
    audit: AuditSizes | None = field(default=None, compare=False)

    def play(
        self,
        game: SaddleOracle,
        source: RecordSource,
        schedule: Schedule,
        rng: Generator,
        parts: Parts = FAITHFUL,
    ) -> tuple[Array, Array]:
        """`run`, in one form for both kinds: a convex loss is a game with dim_y = 1.

        Args:
            source: The records, which also fix the number of replicates.
            parts: The samplers and the observer. The default is fast, and private only in real
                arithmetic.

        Returns:
            The pair (x, y), with one row per replicate. For a "convex" method, y is a column of
            ones.
        """
        if self.kind == "saddle":
            return self.run(game, source, schedule, rng, parts)
        loss = ConvexOracle.of(game, source.replicates)
        return self.run(loss, source, schedule, rng, parts), np.ones((source.replicates, 1))


class TooFewRecordsError(ValueError):
    """A method cannot run on so few records. The arguments are kept as attributes."""

    def __init__(self, method: str, given: int, needed: int) -> None:
        super().__init__(
            f"method {method!r} needs at least {needed:,} records with these parameters, "
            f"but got {given:,}; add records or choose another method"
        )
        self.method, self.given, self.needed = method, given, needed

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.method, self.given, self.needed), vars(self)


def require_within_budget(schedule: Schedule, constants: Constants, budget: Budget) -> float:
    """The ε that a schedule spends. One that would overspend is refused."""
    spent = schedule.epsilon(constants, budget)
    if not spent <= budget.epsilon:
        raise ValueError(
            f"schedule spends epsilon = {spent:.4g}, more than the {budget.epsilon:g} allowed; "
            "shorten its step or enlarge its batches"
        )
    return spent


def methods() -> dict[str, Method]:
    """Every method, by name."""
    modules = {name.rpartition(".")[2]: import_module(name) for name in places.listed("method")}
    return {name: module.METHOD for name, module in modules.items() if hasattr(module, "METHOD")}


def labels() -> dict[str, str]:
    """Each method's label. A copy of a method goes by its own name, not by the label it copied."""
    found: dict[str, str] = {}
    for name, method in methods().items():
        found[name] = name if method.label in ("", *found.values()) else method.label
    return found


def method_module(name: str) -> ModuleType:
    """The module of the method of this name, importing no other."""
    for module in map(import_module, places.find("method", name)):
        # The method for synthetic data answers queries, so it has audits and no METHOD.
        if hasattr(module, "METHOD") or hasattr(module, "AUDIT"):
            return module
    raise _no_such(name)


def load_method(name: str) -> Method:
    """The method of this name, importing no other."""
    if (method := getattr(method_module(name), "METHOD", None)) is None:
        raise _no_such(name)
    return method


def _no_such(name: str) -> ValueError:
    return ValueError(f"method must be one of {', '.join(methods())}, not {name!r}")
