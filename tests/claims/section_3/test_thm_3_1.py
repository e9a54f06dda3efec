from types import SimpleNamespace

from l1dp.algorithms.paper import vertex
from l1dp.claims.classes import QUADRATIC_GAMES
from l1dp.claims.section_3 import thm_3_1
from l1dp.numerics import MirrorIterate
from l1dp.verification.rates.theorem_measure import WORST, _Search


def test_every_part_that_smoke_can_decide_is_supported(smoke):
    run = smoke("thm-3.1")
    for part in "Faithful", "Path", "Bound", "Order":
        assert run.part(part) == "supported", part
    assert not [check.name for check in run.findings.checks if check.verdict == "refuted"]


def test_a_maximiser_that_descends_leaves_the_path_of_the_proof(smoke, monkeypatch):
    honest = MirrorIterate.step
    monkeypatch.setattr(MirrorIterate, "step", lambda z, slope, size: honest(z, slope, abs(size)))
    assert smoke("thm-3.1", remeasure="paths-vertex").part("Path: Lemma 3.7") == "refuted"


def test_the_rate_on_quadratic_games_is_supported_and_its_twins_are_refuted(searched):
    found = searched(thm_3_1.CLAIM, QUADRATIC_GAMES, "n", budget=1.0)
    (slope,) = (c for c in found.checks if c.name == "Slope: Quadratic games: exponent in n")
    assert slope.verdict == "supported"
    assert slope.interval[0] < -0.45 < slope.interval[0] + 0.2
    twins = {c.name: c.verdict for c in found.controls if c.name.startswith("Mechanism: It")}
    assert list(twins.values()) == ["refuted", "refuted"]


def test_a_bound_that_lacks_a_term_which_the_others_hide_is_refuted(smoke, monkeypatch):
    whole = vertex.bound_formula

    def lacking(constants, steps, *rest):
        return whole(constants, steps, *rest) - 4 * constants.smoothness / steps

    monkeypatch.setattr(vertex, "bound_formula", lacking)
    assert smoke("thm-3.1", remeasure="vertex-terms").part("Bound") == "refuted"


def test_the_method_is_audited_on_the_worst_instance_when_that_leads(rng):
    theorem = thm_3_1.CLAIM
    search = _Search(theorem, QUADRATIC_GAMES, theorem.directions[0], 0.02, rng)
    search.draws[WORST] = search.draws["quadratic"]
    audit = search._audit(SimpleNamespace(leaders=[WORST], places=[3]), 3000, 0)
    assert audit.verdict == "passed"
