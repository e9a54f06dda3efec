"""`fit_model` behind scikit-learn's conventions, without depending on scikit-learn."""

from dataclasses import dataclass, fields
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from l1dp.applications.model import Model, loss_for
from l1dp.applications.schema import Column, Schema, SchemaLike, select
from l1dp.applications.training import DEFAULT_RADIUS, fit_model
from l1dp.arrays import Array, IntArray


class NotFittedError(ValueError, AttributeError):
    """An estimator was used before `fit`."""


@dataclass(kw_only=True, eq=False)
class _Estimator:
    schema: SchemaLike
    target: str
    epsilon: float
    delta: float
    groups: str | None = None
    radius: float = DEFAULT_RADIUS
    method: str = "auto"
    seed: int | None = None

    _loss: ClassVar[str]

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def set_params(self, **params: Any) -> Self:
        if unknown := sorted(params.keys() - self.get_params().keys()):
            raise ValueError(f"{unknown[0]!r} is not one of {', '.join(self.get_params())}")
        vars(self).update(params)
        return self

    def fit(self, X: pd.DataFrame, y: ArrayLike | None = None) -> Self:
        """Spend (ε, δ) on a model. Without `y`, the target is a column of `X`."""
        schema = Schema.of(self.schema)
        target = schema.name(self.target, "target")
        if (loss := loss_for(target, schema.columns[target])) != self._loss:
            fitting = "PrivateLogisticRegression" if loss == "logistic" else "PrivateLeastSquares"
            raise ValueError(f"the schema's target {target!r} calls for {fitting}")
        table = X
        if y is not None:
            inputs = select(X, [name for name in schema.columns if name != target])
            table = X.iloc[:, :0].copy()
            for name, values in {**inputs, target: np.asarray(y)}.items():
                table[name] = values
        self.model_ = fit_model(table, **{**self.get_params(), "schema": schema})
        self.intercept_, self.coef_ = (
            self.model_.coefficients[0],
            np.array(self.model_.coefficients[1:]),
        )
        self._remember_labels(select(table, [target])[target])
        return self

    def _remember_labels(self, targets: pd.Series) -> None:
        pass

    @property
    def _model(self) -> Model:
        if not hasattr(self, "model_"):
            raise NotFittedError(f"this {type(self).__name__} is not fitted; call fit first")
        return self.model_

    @property
    def _column(self) -> Column:
        return self._model.columns[self._model.target]

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import ClassifierTags, RegressorTags, Tags, TargetTags

        if self._loss == "logistic":
            binary = ClassifierTags(multi_class=False)
            return Tags("classifier", TargetTags(required=False), classifier_tags=binary)
        return Tags("regressor", TargetTags(required=False), regressor_tags=RegressorTags())


class PrivateLogisticRegression(_Estimator):
    """A private logistic model. `classes_` are the schema's two labels, sorted, in y's type."""

    _loss = "logistic"
    intercept_: float
    coef_: Array

    def _remember_labels(self, targets: pd.Series) -> None:
        labels = np.array(self._column.values, dtype=object)
        if targets.dtype.kind == "b":
            labels = np.array([label.casefold() == "true" for label in labels])
        elif targets.dtype.kind in "iuf":
            labels = pd.to_numeric(labels, errors="raise")
        self._order: IntArray = np.argsort(labels)
        self.classes_ = labels[self._order]
        if not self._order[1]:
            self.intercept_, self.coef_ = -self.intercept_, -self.coef_

    def decision_function(self, X: pd.DataFrame) -> Array:
        """The log-odds of `classes_[1]`."""
        return self._model.margins(X) * (1 if self._order[1] else -1)

    def predict_proba(self, X: pd.DataFrame) -> Array:
        return self._model.predict_proba(X)[:, self._order]

    def predict(self, X: pd.DataFrame) -> NDArray[Any]:
        second = self.decision_function(X) > 0
        return self.classes_[second.astype(int)]

    def score(self, X: pd.DataFrame, y: ArrayLike) -> float:
        """The accuracy. It is not private for these rows."""
        codes = self._column.codes(pd.Series(np.asarray(y), name=self.target))
        return float(np.mean((self._model.margins(X) > 0) == codes))


class PrivateLeastSquares(_Estimator):
    """A private least-squares model."""

    _loss = "squares"

    def predict(self, X: pd.DataFrame) -> Array:
        return self._model.predict(X)

    def score(self, X: pd.DataFrame, y: ArrayLike) -> float:
        """R². It is not private for these rows."""
        truth = np.asarray(y, dtype=float)
        return float(1 - np.mean((self.predict(X) - truth) ** 2) / truth.var())
