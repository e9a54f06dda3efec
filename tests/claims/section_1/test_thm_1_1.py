def test_every_part_that_smoke_can_decide_is_supported(smoke):
    run = smoke("thm-1.1")
    for part in "Faithful", "Path", "Bound", "Order", "Theorem 1.1's variant":
        assert run.part(part) == "supported", part
    assert not [check.name for check in run.findings.checks if check.verdict == "refuted"]


def test_the_printed_claim_of_optimality_is_refuted_by_a_run(smoke):
    assert [check.verdict for check in smoke("thm-1.1").findings.as_printed] == ["refuted"]
