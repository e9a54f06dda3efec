from l1dp.claims.section_1 import thm_1_1
from l1dp.claims.section_1.thm_1_1_measures import worst_error
from l1dp.verification.claim import Cell, Evidence


def test_every_part_that_smoke_can_decide_is_supported(smoke):
    run = smoke("thm-1.1")
    for part in "Faithful", "Path", "Bound", "Order", "Theorem 1.1's variant":
        assert run.part(part) == "supported", part
    assert not [check.name for check in run.findings.checks if check.verdict == "refuted"]


def test_the_bound_rule_tells_the_variant_from_the_game_as_printed(rng):
    def verdict(release):
        sweep = worst_error(rng=rng, axis="n", values=(30_000,), replicates=16, release=release)
        sweeps = {name: [] for name in thm_1_1.CLAIM.sweeps} | {"synthetic-n": [Cell({}, sweep)]}
        return thm_1_1.judge(Evidence(sweeps)).checks[1].verdict

    assert verdict("variant") == "supported"
    assert verdict("one_sided") == "refuted"


def test_the_printed_claim_of_optimality_is_refuted_by_a_run(smoke):
    assert [check.verdict for check in smoke("thm-1.1").findings.as_printed] == ["refuted"]
