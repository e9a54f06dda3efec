"""A draft of a schema as YAML text: a private one, or one that is read from the data as it is."""

import math
import sys
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import yaml

from l1dp.applications.files import amounts, dates, numerals, parsing, steps
from l1dp.applications.files.frames import convert, factorize, notation_of
from l1dp.applications.files.numerals import Kind
from l1dp.applications.schema import private_drafting, shapes
from l1dp.applications.schema.column import DEFAULT_BINS, Column
from l1dp.applications.schema.private_columns import MAX_LABELS
from l1dp.applications.schema.private_drafting import column_names
from l1dp.applications.schema.schema import format_of, select
from l1dp.numerics import Array
from l1dp.privacy import Budget
from l1dp.privacy.exact.generator import private_generator

WARNING = (
    "This draft was read from the data and is NOT private: a rare label or an extreme value can\n"
    "reveal a person. Keep only labels and ranges that are public knowledge, and then delete\n"
    "the line `unreviewed: true`."
)
_FEW_LABELS = 20
_IDENTIFIER = {"identifier": True}
# A number is a code or a spike only if this many rows hold it.
_REPEATS = 5
# Equal bins give way to equal counts if one would hold this share of the rows.
_CROWDED = 0.4


def draft_schema(
    table: pd.DataFrame,
    *,
    epsilon: float | None = None,
    delta: float | None = None,
    seed: int | None = None,
) -> str:
    """A schema that admits every row of the table, as YAML text. Its comments hold notes.

    Args:
        table: The rows.
        epsilon: With `delta`, makes the draft private against replacing one row. Without them it
            is **not private**, and is marked as unreviewed.
        delta: The δ of that budget.
        seed: Repeats a private draft, and voids the guarantee for whoever knows it.
    """
    if epsilon is None and delta is None and seed is None:
        return _plain_draft(table)
    if epsilon is None or delta is None:
        raise ValueError("a private draft needs both epsilon and delta")
    halved = Budget(epsilon, Budget(epsilon, delta).delta / 2)
    found = private_drafting.draft(table, halved.rho, halved.delta, private_generator(seed))
    private = epsilon < math.inf
    comments = [
        "A private draft. What it `spent`, as (ε, δ), adds to that of every use of the rows."
    ]
    comments = comments if private else WARNING.splitlines()
    marks = {"spent": [float(epsilon), float(delta)]} if private else {"unreviewed": True}
    return _text([*comments, *(f"Note: {note}" for note in found.notes)], marks, found.content())


def _plain_draft(table: pd.DataFrame) -> str:
    columns, comments = {}, WARNING.splitlines()
    for name, series in select(table, column_names(table)).items():
        column = _as_numbers(series) or _as_labels(series)
        labels = column.get("values")
        if column is _IDENTIFIER:
            comments.append(f"Note: {name!r} is left out, since it looks like an identifier.")
        elif labels and len(labels) > max(_FEW_LABELS, len(series) / 2):
            comments.append(
                f"Note: {name!r} is left out, since most rows have a label of their own."
            )
        elif labels is None or 0 < len(labels) <= MAX_LABELS:
            columns[name] = column
        else:
            reason = f"{len(labels):,} labels, over {MAX_LABELS}" if labels else "no values"
            comments.append(f"Note: {name!r} is left out, since it has {reason}.")
        present = [value for value in factorize(series)[1] if isinstance(value, str)]
        words = {parsing.tidy(text) for text in present if not parsing.label_of(text)} - {""}
        notes = [shapes.taken_as_missing(name, word) for word in sorted(words) if labels]
        if "date" not in column and (ends := column.get("range") or column.get("edges")):
            notes = shapes.undated(name, ends[-1])
        comments += [f"Note: {note}" for note in notes if name in columns]
        texts = [label for label in labels or () if not parsing.is_number(label)]
        if texts and len(labels or ()) > 2 * len(texts):
            comments.append(f"Note: {name!r} is not read as numbers, because of {texts[0][:40]!r}.")
    if not columns:
        raise ValueError(f"no column holds numbers or 1 to {MAX_LABELS} labels; write a schema")
    return _text(comments, {"unreviewed": True}, columns)


def _text(comments: list[str], marks: dict[str, Any], columns: dict[str, Any]) -> str:
    body = yaml.safe_dump(
        {"format": format_of(columns), **marks, "columns": columns},
        allow_unicode=True,
        default_flow_style=None,
        sort_keys=False,
        width=sys.maxsize,
    )
    return "".join(f"# {comment}\n" for comment in comments) + body


