"""Follow docs/extending.md: write its files into a copy of the package, and run its commands."""

import re
import shlex
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "extending.md"


@pytest.mark.workflow
def test_the_page_works_as_written(new_checkout):
    checkout = new_checkout(toy=False)
    output = {}
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", PAGE.read_text(), re.M | re.S):
        if language == "sh":
            output |= {line: checkout.run(*shlex.split(line)) for line in block.splitlines()}
        else:
            (checkout.root / block.splitlines()[0].removeprefix("# ")).write_text(block)

    assert "half-step" in output["l1dp claims"]
    (claim,) = checkout.verdicts()["claims"]
    assert (claim["id"], claim["verdict"]) == ("half-step", "supported")
    assert "half-step.pdf" in checkout.products()
    assert "2 passed" in output["pytest test_my_rate.py"]
