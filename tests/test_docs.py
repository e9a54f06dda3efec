import re
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pytest

from l1dp.report.docs import filled, pages
from l1dp.workflow import stored

ROOT = Path(__file__).parents[1]
every_page = pytest.mark.parametrize(
    "page", pages(ROOT), ids=lambda page: str(page.relative_to(ROOT))
)


@pytest.fixture(scope="module")
def published():
    return stored.read(ROOT / "figures" / "verdicts.json")


def examples_of(page):
    return re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S)


@pytest.mark.parametrize(
    ("right", "wrong"), [("", ""), ("n**-0.5", "n**-0.6"), ("epsilon=1,", "epsilon=0.8,")]
)
def test_the_readme_claims_pass_and_their_false_neighbours_fail(right, wrong):
    with pytest.raises(AssertionError, match="refuted") if right else nullcontext():
        exec(examples_of(ROOT / "README.md")[0].replace(right, wrong), {})


def test_the_readme_example_finds_the_equilibrium(monkeypatch):
    seeded = np.random.default_rng(0)
    monkeypatch.setattr(np.random, "uniform", seeded.uniform)
    monkeypatch.setattr("l1dp.solve.private_generator", lambda seed: seeded)
    exec(examples_of(ROOT / "README.md")[1], names := {})
    payoffs, result = names["payoffs"], names["result"]
    assert (result.x @ payoffs).max() - (payoffs @ result.y).min() < 0.03
    assert result.epsilon <= 1


@every_page
def test_numbers_are_those_of_the_published_run(page, published):
    text = page.read_text("utf-8")
    assert filled(text, published) == text, "run: python -m l1dp.report.docs"


@every_page
def test_no_number_starts_a_line(page):
    """Markdown would take its marker for a block of HTML, and break the paragraph there."""
    assert not re.search(r"^ *<!-- number", page.read_text("utf-8"), re.M)


def test_a_stale_number_is_replaced(published):
    stale = "<!-- number: privacy-spent vertex_spent_zcdp .1f -->7<!-- end -->"
    assert filled(stale, published) == stale.replace("7", "0.9")


@every_page
def test_links_lead_somewhere(page):
    for target in re.findall(r'(?:\]\(|src=")(?!https?:)([\w./-]+)', page.read_text("utf-8")):
        assert (page.parent / target).exists(), target


@every_page
def test_links_to_sections_find_their_headings(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", page.read_text("utf-8")):
        headings = re.findall(
            r"^#+ (.*)", (page.parent / (file or page.name)).read_text("utf-8"), re.M
        )
        assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("name", ["linear-models", "public-part", "testing"])
def test_the_examples_of_a_page_run(name):
    examples = examples_of(ROOT / "docs" / f"{name}.md")
    assert examples
    for example in examples:
        exec(example, {})


def test_the_exceptions_name_a_failed_check_and_an_uncaught_control_and_nothing_else():
    def checks(*verdicts):
        return [{"name": f"the {verdict} one", "verdict": verdict} for verdict in verdicts]

    claim = {"id": "mine", "tables": [], "checks": checks("supported", "inconclusive")}
    run = {"claims": [claim | {"controls": checks("refuted", "supported")}], "studies": []}
    rows = re.findall(r"^\| mine \| (.*) \|", filled("<!-- exceptions --><!-- end -->", run), re.M)
    assert rows == ["the inconclusive one | inconclusive", "Control: the supported one | supported"]
