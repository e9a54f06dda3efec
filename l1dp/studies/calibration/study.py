"""The referee on trial: how often its rules refute a true claim, and how often a false one."""

from statistics import median

from l1dp.studies.calibration.audit_measures import LEVEL, Limits
from l1dp.studies.calibration.measures import Tallies, Tally
from l1dp.studies.calibration.search_measures import Verdicts
from l1dp.verification import Check, ClaimPart, Evidence, Findings, Study, Table, rules
from l1dp.verification.statistics import RUN_ERROR_RATE

_MISS_RATE, _TRIALS_FOR_EACH = 0.1, 200
_VERDICTS = ("supported", "inconclusive", "refuted")


def judge(evidence: Evidence) -> Findings:
    true = [cell.result for cell in evidence.cells("calibration-true", Tallies)]
    runs = [result.runs for result in true if result.runs]
    false, thin = (
        [tally for cell in evidence.cells(sweep, Tallies) for tally in cell.result.scenarios]
        for sweep in ("calibration-false", "calibration-too-few")
    )
    checks = [
        rules.tail("A run refutes a true claim", run.refuted, run.trials, RUN_ERROR_RATE)
        for run in runs
    ]
    misses = [
        rules.tail(
            f"An error of 0.1 is missed: {t.scenario}", t.trials - t.refuted, t.trials, _MISS_RATE
        )
        for t in [*false, *thin]
    ]
    scenarios = [tally for result in true for tally in result.scenarios]
    return Findings(
        checks=[*checks, *misses[: len(false)]],
        controls=misses[len(false) :],
        tables=[
            _table("calibration-true", "True claims that were refuted.", [*scenarios, *runs]),
            _table("calibration-false", "Exponents off by 0.1 that were refuted.", [*false, *thin]),
        ],
    )


def _table(name: str, caption: str, tallies: list[Tally]) -> Table:
    rows = [
        [t.scenario, f"{t.refuted:,}", f"{t.trials:,}", f"{100 * t.refuted / t.trials:.3g}%"]
        for t in tallies
    ]
    return Table(name, caption, ["Scenario", "Refuted", "Trials", "Rate"], rows)


STUDY = Study(
    id="calibration",
    title="Calibration of the verdict rules",
    statement=(
        "On data of known truth, at most 1% of runs refute a true claim, and at the replicates "
        "listed an exponent that is off by 0.1 is refuted at least 90% of the time."
    ),
    sweeps=["calibration-true", "calibration-false", "calibration-too-few"],
    judge=judge,
)


def judge_searches(evidence: Evidence) -> Findings:
    cells = evidence.cells("calibration-search", Verdicts)
    true, false = ([c.result for c in cells if c.result.true is truth] for truth in (True, False))
    cheap = [c.result for c in cells if not c.result.true and c["way"] == "cheap"]

    def tally(found: list[Verdicts], verdict: str) -> tuple[int, int]:
        return sum(one.counts.get(verdict, 0) for one in found), sum(one.trials for one in found)

    rows = [
        [
            cell.result.words,
            "true" if cell.result.true else "false",
            cell["way"],
            *(f"{cell.result.counts.get(verdict, 0):,}" for verdict in _VERDICTS),
        ]
        for cell in cells
    ]
    caption = (
        "Verdicts of the whole search on simulated claims. Cheap runs are as for `testing.rate`. "
        "Dear ones are as for a theorem: each costs n, on a new game of a class. A quantile's "
        "runs are dear too."
    )
    shares = {
        name: 100 * hits / trials
        for name, (hits, trials) in {
            "false_supported": tally(false, "supported"),
            "false_supported_cheap": tally(cheap, "supported"),
            "true_supported": tally(true, "supported"),
        }.items()
        if trials
    }
    refuted, trials = tally(true, "refuted")
    return Findings(
        checks=[rules.tail("It refutes a true claim", refuted, trials, RUN_ERROR_RATE)],
        controls=[rules.tail("It refutes a false claim", *tally(false, "refuted"), RUN_ERROR_RATE)],
        tables=[
            Table(
                "calibration-search", caption, ["Error ÷ rate", "Truth", "Runs", *_VERDICTS], rows
            )
        ],
        headline={"true_searches": trials, "true_refuted": refuted, **shares},
    )


SEARCHES = ClaimPart(
    of="calibration", title="The whole search", sweeps=["calibration-search"], judge=judge_searches
)


def judge_audits(evidence: Evidence) -> Findings:
    cells = evidence.cells("calibration-audit", Limits)
    found = {name: shares for cell in cells for name, shares in cell.result.shares.items()}

    def refuted(name: str, shares: list[float]) -> Check:
        return rules.tail(name, sum(share > 1 for share in shares), len(shares), LEVEL)

    every = [share for shares in found.values() for share in shares]
    broken = [share for cell in cells for share in cell.result.controls]
    checks = [refuted("It refutes a tight mechanism", every)]
    checks += [refuted(k, own) for k, own in found.items() if len(own) >= _TRIALS_FOR_EACH]
    rows = [
        [name, f"{sum(share > 1 for share in own):,}", f"{len(own):,}", f"{median(own):.3f}"]
        for name, own in found.items()
    ]
    caption = f"Audits of tight mechanisms, run so that {LEVEL:.0%} of them may refute."
    header = ["Mechanism", "Refuted", "Trials", "Median limit ÷ true loss"]
    return Findings(
        checks=checks,
        controls=[refuted("It refutes one with too little noise", broken)],
        tables=[Table("calibration-audit", caption, header, rows)],
    )


AUDITS = ClaimPart(
    of="calibration", title="The audit", sweeps=["calibration-audit"], judge=judge_audits
)
