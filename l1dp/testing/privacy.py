"""Audit any mechanism from its outputs alone."""

import math
import sys
import warnings
from collections.abc import Callable, Iterable
from numbers import Real
from typing import Any

import numpy as np

from l1dp.numerics import require_count, require_positive
from l1dp.testing.audit_finding import POOR_SHORTFALL, AuditFinding, brief
from l1dp.verification.audits.notions import Notion, event_limit
from l1dp.verification.audits.outputs import MAX_ENTRIES
from l1dp.verification.audits.pairs import NEIGHBOURS, neighbouring_pairs
from l1dp.verification.audits.runner import Runner, progress
from l1dp.verification.audits.search import search

RUNS, BATCHED_RUNS = 500_000, 1_000_000
_MAX_SIZE, _MAX_ORDER, _MAX_RUNS = 10**6, 10**4, 10**8
# By default wide outputs get fewer runs, and a leak that is nearly shown gets more.
_USUAL_ENTRIES, _MOST_ENTRIES, _MOST_GROWTH = 10**8, 4 * 10**8, 16


def audit(
    mechanism: Callable[..., Any],
    *,
    epsilon: float | None = None,
    delta: float = 0.0,
    rho: float | None = None,
    mu: float | None = None,
    order: float | None = None,
    size: int | tuple[int, int] | None = None,
    neighbours: str = "one",
    pairs: Iterable[tuple[Any, Any]] | None = None,
    batched: bool = False,
    bits: bool = False,
    runs: int | None = None,
    seed: int = 0,
) -> AuditFinding:
    """Search for neighbours, and an event, that refute a claim of privacy.

    State one claim: `epsilon` with `delta`, `rho`, `mu`, or `epsilon` at a Rényi `order`. A private
    mechanism is refuted with probability at most 1 in 32,000.

    Args:
        mechanism: `mechanism(data, rng)` gives one output of any type, and takes all randomness
            from `rng`. An exception is an output too.
        epsilon: The claimed ε; positive and finite.
        delta: The claimed δ, at least 0 and under 1.
        rho: The claimed ρ of zero-concentrated differential privacy.
        mu: The claimed μ of Gaussian differential privacy.
        order: The Rényi order at which `epsilon` is claimed; over 1.
        size: The audit makes `data` an array of this many floats, or of the shape (n, d) for n
            records that are vectors. Pass either this or `pairs`.
        neighbours: With `size`: "one" number moves by 1, or "all" do; or "replace" a record by any
            other, or "add" one. Those records may be far out, infinite or NaN.
        pairs: Your own pairs of neighbouring datasets, of any type.
        batched: If true, `mechanism(data, rng, runs)` gives one row, or one value, for each run.
            The runs must be independent.
        bits: Whether the last bits of a number count too.
        runs: The verdict rests on twice this many runs, after those of the search. By default it is
            500,000, or a million if `batched`. It is then fewer for outputs of over 100 numbers,
            and up to 16 times more where that promises a refutation.
        seed: The same seed gives the same finding.
    """
    if not callable(mechanism):
        raise ValueError(f"mechanism must be a function of (data, rng), not {mechanism!r}")
    notion = _notion(epsilon, delta, rho, mu, order)
    if runs is not None:
        require_count("runs", runs, maximum=_MAX_RUNS)
    require_count("seed", seed, minimum=0, maximum=2**256)
    searched = _pairs(size, neighbours, pairs)
    with progress(unit=" runs", unit_scale=True) as bar:
        runner = Runner(mechanism, batched, np.random.default_rng(seed), bar.update)
        with np.errstate(all="ignore"):
            runner.start([dataset for pair in searched for dataset in pair])
        usual, most = (int(runs), 0) if runs else _default_runs(notion, runner)
        found = search(runner, searched, notion, runs=usual, most_runs=most, bits=bool(bits))
    tried = f"{len(searched):,} pair{'s' * (len(searched) > 1)} "
    finding = AuditFinding(
        None if epsilon is None else float(epsilon),
        float(delta),
        found.limit,
        found.power,
        (searched[found.pair][found.likely], searched[found.pair][1 - found.likely]),
        found.event,
        found.hits,
        found.trials,
        rho=rho,
        mu=mu,
        order=order,
        tried=tried + ("of your own" if size is None else f"in which {NEIGHBOURS[neighbours]}"),
        notes=_notes(runner, size is not None and neighbours in ("one", "all")),
    )
    if finding.check().verdict == "supported" and finding.shortfall > POOR_SHORTFALL:
        _warn(f"this audit had little power.\n{finding}")
    return finding


