"""A fitted linear model, and its file."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pydantic import ConfigDict, FiniteFloat, model_validator
from scipy.special import expit

from l1dp.applications.files.decoding import FilePath, open_text
from l1dp.applications.models.features import (
    MISSING_NUMBER,
    Features,
    centre_and_half_width,
    compact_target,
)
from l1dp.applications.models.losses import LOSSES
from l1dp.applications.schema.column import Column
from l1dp.applications.schema.misfits import require_readable
from l1dp.applications.schema.schema import select
from l1dp.applications.schema.stored import Stored
from l1dp.atomic_files import write_text
from l1dp.numerics import Array

FORMAT = 4
"""Each format adds the columns of that format of schema, and an older file reads as it is.

Format 2 also added a missing target, and format 3 adds `schema_spent` and `schema_unreviewed`.
"""

LossName = Literal["logistic", "squares"]


def loss_for(target: str, column: Column) -> LossName:
    """Logistic if the `column` of the `target` has two labels, least squares for numbers."""
    if column.values and len(column.values) != 2:
        raise ValueError(
            f"the target {target!r} has {len(column.values)} values; it needs two for a logistic "
            "model, or a range for least squares"
        )
    return "logistic" if column.values else "squares"


def format_for(target: str, columns: Mapping[str, Column], marked: bool = False) -> int:
    """The oldest format that holds a model, so that more releases can read it.

    Args:
        marked: Whether its schema was unreviewed, or spent a budget of its own.
    """
    own = 3 if marked else 1 + columns[target].missing
    return max(own, *(column.oldest_format for column in columns.values()))


class Model(Stored):
    """A linear model of a table: its schema's columns, and private coefficients.

    Args:
        format: The version of the file.
        loss: "logistic" or "squares".
        target: The column that it predicts.
        groups: The column whose worst group it was fitted for, if any.
        features: The names of its inputs, which `columns` scale to [−1, 1].
        coefficients: One for each feature.
        radius: A bound on their ℓ₁ norm, which for method "newton" is found after the fit.
        epsilon: The ε that the fit spent.
        delta: Its δ.
        method: The method that ran.
        columns: The schema's columns.
        schema_spent: The (ε, δ) that a draft of the schema spent besides.
        schema_unreviewed: Whether the columns' labels and ranges were copied from the data. The
            guarantee then leaves them out.
    """

    model_config = ConfigDict(ser_json_inf_nan="strings")

    format: int
    loss: LossName
    target: str
    groups: str | None = None
    features: tuple[str, ...]
    coefficients: tuple[FiniteFloat, ...]
    radius: FiniteFloat
    epsilon: float
    delta: float
    method: str
    schema_spent: tuple[float, float] | None = None
    schema_unreviewed: bool = False
    columns: dict[str, Column]

    @model_validator(mode="after")
    def _check(self) -> Self:
        column = self.columns.get(self.target)
        if column is None or loss_for(self.target, column) != self.loss:
            raise ValueError("the target does not match the columns and the loss")
        if self._inputs().names != self.features or len(self.features) != len(self.coefficients):
            raise ValueError("the features and coefficients do not match the columns")
        return self

    @classmethod
    def load(cls, path: FilePath) -> Model:
        """The model in the JSON file at `path`."""
        with open_text(path) as text:
            try:
                content = json.load(text)
            except (json.JSONDecodeError, RecursionError) as error:
                raise ValueError(f"{path} is not a model's JSON: {error}") from None
        return cls.parse(content, path, FORMAT)

    def save(self, path: FilePath) -> None:
        """Write the model to `path` as JSON, atomically."""
        write_text(path, self.model_dump_json(indent=2, exclude_defaults=True) + "\n")

    def margins(self, table: pd.DataFrame) -> Array:
        """⟨coefficients, features⟩ for each row.

        Args:
            table: The rows, which need no target. A field that cannot be read is refused, and a
                `DataWarning` names those that count as something else.
        """
        require_readable({n: c for n, c in self.columns.items() if n != self.target}, table)
        inputs, coefficients = self._inputs(), np.array(self.coefficients)
        chunks = inputs.chunks(inputs.records(table))
        return np.concatenate([inputs.expand(chunk) @ coefficients for chunk in chunks])

    def predict(self, table: pd.DataFrame) -> NDArray[Any]:
        """For each row of a `table`, the likelier label, or a number in the target's own range."""
        return self._predicted(self.margins(table))

    def _predicted(self, margins: Array) -> NDArray[Any]:
        column = self.columns[self.target]
        if column.values:
            return np.array(column.values, dtype=object)[(margins > 0).astype(int)]
        centre, half_width = centre_and_half_width(column)
        return centre + half_width * np.clip(margins, -1, 1)

    def predict_proba(self, table: pd.DataFrame) -> Array:
        """For each row of a `table`, the probability of each label, in the schema's order."""
        if self.loss != "logistic":
            raise ValueError("a least-squares model has no probabilities; use predict")
        return expit(np.outer(self.margins(table), [-1, 1]))

    def predictions(self, table: pd.DataFrame) -> pd.DataFrame:
        """For each row of a `table`, the prediction, and the chance of each label if it has any."""
        margins = self.margins(table)
        found = {self.target: self._predicted(margins)}
        for sign, label in zip((-1, 1), self.columns[self.target].values or (), strict=False):
            found[f"P({self.target}={label})"] = expit(sign * margins)
        return pd.DataFrame(found, index=table.index)

    def in_own_units(self) -> dict[str, float]:
        """The change of the log-odds, or of the target, for one unit of each number or for a label.

        With the intercept, they give the margin of a row whose numbers are within their ranges. A
        missing number counts as the middle of its range.
        """
        scales = self._inputs().scales
        slopes = np.array(self.coefficients) / scales[:, 1]
        slopes[0] -= slopes @ scales[:, 0]
        if self.loss == "squares":
            centre, half_width = centre_and_half_width(self.columns[self.target])
            slopes *= half_width
            slopes[0] += centre
        return dict(zip(self.features, slopes.tolist(), strict=True))

    def summary(self, count: int = 8) -> str:
        """The `count` coefficients that move the prediction most, in the columns' own units."""
        column, own = self.columns[self.target], self.in_own_units()
        what = f"the log-odds of {self.target}={column.values[1]}" if column.values else self.target
        sizes = np.abs(self.coefficients[1:])
        largest = [
            self.features[1 + at] for at in np.argsort(-sizes, kind="stable")[:count] if sizes[at]
        ]
        lines = [f"{own[name]:>+12.4g}  {name!r}" for name in [self.features[0], *largest]]
        return "\n".join([f"The change in {what!r}, for one unit or for a label:", *lines])

    def losses(self, table: pd.DataFrame) -> Array:
        """The loss of each row of a `table`, or NaN with no target. It is **not private**."""
        targets = compact_target(
            self.columns[self.target], select(table, [self.target])[self.target]
        )
        losses = LOSSES[self.loss].value(self.margins(table), targets)
        return np.where(targets == MISSING_NUMBER, np.nan, losses)

    def _inputs(self) -> Features:
        return Features({name: c for name, c in self.columns.items() if name != self.target})
