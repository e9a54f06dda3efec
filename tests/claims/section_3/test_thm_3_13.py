import numpy as np

from l1dp.algorithms.paper import boosted


def test_every_part_that_smoke_can_decide_is_supported(smoke):
    run = smoke("thm-3.13")
    for part in "Faithful", "Path", "Order", "Failure rate":
        assert run.part(part) == "supported", part
    # Smoke has too few runs for this part's controls, which the next test stands in for.
    bounds = [check for check in run.findings.checks if check.name.startswith("Bound")]
    assert {check.verdict for check in bounds if check.measured is not None} == {"supported"}
    assert not [check.name for check in run.findings.checks if check.verdict == "refuted"]


def test_selecting_the_worst_candidate_is_refuted(smoke, monkeypatch):
    honest = boosted.exponential_mechanism
    monkeypatch.setattr(
        boosted, "exponential_mechanism", lambda scores, **given: honest(-scores, **given)
    )
    assert smoke("thm-3.13", remeasure="boosted-failures").verdict == "refuted"


def test_a_selection_that_ignores_the_responses_is_refuted(smoke, monkeypatch):
    def values(contest, value):
        pairs = zip(contest.x.swapaxes(0, 1), contest.y.swapaxes(0, 1), strict=True)
        return np.transpose([value(x, y) for x, y in pairs])

    monkeypatch.setattr(boosted.Contest, "gaps", values)
    assert smoke("thm-3.13", remeasure="boosted-faithful").verdict == "refuted"
