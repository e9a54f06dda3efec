import re
from pathlib import Path

import numpy as np
import pytest

from l1dp.claims.measures.errata import reproductions
from l1dp.claims.section_2 import lem_2_6_measures
from l1dp.claims.section_3 import (
    lem_3_7_measures,
    lem_3_8_measures,
    lem_3_9_measures,
    lem_3_11_measures,
)
from l1dp.studies import errata
from l1dp.verification.claim import Cell, Evidence

ROOT = Path(__file__).parents[2]
FAIL_AS_PRINTED = [1, 2, 3, 5, 6, 7, 9, 10, 11, 12, 13]


@pytest.fixture(scope="module")
def findings():
    rng = np.random.default_rng(0)
    results = {
        "errata-reproductions": reproductions(rng=rng),
        "gap-paths": lem_3_7_measures.gap_paths(rng=rng, tries=1),
        "regret-paths": lem_3_8_measures.regret_paths(rng=rng, tries=1),
        "multilevel-moments": lem_3_11_measures.moments(rng=rng, tries=1, replicates=32),
        "maurey-drift": lem_2_6_measures.drifting_moments(rng=rng, largest=16, replicates=256),
        "sampled-gap": lem_3_9_measures.sampled_gaps(rng=rng, tries=1, replicates=64, longest=256),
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
    files = [*ROOT.glob("l1dp/**/*.py"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("proofs/*.md")]
    text = "\n".join(path.read_text(encoding="utf-8") for path in files)
    assert set(re.findall(r"\bE\d\d?\b", text)) == set(listed)
