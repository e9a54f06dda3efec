"""Stored results as DataFrames, and drawn again for someone else's paper."""

import shutil
from pathlib import Path

import matplotlib
import pytest
from click.testing import CliRunner
from matplotlib.text import Text
from pydantic import TypeAdapter

import l1dp
from l1dp import testing
from l1dp.cli import main
from l1dp.report import draw
from l1dp.verification import Figure
from l1dp.workflow import stored

ROOT = Path(__file__).parents[2]
RUNS = [ROOT / "tests" / "released" / release / "run" for release in ("f1e2fad", "53f6734")]


@pytest.mark.parametrize("folder", [*RUNS, ROOT / "figures"])
def test_every_release_opens(folder):
    results = l1dp.load_results(folder)
    own = results.checks.query("claim == 'thm-3.4'").set_index("role")
    assert own.loc["control", "measured"] == pytest.approx(2, abs=0.01)
    assert own.loc["control", "caught"]
    points, first = results.series("thm-3.4"), stored.read(results.file_of("thm-3.4"))["panels"][0]
    assert points["y"][0] == first["series"][0]["y"][0]
    assert points.attrs["command"].startswith("l1dp verify thm-3.4 --profile ")
    assert ("privacy-selection" in {*results.cells["sweep"]}) == (folder in RUNS)


def test_redraw_obeys_its_options_and_leaves_the_run_alone(tmp_path):
    shutil.copytree(RUNS[0], run := tmp_path / "run")
    (style := tmp_path / "venue.mplstyle").write_text("savefig.dpi: 100\nfont.family: serif")
    options = ["--width", 3.25, "--style", style, "--only", "thm-3.4", "--out", tmp_path / "paper"]
    done = CliRunner().invoke(main, ["redraw", *map(str, [run, *options])])
    assert "Measure again with: l1dp verify thm-3.4" in done.output
    assert int.from_bytes((tmp_path / "paper" / "thm-3.4.png").read_bytes()[16:20]) == 325
    assert b"DejaVuSerif" in (tmp_path / "paper" / "thm-3.4.pdf").read_bytes()
    assert not [*run.rglob("*.png")]
    for option, said in ("--only", "no figure 'nope'"), ("--style", "no style 'nope'"):
        assert said in CliRunner().invoke(main, ["redraw", str(run), option, "nope"]).output


@pytest.mark.parametrize("name", ["thm-3.1-n", "table-1"])
def test_a_narrow_figure_keeps_its_text_legible_and_on_the_page(name):
    figure = TypeAdapter(Figure).validate_python(stored.read(ROOT / "figures" / f"{name}.json"))
    with matplotlib.style.context(["default", draw.STYLE]):
        page = draw.lay_out(figure, 3.25)
    assert min(text.get_fontsize() for text in page.findobj(Text) if text.get_text()) >= 7
    box = page.get_tightbbox()
    assert -0.02 < box.x0 < box.x1 < 3.27


def test_a_findings_plot_follows_the_users_settings():
    found = testing.bound(lambda rng, n: 1 / n, lambda n: 2 / n, along={"n": [1, 10]})
    with matplotlib.rc_context({"font.size": 15, "figure.figsize": (9, 3)}):
        page = found.plot()
    assert (page.axes[0].xaxis.label.get_fontsize(), page.get_figwidth()) == (15, 9)
