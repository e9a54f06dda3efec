"""Running the Snakefile in this process, so that killing the command also ends the scheduling."""

import importlib.util
import shutil
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from tqdm import tqdm

from l1dp.files import write_text
from l1dp.workflow import stored, summary
from l1dp.workflow.directory import is_judged, lock
from l1dp.workflow.plan import ROOT, Settings, make_plan

CRASHED = 3
"""The exit code when a job or Snakemake fails, which says nothing about the claims."""

SECONDS_BETWEEN_LINES = 30


def verify(settings: Settings, cores: int, options: Sequence[str] = ()) -> int:
    """Bring the results up to date, print the verdicts, and return the exit code."""
    plan = make_plan(settings)
    directory = settings.directory
    lock(directory)
    cells = [directory / name for name in plan.cell_files]
    missing = [cell for cell in cells if not cell.exists()]
    _say(f"Profile {settings.profile}: {len(cells)} cells, {len(missing)} to run, in {directory}")
    for name in plan.unjudged:
        _say(f"No selected claim judges the sweep {name}: plan.json lists its cells.")

    with _progress(missing):
        status = _snakemake(settings, cores, options)
    if status != 0:
        _say(f"The run did not finish. Logs are in {directory / 'logs'}; run again to resume.")
        return status
    if not is_judged(directory):
        _say("With these Snakemake options nothing was judged.")
        return 0
    code = summary.show(directory / "verdicts.json")
    if costs := [stored.read(cell) for cell in cells if cell.exists()]:
        seconds = sum(cost["cpu_seconds"] for cost in costs)
        memory = max(cost["peak_memory_mb"] for cost in costs)
        _say(f"The cells took {seconds:,.0f} CPU seconds in all, and at most {memory:,} MB each.")
    return code


def slurm_options() -> list[str]:
    """The Snakemake options that select the shipped Slurm profile."""
    if importlib.util.find_spec("snakemake_executor_plugin_slurm") is None:
        raise ValueError("--slurm needs a plugin: in the l1dp checkout, pip install '.[cluster]'")
    if shutil.which("sbatch") is None:
        raise ValueError("--slurm needs Slurm's sbatch: run this on the cluster's login node")
    return ["--profile", str(ROOT / "experiments" / "profiles" / "slurm")]


def _snakemake(settings: Settings, cores: int, options: Sequence[str]) -> int:
    from snakemake.cli import main

    directory = settings.directory
    grid = settings.grid and str(Path(settings.grid).absolute())
    config = directory / "settings.json"
    absolute = settings.model_copy(update={"out": str(directory), "grid": grid})
    write_text(config, absolute.model_dump_json())
    try:
        main(
            [
                "report.html",
                *("--quiet", "rules", "host", "reason", "progress"),
                *("--configfile", str(config)),
                *("--snakefile", str(ROOT / "Snakefile")),
                *("--directory", str(directory)),
                *("--cores", str(cores)),
                *options,
            ]
        )
    except SystemExit as stop:
        # Snakemake exits 2 on bad usage, as we do, but 1 on any failure.
        return {None: 0, 0: 0, 2: 2}.get(stop.code, CRASHED)  # type: ignore[arg-type]
    return 0


@contextmanager
def _progress(cells: Sequence[Path]) -> Iterator[None]:
    """Count finished cells: a bar on a terminal, and an occasional line in a log."""
    stop = threading.Event()
    terminal = sys.stderr.isatty()

    def watch() -> None:
        waiting = cells
        with tqdm(total=len(cells), unit="cell", disable=not (terminal and cells)) as bar:
            while waiting and not stop.wait(1 if terminal else SECONDS_BETWEEN_LINES):
                before, waiting = len(waiting), [cell for cell in waiting if not cell.exists()]
                bar.update(before - len(waiting))
                if not terminal and len(waiting) < before:
                    _say(f"{len(cells) - len(waiting)} of {len(cells)} cells done")

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        stop.set()
        watcher.join()


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
