"""The schema: the public domain of a table, and its file."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd
import yaml
from pydantic import Field, field_validator

from l1dp.applications.files import parsing
from l1dp.applications.files.decoding import FilePath, open_text
from l1dp.applications.files.frames import locate, shortlist
from l1dp.applications.schema.column import Column
from l1dp.applications.schema.stored import Stored
from l1dp.solve import PrivacyWarning

FORMAT = 4
"""Each format only adds keys and values, so an older file reads as it is.

Format 2 added `other`, `points`, `date`, `unreviewed` and `spent`. Format 3 adds `step`, `form`,
more forms of `date`, and `other: (missing)`. Format 4 adds `decimals`, `step: month end`, and dates
that are bare digits with the year last or with a time.
"""

UNREVIEWED = (
    "the schema is an unreviewed draft, so the guarantee leaves out its labels and ranges, which "
    "were copied from the data and appear in the output; review it, and delete `unreviewed: true`"
)


class Schema(Stored):
    """The columns to use and what each may hold. It is public: nothing in it is protected.

    Args:
        format: The version of the file.
        unreviewed: Marks a draft that was read from the data.
        spent: A private draft's (ε, δ).
        columns: Each column, by its name.
    """

    format: int = 1
    unreviewed: bool = False
    spent: tuple[float, float] | None = None
    columns: dict[str, Column] = Field(min_length=1)

    @field_validator("columns")
    @classmethod
    def _tidy_names(cls, columns: dict[str, Column]) -> dict[str, Column]:
        return dict(zip(parsing.distinct(columns, "column name"), columns.values(), strict=True))

    @classmethod
    def of(cls, schema: SchemaLike) -> Schema:
        """The `schema` in a YAML file, or in a dictionary of the same shape."""
        if isinstance(schema, Schema):
            return schema
        if isinstance(schema, dict):
            return cls.parse(schema, "the schema", FORMAT)
        with open_text(schema) as text, _yaml_errors(schema):
            content = yaml.load(text.read(), _TextLoader)
        return cls.parse(content, schema, FORMAT)

    @property
    def labels(self) -> list[str]:
        """Every column's labels."""
        return [label for column in self.columns.values() for label in column.values or ()]

    def warn_if_unreviewed(self) -> None:
        """Give a `PrivacyWarning` if this is a draft read from the data and not yet reviewed."""
        if self.unreviewed:
            warnings.warn(UNREVIEWED, PrivacyWarning, stacklevel=3)

    def name(self, given: str, role: str) -> str:
        """The schema's spelling of a `given` name. An error says which `role` it has.

        Args:
            given: A column's name, in any letter case.
            role: What an error calls the column.
        """
        names = list(self.columns)
        if (index := parsing.Matcher(names).find(given)) is None:
            raise ValueError(f"{role} must be one of {shortlist(names)}, not {given!r}")
        return names[index]


SchemaLike = Schema | dict[str, Any] | FilePath


def format_of(drafted: dict[str, Any]) -> int:
    """The format of a draft of these columns: 3 where that holds them, so more releases read it."""
    return max(3, *(Column(**column).oldest_format for column in drafted.values()))


def select(table: pd.DataFrame, names: Iterable[str]) -> dict[str, pd.Series]:
    """The columns of a `table` that have these `names`."""
    if not isinstance(table, pd.DataFrame) or len(table) == 0:
        raise ValueError("the table must be a pandas DataFrame with at least one row")
    places = locate([parsing.tidy(str(name)) for name in table.columns], list(names), "the table")
    return {name: table.iloc[:, place] for name, place in places.items()}


class _TextLoader(yaml.BaseLoader):
    """Keeps every scalar as text, so that no, null and 007 stay labels, and refuses a key twice."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        mapping, seen = super().construct_mapping(node, deep), set()
        for key, _ in node.value:
            if key.value in seen:
                problem = f"{key.value!r} is listed twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(key.value)
        return mapping


@contextmanager
def _yaml_errors(path: FilePath) -> Iterator[None]:
    try:
        yield
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise ValueError(f"{path}, line {line}, is not valid YAML: {error.problem}") from None
    except (yaml.YAMLError, RecursionError):
        raise ValueError(f"{path} is not YAML text; write it as `l1dp schema` does") from None
