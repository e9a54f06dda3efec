"""What a run found, in the sentences that the terminal, the report and the README share."""

import shlex
from collections import Counter
from collections.abc import Mapping
from typing import Any

from l1dp.verification.exhibits import Table

Entry = Mapping[str, Any]
SOURCE = "that of arXiv:2403.02912, and no later journal version"
DISCLOSURE = (
    "The rules were fixed before this run, but some were shaped by earlier verdicts on this paper: "
    "holding slopes in d to the proof's entropy, the test for a lasting rise, and the search's "
    "budgets. The manual's page on verdicts gives each."
)
_PLURALS = {"missing hypothesis": "missing hypotheses", "slip in a proof": "slips in proofs"}


def command(provenance: Entry, claim: str) -> str:
    """The command that measures this claim's figures again."""
    words = ["l1dp", "verify", claim, "--profile", provenance["profile"]]
    words += ["--seed", str(provenance["seed"])]
    words += ["--project", provenance["project"]] if "project" in provenance else []
    return shlex.join(words + ["--grid", "YOUR_GRID.yaml"] * bool(provenance.get("own_sweeps")))


def failures(verdicts: Entry) -> list[str]:
    """Every refuted check and every control that came out supported."""
    found = []
    for entry in (*verdicts["claims"], *verdicts["studies"]):
        for key, verdict, what in (
            ("checks", "refuted", "refuted"),
            ("controls", "supported", "control came out supported"),
        ):
            failed = [check for check in entry[key] if check["verdict"] == verdict]
            found += [f"{entry['id']}: {what}: {check['name']}" for check in failed]
    return found


def has_printed_verdicts(verdicts: Entry) -> bool:
    """Whether any claim has a printed text of its own. Older runs and most projects have none."""
    return any(claim.get("printed") or claim.get("printed_checks") for claim in verdicts["claims"])


def tally(verdicts: Entry, key: str = "verdict") -> str:
    """The count of claims by this verdict, in words."""
    counts = Counter(claim[key] for claim in verdicts["claims"])
    order = ("supported", "refuted", "inconclusive", "untestable")
    parts = [f"{counts[verdict]} {verdict}" for verdict in order if counts[verdict]]
    return ", ".join(parts) or "none judged"


def scores(entry: Entry) -> tuple[str, str]:
    """Supported checks out of all, with any that are untestable, and caught controls out of all."""
    checks = [check["verdict"] for check in entry["checks"]]
    controls = [control["caught"] for control in entry["controls"]]
    apart = f" ({count} untestable)" if (count := checks.count("untestable")) else ""
    return (
        f"{checks.count('supported')}/{len(checks)}{apart}" if checks else "",
        f"{sum(controls)}/{len(controls)}" if controls else "",
    )


def table_1(verdicts: Entry) -> str:
    """Whether the rates of the paper's Table 1 survive. Empty if the run did not judge them."""
    headlines = {study["id"]: study["headline"] for study in verdicts["studies"]}
    counts = headlines.get("table-1", {})
    if not counts.get("rates"):
        return ""
    if counts["supported"] == counts["rates"]:
        return f"All {counts['rates']:.0f} rates of Table 1 are supported."
    others = [f"{counts[v]:.0f} {v}" for v in ("refuted", "inconclusive") if counts[v]]
    listed = ", ".join([f"{counts['supported']:.0f} supported", *others])
    return f"Of the {counts['rates']:.0f} rates of Table 1: {listed}."


def cause(claim: Entry) -> str:
    """The erratum that alone keeps the printed text from being supported, if there is one."""
    found = claim.get("cause")
    own = {check["verdict"] for check in claim.get("printed_checks", [])}
    if not found or claim["as_printed"] not in own & {"refuted", "untestable"}:
        return ""
    return f"{found['kind']} {found['id']}"


def printed_text(verdicts: Entry) -> str:
    """What fails as printed, counted by cause: one typo can reach many statements."""
    refuted = [claim for claim in verdicts["claims"] if claim["as_printed"] == "refuted"]
    if not refuted or not all(map(cause, refuted)):
        return f"As printed: {tally(verdicts, 'as_printed')}."
    reach = Counter(claim["cause"]["id"] for claim in refuted)
    by_kind: dict[str, list[str]] = {}
    for name, kind in sorted(
        {claim["cause"]["id"]: claim["cause"]["kind"] for claim in refuted}.items(),
        key=lambda item: (len(item[0]), item[0]),
    ):
        by_kind.setdefault(kind, []).append(name)
    kinds = [f"{_counted(len(ids), kind)} ({', '.join(ids)})" for kind, ids in by_kind.items()]
    shared = [f" {name} alone reaches {count}." for name, count in reach.items() if count > 1]
    return (
        f"The printed text fails through {_counted(len(reach), 'slip')}: {', '.join(kinds)}. "
        f"{'It reaches' if len(reach) == 1 else 'They reach'} "
        f"{_counted(len(refuted), 'statement')}.{''.join(shared)}"
    )


def claims_table(verdicts: Entry) -> Table:
    """Each claim's verdict, with its counts of checks and controls."""
    both = has_printed_verdicts(verdicts)
    rows = [
        [
            *(claim[key] for key in ("id", "title", "verdict")),
            *([cause(claim) or claim["as_printed"]] if both else []),
            *(score.replace("/", " of ") for score in scores(claim)),
        ]
        for claim in verdicts["claims"]
    ]
    header = ["Claim", "Subject", "Verdict", *["As printed"] * both, "Checks", "Controls"]
    caption = "The verdicts, with the checks supported and the controls caught."
    if both:
        caption += " Where the printed text is not supported, the erratum that causes it is named."
    return Table("claims", caption, header, rows)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun if count == 1 else _PLURALS.get(noun, noun + 's')}"
