"""The audit of a method, for `l1dp audit`, `verify` and `compare` alike."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from numpy.random import Generator

from l1dp.algorithms import FAITHFUL, Method, TooFewRecordsError
from l1dp.algorithms.method import method_module
from l1dp.algorithms.schedules import CostedSchedule
from l1dp.numerics import Array, require_count, require_positive
from l1dp.privacy.accountants import Budget
from l1dp.verification.audits import replay
from l1dp.verification.audits.losses import Loss
from l1dp.verification.audits.notions import Notion
from l1dp.verification.audits.replay import CannotAuditError, Planned, Replayed, Survey
from l1dp.verification.audits.runner import Runner, progress
from l1dp.verification.audits.search import Witness, search
from l1dp.verification.audits.sites import Site, Size, beside, sites_of
from l1dp.verification.audits.spending import BLACK_BOX, BLACK_BOX_DELTA, Audit, spending
from l1dp.verification.audits.swaps import Swap, SwapOracle, SwapSource
from l1dp.verification.statistics import LEVEL

RUNS, MOST_GRADIENTS = 8000, 1_000_000
REPLAY, COST = "replay", "cost"
CONTROL = 4
"""The black box counts only where it catches a record that is this many times over its limit."""

_MOST_NEEDED, _PATHS = 10**9, 13
_OUTSIDE = "it takes randomness from outside `parts`, or adds noise that it drew apart"
# The black box's runs are fewer where one handles more entries than this, down to the fewest.
_ENTRIES_PER_RUN, _FEWEST_RUNS, _MOST_ENTRIES_PER_RUN = 20_000, 200, 300_000
# A method may solve for its noise numerically, to about this share.
_TOLERANCE = 1e-5


@dataclass(frozen=True)
class MethodAudit:
    """What `method` spends when it is asked for (`epsilon`, `delta`).

    Each of `audits` holds the ε that its schedule declared, and the loss found. `no_exact` and
    `no_black_box` say why an audit of that kind is missing at some size, and are empty if it is
    not. `covers` gives the sizes that were audited, and `gap` one where no audit could tell.
    """

    method: str
    epsilon: float
    delta: float
    audits: list[Audit]
    no_exact: str = ""
    no_black_box: str = ""
    covers: str = ""
    gap: str = ""

    @property
    def spent(self) -> float | None:
        """The largest ε that any audit found; None if it is unaudited."""
        return max((audit.loss.low for audit in self.audits), default=None)

    @property
    def share(self) -> float | None:
        """The most that it is known to spend ÷ the ε declared; None if it is unaudited."""
        return max((audit.share for audit in self.audits), default=None)

    @property
    def overspends(self) -> bool:
        return any(audit.overspends for audit in self.audits)

    @property
    def verdict(self) -> Literal["passed", "failed", "unaudited"]:
        if self.overspends:
            return "failed"
        return "unaudited" if self.gap or not self.audits else "passed"

    @property
    def reason(self) -> str:
        """Why it has not passed, or what limits its pass."""
        if self.overspends:
            worst = max(self.audits, key=lambda audit: audit.share)
            spends = f"it spends at least {worst.share:.3g} times the ε that it declares"
            spends = spends if worst.share < math.inf else "it is not private"
            return f"{spends} ({worst.loss.witness})"
        if self.verdict == "unaudited":
            return self.gap or "; ".join(dict.fromkeys([self.no_exact, self.no_black_box]))
        sees = f"only the black box applies, which sees noise {CONTROL} times too small"
        return f"{sees}: {self.no_exact}" if self.no_exact else ""


def audit_method(
    *,
    rng: Generator,
    method: str,
    epsilon: float = 1.0,
    delta: float = 1e-6,
    runs: int = RUNS,
    sizes: Sequence[Size] = (),
) -> MethodAudit:
    """Audit a method on its plans for these sizes, and on any that it declares as `AuditSizes`.

    `runs` is the size of the black box, and with 0 that is left out.
    """
    module = method_module(method)
    require_positive("epsilon", epsilon)
    require_count("runs", runs, minimum=0)
    budget, own = Budget(epsilon, delta), getattr(module, "METHOD", None)
    declared: list[Audit] = []
    if not own or own.audit:
        # Sizes copied from another method may not fit this one, and then its own plans serve.
        with _noting([]):
            declared = _at_declared_sizes(method, budget, runs, rng)
    if not own:
        return MethodAudit(method, epsilon, delta, declared)
    sites = sites_of(sizes, budget, own.kind == "saddle")
    found = audit_at(
        method,
        own,
        sites if sizes and all(n for *_, n in sizes) else _raised(own, sites),
        runs,
        rng,
    )
    return replace(found, epsilon=epsilon, delta=delta, audits=found.audits + declared)


def audit_at(
    name: str,
    method: Method,
    sites: Sequence[Site],
    runs: int,
    rng: Generator,
    most: int = MOST_GRADIENTS,
) -> MethodAudit:
    """Replay it at each site that it plans for, if a run takes at `most` so many gradients."""
    auditor = _Auditor(method, runs, rng, most)
    for site in progress(sites, unit=" sizes"):
        auditor.visit(site)
    cheapest = {each.constants.dims: each for each in reversed(auditor.visited)}
    for site in cheapest.values():
        for extra in beside(site):
            auditor.visit(extra)
    auditor.observe()
    worst = {(a.kind, a.accountant): a for a in sorted(auditor.audits, key=lambda a: a.share)}
    refusal = auditor.refusals[:1] * (not auditor.visited)
    no_exact, no_black_box, gap = (
        next(iter([*reasons, *refusal]), "")
        for reasons in (auditor.no_exact, auditor.no_black_box, auditor.gaps)
    )
    budget, covers = sites[0].budget if sites else Budget(1, 1e-6), _covers(auditor.visited)
    audits = list(worst.values())
    return MethodAudit(
        name, budget.epsilon, budget.delta, audits, no_exact, no_black_box, covers, gap
    )


@dataclass
class _Auditor:
    method: Method
    runs: int
    rng: Generator
    most: int
    audits: list[Audit] = field(default_factory=list)
    visited: list[Site] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    no_exact: list[str] = field(default_factory=list)
    no_black_box: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    _hidden: dict[Any, Site] = field(default_factory=dict)

    def visit(self, site: Site) -> None:
        reasons: list[str] = []
        try:
            planned, epsilon = self._plan(site)
        except Exception as error:
            # It does not run there, so there is nothing to audit.
            self.refusals.append(_reason(error))
            return
        self.visited += [site] * (not site.extra)
        with _noting(reasons):
            swaps = replay.survey(planned, self.most, self.rng).swaps
            for replayed in replay.replay(planned, swaps, self.rng):
                self._judge(site, planned, epsilon, replayed)
        if reasons and not site.extra:
            self.no_exact.append(reasons[0])
            self.gaps.append(f"at {site}, {reasons[0]}")

    def observe(self) -> None:
        """The black box: wherever the replay could not tell, or else at the cheapest site."""
        sites = list(self._hidden.values())
        for site in sites or self.visited[:1]:
            if any(audit.overspends for audit in self.audits) and sites:
                break
            reasons: list[str] = []
            with _noting(reasons):
                self._black_box(site, LEVEL / max(len(sites), 1), needs_control=bool(sites))
            self.no_black_box += reasons
            self.gaps += [f"at {site}, {self.no_exact[0]}, and {r}" for r in reasons if sites]

    def _plan(self, site: Site) -> tuple[Planned, float]:
        schedule = self.method.plan(site.constants, site.n, site.budget)
        declared = float(schedule.epsilon(site.constants, site.budget))
        if not 0 <= declared < math.inf:
            raise CannotAuditError(f"its schedule declares ε = {declared}")
        # Shares are taken of it, and a method that ignores its records may declare 0.
        return Planned(self.method, site.constants, schedule, site.n), max(declared, 1e-12)

    def _judge(self, site: Site, planned: Planned, declared: float, replayed: Replayed) -> None:
        budget, ledger = site.budget, replayed.ledger

        def audit(kind: str, loss: float, witness: str) -> Audit:
            found = Loss(loss, loss, f"{site}: {witness}")
            return Audit(kind, budget.accountant, declared, budget.delta, found)

        loss, row = max((ledger.epsilon(row, budget.delta), row) for row in ledger.costliest())
        found = [audit(REPLAY, loss * (1 - _TOLERANCE), str(replayed.swaps[row]))]
        if replayed.leak:
            found = [audit(REPLAY, math.inf, replayed.leak)]
        elif isinstance(planned.schedule, CostedSchedule):
            cost, charged = float(ledger.costs.max()), planned.schedule.cost(site.constants)
            if cost > charged * (1 + _TOLERANCE):
                swap = replayed.swaps[int(ledger.costs.argmax())]
                text = f"{swap}; its releases cost {cost:.4g}, and it charges {charged:.4g}"
                found.append(audit(COST, budget.epsilon_for(cost), text))
        worst = max(found, key=lambda each: each.share)
        spends = f"it spends {worst.share:.3g} times its ε ({worst.loss.witness})"
        if not worst.overspends:
            self.audits += found
        elif replayed.own_noise or not replay.is_repeatable(planned, replayed.swaps[0]):
            if not site.extra:
                self.no_exact.append(_OUTSIDE)
                self._hidden.setdefault((site.constants.dims, site.n), site)
            if replayed.own_noise and not replayed.leak:
                self.gaps.append(f"given its own random numbers {spends}; they may excuse it")
        elif (
            len(found) > 1
            or replayed.leak
            or self._is_usual(planned, replayed.swaps[row], declared, budget.delta)
        ):
            self.audits += found
        else:
            self.gaps.append(f"on some paths {spends}, which their rarity may excuse")

    def _is_usual(self, planned: Planned, swap: Swap, declared: float, delta: float) -> bool:
        """Whether every path overspends, or half of them by so much that δ cannot cover it."""
        if any(audit.overspends for audit in self.audits):
            return True
        ledgers = [each.ledger for each in replay.replay(planned, [swap] * _PATHS, self.rng)]
        paths = [(ledger, row) for ledger in ledgers for row in range(ledger.rows)]

        def over(delta: float) -> int:
            return sum(ledger.epsilon(row, delta) > declared for ledger, row in paths)

        return over(delta) == _PATHS or over(min(8 * delta, 1.0)) > _PATHS / 2

    def _black_box(self, site: Site, level: float, needs_control: bool) -> None:
        if not self.runs:
            raise CannotAuditError("the black box was given no runs")
        delta = max(site.budget.delta, BLACK_BOX_DELTA)
        try:
            planned, declared = self._plan(replace(site, budget=replace(site.budget, delta=delta)))
        except ValueError:
            (planned, declared), delta = self._plan(site), site.budget.delta
        survey = replay.survey(planned, self.most, self.rng)
        entries = max(survey.questions, 1) * (sum(site.constants.dims) + 20)
        if entries > _MOST_ENTRIES_PER_RUN:
            raise CannotAuditError("a run is too long for the black box")
        runs = min(self.runs, max(_FEWEST_RUNS, self.runs * _ENTRIES_PER_RUN // entries))
        given = planned, survey, Notion("ε", declared, delta), runs, level, self.rng
        found, swap = _observed(*given, scale=1)
        if found.limit <= declared:
            if found.power <= declared:
                raise CannotAuditError(f"its runs could show no ε over {found.power:.3g}")
            if needs_control and _observed(*given, scale=CONTROL)[0].limit <= declared:
                reason = f"the black box would not have seen noise {CONTROL} times too small"
                raise CannotAuditError(reason)
        text = f"{site}: {swap}; {found.event}; {sum(found.trials):,} runs"
        loss = Loss(found.limit, found.limit, text, found.power)
        self.audits.append(Audit(BLACK_BOX, site.budget.accountant, declared, delta, loss))


def _observed(
    planned: Planned,
    survey: Survey,
    notion: Notion,
    runs: int,
    level: float,
    rng: Generator,
    scale: float,
) -> tuple[Witness, Swap]:
    def mechanism(dataset: tuple[Swap, int], rng: Generator, count: int) -> Array:
        source = SwapSource.of(planned.n, [dataset[0]], dataset[1], count)
        return planned.play(SwapOracle(planned.constants), source, rng, FAITHFUL)

    plain = [swap for swap in survey.swaps if swap == Swap(swap.position)]
    swaps = [replace(swap, scale=scale) for swap in plain[:2]]
    pairs = [((swap, 0), (swap, 1)) for swap in swaps]
    runner = Runner(mechanism, True, rng)
    runner.start(pairs[0])
    found = search(runner, pairs, notion, runs=runs, level=level)
    return found, swaps[found.pair]


def _raised(method: Method, sites: Sequence[Site]) -> list[Site]:
    """With as many records as the method needs."""

    def raised(site: Site) -> Site:
        try:
            method.plan(site.constants, site.n, site.budget)
        except TooFewRecordsError as error:
            return replace(site, n=error.needed) if error.needed <= _MOST_NEEDED else site
        except Exception:
            return site
        return site

    return list(dict.fromkeys(map(raised, sites)))


def _covers(sites: Sequence[Site]) -> str:
    def span(name: str, values: Sequence[int]) -> str:
        low, high = min(values), max(values)
        return f"{name} = {low:,}" if low == high else f"{name} from {low:,} to {high:,}"

    dims, records = [site.constants.dim_x for site in sites], [site.n for site in sites]
    return f"{span('d', dims)} and {span('n', records)}" if sites else ""


def _at_declared_sizes(method: str, budget: Budget, runs: int, rng: Generator) -> list[Audit]:
    """The audits of each kind whose control, a step that is too long, was caught."""
    # A method's black box is on its own plan, so that it risks one false refutation and not two.
    observed = 0 if hasattr(method_module(method), "METHOD") else runs // 2
    given: Any = {"method": method, "epsilon": budget.epsilon, "delta": budget.delta}
    audits = spending(rng=rng, **given, runs=observed).audits
    blind = {a.kind for a in audits if a.overstep > 1 and a.share <= 1}
    blind |= {"planned"} if "long" in blind else set()
    kept = [a for a in audits if a.overstep == 1 and (a.kind not in blind or a.share > 1)]
    return [a for a in kept if a.kind != BLACK_BOX or a.accountant == budget.accountant]


def _reason(error: Exception) -> str:
    if isinstance(error, CannotAuditError):
        return str(error)
    return f"on the audit's problem it raised {type(error).__name__}: {error}"


@contextmanager
def _noting(reasons: list[str]) -> Iterator[None]:
    """A method may fail in any way on a problem that it was not written for."""
    try:
        yield
    except Exception as error:
        reasons.append(_reason(error))
