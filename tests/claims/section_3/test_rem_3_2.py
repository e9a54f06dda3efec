def test_every_part_that_smoke_can_decide_is_supported(smoke):
    run = smoke("rem-3.2")
    for part in "Faithful", "Bound", "Order":
        assert run.part(part) == "supported", part
    assert not [check.name for check in run.findings.checks if check.verdict == "refuted"]


def test_the_printed_algorithm_is_refuted_by_a_run(smoke):
    assert [check.verdict for check in smoke("rem-3.2").findings.as_printed] == ["refuted"]
