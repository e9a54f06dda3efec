"""Each term of an explicit bound, on a schedule where it leads. Elsewhere the others hide it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from typing import Any

from numpy.random import Generator

from l1dp.algorithms import TooFewRecordsError
from l1dp.verification.rates.theorem import RateTheorem, find_theorem

_PLANS = {"smoke": 4, "quick": 16, "full": 128}
_CHANGES, _REPEATS = 24, 8
_WIDEST_CHANGE = 100.0


@dataclass(frozen=True)
class Leading:
    """Where a term has the largest `share` of the proof's bound, among schedules cheap to run."""

    share: float
    schedule: str
    errors: list[float]
    bound: float
    start: float


@dataclass(frozen=True)
class Terms:
    """For each schedule, the code's bound, and the proof's terms by name."""

    bounds: list[float]
    terms: list[dict[str, float]]
    leading: dict[str, Leading]


def leading(
    *, rng: Generator, module: str, theorem: str, method: str, budget: float, depth: str
) -> Terms:
    """A bound holds for every schedule, private or not, so planned ones are changed at random."""
    stated = find_theorem(module, theorem)
    assert stated.terms
    tried = [
        (run, dict(terms))
        for run in _changed_runs(stated, _PLANS[depth], rng)
        if (terms := stated.terms(run.constants, run.schedule))
    ]
    names = list(dict.fromkeys(name for _, terms in tried for name in terms if terms[name]))
    cheap = [pair for pair in tried if pair[0].cost(_REPEATS) <= budget / (2 * len(names))]
    found = {}
    for name in names if cheap else ():
        shares = [terms.get(name, 0.0) / sum(terms.values()) for _, terms in cheap]
        run = cheap[shares.index(max(shares))][0]
        errors = stated.runner.errors_of_each([run], _REPEATS, rng)[0].tolist()
        found[name] = Leading(max(shares), repr(run.schedule), errors, run.bound, run.start)
    return Terms([run.bound for run, _ in tried], [terms for _, terms in tried], found)


def _changed_runs(theorem: RateTheorem, plans: int, rng: Generator) -> Iterator[Any]:
    instances = [(of, name) for of in theorem.rates if not of.along for name in of]
    for index in range(plans):
        of, name = instances[index * len(instances) // plans]
        sizes = theorem.directions[0].sizes.at(round(10 ** rng.uniform(4, 9)))
        with suppress(TooFewRecordsError):
            problem = of.build(name, sizes, int(rng.integers(2**62)))
            yield (run := theorem.runner.planned(theorem.method, problem, sizes, theorem.plan))
            for _ in range(_CHANGES):
                # A schedule refuses fields that do not go together.
                with suppress(ValueError):
                    yield run.with_schedule(_changed(run.schedule, rng))


def _changed(schedule: Any, rng: Generator) -> Any:
    changes: dict[str, Any] = {}
    for name in (each.name for each in fields(schedule)):
        value, factor = getattr(schedule, name), _WIDEST_CHANGE ** rng.uniform(-1, 1)
        if type(value) in (int, float) and value and rng.random() < 0.5:
            changes[name] = max(1, round(value * factor)) if type(value) is int else value * factor
    return replace(schedule, **changes)
