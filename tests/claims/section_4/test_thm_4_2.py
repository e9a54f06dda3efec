from l1dp.algorithms.paper import anytime
from l1dp.claims.section_4 import thm_4_2


def test_every_part_that_smoke_can_decide_is_supported(smoke):
    run = smoke("thm-4.2")
    for part in "Faithful", "Path", "Bound", "Order":
        assert run.part(part) == "supported", part
    assert not [check.name for check in run.findings.checks if check.verdict == "refuted"]


def test_a_quarter_of_the_bound_is_refuted(smoke, scale):
    scale(anytime, "bound_formula", 0.25)
    assert smoke("thm-4.2", remeasure="anytime-terms").part("Bound") == "refuted"


def test_the_printed_rate_is_refuted_by_a_run(searched):
    found = searched(thm_4_2.CLAIM, thm_4_2.LINEAR_LOSSES, "fixed-budget", budget=0.1)
    assert [check.verdict for check in found.as_printed] == ["refuted"]
