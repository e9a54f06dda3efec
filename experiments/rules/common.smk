import contextlib
import os
import shlex
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.persistence import PersistenceBase

from l1dp import comparison, places
from l1dp.workflow.directory import prepare, remove_leftovers
from l1dp.workflow.fingerprint import PACKAGE
from l1dp.workflow.plan import ROOT, Settings, cell_file, make_plan
from l1dp.workflow.progress import Progress

try:
    SETTINGS = Settings.of(config)
    DIRECTORY = Path.cwd() if workflow.overwrite_workdir else SETTINGS.directory
    PLAN = (comparison.plan_comparison if SETTINGS.compare else make_plan)(SETTINGS)
    if workflow.is_main_process:
        prepare(DIRECTORY, PLAN)
except (ValueError, OSError) as error:
    raise WorkflowError(str(error)) from None

# A dry run looks for Snakemake's locks, which are off, by a pattern that braces in --out break.
PersistenceBase.lock_warn_only = lambda self: contextlib.nullcontext()

PROGRESS = Progress([DIRECTORY / name for name in PLAN.cell_files])

# One BLAS thread and one hash seed keep a job's numbers the same on any number of cores.
VARIABLES = {f"{name}_NUM_THREADS": 1 for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")}
VARIABLES |= {"VECLIB_MAXIMUM_THREADS": 1, "PYTHONHASHSEED": 0, "PYTHONIOENCODING": "utf-8"}
VARIABLES[places.PROJECT_VARIABLE] = places.project() or ""
if ROOT == PACKAGE.parent:
    # Jobs must run the checkout that was fingerprinted, even if another is installed.
    VARIABLES["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.getenv("PYTHONPATH")]))


def python(wildcards):
    """The start of each job: this interpreter, waiting for a module's name."""
    settings = " ".join(f"{name}={shlex.quote(str(value))}" for name, value in VARIABLES.items())
    return f"{settings} {shlex.quote(sys.executable)} -P -m"
