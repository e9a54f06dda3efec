"""Run cells that may hang or kill their process: `python -m l1dp.workflow.guarded LIMIT CELL …`.

A CELL is the two arguments that cell.py takes. One that is stopped is stored with no result, and
with the reason under "stopped"; the others go on in a new process.
"""

import json
import multiprocessing
import os
import signal
import sys
import time
import traceback
from collections.abc import Sequence
from pathlib import Path

from l1dp import places
from l1dp.workflow import cell, stored
from l1dp.workflow.fingerprint import Sources
from l1dp.workflow.inputs import Watch

WAITING_FACTOR = 5
"""A cell that waits uses no CPU, so it is also stopped after this many limits on the clock."""

TIMEOUTS_IN_A_ROW = 2
"""After so many, the rest of the job is not tried."""

_TIMERS = {signal.SIGPROF: signal.ITIMER_PROF, signal.SIGALRM: signal.ITIMER_REAL}
_OWN_FAULT = os.EX_SOFTWARE
_NOT_THE_CELLS_FAULT = (_OWN_FAULT, -signal.SIGINT, -signal.SIGTERM, -signal.SIGHUP)


def run_guarded(cells: Sequence[tuple[str, Path]], limit: float) -> None:
    """Measure those cells that are missing, each within `limit` CPU seconds; 0 is no limit."""
    watch, timeouts = Watch(), 0
    while waiting := _missing(cells):
        if timeouts == TIMEOUTS_IN_A_ROW:
            reason = f"not tried, since {timeouts} cells in a row had run out of time"
            _store_stopped(*waiting[0], reason, limit, 0.0)
            continue
        child = multiprocessing.get_context("fork").Process(
            target=_run_in_turn, args=(waiting, limit, watch)
        )
        child.start()
        child.join()
        code, left = child.exitcode or 0, _missing(waiting)
        if code in _NOT_THE_CELLS_FAULT:
            sys.exit(f"the last cell ended with exit code {code}")
        if left:
            in_a_row = timeouts * (len(left) == len(waiting))
            timeouts = in_a_row + 1 if -code in _TIMERS else 0
            _store_stopped(*left[0], _reason(code, limit), limit, limit * (code == -signal.SIGPROF))


def _run_in_turn(cells: Sequence[tuple[str, Path]], limit: float, watch: Watch) -> None:
    for specification, output in cells:
        for (alarm, timer), factor in zip(_TIMERS.items(), (1, WAITING_FACTOR), strict=True):
            # Left to its default, the signal ends even a compiled loop, and cannot be caught.
            signal.signal(alarm, signal.SIG_DFL)
            signal.setitimer(timer, factor * limit)
        try:
            cell.run(specification, output, time.process_time(), watch)
        except Exception:
            # A measure keeps the exceptions of the code on trial, so this one is the workflow's.
            traceback.print_exc()
            sys.exit(_OWN_FAULT)


def _missing(cells: Sequence[tuple[str, Path]]) -> list[tuple[str, Path]]:
    return [(specification, output) for specification, output in cells if not output.exists()]


def _reason(code: int, limit: float) -> str:
    if code == -signal.SIGPROF:
        return f"it ran past the limit of {limit:g} CPU seconds"
    if code == -signal.SIGALRM:
        return f"it had not ended after {WAITING_FACTOR * limit:g} seconds"
    if code < 0:
        return f"its process died: {signal.strsignal(-code)}"
    return f"it ended its process, with exit code {code}"


def _store_stopped(
    specification: str, output: Path, reason: str, limit: float, seconds: float
) -> None:
    cost = {"cpu_seconds": seconds, "peak_memory_mb": 0}
    stopped: dict[str, object] = {"result": None, "stopped": reason, "limit": limit, **cost}
    stopped["code"] = Sources().fingerprint()
    stored.write(output, {**json.loads(specification), **stopped}, indent=None)


if __name__ == "__main__":
    places.use_project(os.getenv(places.PROJECT_VARIABLE))
    Path(sys.argv[3]).parent.mkdir(exist_ok=True)
    pairs = zip(sys.argv[2::2], map(Path, sys.argv[3::2]), strict=True)
    run_guarded(list(pairs), int(sys.argv[1]))
