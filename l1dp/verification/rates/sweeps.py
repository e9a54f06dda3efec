"""A sweep of errors along one axis, with the rate that it is held to: its checks and its panel."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from types import SimpleNamespace
from typing import Any, cast

from l1dp.verification import Cell, Check, Evidence, Observation, Panel, Series, rules
from l1dp.verification.rates.drawing import method_label, rate_series, slope_note
from l1dp.verification.rates.errors import Errors
from l1dp.verification.rates.setting import Expression, Setting, free_of_epsilon, terms_of
from l1dp.verification.slope_rule import SlopeRule
from l1dp.verification.statistics import LEVEL, mean_estimate, shows_spread

Axis = str
"""The name of a size: "n", "epsilon", "dim", or any parameter of a measure of your own."""

AXIS_LABELS = {
    "n": "records $n$",
    "epsilon": r"privacy budget $\varepsilon$",
    "dim": "dimension $d$",
    "nε": r"$n\varepsilon$, as $\varepsilon$ falls",
    "1/ε": r"$1/\varepsilon$",
}
_FIXED_N = (
    "At a fixed n the rate does not tend to zero, so this growth may belong to an easy instance. "
    "Let n grow as ε falls."
)


def setting_of(cell: Cell[Any]) -> Any:
    """A `Setting`; for a measure of your own, the cell's parameters as attributes.

    Args:
        cell: One cell of a sweep. If its result is `Errors`, it must have the parameters `n`,
            `epsilon` and `delta`.
    """
    if not isinstance(cell.result, Errors):
        return SimpleNamespace(**cell.parameters)
    return Setting(cell.result.constants, cell["n"], cell["epsilon"], cell["delta"])


def error_series(
    label: str, cells: Sequence[Cell[Errors]], axis: Axis, colour: int | None = None
) -> Series:
    """Mean errors with their confidence limits.

    Args:
        cells: Cells whose results have `errors`, in any order.
        axis: The parameter to plot them against, such as "n".
    """
    cells = sorted(cells, key=lambda cell: cell[axis])
    estimates = [mean_estimate(cell.result.errors) for cell in cells]
    return Series.of(label, [cell[axis] for cell in cells], estimates, colour=colour)


def held_to_power(cells: Sequence[Observation], power: float) -> list[Observation]:
    """The same cells, with a bare power of x as their prediction."""
    return [replace(cell, predicted=cell.x**power, terms=()) for cell in cells]


@dataclass(frozen=True)
class Rate:
    """The claim that the error in a sweep is at most a constant times `expression`.

    Args:
        label: Names the rate in its check and titles its panel.
        sweep: The name of the sweep. Its measure returns `Errors` or `Samples`.
        axis: The parameter that grows towards the limit: "n", "dim", or any of your own measure's.
            Other sizes may move with it. Along "epsilon", ε falls while n grows, and the slope is
            taken in nε, or in 1/ε if nε does not grow.
        expression: Takes what `setting_of` gives for a cell, and returns the rate up to a constant,
            or a tuple of its terms.
        quantile: If given, such as 0.9, the rate is of that quantile of the error, not of its mean.
        optional: Whether it is judged only in profiles that give it cells.
        twin: Whether the sweep runs a deliberately broken variant. Every cell then counts, since it
            is run where the sound algorithm's do.
        towards_zero: Whether the limit is that in which `axis` falls.
        by_entropy: Whether to hold the slope to the smaller rate that keeps the relative entropy
            from the start to the solution. Mirror descent's proofs bound that entropy by ℓ. On an
            instance it is log d less a constant, which gains on ℓ for as long as any run can reach.
        method: The name of the method, for figures, if no parameter of the cells gives it.
    """

    label: str
    sweep: str
    axis: Axis
    expression: Expression
    quantile: float | None = None
    optional: bool = False
    twin: bool = False
    towards_zero: bool = False
    by_entropy: bool = False
    method: str = ""

    def cells(self, evidence: Evidence) -> list[Cell[Any]]:
        """The cells that hold at least one sample, in their order towards the limit."""
        cells: list[Cell[Any]] = evidence.cells(self.sweep, object)
        for cell in cells:
            if not hasattr(cell.result, "errors"):
                raise ValueError(f"the measure of {self.sweep!r} must return Samples, or `errors`")
            if self.axis not in cell.parameters:
                raise ValueError(f"the measure of {self.sweep!r} has no parameter {self.axis!r}")
        place = self.scale(evidence)[1]
        return sorted((cell for cell in cells if len(cell.result.errors)), key=place)

    def scale(self, evidence: Evidence) -> tuple[str, Callable[[Cell[Any]], float]]:
        """The name of the size that slopes are taken in, and each cell's value of it."""
        if self.axis != "epsilon":
            power = -1 if self.towards_zero else 1
            return "1/" * self.towards_zero + self.axis, lambda cell: cell[self.axis] ** power
        cells = sorted(evidence.sweeps[self.sweep], key=lambda cell: -cell["epsilon"])
        products = [cell.parameters.get("n", 1) * cell["epsilon"] for cell in cells]
        if not cells or products[-1] > products[0]:
            return "nε", lambda cell: cell["n"] * cell["epsilon"]
        return "1/ε", lambda cell: 1 / cell["epsilon"]

    def observations(self, evidence: Evidence) -> list[Observation]:
        """The cells as the rules take them, each with its errors and the rate's value there."""
        found, place = [], self.scale(evidence)[1]
        for cell in self.cells(evidence):
            errors, terms = cell.result.errors, terms_of(self.expression, setting_of(cell))
            start = math.inf if self.twin else getattr(cell.result, "start", math.inf)
            exact = getattr(cell.result, "exact", False)
            share = cell.result.entropy_share if self.by_entropy else 1.0
            held = [share * term for term in terms]
            found.append(Observation(place(cell), errors, sum(terms), start, exact, held))
        return found

    def check(self, evidence: Evidence, peers: Sequence["Rate"] = ()) -> Check:
        """The exponent rule, or along `dim` the dimension rule.

        Args:
            peers: The same rate on other instances. At each size, the largest error ÷ rate among
                those that have the size is what is judged.
        """
        observed = self.observations(evidence)
        for peer in peers:
            if replace(peer, label=self.label, sweep=self.sweep, twin=self.twin) == self:
                others = {cell.x: cell for cell in peer.observations(evidence)}
                observed = [max(cell, others.get(cell.x, cell), key=_share) for cell in observed]
        if self.axis == "dim":
            return self._rule(f"{self.label}: growth in d").judge(observed).check
        size, cells = self.scale(evidence)[0], self.cells(evidence)
        check = self._rule(f"{self.label}: exponent in {size}").judge(observed).check
        bounded = size == "1/ε" and isinstance(cells[0].result, Errors)
        if bounded and check.verdict == "refuted" and len({cell["n"] for cell in cells}) == 1:
            return replace(check, verdict="inconclusive", note=_FIXED_N)
        return check

    def overclaimed(self, evidence: Evidence, name: str, power: float) -> Check:
        """A control: the same cells, held to the bare `power` of the size.

        Args:
            power: An exponent that the errors should fail to meet, such as −1 where the rate is
                1/√n.
        """
        if self.axis == "epsilon" and self.scale(evidence)[0] == "1/ε":
            power = -power
        cells = held_to_power(self.observations(evidence), power)
        return self._rule(name).judge(cells).check

    def _rule(self, name: str) -> SlopeRule:
        return SlopeRule(name, "dimension" if self.axis == "dim" else "exponent", self.quantile)

    def privacy_for_free(self, evidence: Evidence) -> Check:
        """A control: the same cells, held to the rate without its dependence on ε."""
        label = f"{self.label}, with ε dropped"
        return replace(self, label=label, expression=free_of_epsilon(self.expression)).check(
            evidence
        )

    def panel(self, evidence: Evidence) -> Panel:
        """The errors, the explicit bound, and the rate scaled to meet them."""
        cells, observed = self.cells(evidence), self.observations(evidence)
        series = rate_series(observed, self.method_label(evidence), self._rule(""))
        bounds = [getattr(cell.result, "bound", None) for cell in cells]
        if bounds and None not in bounds and not self.quantile:
            series.append(Series("explicit bound", series[0].x, cast(Any, bounds), style="bound"))
        error = "error"
        if not cells or isinstance(cells[0].result, Errors):
            error = (
                "excess risk" if cells and cells[0].result.constants.dim_y == 1 else "duality gap"
            )
        size = self.scale(evidence)[0]
        return Panel(
            self.label,
            AXIS_LABELS.get(size, size),
            f"{self.quantile} quantile of the {error}" if self.quantile else error,
            series,
            x_scale="log2" if self.axis == "dim" else "log",
            note=slope_note(self.check(evidence)),
        )

    def method_label(self, evidence: Evidence) -> str:
        """The name that figures give to the method which the sweep runs."""
        methods = {
            cell.parameters.get("method", self.method or None) for cell in self.cells(evidence)
        }
        name = methods.pop() if len(methods) == 1 else None
        return method_label(name) if isinstance(name, str) else "measured"


