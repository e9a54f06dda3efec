"""A private synthetic table that keeps the answers to a workload of linear queries."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.random import Generator
from numpy.typing import ArrayLike

from l1dp.algorithms.baselines import noisy_answers
from l1dp.algorithms.exact import EXACT
from l1dp.algorithms.paper import synthetic
from l1dp.applications.files.reading import MAX_ROWS, require_settled
from l1dp.applications.progress import progress_bar
from l1dp.applications.schema import misfits
from l1dp.applications.schema.column import DEFAULT_BINS
from l1dp.applications.schema.findings import Draft
from l1dp.applications.schema.private_drafting import draft_within
from l1dp.applications.schema.schema import Schema, SchemaLike, select
from l1dp.applications.synthetic import selection
from l1dp.applications.synthetic.restoring import restore
from l1dp.applications.synthetic.stored_types import warn_of_inferred_types
from l1dp.numerics import Array, IntArray, require_count
from l1dp.privacy import Budget
from l1dp.privacy.exact.generator import private_generator
from l1dp.problems import TableSource
from l1dp.problems.queries import MAX_CELLS, Marginals, MatrixQueries, Queries

METHODS = ("auto", "noisy_answers", "measure", "mirror", "graphical")
"""`measure` is the first name of `noisy_answers`, and the one by which `auto` reports it."""
# "mirror" takes no more steps than this ÷ the size of one step, so that it ends in minutes.
_MAX_WORK = 5 * 10**9
_DRAFTED_DOMAIN = 2**17


@dataclass(frozen=True, kw_only=True)
class Synthetic:
    """What `synthesize` made.

    Args:
        table: The private table.
        epsilon: The ε spent on it.
        delta: The δ.
        method: The method that made it.
        schema: The schema, given or drafted.
        notes: Which columns were left out, and where many fields were replaced or clamped. Each
            was also a `DataWarning`.
    """

    table: pd.DataFrame
    epsilon: float
    delta: float
    method: str
    schema: Schema | None = None
    notes: tuple[str, ...] = ()


def synthesize(
    table: pd.DataFrame,
    schema: SchemaLike | None = None,
    *,
    epsilon: float,
    delta: float,
    method: str = "auto",
    way: int = 3,
    queries: Queries | ArrayLike | None = None,
    rows: int | None = None,
    seed: int | None = None,
    progress: bool = False,
) -> Synthetic:
    """A synthetic table, (ε, δ)-private against replacing one row.

    Args:
        table: The real rows. Their number, and the columns' names and types, are public.
        schema: A `Schema`, a dictionary or a YAML file. With none, part of the budget drafts one.
        epsilon: The budget's ε.
        delta: Its δ, well below 1 ÷ the rows.
        method: "auto", "noisy_answers" or "mirror"; or "graphical", which keeps pairs of columns
            that it chooses, in place of a workload.
        way: The workload is every marginal of this many columns.
        queries: Another workload: a matrix with one column for each combination of the schema's
            categories, in the order of `itertools.product`, or an object with the `Queries`
            protocol.
        rows: How many rows to make; by default as many as the table has.
        seed: Repeats a run, and voids the guarantee for whoever knows it.
        progress: Show a bar, on a terminal.
    """
    budget = whole = Budget(epsilon, delta)
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if rows is not None:
        require_count("rows", rows, maximum=MAX_ROWS)
    require_settled(table)
    rng, notes = private_generator(seed), []
    if queries is not None and method == "graphical":
        raise ValueError("method 'graphical' chooses its own marginals; drop queries or method")
    if schema is None:
        if queries is not None:
            raise ValueError("queries are over a schema's domain; pass the schema with them")
        require_count("way", way)
        drafted, budget = draft_within(table, whole, rng)
        schema, notes = drafted.schema(), drafted.notes
        if method == "auto" and not _suits_dense(schema, way, len(table), budget):
            method = "graphical"
        elif method != "graphical":
            schema = _coarsened(drafted)
    schema = Schema.of(schema)
    schema.warn_if_unreviewed()
    workload = planned_workload(schema, method, way, queries)
    series, sizes = select(table, schema.columns), [c.size for c in schema.columns.values()]
    if budget is whole:  # a draft has counted its own
        notes, budget = misfits.private_notes(schema.columns, table, whole, rng)
    n, spent = len(table), budget.epsilon_for(budget.capacity)

    def steps(indices: range) -> Iterable[int]:
        return progress_bar(progress, indices, desc=method, unit=" steps")

    if workload is None:
        method = "graphical"
        given = [c.codes(series[name]) for name, c in schema.columns.items()]
        codes: Iterable[IntArray] = selection.synthesize_codes(
            given, sizes, budget.rho, rows or n, rng, steps
        )
    else:
        records = encode(table, schema)
        method = default_method(workload, n, budget) if method == "auto" else method
        if method == "mirror":
            schedule = _mirror_schedule(workload, n, budget)
            source = TableSource(records, np.arange(n)[None])
            distribution = _mirror(workload, source, schedule, budget, rng, steps)
            spent = schedule.epsilon(workload, budget)
        else:
            counts = np.bincount(records, minlength=workload.cells).astype(float)
            answers = noisy_answers.noisy_answers(workload, counts, budget.rho, rng)
            distribution = noisy_answers.fit_distribution(workload, answers, progress=steps)
        made = rng.permutation(round_systematically(distribution, rows or n, rng))
        strides = [math.prod(sizes[place + 1 :]) for place in range(len(sizes))]
        codes = (made // stride % size for stride, size in zip(strides, sizes, strict=True))
    columns = {
        name: restore(column, categories, series[name], rng)
        for (name, column), categories in zip(schema.columns.items(), codes, strict=True)
    }
    misfits.warn(notes)
    warn_of_inferred_types(schema.columns, series)
    made_table = pd.DataFrame(columns, copy=False)
    if fixed := {name: c.decimals for name, c in schema.columns.items() if c.decimals}:
        made_table.attrs["decimals"] = fixed
    return Synthetic(
        table=made_table,
        epsilon=spent if budget is whole else whole.epsilon,
        delta=delta,
        method=method,
        schema=schema,
        notes=tuple(notes),
    )


def planned_workload(
    schema: Schema, method: str, way: int, queries: Queries | ArrayLike | None = None
) -> Queries | None:
    """`workload_of` the `schema`, `way` and `queries`; None if the `method` is graphical."""
    wide = method == "auto" and queries is None and _domain_size(schema) > MAX_CELLS
    if not wide and method != "graphical":
        return workload_of(schema, way, queries)
    require_count("way", way)
    if len(schema.columns) > selection.MAX_COLUMNS:
        raise ValueError(
            f"the schema has {len(schema.columns):,} columns, and the limit is "
            f"{selection.MAX_COLUMNS}; drop some"
        )
    return None


def _suits_dense(drafted: Schema, way: int, n: int, budget: Budget) -> bool:
    """Whether the domain is small, and the noise on a whole marginal is under half its total."""
    if _domain_size(drafted) > _DRAFTED_DOMAIN:
        return False
    workload = workload_of(drafted, way)
    marginals = workload.sensitivity**2 / 2
    return noisy_answers.noise_scale(workload, n, budget.rho) * workload.count / marginals < 0.5


def _domain_size(schema: Schema) -> int:
    return math.prod(column.size for column in schema.columns.values())


def _coarsened(drafted: Draft) -> Schema:
    """With as many bins as keep the domain small, since time and noise grow with it."""
    for bins in range(DEFAULT_BINS, 1, -1):
        schema = drafted.schema(bins)
        if _domain_size(schema) <= _DRAFTED_DOMAIN:
            break
    return schema


def _mirror(
    workload: Queries,
    source: TableSource,
    schedule: synthetic.SyntheticSchedule,
    budget: Budget,
    rng: Generator,
    progress: Callable[[range], Iterable[int]],
) -> Array:
    if budget.epsilon == math.inf:
        return synthetic.descend(workload, source, schedule, rng, progress=progress)[0]
    if not (factor := schedule.rounding(workload).damping):
        return np.full(workload.cells, 1 / workload.cells)
    damped = replace(schedule, query_step=factor * schedule.query_step)
    return synthetic.descend(workload, source, damped, rng, EXACT, progress)[0]


def workload_of(schema: Schema, way: int, queries: Queries | ArrayLike | None = None) -> Queries:
    """The `queries`, or else the `way`-way marginals, over a `schema`. It reads no data."""
    sizes = {name: column.size for name, column in schema.columns.items()}
    if (count := _domain_size(schema)) > MAX_CELLS:
        largest, left = [], count
        for name in sorted(sizes, key=sizes.__getitem__, reverse=True):
            if left > MAX_CELLS:
                largest.append(f"{name!r} ({sizes[name]:,} categories)")
                left //= sizes[name]
        raise ValueError(
            f"the schema's categories have {count:,} combinations, and the limit is "
            f"{MAX_CELLS:,}; drop or coarsen {', '.join(largest)}, or use method 'graphical'"
        )
    if queries is None:
        return Marginals(list(sizes.values()), way)
    workload = queries if isinstance(queries, Queries) else MatrixQueries(queries)
    if workload.cells != count:
        raise ValueError(f"queries must cover {count:,} combinations, not {workload.cells:,}")
    return workload


def default_method(workload: Queries, n: int, budget: Budget) -> str:
    """The method for a `workload` on `n` rows with this `budget`.

    It is mirror once the noise on one answer passes its usual error, a quarter of its bound.
    """
    bound = synthetic.bound(workload, n, _mirror_schedule(workload, n, budget))
    drowned = noisy_answers.noise_scale(workload, n, budget.rho) > bound / 4
    return "mirror" if drowned and bound < workload.spread / 2 else "measure"


def encode(table: pd.DataFrame, schema: Schema) -> IntArray:
    """The combination of a `schema`'s categories in each row of the `table`, as one number."""
    series = select(table, schema.columns)
    records = np.zeros(len(table), np.int64)
    for name, column in schema.columns.items():
        records = records * column.size + column.codes(series[name])
    return records


def round_systematically(distribution: Array, n: int, rng: Generator) -> IntArray:
    """`n` draws of a `distribution` by `rng`, so even that each count is within 1 of its mean."""
    cumulative = np.cumsum(distribution)
    ends = np.minimum(np.floor(cumulative / cumulative[-1] * n + rng.random()), n).astype(np.int64)
    return np.repeat(np.arange(len(distribution)), np.diff(ends, prepend=0))


def _mirror_schedule(workload: Queries, n: int, budget: Budget) -> synthetic.SyntheticSchedule:
    affordable = _MAX_WORK // (workload.cells + 2 * workload.count)
    # The bound overrates x's regret: half its steps gave less error on both tables of the studies.
    steps = synthetic.plan_reusing(workload, n, budget, max(n, 10_000)).steps // 2
    return synthetic.plan_reusing(workload, n, budget, max(1, min(steps, affordable)))
