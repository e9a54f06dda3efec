"""The errata, each printed form run beside the corrected one."""

from dataclasses import replace

from l1dp import old_names
from l1dp.claims.measures.errata import Reproductions
from l1dp.claims.section_2.lem_2_6 import drifting_checks
from l1dp.claims.section_3.lem_3_7 import sign_checks
from l1dp.claims.section_3.lem_3_8 import divergence_checks
from l1dp.claims.section_3.lem_3_9 import printed_constant_check
from l1dp.claims.section_3.lem_3_11 import normaliser_checks
from l1dp.claims.slips import ERRATA
from l1dp.verification import Check, Evidence, Findings, Study, Table, rules

TABLE = Table(
    "errata",
    "Slips in the arXiv text.",
    ["id", "kind", "where", "printed", "right", "does the result survive?"],
    [[e.id, e.kind, e.where, e.printed, e.right, e.survives] for e in ERRATA],
)


def judge(evidence: Evidence) -> Findings:
    """Corrected forms are the checks, and printed forms that fail are the controls."""
    pairs = {
        "E1": sign_checks(evidence),
        "E2": normaliser_checks(evidence),
        "E5": drifting_checks(evidence),
        "E6": divergence_checks(evidence),
    }
    found = [("E4", "holds", printed_constant_check(evidence))]
    for erratum, (corrected, printed) in pairs.items():
        found += [(erratum, "printed", printed), (erratum, "corrected", corrected)]
    for cell in evidence.cells("errata-reproductions", Reproductions):
        found += [
            (one.erratum, one.form, rules.exact(one.quantity, one.measured, one.limit))
            for one in cell.result.comparisons
        ]
    found.sort(key=lambda entry: int(entry[0][1:]))

    def named(erratum: str, check: Check) -> Check:
        # A sampled check here repeats its claim's, on the same cells, so it adds no risk.
        return replace(check, name=f"{erratum}: {check.name}", random=False)

    rows = [
        [
            erratum,
            "corrected" if form == "corrected" else "printed",
            check.name,
            *(
                "" if value is None else f"{value:.4g}"
                for value in (check.measured, check.predicted)
            ),
            check.verdict,
        ]
        for erratum, form, check in found
    ]
    header = ["id", "form", "quantity", "measured", "limit", "verdict"]
    return Findings(
        checks=[named(erratum, check) for erratum, form, check in found if form != "printed"],
        controls=[named(erratum, check) for erratum, form, check in found if form == "printed"],
        tables=[
            TABLE,
            Table("errata-reproductions", "The printed form beside the corrected.", header, rows),
        ],
    )


STUDY = Study(
    id="errata",
    title="Errata",
    statement="Where the printed text slips, what is right, and whether the result survives. Here "
    "the printed forms are the controls.",
    sweeps=(
        "errata-reproductions",
        "gap-paths",
        "regret-paths",
        "multilevel-moments",
        "maurey-drift",
        "sampled-gap",
    ),
    judge=judge,
)
__getattr__ = old_names.of(__name__)
