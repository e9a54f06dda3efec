"""Run cells: `python -m l1dp.workflow.cell SPECIFICATION OUTPUT …`. Imports only their measures."""

import importlib
import json
import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from l1dp import old_names, places
from l1dp.workflow import stored
from l1dp.workflow.inputs import Watch, distributions

Measure = TypeVar("Measure", bound=Callable[..., Any])


def measure_module(name: str) -> str:
    """The module of a measure, named from the project, from l1dp.claims, or in full."""
    module = name.rpartition(".")[0]
    if places.module_file(module):
        return module
    if moved := old_names.MEASURES.get(name):
        return f"l1dp.{moved}".rpartition(".")[0]
    return module if old_names.homes(module) else f"l1dp.claims.{name}".rpartition(".")[0]


def find_measure(name: str) -> Callable[..., Any]:
    """The function that a grid names so."""
    return getattr(importlib.import_module(measure_module(name)), name.rpartition(".")[2])


def measure(cell: Mapping[str, Any]) -> Any:
    """The result of the cell with this `measure`, `seed` and `parameters`."""
    function = find_measure(cell["measure"])
    # The stream depends on nothing else, so that new cells and edits leave other numbers alone.
    stream = [cell["seed"], cell["measure"], cell["parameters"]]
    if shared := getattr(function, "paired_on", None):
        stream = [cell["seed"], {name: cell["parameters"][name] for name in shared}]
    parameters = {name: _frozen(value) for name, value in cell["parameters"].items()}
    return function(rng=np.random.default_rng(int(stored.digest(stream), 16)), **parameters)


def paired_on(*names: str) -> Callable[[Measure], Measure]:
    """Cells that agree on these parameters get the same `rng`, even under different measures."""

    def mark(function: Measure) -> Measure:
        vars(function)["paired_on"] = names
        return function

    return mark


def run(specification: str, output: Path, spent: float = 0.0, watch: Watch | None = None) -> None:
    """Measure the cell described by the JSON of `Plan.specification`, and store it.

    `spent` is the processor time that earlier cells of this process took.
    """
    cell, watch = json.loads(specification), watch or Watch()
    print("cell:", specification, flush=True)
    result = measure(cell)
    stored.write(
        output, {**cell, "result": result, **_cost(spent), "inputs": watch.inputs()}, indent=None
    )


def _run_in_turn(cells: Sequence[tuple[str, Path]], watch: Watch) -> None:
    spent = 0.0
    for specification, output in cells:
        output.parent.mkdir(exist_ok=True)
        run(specification, output, spent, watch)
        spent = time.process_time()


def _run_job(cells: Sequence[tuple[str, Path]]) -> None:
    """Cells with other code get a process of their own, so that each records just what it loads."""
    watch = Watch()
    places.use_project(os.getenv(places.PROJECT_VARIABLE))
    groups: dict[str, list[tuple[str, Path]]] = {}
    for specification, output in cells:
        if len(cells) == 1 or not output.exists():
            groups.setdefault(code_of(output.stem), []).append((specification, output))
    if len(cells) == 1:
        return _run_in_turn(cells, watch)
    # What every group needs takes a second to load, so it is loaded once.
    importlib.import_module("scipy.special")
    importlib.import_module("numba.core.registry").cpu_target.target_context.refresh()
    distributions()
    for group in groups.values():
        child = multiprocessing.get_context("fork").Process(
            target=_run_in_turn, args=(group, watch)
        )
        child.start()
        child.join()
        if child.exitcode:
            sys.exit(f"the last cell ended with exit code {child.exitcode}")


def code_of(cell: str) -> str:
    """The part of a cell's name that hashes the modules that it starts from."""
    return cell.rpartition("-")[2]


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _cost(spent: float) -> dict[str, float]:
    usage = resource.getrusage(resource.RUSAGE_SELF)
    megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return {
        "cpu_seconds": round(usage.ru_utime + usage.ru_stime - spent, 6),
        "peak_memory_mb": round(usage.ru_maxrss / megabyte),
    }


if __name__ == "__main__":
    _run_job(list(zip(sys.argv[1::2], map(Path, sys.argv[2::2]), strict=True)))
