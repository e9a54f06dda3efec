"""Keep the numbers in README.md and docs/ those of figures/: `python -m l1dp.report.docs`.

Text between a marker and `<!-- end -->` is generated. The markers are `<!-- table: NAME -->`,
`<!-- number: SECTION KEY FORMAT -->` for a headline number, `<!-- notes: SECTION -->`,
`<!-- verdicts -->` for their count, `<!-- rates -->` for Table 1's, `<!-- printed -->` for what
fails as printed, `<!-- claims -->` for their table, and `<!-- exceptions -->` for what is not
supported.
"""

import re
from collections import Counter
from pathlib import Path
from typing import Any

from l1dp.atomic_files import write_text
from l1dp.report import summary
from l1dp.report.markup import markdown_table
from l1dp.verification import Table
from l1dp.workflow import stored

_GENERATED = re.compile(
    r"(<!-- (table|number|notes|verdicts|printed|rates|claims|exceptions):? (.*?)-->)"
    r".*?(<!-- end -->)",
    re.S,
)


def pages(root: Path) -> list[Path]:
    return [root / "README.md", *sorted([*root.glob("docs/**/*.md"), *root.glob("proofs/*.md")])]


def filled(text: str, verdicts: dict[str, Any]) -> str:
    """`text` with everything between its markers generated afresh."""
    sections = {section["id"]: section for section in verdicts["claims"] + verdicts["studies"]}
    tables = {table["name"]: table for section in sections.values() for table in section["tables"]}

    def generate(kind: str, arguments: list[str]) -> str:
        if kind == "number":
            section, key, pattern = arguments
            return format(sections[section]["headline"][key], pattern)
        if kind == "verdicts":
            return _count(verdicts["claims"])
        if kind == "printed":
            return summary.printed_text(verdicts)
        if kind == "rates":
            return summary.table_1(verdicts)
        if kind == "notes":
            return "\n" + "\n\n".join(sections[arguments[0]]["notes"]) + "\n"
        makers = {"claims": summary.claims_table, "exceptions": _exceptions}
        table = makers[kind](verdicts) if kind in makers else Table(**tables[arguments[0]])
        return f"\n\n{markdown_table(table)}\n"

    return _GENERATED.sub(lambda m: m[1] + generate(m[2], m[3].split()) + m[4], text)


def _exceptions(verdicts: dict[str, Any]) -> Table:
    rows = [
        [entry["id"], f"{kind}{check['name']}", check["verdict"]]
        for entry in verdicts["claims"] + verdicts["studies"]
        for key, expected, kind in (
            ("checks", "supported", ""),
            ("controls", "refuted", "Control: "),
        )
        for check in entry[key]
        if check["verdict"] != expected
    ]
    caption = "Every check that is not supported, and every control that is not caught."
    return Table("exceptions", caption, ["Claim or study", "Check", "Verdict"], rows)


def _count(claims: list[dict[str, Any]]) -> str:
    counts = Counter(claim["verdict"] for claim in claims)
    listed = ", ".join(
        f"{counts[verdict]} {verdict}" for verdict in ("supported", "refuted", "inconclusive")
    )
    controls = [control["caught"] for claim in claims for control in claim["controls"]]
    return f"{len(claims)} claims: {listed}; {sum(controls)} of {len(controls)} controls caught"


if __name__ == "__main__":
    published = stored.read(Path("figures/verdicts.json"))
    for page in pages(Path()):
        write_text(page, filled(page.read_text(encoding="utf-8"), published))
