"""What an audit found: in words, as a check, and as a figure."""

import math
import reprlib
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np

from l1dp.verification import BANDS, Check, Figure, Panel, Series, clopper_pearson, rules
from l1dp.verification.audits.notions import Notion

POOR_SHORTFALL = 0.5
_SHORT = reprlib.Repr()
_SHORT.maxlist = _SHORT.maxtuple = 16
_SHORT.maxother = _SHORT.maxstring = 120
_IN_FIGURES = {"ε": r"$\varepsilon$", "ρ": r"$\rho$", "μ": r"$\mu$"}


@dataclass(frozen=True, eq=False)
class AuditFinding:
    """What an audit found of a mechanism's claim of privacy.

    Args:
        lower_limit: A lower confidence limit on the true ε, ρ or μ, whichever is claimed.
        power: The limit that so many runs give if the output names the dataset. For a faint leak,
            see `shortfall`.
        pair: The two neighbouring datasets that the search told apart best.
        event: The set of outputs that tells them apart, in words.
        hits: How often the event happened on `pair[0]`, and on `pair[1]`.
        trials: The number of runs on each of the two.
        tried: The pairs that were searched, in words.
        notes: What else limits the finding.
    """

    epsilon: float | None
    delta: float
    lower_limit: float
    power: float
    pair: tuple[Any, Any]
    event: str
    hits: tuple[int, int]
    trials: tuple[int, int]
    _: KW_ONLY
    rho: float | None = None
    mu: float | None = None
    order: float | None = None
    tried: str = ""
    notes: tuple[str, ...] = ()

    @property
    def verdict(self) -> Literal["refuted", "no violation found"]:
        """Either "refuted", if `lower_limit` is over the claim, or "no violation found"."""
        return "refuted" if self.check().verdict == "refuted" else "no violation found"

    @property
    def shortfall(self) -> float:
        """About what share of its noise the mechanism would have to lose to be refuted.

        It is read from `lower_limit`, so it is 1 if the search saw no leak at all.
        """
        return self._notion.shortfall(self.lower_limit, self.power)

    @property
    def pair_text(self) -> list[str]:
        """Both datasets, written briefly."""
        return [brief(data) for data in self.pair]

    def check(self, name: str = "audit") -> Check:
        """The finding as a check of a claim: supported only if the runs could have refuted it."""
        first, second = self.pair_text
        note = f"The event “{self.event}”, on {first} against {second}."
        claimed = self._notion.claimed
        if self.lower_limit <= claimed:
            note += f" Power: {self._power_text}."
        return rules.privacy(name, self.lower_limit, claimed, power=self.power, note=note)

    def plot(self) -> Any:
        """A Matplotlib figure of the event's two chances, and of the limit beside the claim."""
        from l1dp.report.draw import styled_figure

        return styled_figure(self._figure())

    def __str__(self) -> str:
        notion, limit = self._notion, self.lower_limit
        lines = [
            f"{self.verdict}: {notion.symbol} ≥ {limit:.3g}, against the claimed {notion}",
            f"event: {self.event}",
            *(
                f"on {data}: {hits:,} of {trials:,} runs ({hits / trials:.3g})"
                for data, hits, trials in zip(self.pair_text, self.hits, self.trials, strict=True)
            ),
        ]
        if self.verdict != "refuted":
            lines += [f"tried: {self.tried}", f"power: {self._power_text}", *self.notes]
        return "\n  ".join(lines)

    def __eq__(self, other: object) -> bool:
        # A pair may hold arrays, which `==` does not reduce to one answer.
        return isinstance(other, AuditFinding) and repr(self) == repr(other)

    @property
    def _notion(self) -> Notion:
        if self.epsilon is not None:
            return Notion("ε", self.epsilon, self.delta, self.order)
        return Notion("ρ", self.rho) if self.rho else Notion("μ", self.mu or 0.0)

    @property
    def _power_text(self) -> str:
        if self.power <= self._notion.claimed:
            return (
                f"these runs could show no {self._notion.symbol} over {self.power:.3g}, so they "
                "could not have refuted the claim: raise `runs`"
            )
        if self.shortfall > 0.99:
            return "it saw no leak at all, so even far less noise might have passed"
        return f"about {math.ceil(100 * self.shortfall)}% less noise would have been refuted"

    def _figure(self) -> Figure:
        chances, notion = list(map(clopper_pearson, self.hits, self.trials)), self._notion
        # The loss rises with the first chance, so the most that it may be is read off a grid.
        grid = np.geomspace(max(chances[1].value, 1e-9), 1, 2000)
        allowed = grid[notion.of_event(grid, chances[1].value) <= notion.claimed].max(initial=0)
        event = Panel(
            _literal(f"Event: {self.event.partition(', as for')[0]}"),
            "",
            "probability",
            [
                Series.of("Measured", [0, 1], chances, "bars"),
                Series("The most that the claim allows", [0], [float(allowed)], style="bound"),
            ],
            y_scale="linear",
            categories=list(map(_literal, self.pair_text)),
        )
        limit = Panel(
            self.verdict.capitalize(),
            "",
            _IN_FIGURES[notion.symbol],
            [
                Series("Measured", [0], [self.lower_limit], style="bars"),
                Series("The most that the claim allows", [0], [notion.claimed], style="bound"),
            ],
            y_scale="linear",
            categories=["Lower limit"],
        )
        caption = f"The witness, and what it shows of {notion.symbol}. {BANDS}"
        return Figure("audit", caption, [event, limit])


def brief(data: Any) -> str:
    if isinstance(data, np.ndarray) and data.dtype.kind == "f":
        style: Any = {"float": "{:g}".format}
        text = np.array2string(data, separator=", ", threshold=32, edgeitems=2, formatter=style)
    else:
        text = _SHORT.repr(data)
    return " ".join(text.split())


def _literal(text: str) -> str:
    """Matplotlib would read what lies between dollar signs as a formula."""
    return text.replace("$", r"\$")
