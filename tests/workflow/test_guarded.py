import json
import os
import subprocess
import sys

import pytest

from l1dp.workflow import stored
from l1dp.workflow.directory import discard_stale_cells
from l1dp.workflow.plan import Plan

MEASURE = """
import os, signal, time

def act(*, rng, how):
    while how == "spin":
        try:
            sum(range(10**6))
        except BaseException:
            pass
    if how == "sleep":
        time.sleep(10**6)
    if how in ("SIGKILL", "SIGTERM"):
        os.kill(os.getpid(), getattr(signal, how))
    return 1 / (how != "raise")
"""


@pytest.fixture
def job(tmp_path):
    (tmp_path / "measures").mkdir()
    (tmp_path / "measures" / "toy.py").write_text(MEASURE)

    def run(*acts):
        files = [tmp_path / "cells" / f"{index}.json" for index in range(len(acts))]
        command = [sys.executable, "-m", "l1dp.workflow.guarded", "1"]
        for how, file in zip(acts, files, strict=True):
            cell = {"measure": "measures.toy.act", "seed": 0, "parameters": {"how": how}}
            command += [json.dumps(cell), file]
        variables = {**os.environ, "L1DP_PROJECT": str(tmp_path)}
        code = subprocess.run(command, env=variables, capture_output=True).returncode
        return code, [stored.read(file).get("stopped") for file in files if file.exists()]

    return run


def test_a_cell_that_dies_or_never_ends_is_stopped_and_the_rest_go_on(job):
    code, reasons = job("SIGKILL", "spin", "end", "sleep", "spin", "end")
    assert code == 0
    assert "Killed" in reasons[0]
    assert reasons[2] is None
    assert reasons[3] == "it had not ended after 5 seconds"
    assert all(reasons[index].startswith("it ") for index in (1, 4))
    assert reasons[5].startswith("not tried")


@pytest.mark.parametrize("how", ["SIGTERM", "raise"])
def test_what_is_not_the_cells_fault_fails_the_job_and_is_not_stored(job, how):
    assert job(how, "end") == (1, [])


def test_another_limit_tries_a_stopped_cell_again(job, tmp_path):
    job("SIGKILL")
    for limit, kept in (1, True), (2, False):
        code = stored.read(tmp_path / "cells" / "0.json")["code"]
        plan = Plan({}, [], {}, {}, [], {"0": {}}, code, {"job": ["0"]}, limits={"job": limit})
        discard_stale_cells(tmp_path, plan)
        assert (tmp_path / "cells" / "0.json").exists() == kept
