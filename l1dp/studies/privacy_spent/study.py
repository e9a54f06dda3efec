"""How much of its ε each method really spends, under each accountant."""

from l1dp.claims.section_1 import thm_1_1
from l1dp.claims.section_3 import prop_3_3, prop_3_12, thm_3_13, thm_3_14
from l1dp.claims.section_4 import prop_4_3
from l1dp.studies.open_problems import theorem_a, theorem_b
from l1dp.verification import (
    ClaimPart,
    Evidence,
    Figure,
    Findings,
    Panel,
    Series,
    Study,
    Table,
    rules,
)
from l1dp.verification.audits.any_method import MethodAudit
from l1dp.verification.audits.findings import ACCOUNTANT_NAMES, BLACK_BOX, Audited, method_checks
from l1dp.verification.audits.spending import BLACK_BOX_DELTA

REUSING = Audited("Theorem 1.1's variant, table reused", "privacy-synthetic-reusing")
TUNED = Audited("Tuned", "privacy-tuned")
EUCLIDEAN = Audited("Euclidean", "privacy-euclidean")
FULL_BATCH = Audited("Full batch", "privacy-full-batch")
BEST_RESPONSE = Audited("Best response", "privacy-best-response")
POLISHED = Audited("Polished full batch", "privacy-polished")
BASELINES = (
    EUCLIDEAN,
    Audited("Full-batch Frank-Wolfe", "privacy-full-frank-wolfe"),
    Audited("Noisy descent", "privacy-noisy-descent"),
    Audited("Noisy Hedge", "privacy-noisy-hedge"),
)


_EPSILON, _DELTA = 1.0, 1e-6
_LEAST_SHARE = 0.9
_ORDER = ("paper", "zcdp")
_EXACT = ("small", "long", "planned")
# No statement of the paper covers these, so their checks are here.
_UNCLAIMED = (REUSING, TUNED, FULL_BATCH, POLISHED, BEST_RESPONSE, *BASELINES)
_METHODS = (
    prop_3_3.AUDITED,
    prop_3_12.AUDITED,
    thm_3_13.AUDITED,
    prop_4_3.AUDITED,
    thm_3_14.AUDITED,
    thm_1_1.AUDITED,
    theorem_a.AUDITED,
    theorem_b.AUDITED,
    *_UNCLAIMED,
)


def judge(evidence: Evidence) -> Findings:
    def spent(method: Audited, accountant: str, kinds: tuple[str, ...] = _EXACT) -> float | None:
        """The most that the method is known to spend at ε = 1."""
        audits = method.faithful(evidence, accountant, kinds)
        kept = [a for a in audits if a.epsilon == _EPSILON and a.delta in (_DELTA, BLACK_BOX_DELTA)]
        return max((audit.loss.low for audit in kept), default=None)

    shares = [
        audit.loss.high / audit.epsilon
        for method in _METHODS
        for accountant in _ORDER
        for audit in method.faithful(evidence, accountant, _EXACT)
    ]
    vertex = {name: spent(prop_3_3.AUDITED, name) or 0.0 for name in _ORDER}
    checks = [
        rules.exact(
            "Algorithm 1 under zCDP spends at least 0.9 of ε", _LEAST_SHARE, vertex["zcdp"]
        ),
        rules.privacy("The largest exact loss of any method", max(shares), 1.0),
        *(check for method in _UNCLAIMED for check in method.checks(evidence)),
    ]
    controls = [
        rules.exact("The paper's accountant spends as much", _LEAST_SHARE, vertex["paper"]),
        *(control for method in _UNCLAIMED for control in method.controls(evidence)),
    ]

    measured = [method for method in _METHODS if method.audits(evidence)]
    columns = [(name, kinds) for kinds in (_EXACT, (BLACK_BOX,)) for name in _ORDER]
    table = Table(
        "privacy-spent",
        f"The ε spent of a requested {_EPSILON:g}, on the worst neighbours found. Exact losses are "
        f"at δ = {_DELTA:g}. The black box gives lower confidence limits, "
        f"at δ = {BLACK_BOX_DELTA:g}.",
        ["Method", "Exact, paper", "Exact, zCDP", "Black box, paper", "Black box, zCDP"],
        [[m.label, *(_text(spent(m, *column)) for column in columns)] for m in measured],
    )
    places = list(range(len(measured)))
    series = [
        Series(
            f"Under {ACCOUNTANT_NAMES[name]}",
            places,
            [spent(method, name) or 0.0 for method in measured],
            style="bars",
        )
        for name in _ORDER
    ]
    series.append(Series("Requested", places, [_EPSILON] * len(places), style="bound"))
    labels = [method.label for method in measured]
    panel = Panel("Privacy spent", "", r"exact $\varepsilon$", series, "linear", "linear", labels)
    caption = (
        r"The exact loss on the worst neighbours found, at $\varepsilon = 1$, $\delta = 10^{-6}$."
    )
    note = (
        "For Algorithms 3 and 4 the loss is conditional on the levels and on earlier draws, "
        "which the record cannot affect. Their guarantee covers that worst case, and on average "
        "over those draws they spend less. Algorithm 4's selection is ε-DP outright under either "
        "accountant, so it can spend nearly the whole of ε."
    )
    return Findings(
        checks=checks,
        controls=controls,
        figures=[Figure("privacy-spent", caption, [panel])],
        tables=[table],
        notes=[note],
        headline={f"vertex_spent_{name}": value for name, value in vertex.items()},
    )


def _text(value: float | None) -> str:
    return "not run" if value is None else f"{value:.3f}"


STUDY = Study(
    id="privacy-spent",
    title="What each method spends",
    statement=(
        r"No method spends more than the $\varepsilon$ that it reports, and under zCDP Algorithm 1 "
        r"spends at least 0.9 of it at $\varepsilon = 1$, $\delta = 10^{-6}$."
    ),
    sweeps=[method.sweep for method in _METHODS],
    judge=judge,
)


def judge_replays(evidence: Evidence) -> Findings:
    checks, controls = (
        [c for cell in evidence.cells(sweep, MethodAudit) for c in method_checks([cell.result])]
        for sweep in REPLAYS.sweeps
    )
    return Findings(checks=checks, controls=controls)


REPLAYS = ClaimPart(
    of="privacy-spent",
    title="Replayed in high dimension",
    sweeps=["privacy-replayed", "privacy-replayed-mistakes"],
    judge=judge_replays,
)
