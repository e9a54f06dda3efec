"""A run's stored results, as DataFrames."""

from __future__ import annotations

import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from l1dp.report import summary
from l1dp.workflow import stored
from l1dp.workflow.discovery import hint

if TYPE_CHECKING:
    import pandas as pd

_ROLES = {"checks": "check", "controls": "control", "printed_checks": "as printed"}
_OF_A_CHECK = "claim role name kind verdict measured low high predicted tight random caught note"
_OF_A_POINT = "panel label style x y low high category"


class Results:
    """What `load_results` gives. Nothing is read until it is asked for."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        nested = directory / "figures"
        self._drawn = nested if nested.is_dir() or (directory / "plan.json").exists() else directory

    @cached_property
    def checks(self) -> pd.DataFrame:
        """A row for each check. Its `role` is "check", "control" or "as printed"."""
        rows = [
            {"claim": entry["id"], "role": role, **check}
            | dict(zip(("low", "high"), check.get("interval") or (), strict=False))
            for entry in self._entries
            for key, role in _ROLES.items()
            for check in entry.get(key, ())
        ]
        numbers = dict.fromkeys(("measured", "low", "high", "predicted"), float)
        return _frame(rows, _OF_A_CHECK.split()).astype(numbers)

    @cached_property
    def cells(self) -> pd.DataFrame:
        """A row for each cell of each sweep: its parameters, and `result.NAME` for each result.

        A folder of published figures holds no cells.
        """
        plan, rows = self._read("plan.json"), []
        homes = [(sweep, cell) for sweep, own in plan.get("sweeps", {}).items() for cell in own]
        placed = {cell for _, cell in homes}
        homes += [("", cell) for cell in plan.get("cells", ()) if cell not in placed]
        for sweep, name in homes:
            if cell := self._read(f"cells/{name}.json"):
                result = _numbers(cell["result"])
                fields = result if isinstance(result, dict) else {"value": result}
                head = {key: cell.get(key) for key in ("measure", "seed", "cpu_seconds")}
                results = {f"result.{key}": value for key, value in fields.items()}
                rows.append({**_numbers(cell["parameters"]), "sweep": sweep, **head, **results})
        first = ["sweep", "measure", "seed", "cpu_seconds"]
        return _frame(rows, list(dict.fromkeys([*first, *(key for row in rows for key in row)])))

    @property
    def figures(self) -> list[str]:
        """The names of the figures."""
        return [path.stem for path in sorted(self._drawn.glob("*.json")) if path.stem != "verdicts"]

    def series(self, figure: str) -> pd.DataFrame:
        """A row for each point of a figure. `attrs` has its `caption` and its `command`."""
        document = stored.read(self.file_of(figure))
        rows = [
            {"panel": panel["title"], "label": series["label"], "style": series["style"]}
            | {key: float(series[key][at]) for key in ("x", "y", "low", "high") if series.get(key)}
            | {"category": panel["categories"][int(x)] if panel.get("categories") else None}
            for panel in document["panels"]
            for series in panel["series"]
            for at, x in enumerate(series["x"])
        ]
        frame = _frame(rows, _OF_A_POINT.split())
        frame.attrs = {"caption": document["caption"], "command": self.command(figure)}
        return frame

    def command(self, figure: str) -> str:
        """The command that measures a figure again; "" if the folder does not say."""
        for entry in self._entries:
            if figure in entry.get("figures", ()):
                return summary.command(self._verdicts["provenance"], entry["id"])
        return str(stored.read(self.file_of(figure)).get("command", ""))

    def named(self, name: str) -> list[str]:
        """The figures of the claim with this id, or else the figure of this name."""
        for entry in self._entries:
            if entry["id"] == name and entry.get("figures"):
                return list(entry["figures"])
        prefixed = [each for each in self.figures if f"{each}-".startswith(f"{name}-")]
        return prefixed if prefixed and name not in self.figures else [self.file_of(name).stem]

    def file_of(self, figure: str) -> Path:
        """The file of a figure's numbers."""
        if figure not in self.figures:
            raise ValueError(f"{self._drawn} has no figure {figure!r}{hint(figure, self.figures)}")
        return self._drawn / f"{figure}.json"

    @cached_property
    def _verdicts(self) -> dict[str, Any]:
        return self._read("verdicts.json")

    @property
    def _entries(self) -> list[dict[str, Any]]:
        return [*self._verdicts.get("claims", ()), *self._verdicts.get("studies", ())]

    def _read(self, name: str) -> dict[str, Any]:
        return stored.read(path) if (path := self.directory / name).exists() else {}


def load_results(directory: str | os.PathLike[str]) -> Results:
    """The checks, cells and figures of a run of any release, as pandas DataFrames.

    Args:
        directory: The `--out` of `l1dp verify`, or a folder of figures such as `figures/`.
    """
    if not any(Path(directory).glob("*.json")):
        raise ValueError(f"{directory} holds no figure's numbers or results: name a run's --out")
    return Results(Path(directory))


def _frame(rows: list[dict[str, Any]], columns: list[str]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(rows, columns=columns)


def _numbers(value: Any) -> Any:
    """With the numbers that JSON lacks, which are stored as text."""
    if isinstance(value, dict):
        return {key: _numbers(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return list(map(_numbers, value))
    return float(value) if value in ("inf", "-inf", "nan") else value
