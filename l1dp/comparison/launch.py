"""Running a comparison, through the workflow that `verify` uses."""

from collections.abc import Sequence

from l1dp.comparison.plan import plan_comparison
from l1dp.comparison.terminal import ranking_text
from l1dp.workflow import stored
from l1dp.workflow.directory import lock
from l1dp.workflow.launch import run_plan
from l1dp.workflow.plan import Settings


def compare(settings: Settings, cores: int, options: Sequence[str] = ()) -> int:
    """Bring the results up to date, print the ranking, and return the exit code."""
    plan, directory = plan_comparison(settings), settings.directory
    if (directory / "verdicts.json").exists():
        raise ValueError(f"{directory} holds a run of `l1dp verify`: choose another --out")
    lock(directory)
    results, page, *_ = (directory / name for name in plan.products)

    def show() -> int:
        print(f"{ranking_text(stored.read(results))}\n\nThe page is {page}", flush=True)
        return 0

    shipped = plan.provenance["shipped"]
    notes = [f"Another {shipped} come from the results that ship with l1dp."] * bool(shipped)
    return run_plan(settings, plan, plan.products, cores, options, show=show, notes=notes)