def _as_numbers(series: pd.Series) -> dict[str, Any] | None:
    """Bins and points, unless the column holds text, codes such as 007, or at most two numbers."""
    present = [v for v in factorize(series)[1] if not (pd.isna(v) or parsing.is_missing(v))]
    notation = notation_of(series)
    date, form = _date_form(present, series), None
    if not date and any(isinstance(v, str) and numerals.CODE.fullmatch(v.strip()) for v in present):
        return None
    texts = {parsing.tidy(value) for value in present if isinstance(value, str)}
    if (
        not date
        and len(texts) <= MAX_LABELS
        and numerals.are_codes(texts, few=len(texts) <= shapes.MAX_CODES)
    ):
        return None
    if not date and any(numerals.kind_of(v, notation.decimal) == Kind.AMOUNT for v in present):
        if not all(forms := Counter(numerals.form_of(value, notation) for value in present)):
            return None
        convert(series, lambda values: numerals.numbers_among(values, replace(notation, unit=None)))
        form = str(amounts.merged(dict(forms.most_common())))
    read = numerals.parse_numbers if date is None else partial(numerals.numbers_among, date=date)
    try:
        numbers = convert(series, lambda values: read(values, notation.of_form(form)))
    except ValueError as error:
        if isinstance(error.__cause__, numerals.NotationError) and not form:
            raise
        return None
    known = numbers[np.abs(numbers) < 1e150]
    distinct = np.unique(known)
    if len(distinct) <= (1 if date else 2):
        return None
    whole = bool((distinct == np.rint(distinct)).all() and np.abs(distinct).max() < 1e15)
    sizes = len(known), len(distinct), np.ptp(distinct) + 1
    if whole and not date and shapes.is_identifier(str(series.name), *sizes):
        return _IDENTIFIER
    found = _categories(known, whole)
    grid = _grid(known[~np.isin(known, found.get("points", []))], date)
    if not found.keys() & {"range", "edges"}:
        grid = None
    elif grid and grid.step != "second" and not (grid.size == 1 and whole):
        found = _on_steps(found, grid)
    found["missing"] = bool(np.isnan(numbers).any())
    counts = {*map(numerals.decimals_of, present)}
    decimals = counts.pop() if len(counts) == 1 and not (date or form) else 0
    return shapes.written(found, whole, date, grid, form, decimals or None)


def _date_form(values: list[object], series: pd.Series) -> str | None:
    """The form in which every value is a date, if there is one."""
    order, votes = notation_of(series).date_order, Counter[str]()
    for value in values:
        if not (vote := dates.vote(value, order)):
            return None
        votes[vote] += 1
    form = dates.winner(votes, series.name) if votes else None
    return form if form and not any(math.isnan(dates.days(v, form)) for v in values) else None


def _grid(numbers: Array, date: str | None) -> steps.Grid | None:
    """The steps of the numbers. A handful could share a step by chance."""
    many = len(numbers) >= _FEW_LABELS
    grid = steps.winner(steps.votes(numbers, date).astype(float), 0, date) if many else None
    return shapes.writable(grid, date) if date else grid


def _on_steps(found: dict[str, Any], grid: steps.Grid) -> dict[str, Any]:
    """The bins, with their edges moved onto the grid so that each holds a number of it."""
    cuts = found.get("edges") or Column.model_validate(found).cuts
    places = grid.places(np.array(cuts))
    edges = grid.at(np.unique([*np.floor(places[:-1]), np.ceil(places[-1])]))
    points = np.unique(grid.snapped(np.array(found.get("points", []))))
    return {"edges": edges.tolist(), "points": points.tolist()}


def _categories(numbers: Array, whole: bool) -> dict[str, Any]:
    distinct, counts = np.unique(numbers, return_counts=True)
    low, high = distinct[[0, -1]].tolist()
    if whole and high - low < shapes.MAX_CODES:
        return {"range": [low, high], "bins": int(high - low) + 1}
    spikes = counts >= max(shapes.SPIKE * len(numbers), _REPEATS)
    few = len(distinct) <= min(shapes.MAX_CODES, len(numbers) / _REPEATS)
    if few or (~spikes).sum() < 2:
        return {"points": distinct.tolist()}
    rest = np.repeat(distinct[~spikes], counts[~spikes])
    low, high = rest[[0, -1]].tolist()
    bins = min(DEFAULT_BINS, int(high - low) + 1) if whole else DEFAULT_BINS
    found: dict[str, Any] = {"range": [low, high], "bins": bins}
    crowded = np.histogram(rest, bins)[0].max() > max(_CROWDED * len(rest), _FEW_LABELS)
    if crowded:
        edges = shapes.equal_counts(partial(np.quantile, rest, method="nearest"), len(rest), bins)
        found = {"edges": np.unique(edges).tolist()}
    return found | {"points": distinct[spikes].tolist()}


def _as_labels(series: pd.Series) -> dict[str, Any]:
    """The labels in alphabetical order, each in its commonest spelling. R's NA is none."""
    counts = series.value_counts()
    spellings: dict[str, str] = {}
    for _, text in sorted((-count, parsing.tidy(str(v))) for v, count in counts.items() if count):
        spellings.setdefault(text.casefold() if parsing.label_of(text) else "", text)
    missing = spellings.pop("", None) is not None or series.isna().any()
    labels = [spellings[key] for key in sorted(spellings)]
    return {"values": labels, **({"missing": True} if missing else {})}
