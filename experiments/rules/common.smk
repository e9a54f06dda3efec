import shlex
import sys

from snakemake.exceptions import WorkflowError

from l1dp.workflow.directory import prepare, remove_leftovers
from l1dp.workflow.fingerprint import PACKAGE
from l1dp.workflow.plan import ROOT, Settings, make_plan

try:
    SETTINGS = Settings.of(config)
    DIRECTORY = SETTINGS.directory
    PLAN = make_plan(SETTINGS)
    if workflow.is_main_process:
        prepare(DIRECTORY, PLAN)
except (ValueError, OSError) as error:
    raise WorkflowError(str(error)) from None

ENVIRONMENT = str(ROOT / "environment.yml")

# Jobs run the interpreter that runs Snakemake. One BLAS thread and one hash seed keep their
# numbers the same on any number of cores.
PYTHON = shlex.join(
    ["env", "PYTHONHASHSEED=0"]
    + [f"{name}_NUM_THREADS=1" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")]
    + ["VECLIB_MAXIMUM_THREADS=1", sys.executable, "-P", "-m"]
)


def python(wildcards):
    """As a function, so that Snakemake reads no wildcards into braces in the path."""
    return PYTHON


def sources(*names):
    """Files of l1dp/workflow, as inputs, so that an edit to them reruns the rule."""
    return [PACKAGE / "workflow" / name for name in names]
