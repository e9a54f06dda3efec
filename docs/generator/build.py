"""Build the manual: `python docs/generator/build.py SITE`. A broken link fails the build.

The pages are copied into a scratch folder with their relative places kept, so that the same links
work in the repository and on the site.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import reference
import statements
from sphinx.cmd.build import build_main

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
COPIED = ("docs", "proofs", "figures", "examples", ".github")
CONTENTS = {
    "Tutorials": [
        "docs/tutorials/check-the-paper",
        "docs/tutorials/test-in-ci",
        "docs/tutorials/solve",
    ],
    "Results": [
        *("docs/claims", "statements/claims", "docs/errata", "docs/open-problems"),
        *("statements/studies", "docs/verdicts"),
    ],
    "Your data": [
        "docs/algorithms",
        "docs/public-part",
        "docs/tables",
        "docs/linear-models",
        "docs/privacy",
        "docs/tuned",
    ],
    "Your research": [
        *("docs/testing", "docs/extending", "docs/methods", "docs/compare"),
        *("docs/primitives", "docs/workflow", "docs/performance"),
    ],
    "Look up": ["reference/index", "proofs/README", "docs/contributing"],
}
_MARK = ".buildinfo"


def gather(root: Path, pages: Path) -> None:
    """Copy the written pages, and add the generated ones."""
    skipped = shutil.ignore_patterns("generator", "results", "__pycache__", ".snakemake")
    for folder in COPIED:
        shutil.copytree(root / folder, pages / folder, ignore=skipped)
    generated = {"statements": statements.pages(root), "reference": reference.pages()}
    for folder, texts in generated.items():
        (pages / folder).mkdir()
        for name, text in texts.items():
            (pages / folder / name).write_text(text, "utf-8")
    for page in [*pages.glob("figures/*.md"), *pages.glob("examples/**/*.md")]:
        text = page.read_text("utf-8")
        title = "" if text.startswith("# ") else f"# {page.stem}\n\n"
        page.write_text(f"---\norphan: true\n---\n{title}{text}", "utf-8")
    for page in pages.rglob("*.md"):
        up = "../" * (len(page.relative_to(pages).parts) - 1)
        text = page.read_text("utf-8").replace(f"]({up}README.md", f"]({up}index.md")
        page.write_text(text, "utf-8")
    proofs = sorted(page.stem for page in pages.glob("proofs/*.md") if page.stem != "README")
    with (pages / "proofs" / "README.md").open("a", encoding="utf-8") as page:
        page.write(_contents("", proofs))
    contents = "".join(_contents(caption, names) for caption, names in CONTENTS.items())
    (pages / "index.md").write_text((root / "README.md").read_text("utf-8") + contents, "utf-8")


def build(root: Path, site: Path) -> int:
    """Replace `site` once the new one is whole, and return Sphinx's exit code."""
    if site.exists() and any(site.iterdir()) and not (site / _MARK).exists():
        sys.exit(f"Error: {site} holds files that are not a built manual: choose another folder")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        gather(root, scratch / "pages")
        options = ["--fail-on-warning", "--quiet", "--conf-dir", HERE, "-d", scratch / "trees"]
        status = build_main([*map(str, (*options, scratch / "pages", scratch / "site"))])
        if status == 0:
            shutil.rmtree(site, ignore_errors=True)
            shutil.move(scratch / "site", site)
            print(f"Manual: {site.absolute() / 'index.html'}")
    return status


def _contents(caption: str, names: list[str]) -> str:
    options = ":hidden:\n" + f":caption: {caption}\n" * bool(caption)
    return "\n```{toctree}\n" + options + "\n" + "\n".join(names) + "\n```\n"


if __name__ == "__main__":
    sys.exit(build(ROOT, Path(sys.argv[1])))
