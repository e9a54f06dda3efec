from dataclasses import replace

import numpy as np
import pytest

from l1dp.algorithms import methods
from l1dp.algorithms.baselines import noisy_descent
from l1dp.studies.lower_bounds import measures, optimality, steps_measures, study
from l1dp.studies.lower_bounds.families import GAME, LOSS
from l1dp.verification import Cell, Evidence


def evidence(rng, family, **options):
    parameters = {"family": family.name, "dim": 8, "mass": 0.5, "epsilon": 1e-4, "replicates": 12}
    found = measures.errors(rng=rng, **parameters | options)
    sweeps = dict.fromkeys(study.STUDY.sweeps, ())
    return found, Evidence(sweeps | {family.sweeps[0]: [Cell(parameters, found)]})


@pytest.mark.parametrize("part", ["game", "loss", "logarithm"])
def test_each_step_holds_and_its_stronger_form_does_not(rng, part):
    found = getattr(steps_measures, f"{part}_steps")(rng=rng, tries=20)
    sweeps = dict.fromkeys(study.SWEEPS, ()) | {study.SWEEPS[0]: [Cell({}, found)]}
    findings = study.PART.judge(Evidence(sweeps))
    assert {check.verdict for check in findings.checks} == {"supported"}
    assert {check.verdict for check in findings.controls} == {"refuted"}


@pytest.mark.parametrize("family", [GAME, LOSS])
def test_every_method_runs_or_refuses_and_only_the_twin_is_refuted(rng, family):
    found, cells = evidence(rng, family)
    listed = {name for name, one in methods().items() if family is LOSS or one.kind == "saddle"}
    assert listed - found.runs.keys() - found.refusals.keys() == {"noisy_mean"}
    assert measures.NOISY_MEAN in found.runs
    assert "no privacy" in found.refusals["nonprivate"]
    for zcdp in False, True:
        assert family.above("", cells, twin=False, zcdp=zcdp).verdict == "supported"
        assert family.above("", cells, twin=True, zcdp=zcdp).verdict == "refuted"
    assert study.judge(cells).figures


def test_a_new_method_that_leaks_is_found_and_refuted(rng, monkeypatch):
    def run(oracle, source, schedule, rng, parts):
        return oracle.game.solve_at(source.take(source.size).mean())[0]

    monkeypatch.setattr(
        measures, "methods", lambda: {"new": replace(noisy_descent.METHOD, run=run)}
    )
    assert LOSS.above("", evidence(rng, LOSS)[1], twin=False).verdict == "refuted"


def test_each_replicate_has_a_fresh_secret(rng, monkeypatch):
    def run(oracle, source, schedule, rng, parts):
        return np.eye(8)[:1]

    monkeypatch.setattr(
        measures, "methods", lambda: {"new": replace(noisy_descent.METHOD, run=run)}
    )
    assert len(set(evidence(rng, LOSS)[0].runs["new"].errors)) == 12


def test_the_options_choose_the_methods(rng):
    assert set(evidence(rng, GAME, only=("tuned",))[0].runs) == {"tuned"}
    late = evidence(rng, GAME, mass=1e-3, replicates=1, refusing=10**6)[0]
    assert set(late.runs) == {"bias_reduced", measures.NO_PRIVACY}
    with pytest.raises(ValueError, match="only must be among"):
        evidence(rng, GAME, only=("anytime",))


@pytest.mark.parametrize("part", [optimality.THEOREM, optimality.REMARK])
def test_the_papers_rates_match_theorem_3_and_a_spare_logarithm_does_not(part):
    found = part.judge(Evidence(dict.fromkeys(part.sweeps, ())))
    orders = [check.verdict for check in (*found.checks, *found.controls) if check.kind == "order"]
    assert orders == ["supported", "refuted"]
