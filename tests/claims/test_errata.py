import re
from pathlib import Path

import numpy as np
import pytest

from l1dp.claims import errata
from l1dp.claims.base import Cell, Evidence
from l1dp.claims.measures import maurey_orders, multilevel_moments, paths, sampled_gap
from l1dp.claims.measures.errata import reproductions

ROOT = Path(__file__).parents[2]
FAIL_AS_PRINTED = [1, 2, 3, 5, 6, 7, 9, 10, 11, 12, 13]


@pytest.fixture(scope="module")
def findings():
    rng = np.random.default_rng(0)
    results = {
        "errata-reproductions": reproductions(rng=rng),
        "gap-paths": paths.gap_paths(rng=rng, tries=1),
        "regret-paths": paths.regret_paths(rng=rng, tries=1),
        "multilevel-moments": multilevel_moments.moments(rng=rng, tries=1, replicates=32),
        "maurey-drift": maurey_orders.drifting_moments(rng=rng, largest=16, replicates=256),
        "sampled-gap": sampled_gap.sampled_gaps(rng=rng, tries=1, replicates=64, longest=256),
    }
    return errata.judge(Evidence({name: [Cell({}, one)] for name, one in results.items()}))


def verdicts(checks, number):
    return {check.verdict for check in checks if check.name.startswith(f"E{number}:")}


@pytest.mark.parametrize("number", FAIL_AS_PRINTED)
def test_the_printed_form_fails(findings, number):
    assert verdicts(findings.controls, number) == {"refuted"}


@pytest.mark.parametrize("number", [*FAIL_AS_PRINTED, 4, 14, 20])
def test_the_right_form_holds(findings, number):
    assert verdicts(findings.checks, number) == {"supported"}


def test_the_witness_of_e3_attains_the_formula(findings):
    (check,) = (check for check in findings.checks if check.name.startswith("E3:"))
    assert check.measured == pytest.approx(4 * (2 - 2**-10) + 1)


def test_every_erratum_that_the_source_or_the_docs_cite_is_listed():
    listed = [erratum.id for erratum in errata.ERRATA]
    assert listed == [f"E{number + 1}" for number in range(len(listed))]
    files = [*ROOT.glob("l1dp/**/*.py"), *ROOT.glob("docs/*.md")]
    text = "\n".join(path.read_text(encoding="utf-8") for path in files)
    assert set(re.findall(r"\bE\d\d?\b", text)) == set(listed)
