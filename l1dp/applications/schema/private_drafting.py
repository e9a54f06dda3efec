"""A private draft of a schema. Only the columns' names and the number of rows count as public."""

from dataclasses import replace

import pandas as pd
from numpy.random import Generator

from l1dp.applications.files import parsing
from l1dp.applications.files.reading import require_settled
from l1dp.applications.schema import misfits
from l1dp.applications.schema.findings import Draft, Labels, Numbers
from l1dp.applications.schema.private_columns import MISFITS_SHARE, ColumnDraft, LeftOut
from l1dp.applications.schema.schema import select
from l1dp.privacy import Budget
from l1dp.privacy.accountants import part_of

DRAFT_SHARE, MOST_DRAFT_SHARE = 0.25, 0.5
"""The part of ρ that drafts a schema when none is given: more, the fewer the rows for each column.

The draft also takes half of δ. A model's target gets as large a part of the draft's own ρ.
"""

# A column is usually found once its ρ times the square of the rows is this.
_ENOUGH = 2400


def draft_within(
    table: pd.DataFrame, budget: Budget, rng: Generator, target: str | None = None
) -> tuple[Draft, Budget]:
    """A `draft` of the `table` for `target`, by `rng`, and what it leaves of the `budget`."""
    columns = len(_series(table))
    (rho, delta), rest = shares_of_draft(len(table), columns, budget)
    return draft(table, rho, delta, rng, target), rest


def shares_of_draft(rows: int, columns: int, budget: Budget) -> tuple[tuple[float, float], Budget]:
    """The ρ and δ of a draft of so many `rows` and `columns`, and what is left of the `budget`."""
    halved = replace(budget, delta=budget.delta / 2)
    share = _share_for(columns, rows, halved.rho)
    return (share * halved.rho, halved.delta), part_of(halved, 1 - share)


def draft(
    table: pd.DataFrame, rho: float, delta: float, rng: Generator, target: str | None = None
) -> Draft:
    """What each column holds, under ρ-zCDP except with probability δ.

    Args:
        target: A column that gets a larger part. The others get equal ones.
    """
    series = _series(table)
    shares = dict.fromkeys(series, 1 / max(len(series), 1))
    if target is not None and (first := _share_for(1, len(table), rho)) > shares[target]:
        shares = dict.fromkeys(series, (1 - first) / (len(series) - 1)) | {target: first}
    columns: dict[str, Labels | Numbers] = {}
    notes = []
    for name, share in shares.items():
        stages = ColumnDraft(series[name], share * rho, share * delta, rng, name == target)
        try:
            columns[name] = found = stages.find()
        except LeftOut as cause:
            notes.append(f"{name!r} is left out: {cause}.")
            continue
        notes += stages.notes
        if isinstance(found, Labels) and found.guessed:
            seen, unseen = found.common
            notes.append(
                f"{name!r} is taken to hold {unseen!r} too, though only {seen!r} is common."
            )
    if not columns:
        raise ValueError(
            f"{len(table):,} rows are too few to find any column's labels or range privately; "
            f"write a schema, drop columns, or raise epsilon. {' '.join(notes[:5])}"
        )
    unseen_share = misfits.least_noticed(len(table), MISFITS_SHARE * min(shares.values()) * rho)
    if unseen_share > misfits.FEW * len(table):
        notes.append(
            f"noise can hide {misfits.about(unseen_share, len(table))} of a column being empty, "
            "not understood, rare or out of range. Such fields count as its median or commonest "
            "value, or are clamped."
        )
    return Draft(columns, notes)


def _series(table: pd.DataFrame) -> dict[str, pd.Series]:
    require_settled(table)
    return select(table, column_names(table))


def _share_for(columns: int, rows: int, rho: float) -> float:
    return min(max(columns * _ENOUGH / (max(rows, 1) ** 2 * rho), DRAFT_SHARE), MOST_DRAFT_SHARE)


def column_names(table: pd.DataFrame) -> list[str]:
    """The tidied names of the columns of a `table` that have one."""
    return [text for name in getattr(table, "columns", []) if (text := parsing.tidy(str(name)))]
