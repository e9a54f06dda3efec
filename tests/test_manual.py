import inspect
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from l1dp.workflow import stored

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "docs" / "generator"))
import reference  # noqa: E402


def build(root, site):
    command = [sys.executable, root / "docs" / "generator" / "build.py", site]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = tmp_path_factory.mktemp("manual") / "site"
    done = build(ROOT, site)
    assert done.returncode == 0, done.stderr
    return site


def test_the_site_has_search_and_typeset_formulas_and_needs_no_network(site):
    assert "sparsify" in (site / "searchindex.js").read_text("utf-8")
    assert "<msqrt>" in (site / "statements" / "thm-3.1.html").read_text("utf-8")
    for page in site.rglob("*.html"):
        assert not re.search(r'(src|<link[^>]*href)="(https?:)?//', page.read_text("utf-8")), page


def test_each_statement_has_a_page_with_its_verdict_figure_and_code(site):
    claims = stored.read(ROOT / "figures" / "verdicts.json")["claims"]
    assert len(claims) == 29
    for claim in claims:
        page = (site / "statements" / f"{claim['id']}.html").read_text("utf-8")
        images = [f"_images/{name}.png" for name in claim["figures"]]
        assert images, claim["id"]
        assert all(part in page for part in ("Verdict: ", "CLAIM", *images)), claim["id"]


def test_a_broken_link_fails_the_build_and_keeps_the_last_site(tmp_path):
    for folder in ("docs", "proofs", "figures", "examples", ".github"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    links = "\n[a](docs/gone.md) [b](docs/errata.md#no-such-heading)\n"
    (tmp_path / "README.md").write_text((ROOT / "README.md").read_text("utf-8") + links, "utf-8")
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / ".buildinfo").touch()
    done = build(tmp_path, tmp_path / "site")
    assert done.returncode != 0
    assert "gone" in done.stderr
    assert "no-such-heading" in done.stderr
    assert [path.name for path in (tmp_path / "site").iterdir()] == [".buildinfo"]


def test_a_folder_of_other_files_is_not_replaced(tmp_path):
    (tmp_path / "mine.txt").touch()
    assert "not a built manual" in build(ROOT, tmp_path).stderr
    assert (tmp_path / "mine.txt").exists()


def arguments(code):
    """The arguments that the code takes, and those that its docstring's "Args" explains."""
    try:
        taken = set(inspect.signature(code).parameters) - {"self", "cls"}
    except ValueError:  # an exception class has no signature of its own
        taken = set()
    section = re.search(r"^Args:\n((?: +.*\n?)+)", inspect.getdoc(code) or "", re.M)
    return taken, set(re.findall(r"^    \**(\w+): \S", section[1] if section else "", re.M))


@pytest.mark.parametrize("module", reference.MODULES)
def test_every_public_name_is_described_with_no_argument_that_it_lacks(module):
    wrong = []
    for name, code in ((name, code) for home, name, code in reference.public() if home == module):
        methods = reference.members(code) if inspect.isclass(code) else {}
        callables = {name: code} | {f"{name}.{key}": getattr(code, key) for key in methods}
        for label, each in callables.items():
            taken, explained = arguments(each) if callable(each) else (set(), set())
            if explained - taken or not inspect.getdoc(each):
                wrong.append(label)
    assert not wrong


@pytest.mark.parametrize(
    "name",
    [
        "l1dp:SaddleProblem",
        "l1dp:ConvexProblem",
        "l1dp:solve_saddle",
        "l1dp:minimize",
        "l1dp.applications:synthesize",
        "l1dp.applications:fit_model",
        "l1dp.testing:rate",
        "l1dp.testing:audit",
    ],
)
def test_a_main_entry_point_explains_every_argument(name):
    taken, explained = arguments(pkgutil.resolve_name(name))
    assert taken == explained
