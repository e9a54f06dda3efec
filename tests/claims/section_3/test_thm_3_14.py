from l1dp.algorithms.paper import frank_wolfe
from l1dp.claims.section_3 import thm_3_14


def test_every_part_that_smoke_can_decide_is_supported(smoke):
    run = smoke("thm-3.14")
    for part in "Faithful", "Path", "Bound", "Order", "Frank-Wolfe":
        assert run.part(part) == "supported", part
    assert not [check.name for check in run.findings.checks if check.verdict == "refuted"]


def test_an_accounting_that_charges_half_is_refuted(smoke, scale):
    scale(frank_wolfe, "privacy_cost", 0.5)
    assert smoke("thm-3.14", remeasure="privacy-frank-wolfe").verdict == "refuted"


def test_the_printed_rate_is_refuted_by_a_run(searched):
    found = searched(thm_3_14.CLAIM, thm_3_14.LINEAR_LOSSES, "fixed-budget", budget=0.1)
    assert [check.verdict for check in found.as_printed] == ["refuted"]
