import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.workflow
@pytest.mark.parametrize(("name", "controls"), [("sparse_vector", [4]), ("first_order", [1, 1])])
def test_its_claims_are_supported_and_its_tests_pass(tmp_path, name, controls):
    root = shutil.copytree(
        ROOT / "examples" / name, tmp_path / "mine", ignore=shutil.ignore_patterns("results")
    )
    for command in ("l1dp verify --cores 1 --project . --junit junit.xml", "pytest"):
        arguments = [sys.executable, "-P", "-m", *command.split()]
        run = subprocess.run(arguments, cwd=root, capture_output=True, encoding="utf-8")
        assert run.returncode == 0, run.stdout + run.stderr
    claims = json.loads((root / "results/quick/verdicts.json").read_bytes())["claims"]
    assert {claim["verdict"] for claim in claims} == {"supported"}
    assert [len(claim["controls"]) for claim in claims] == controls
    assert 'failures="0" errors="0" skipped="0"' in (root / "junit.xml").read_text("utf-8")