def _share(cell: Observation) -> float:
    return sum(cell.samples) / len(cell.samples) / cell.predicted


def bound_check(name: str, evidence: Evidence, sweeps: Sequence[str]) -> Check:
    """The bound rule over these sweeps. A cell without any error says nothing, and is left out.

    Args:
        sweeps: The names of the sweeps. Only results that have a `bound` are judged.
    """
    results: list[Any] = [c.result for sweep in sweeps for c in evidence.cells(sweep, object)]
    cells = [
        Observation(
            index, result.errors, result.bound, result.start, getattr(result, "exact", False)
        )
        for index, result in enumerate(results)
        if getattr(result, "bound", None) is not None and any(result.errors)
    ]
    cells = [_stuck_above(cell, LEVEL / len(cells)) or cell for cell in cells]
    return rules.bound(name, cells)


def _stuck_above(cell: Observation, level: float) -> Observation | None:
    """A lower limit on the mean of a cell whose k errors are equal, if that breaks its bound.

    No error is negative, and a value seen k times in k has a probability of level^(1/k) or more.
    """
    least = cell.samples[0] * level ** (1 / len(cell.samples))
    stuck = not cell.exact and not shows_spread(cell.samples) and least > cell.predicted
    return replace(cell, samples=[least], exact=True) if stuck else None
