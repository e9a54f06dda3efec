"""Run one cell: `python -m l1dp.workflow.cell SPECIFICATION OUTPUT`. Imports only its measure."""

import importlib
import json
import resource
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from l1dp.workflow import stored


def find_measure(name: str) -> Callable[..., Any]:
    """The function with this dotted name under l1dp.claims."""
    module, _, function = f"l1dp.claims.{name}".rpartition(".")
    return getattr(importlib.import_module(module), function)


def run(specification: str, output: Path) -> None:
    """Measure the cell described by the JSON of `Plan.specification`, and store it."""
    cell = json.loads(specification)
    print("cell:", specification, flush=True)
    # The stream depends on nothing else, so that new cells and edits leave other numbers alone.
    entropy = int(stored.digest([cell["seed"], cell["measure"], cell["parameters"]]), 16)
    parameters = {name: _frozen(value) for name, value in cell["parameters"].items()}
    result = find_measure(cell["measure"])(rng=np.random.default_rng(entropy), **parameters)
    stored.write(output, {**cell, "result": result, **_cost()}, indent=None)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _cost() -> dict[str, float]:
    usage = resource.getrusage(resource.RUSAGE_SELF)
    megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return {
        "cpu_seconds": round(usage.ru_utime + usage.ru_stime, 2),
        "peak_memory_mb": round(usage.ru_maxrss / megabyte),
    }


if __name__ == "__main__":
    run(sys.argv[1], Path(sys.argv[2]))
