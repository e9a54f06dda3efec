"""Follow the manual: write a page's files into a copy of the package, and run its commands."""

import re
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "extending.md"


@pytest.mark.workflow
def test_the_page_works_as_written(new_checkout):
    output = new_checkout(toy=False).follow(PAGE)
    assert "1 supported" in output["l1dp verify sample-mean --project mine"]
    assert "1 supported" in output["l1dp verify laplace --project mine"]


@pytest.mark.workflow
def test_the_method_of_the_manual_passes_its_audit_and_is_ranked(new_checkout):
    output = new_checkout(toy=False).follow(PAGE.with_name("methods.md"))
    ranking = output["l1dp compare noisy_steps --project mine --profile smoke"]
    assert re.search(r"^ *\d+ +noisy_steps ", ranking, re.M)
