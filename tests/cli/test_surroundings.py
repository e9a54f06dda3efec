"""Terminals, folders and machines that are not ours."""

import pytest
from click.testing import CliRunner

from l1dp import applications, testing
from l1dp.cli import main
from l1dp.problems import load_instance

PRIVACY = ["--epsilon", "1", "--delta", "1e-6"]


@pytest.fixture
def table(tmp_path):
    (tmp_path / "t.csv").write_text("side,größe\n" + "left,a\nright,b\n" * 500, encoding="utf-8")
    return str(tmp_path / "t.csv")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_any_encoding_is_told_what_was_spent(reader, table, encoding):
    for words in ["synth", table, *PRIVACY, "--out", "o.csv"], ["fit", "--help"]:
        process = reader.start("l1dp", *words, PYTHONIOENCODING=encoding)
        said = process.stdout.buffer.read()
        assert (process.wait(), b"epsilon" in said) == (0, True), said


def test_running_out_of_memory_takes_one_line(table, tmp_path, monkeypatch):
    def greedy(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr(applications, "read_table", greedy, raising=False)
    done = CliRunner().invoke(main, ["synth", table, *PRIVACY, "--out", str(tmp_path / "o.csv")])
    assert (done.exit_code, done.output.count("\n")) == (3, 1)
    assert "out of memory" in done.output


@pytest.mark.workflow
def test_a_dry_run_takes_braces_and_keeps_the_junit_file(reader):
    (junit := reader.root / "j.xml").write_text("earlier")
    reader.verify("lem-4.1", "--out", "r{1}", "--junit", junit, "--", "--dry-run")
    assert junit.read_text() == "earlier"


def test_a_binomial_that_numpy_gets_wrong_is_refused(rng):
    with pytest.raises(ValueError, match="at most 1e18 trials"):
        load_instance("bilinear", 4).source(4 * 10**18, 1, rng)
    with pytest.raises(ValueError, match="at most 1e18 trials"):
        testing.rate(
            lambda rng, n: abs(rng.binomial(n, 0.5) / n - 0.5),
            lambda n: n**-0.5,
            along=testing.ray(n=(10**15, 8 * 10**18)),
        )
