"""Synthetic data and linear models from a pandas DataFrame. docs/tables.md is the manual."""

from l1dp.applications.drafting import draft_schema
from l1dp.applications.estimators import PrivateLeastSquares, PrivateLogisticRegression
from l1dp.applications.model import Model
from l1dp.applications.reading import read_table, write_table
from l1dp.applications.schema import Schema
from l1dp.applications.synthesis import Synthetic, synthesize
from l1dp.applications.training import fit_model

__all__ = [
    "Model",
    "PrivateLeastSquares",
    "PrivateLogisticRegression",
    "Schema",
    "Synthetic",
    "draft_schema",
    "fit_model",
    "read_table",
    "synthesize",
    "write_table",
]
