from dataclasses import replace

import numpy as np
import pytest

from l1dp.algorithms import vertex
from l1dp.claims import privacy_tools, prop_3_3, prop_3_12
from l1dp.claims.base import Cell, Evidence
from l1dp.claims.measures.privacy import building_blocks, witnesses
from l1dp.claims.measures.privacy.leaks import leaks
from l1dp.claims.measures.privacy.methods import spending
from l1dp.claims.measures.privacy.sensitivity import ridge_witness
from l1dp.claims.spending import VERTEX
from l1dp.records import TableSource
from l1dp.simplex import Points
from l1dp.verification.verdicts import claim_verdict

REQUEST = {"epsilon": 1.0, "delta": 1e-6}
LONG_ONLY = {"planned": False, "finalists": 0, "runs": 0}


def evidence_of(sweeps):
    return Evidence({name: [Cell(REQUEST, result)] for name, result in sweeps.items()})


def verdict(findings):
    return claim_verdict(findings.checks, findings.controls)


def test_algorithm_1_spends_the_binomial_loss_and_every_twin_is_caught(rng):
    found = spending(rng=rng, method="vertex", planned=False, runs=1500)
    evidence = evidence_of({VERTEX.sweep: found, "privacy-leaks": leaks(rng=rng)})
    spent = [VERTEX.faithful(evidence, name, ["long"])[0].loss.low for name in ("paper", "zcdp")]
    assert spent == pytest.approx([0.179, 0.927], abs=1e-3)
    findings = prop_3_3.judge(evidence)
    assert (verdict(findings), len(findings.controls)) == ("supported", 13)


def test_an_accounting_that_forgets_a_player_is_refuted(rng, monkeypatch):
    honest = vertex._cost_at_unit_step
    monkeypatch.setattr(vertex, "_cost_at_unit_step", lambda *sizes: honest(*sizes) / 2)
    evidence = evidence_of({VERTEX.sweep: spending(rng=rng, method="vertex", **LONG_ONLY)})
    assert verdict(VERTEX.judge(evidence)) == "refuted"


def test_a_method_that_was_not_audited_is_inconclusive():
    (check,) = VERTEX.judge(Evidence({VERTEX.sweep: []})).checks
    assert check.verdict == "inconclusive"


def test_the_witness_of_e3_refutes_the_printed_sensitivity_but_not_the_proposition(rng):
    witness = ridge_witness(rng=rng)
    assert witness.measured[0] == pytest.approx(8.996, abs=1e-3)
    found = spending(rng=rng, method="bias_reduced", **LONG_ONLY)
    evidence = evidence_of({"privacy-bias-reduced": found, "privacy-ridge": witness})
    assert verdict(prop_3_12.judge(evidence)) == "supported"


def test_the_cited_tools_are_supported_and_a_worse_result_is_not(rng):
    composed = building_blocks.compositions(rng=rng, capacity=16)
    selected = building_blocks.selection_ratios(rng=rng)
    evidence = evidence_of({"privacy-composition": composed, "privacy-selection": selected})
    for claim in privacy_tools.SELECTION, privacy_tools.FILTER, privacy_tools.COMPOSITION:
        assert verdict(claim.judge(evidence)) == "supported"
    worse = [replace(entry, loss=entry.unscaled) for entry in composed.compositions]
    evidence = evidence_of({"privacy-composition": replace(composed, compositions=worse)})
    assert verdict(privacy_tools.COMPOSITION.judge(evidence)) == "refuted"


def test_deduplication_changes_no_answer(rng):
    game = witnesses.game()
    x, y, other = (Points.averaging(rng.integers(2, size=(300, 2)), 2) for _ in range(3))
    batch = TableSource(
        witnesses.RECORDS, rng.integers(len(witnesses.RECORDS), size=(300, 1))
    ).take(1)
    for name, given in {
        "mean_gradient": (x, y, batch),
        "mean_value": (x, y, batch),
        "mean_gradient_change": ((x, y), (other, y), batch, 0.5),
    }.items():
        found = getattr(witnesses.Deduplicated(game), name)(*given)
        np.testing.assert_array_equal(found, getattr(game, name)(*given))


def test_the_witness_gradient_is_that_of_its_value(rng):
    game, records, step = witnesses.game(), rng.uniform(-1, 1, (5, 4)), np.array([1e-7, 0])
    x, y = np.array([0.626, 0.374]), np.array([0.3, 0.7])
    in_x, in_y = game.gradient(x, y, records)
    for gradient, (dx, dy) in (in_x, (step, 0)), (in_y, (0, step)):
        change = game.value(x + dx, y + dy, records) - game.value(x - dx, y - dy, records)
        np.testing.assert_allclose(gradient[:, 0], change / 2e-7, atol=1e-6)
