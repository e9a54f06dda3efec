"""Private linear models as scikit-learn estimators. docs/linear-models.md is their manual."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.special import expit
from sklearn.base import ClassifierMixin, RegressorMixin
from sklearn.utils import Tags
from sklearn.utils.multiclass import check_classification_targets, type_of_target

from l1dp.applications.models.base_estimator import PrivateEstimator
from l1dp.applications.synthetic.stored_types import natural_kind, typed_labels
from l1dp.numerics import Array, IntArray


class PrivateLogisticRegression(ClassifierMixin, PrivateEstimator):
    """A private logistic model with two classes, and coefficients in an ℓ₁ ball.

    With no schema, the two labels count as public. With one, `classes_` are spelt as it does.

    Args:
        schema: A `Schema`, a dictionary or a YAML file, to fit a table as `fit_model` does.
        target: With a schema, the column to predict.
        epsilon: The ε of each `fit`, against replacing one row.
        delta: Its δ.
        groups: With a schema, a column whose worst group's loss is minimised.
        radius: A bound on the sum of the coefficients' sizes; 2 by default with no schema.
        feature_bound: With no schema, each feature is clipped to ± this.
        method: "auto", or a method of `minimize`.
        seed: Repeats a fit, and voids the guarantee for whoever knows it.
        progress: Show a bar, on a terminal.
    """

    _loss = "logistic"

    def _targets(self, y: NDArray[Any]) -> Array:
        check_classification_targets(y)
        if (kind := type_of_target(y, input_name="y", raise_unknown=True)) != "binary":
            raise ValueError(
                f"Only binary classification is supported. The type of the target is {kind}."
            )
        classes, codes = np.unique(y, return_inverse=True)
        if len(classes) < 2:
            raise ValueError("y must hold two classes, but it has only one class")
        self.classes_ = classes + 0 if classes.dtype.kind == "f" else classes  # never a row's −0
        return np.where(codes, 1.0, -1.0)

    def _remember_labels(self, dtype: Any) -> None:
        """`classes_` are the schema's two labels, sorted, in the target's dtype if it has one."""
        column = self.model_.columns[self.model_.target]
        dtype = {"b": bool, "i": int, "O": object}[natural_kind(column)] if dtype is None else dtype
        labels = pd.Series(typed_labels(column, np.arange(2), pd.Series(dtype=dtype))).tolist()
        found = np.array(labels, dtype=object if isinstance(labels[0], str) else None)
        self._order: IntArray = np.argsort(found)
        self.classes_ = found[self._order]
        if not self._order[1]:
            self.intercept_, self.coef_ = -self.intercept_, -self.coef_

    def decision_function(self, X: Any) -> Array:
        """The log-odds of `classes_[1]` for each row of `X`."""
        if self._has_schema():
            return self.model_.margins(X) * (1 if self._order[1] else -1)
        return self._margins(X)

    def predict_proba(self, X: Any) -> Array:
        """The chance of each of `classes_` for each row of `X`."""
        return expit(np.outer(self.decision_function(X), [-1, 1]))

    def predict(self, X: Any) -> NDArray[Any]:
        """The likelier class for each row of `X`."""
        second = self.decision_function(X) > 0
        return self.classes_[second.astype(int)]

    def score(
        self, X: Any, y: ArrayLike | None = None, sample_weight: ArrayLike | None = None
    ) -> float:
        """The accuracy on `X` and `y`, weighted by `sample_weight`. It is not private for them."""
        if not self._has_schema():
            return super().score(X, y, sample_weight)
        column = self.model_.columns[self.model_.target]
        right = (self.model_.margins(X) > 0) == column.codes(
            pd.Series(self._truth(X, y), name=self.target)
        )
        return float(
            np.average(right, weights=None if sample_weight is None else np.asarray(sample_weight))
        )

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class, tags.target_tags.required = False, self.schema is None
        return tags


@dataclass(kw_only=True, eq=False, repr=False)
class PrivateLeastSquares(RegressorMixin, PrivateEstimator):
    """A private least-squares model, with coefficients in an ℓ₁ ball.

    It takes the arguments of `PrivateLogisticRegression`, and one more.

    Args:
        target_bound: With no schema, targets should lie within ± this. One further out counts
            for less.
    """

    target_bound: float = 1.0

    _loss = "squares"

    def predict(self, X: Any) -> Array:
        """The predicted target for each row of `X`."""
        return self.model_.predict(X) if self._has_schema() else self._margins(X)

    def score(
        self, X: Any, y: ArrayLike | None = None, sample_weight: ArrayLike | None = None
    ) -> float:
        """R² on `X` and `y`, weighted by `sample_weight`. It is not private for them."""
        return super().score(X, self._truth(X, y).astype(float), sample_weight)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = self.schema is None
        return tags
