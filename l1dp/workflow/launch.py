"""Running the Snakefile in this process, so that killing the command also ends the scheduling."""

import importlib.util
import shutil
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from l1dp.atomic_files import write_text
from l1dp.report import terminal
from l1dp.report.junit import write_junit
from l1dp.workflow import CRASHED, stored
from l1dp.workflow.directory import discard_stale_cells, is_judged, lock, provide_cache
from l1dp.workflow.discovery import discover
from l1dp.workflow.plan import ROOT, Plan, Settings, make_plan
from l1dp.workflow.progress import quieten_from_the_start

PRODUCTS = ("verdicts.json", "report.html", "note.tex", "figures")


def verify(
    settings: Settings, cores: int, options: Sequence[str] = (), junit: Path | None = None
) -> int:
    """Bring the results up to date, print the verdicts, and return the exit code."""
    plan = make_plan(settings)
    directory = settings.directory
    lock(directory)
    if junit and not {"-n", "--dry-run", "--dryrun"} & {*options}:
        # An earlier run's file must not pass for that of a run that then fails.
        junit.unlink(missing_ok=True)
    notes = [
        f"The study {former} is now part of {discover([former])[0].subject.id}."
        for former in sorted(set(settings.claims) - set(plan.sections))
    ]
    notes += [
        f"No selected claim judges the sweep {name}: plan.json lists its cells."
        for name in plan.unjudged
        if plan.sweeps[name]
    ]
    notes += [
        f"The sweep {name} is unused: your grid gives it no sizes for {settings.profile}."
        for name in plan.provenance["own_sweeps"]
        if plan.sweeps.get(name) == []
    ]

    def show() -> int:
        if junit:
            junit.parent.mkdir(parents=True, exist_ok=True)
            write_junit(directory / "verdicts.json", junit)
        return terminal.show(directory / "verdicts.json")

    return run_plan(settings, plan, PRODUCTS, cores, options, show=show, notes=notes)


def run_plan(
    settings: Settings,
    plan: Plan,
    products: Sequence[str],
    cores: int,
    options: Sequence[str],
    *,
    show: Callable[[], int],
    notes: Sequence[str] = (),
) -> int:
    """Make these files in the locked directory. If that succeeds, `show` gives the exit code."""
    directory = settings.directory
    provide_cache(directory)
    discard_stale_cells(directory, plan)
    cells = [directory / name for name in plan.cell_files]
    missing = [cell for cell in cells if not cell.exists()]
    _say(f"Profile {settings.profile}: {len(cells)} cells, {len(missing)} to run, in {directory}")
    for note in notes:
        _say(note)

    status = _snakemake(settings, [*products, *plan.job_files], cores, options)
    if status != 0:
        _say(f"The run did not finish. Logs are in {directory / 'logs'}; run again to resume.")
        return status
    if not is_judged(directory, plan.products[0]):
        _say("With these Snakemake options nothing was judged.")
        return 0
    code = show()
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


def _snakemake(
    settings: Settings, targets: Sequence[str], cores: int, options: Sequence[str]
) -> int:
    from snakemake.cli import main
    from snakemake.logging import logger

    if not options:
        quieten_from_the_start(logger)

    directory = settings.directory
    given = {"grid": settings.grid, "project": settings.project}
    paths = {name: path and str(Path(path).absolute()) for name, path in given.items()}
    config = directory / "settings.json"
    absolute = settings.model_copy(update={"out": str(directory), **paths})
    write_text(config, absolute.model_dump_json())
    try:
        main(
            [
                *targets,
                *("--configfile", str(config)),
                *("--snakefile", str(ROOT / "Snakefile")),
                *("--workflow-profile", str(ROOT / "profiles" / "default")),
                *("--directory", str(directory)),
                *("--cores", str(cores)),
                *options,
            ]
        )
    except SystemExit as stop:
        # Snakemake exits 2 on bad usage, as we do, but 1 on any failure.
        return 0 if not stop.code else 2 if stop.code == 2 else CRASHED
    return 0


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