def assert_private(mechanism: Callable[..., Any], **options: Any) -> AuditFinding:
    """`audit`, which raises AssertionError if it refutes the claim, or could not have.

    Args:
        mechanism: As for `audit`.
        options: The claim, and the other arguments of `audit`.
    """
    __tracebackhide__ = True
    finding = audit(mechanism, **options)
    if finding.check().verdict != "supported":
        raise AssertionError(str(finding))
    return finding


def _notion(epsilon: Any, delta: Any, rho: Any, mu: Any, order: Any) -> Notion:
    given = {"epsilon": epsilon, "rho": rho, "mu": mu}
    stated = [name for name, value in given.items() if value is not None]
    if len(stated) != 1:
        found = f", not {' and '.join(stated)}" if stated else ""
        raise ValueError(f"state one claim: epsilon, rho or mu{found}")
    require_positive(name := stated[0], given[name])
    if isinstance(delta, bool) or not isinstance(delta, Real) or not 0 <= float(delta) < 1:
        raise ValueError(f"delta must be at least 0 and under 1, not {delta!r}")
    if order is not None and name != "epsilon":
        raise ValueError(f"order goes with epsilon, not with {name}")
    if order is not None and not (isinstance(order, Real) and 1 < float(order) <= _MAX_ORDER):
        raise ValueError(f"order must be over 1 and at most {_MAX_ORDER:,}, not {order!r}")
    if delta and (order or name != "epsilon"):
        raise ValueError(f"a claim with {'order' if order else name} has no delta")
    symbol: Any = {"epsilon": "ε", "rho": "ρ", "mu": "μ"}[name]
    return Notion(symbol, float(given[name]), float(delta), float(order) if order else None)


def _pairs(size: Any, neighbours: str, pairs: Any) -> list[tuple[Any, Any]]:
    if not isinstance(neighbours, str) or neighbours not in NEIGHBOURS:
        raise ValueError(f"neighbours must be one of {', '.join(NEIGHBOURS)}, not {neighbours!r}")
    if (size is None) == (pairs is None):
        raise ValueError("pass either size, for the audit to make the neighbours, or pairs")
    if size is not None:
        shape = tuple(size) if isinstance(size, tuple | list) and 0 < len(size) < 3 else (size,)
        for length in shape:
            require_count("size", length, maximum=_MAX_SIZE)
        require_count("size, in numbers,", math.prod(map(int, shape)), maximum=_MAX_SIZE)
        return neighbouring_pairs(tuple(map(int, shape)), neighbours)
    if neighbours in ("replace", "add"):
        raise ValueError(f"neighbours={neighbours!r} needs size; your pairs are used as they are")
    listed = list(pairs) if isinstance(pairs, Iterable) else []
    if not listed or not all(
        isinstance(pair, tuple | list | np.ndarray) and len(pair) == 2 for pair in listed
    ):
        raise ValueError(f"pairs must be a list of (dataset, neighbour), not {brief(pairs)}")
    return [(first, second) for first, second in listed]


def _default_runs(notion: Notion, runner: Runner) -> tuple[int, int]:
    """The usual runs on each dataset, and the most."""
    full = BATCHED_RUNS if runner.batched else RUNS
    usual = min(full, _USUAL_ENTRIES // runner.width)
    # So few could not show a large loss, however plain it was.
    if event_limit((usual, 0), (usual, usual), notion) <= 1.05 * notion.claimed:
        usual = full
    return usual, max(usual, min(_MOST_GROWTH * usual, _MOST_ENTRIES // runner.width))


def _notes(runner: Runner, moves_by_one: bool) -> tuple[str, ...]:
    notes = []
    if runner.constant:
        notes.append(f"Every output was the same: {runner.constant.text(0)}.")
    if runner.longest > MAX_ENTRIES:
        notes.append(f"Only the first {MAX_ENTRIES:,} entries of an output were read.")
    if moves_by_one:
        notes.append("No record lay far out. To test a clip, pass neighbours='replace' or 'add'.")
    return tuple(notes)


def _warn(message: str) -> None:
    """A private mechanism passes its test even where warnings are errors."""
    caller = sys._getframe(2)
    level = 4 if caller.f_code is assert_private.__code__ else 3
    try:
        warnings.warn(message, stacklevel=level)
    except UserWarning as warning:
        warnings.showwarning(warning, UserWarning, caller.f_code.co_filename, caller.f_lineno)
