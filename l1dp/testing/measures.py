"""A user's measure and claim, as a search runs them."""

import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.numerics.arguments import require_count, require_positive, require_trials
from l1dp.verification.search.rays import Range, Ray, call_with
from l1dp.verification.search.runs import Account, Runs

MAX_REPLICATES = 10**7
RUNS_IN_A_BUDGET = 100_000
# A list of sizes is judged as given, so by default it can always have this many runs at each.
_RUNS_AT_A_GIVEN_SIZE = 64
Along = Mapping[str, Any] | Range | Sequence[Mapping[str, Any] | Range]


class _Checked(Generator):
    """A search can reach sizes at which NumPy's counts are silently wrong."""

    def binomial(self, n: Any, *arguments: Any, **options: Any) -> Any:
        require_trials(n if isinstance(n, int) else np.asarray(n))
        return super().binomial(n, *arguments, **options)

    def multinomial(self, n: Any, *arguments: Any, **options: Any) -> Any:
        require_trials(n if isinstance(n, int) else np.asarray(n))
        return super().multinomial(n, *arguments, **options)


class Measured:
    """`measure` at any sizes, beside the `formula` of this name, which is the user's `claim`."""

    def __init__(
        self,
        measure: Callable[..., float],
        claim: Callable[..., Any],
        formula: str,
        cost: Callable[..., float] | None,
        rng: Generator,
    ) -> None:
        self._measure, self._formula, self._cost = measure, formula, cost
        self._rng = _Checked(rng.bit_generator)
        self._claim = getattr(claim, "terms", claim)  # a `Sum` keeps its terms apart
        self._computed: dict[int, float | None] = {}
        self._warned = False

    def cost(self, sizes: Mapping[str, Any], repeats: int = 1) -> float:
        found = call_with(self._cost, sizes) if self._cost else 1
        if not (isinstance(found, Real) and 0 < float(found) < math.inf):
            raise ValueError(f"cost must be positive and finite, but at {sizes} it is {found!r}")
        return repeats * float(found)

    def terms(self, sizes: Mapping[str, Any]) -> list[float]:
        found = call_with(self._claim, sizes)
        terms = list(map(float, np.ravel(found)))
        if not (terms and all(0 <= term < math.inf for term in terms) and any(terms)):
            name = "claim" if self._formula == "rate" else "limit"
            raise ValueError(f"{name} must be positive and finite, but at {sizes} it is {found!r}")
        return terms

    def run(self, sizes: Mapping[str, Any], games: range, repeats: int = 1) -> Runs:
        formulas, errors = {self._formula: [self.terms(sizes)]}, list[float]()
        if id(sizes) not in self._computed:
            self._computed[id(sizes)], errors = self._try_twice(sizes)
        if (computed := self._computed[id(sizes)]) is not None:
            return Runs([[computed]], formulas, exact=True)
        errors += [self._once(sizes) for _ in games[len(errors) :]]
        return Runs(np.array(errors[: len(games)])[:, None], formulas)

    def _try_twice(self, sizes: Mapping[str, Any]) -> tuple[float | None, list[float]]:
        """The error, if the measure computes it with no randomness; and the two runs."""

        def used() -> str:
            bits: Any = self._rng.bit_generator
            return f"{bits.state}{bits.seed_seq.n_children_spawned}"

        before, errors = used(), [self._once(sizes), self._once(sizes)]
        if used() == before and errors[0] != errors[1] and not self._warned:
            warnings.warn(
                "measure is random but ignores rng, so its verdict can change", stacklevel=2
            )
            self._warned = True
        return errors[0] if used() == before and errors[0] == errors[1] else None, errors

    def _once(self, sizes: Mapping[str, Any]) -> float:
        error = self._measure(self._rng, **sizes)
        if not isinstance(error, float):
            error = _as_number(error, sizes)
        if math.isnan(error):
            raise ValueError(f"measure returned NaN at {sizes}")
        return error


def _as_number(error: Any, sizes: Mapping[str, Any]) -> float:
    kind, values = type(error).__name__, np.ravel(np.asarray(error, dtype=object))
    if values.size != 1:
        problem = f"a {kind} of {values.size:,} values: return their norm, or one of them"
    elif isinstance(error, Mapping):
        problem = f"a {kind} with the keys {list(error)}: return one of its values"
    elif hasattr(values[0], "__float__") and not isinstance(values[0], str | np.complexfloating):
        return float(values[0])
    else:
        problem = repr(error) + ": does it lack a `return`?" * (error is None)
    raise ValueError(
        f"measure must return one run's error as a number, but at {sizes} gave {problem}"
    )


def searches(
    measure: Callable[..., float],
    claim: Callable[..., Any],
    formula: str,
    *,
    along: Along,
    quantile: float | None,
    cost: Callable[..., float] | None,
    budget: float | None,
    replicates: int | None,
    seed: int,
) -> list[tuple[Measured, Ray, Account]]:
    """Check the arguments, and give each ray its own stream and budget."""
    require_count("seed", seed, minimum=0, maximum=2**256)
    if replicates is not None:
        require_count("replicates", replicates, maximum=MAX_REPLICATES)
    if budget is not None:
        require_positive("budget", budget)
    if quantile is not None and not (isinstance(quantile, Real) and 0 < quantile < 1):
        raise ValueError(f"quantile must lie between 0 and 1, such as 0.9, not {quantile!r}")
    given: Any = along if isinstance(along, list | tuple) else [along]
    if not given:
        raise ValueError("along needs at least one ray")
    found = []
    for each, rng in zip(given, np.random.default_rng(seed).spawn(len(given)), strict=True):
        ray, subject = Ray.of(each, rng), Measured(measure, claim, formula, cost, rng)
        for sizes in ray.cells:
            subject.terms(sizes)
        costs = [subject.cost(sizes) for sizes in ray.cells]
        total = RUNS_IN_A_BUDGET * min(costs)
        if ray.given or replicates:
            runs = max(_RUNS_AT_A_GIVEN_SIZE, 2 * (replicates or 0))
            total = max(total, runs * (sum(costs) if ray.given else len(costs) * min(costs)))
        found.append((subject, ray, Account((budget or total) / 2, budget or total)))
    return found
