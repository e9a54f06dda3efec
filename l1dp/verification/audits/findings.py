"""Turning the audits of one method into checks, controls and panels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from l1dp.privacy.accountants import ACCOUNTANTS
from l1dp.verification import Check, Evidence, Findings, Panel, Series, rules
from l1dp.verification.audits.any_method import COST, REPLAY, MethodAudit
from l1dp.verification.audits.spending import BLACK_BOX, Audit, Spending

SHARE_LABEL = r"exact loss $\div\ \varepsilon$"

ACCOUNTANT_NAMES = {"zcdp": "zCDP", "paper": "the paper's accountant"}
KINDS = {
    REPLAY: "replayed where it runs",
    COST: "the cost of its releases",
    "small": "every transcript of a short run",
    "long": "exact loss of a long run",
    "planned": "exact loss of its own schedule",
    BLACK_BOX: "black box",
}


@dataclass(frozen=True)
class Audited:
    """A method, by the name that the report gives it, and the sweep that audits it."""

    label: str
    sweep: str

    def audits(self, evidence: Evidence) -> list[Audit]:
        cells = evidence.cells(self.sweep, Spending)
        return [audit for cell in cells for audit in cell.result.audits]

    def faithful(self, evidence: Evidence, accountant: str, kinds: Sequence[str]) -> list[Audit]:
        """The audits of these kinds that ran the method as shipped."""
        return [
            audit
            for audit in self.audits(evidence)
            if audit.overstep == 1 and audit.accountant == accountant and audit.kind in kinds
        ]

    def checks(self, evidence: Evidence) -> list[Check]:
        """For each accountant and kind of audit, the largest loss ÷ ε; inconclusive if none ran."""
        checks = []
        for accountant in reversed(ACCOUNTANTS):
            for kind in KINDS:
                if audits := self.faithful(evidence, accountant, [kind]):
                    worst = max(audits, key=lambda audit: audit.loss.high / audit.epsilon)
                    name = f"{self.label} under {ACCOUNTANT_NAMES[accountant]}: {KINDS[kind]}"
                    checks.append(_check(name, worst, worst.loss.high))
        return checks or [rules.exact(f"{self.label}: privacy", [], [])]

    def controls(self, evidence: Evidence) -> list[Check]:
        """For each kind of audit, the least loss ÷ ε of the twin that oversteps."""
        controls = []
        for kind in KINDS:
            twins = [a for a in self.audits(evidence) if a.overstep > 1 and a.kind == kind]
            if twins:
                least = min(twins, key=lambda audit: audit.loss.low / audit.epsilon)
                name = f"{self.label} at {least.overstep:g} times its limit: {KINDS[kind]}"
                controls.append(_check(name, least, least.loss.low))
        return controls

    def judge(self, evidence: Evidence) -> Findings:
        return Findings(checks=self.checks(evidence), controls=self.controls(evidence))

    def panels(self, evidence: Evidence) -> list[Panel]:
        """The true privacy curve of the first cell's long runs, beside both accountants'."""
        cells = evidence.cells(self.sweep, Spending)[:1]
        return [
            Panel(
                f"Step set by {ACCOUNTANT_NAMES[curves.accountant]}",
                r"$\delta$",
                r"$\varepsilon$",
                [
                    Series("Exact", curves.deltas, curves.exact, style="line"),
                    Series("zCDP", curves.deltas, curves.zcdp, style="bound"),
                    Series("The paper's accountant", curves.deltas, curves.paper, style="bound"),
                    Series("Requested", [cell["delta"]], [cell["epsilon"]], style="points"),
                ],
                y_scale="linear",
            )
            for cell in cells
            for curves in reversed(cell.result.curves)
        ]


def method_checks(found: Sequence[MethodAudit]) -> list[Check]:
    """One method's worst exact audit, and each budget's worst black box; or why there is none."""
    method, checks = found[0].method, []

    def worst(audits: Sequence[Audit]) -> Check:
        audit = max(audits, key=lambda each: each.share)
        return _check(f"{method} keeps to its ε: {KINDS[audit.kind]}", audit, audit.loss.low)

    if exact := [audit for each in found for audit in each.audits if audit.kind != BLACK_BOX]:
        covers = "; ".join(dict.fromkeys(each.covers for each in found if each.covers))
        check = worst(exact)
        checks.append(replace(check, note=check.note + f" It covers {covers}." * bool(covers)))
    for each in found:
        name = f"The ε of {method} is unaudited" + f" at ε = {each.epsilon:g}" * (len(found) > 1)
        if observed := [audit for audit in each.audits if audit.kind == BLACK_BOX]:
            checks.append(worst(observed))
        if each.reason and not each.overspends:
            name += " but for the black box" * (each.verdict == "passed")
            checks.append(rules.untestable(name, "privacy", f"{each.reason}."))
    return checks


def _check(name: str, audit: Audit, loss: float) -> Check:
    note = f"At ε = {audit.epsilon:g}, δ = {audit.delta:g}: {audit.loss.witness}."
    audited, power = audit.kind == BLACK_BOX, audit.loss.power
    return rules.privacy(name, loss, audit.epsilon, audited=audited, power=power, note=note)
