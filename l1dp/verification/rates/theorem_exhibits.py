"""The figures and tables of a rate theorem."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

import numpy as np

from l1dp.verification import BANDS, Check, Evidence, Figure, Findings, Panel, Series, Table
from l1dp.verification.curves import Curve
from l1dp.verification.rates.directions import Direction
from l1dp.verification.rates.drawing import method_label, rate_series, slope_note, slope_text
from l1dp.verification.rates.instances import Instances
from l1dp.verification.rates.terms_measure import Terms
from l1dp.verification.rates.theorem import RateTheorem
from l1dp.verification.rates.theorem_measure import WORST, ClassSearch
from l1dp.verification.search.runs import BOUND, shares_of_rate
from l1dp.verification.search.searched import Searched

_GAMES = "Every run draws a new game, and the intervals cover the games."


@dataclass(frozen=True)
class Found:
    """One search of a theorem. `of_quantile` is the quantile that was asked for, if any."""

    of: Instances
    way: Direction
    result: ClassSearch
    of_quantile: float | None

    def label(self, instance: str) -> str:
        return "the worst found" if instance == WORST else self.of[instance]

    @property
    def title(self) -> str:
        judged = self.result.sound.quantile
        return f"{self.of.title}, {judged:g} quantile" if judged else self.of.title

    @cached_property
    def check(self) -> Check:
        what = "growth" if self.way.kind == "dimension" else "exponent"
        sound = self.result.sound
        check = sound.slope(f"{self.title}: {what} in {self.way.symbol}").check
        notes = [check.note]
        if sound.quantile != self.of_quantile:
            notes.append(f"The budget is too small for the stated quantile, {self.of_quantile:g}.")
        if sound.rising:
            notes.append(
                f"Rising beneath the envelope: {', '.join(map(self.label, sound.rising))}."
            )
        return replace(check, note=" ".join(notes))

    def series(self, label: str) -> list[Series]:
        """The envelope's errors, and a guide to the claimed slope."""
        return rate_series(self.result.sound.envelope()[0], label, self.result.sound.rule())


def found_by(theorem: RateTheorem, evidence: Evidence) -> list[Found]:
    """The theorem's searches, among those that the evidence has."""
    return [
        Found(of, way, cell.result, cell["quantile"])
        for quantile in (False, True)
        for of, way in theorem.searches()
        if (sweep := theorem.sweep(of, way.key, quantile)) in evidence.sweeps
        for cell in evidence.cells(sweep, ClassSearch)
    ]


def exhibits(theorem: RateTheorem, found: Sequence[Found], terms: Sequence[Terms]) -> Findings:
    name, drawn = theorem.id, [one for one in found if one.result.sound.places]
    caption = (
        "For each class, the error on the instance that leads at each size, and the error ÷ the "
        f"rate on each instance. {_GAMES} {BANDS} A curve with no band is from the pilot."
    )
    figures = [
        Figure(f"{name}-{key}", caption, _paired(theorem, own))
        for key in dict.fromkeys(one.way.key for one in drawn)
        if (own := [one for one in drawn if one.way.key == key and not one.of_quantile])
    ]
    if panels := [panel for one in found if (panel := _pilot_panel(one)).series]:
        caption = "Searches that found too few sizes for a slope: the pilot's mean errors."
        figures.append(Figure(f"{name}-pilot", caption, panels[:9]))
    if panels := [_twins_panel(theorem, one) for one in drawn if _controls(theorem, one)]:
        caption = (
            "The algorithm, and broken twins of it that each lack one idea. Each curve is the "
            f"envelope over the class. {_GAMES} {BANDS}"
        )
        figures.append(Figure(f"{name}-mechanism", caption, panels))
    tables = [_slopes(name, drawn), _room(name, found), _harmless(theorem, found)]
    tables += [_leading(name, one) for one in terms]
    return Findings(figures=figures, tables=[table for table in tables if table.rows])


def _panel(one: Found, y_label: str, series: Sequence[Series], note: str = "") -> Panel:
    scale = "log2" if one.way.kind == "dimension" else "log"
    return Panel(one.title, one.way.label, y_label, series, scale, note=note)  # type: ignore[arg-type]


def _paired(theorem: RateTheorem, found: Sequence[Found]) -> list[Panel]:
    """A class's two panels side by side, or one above the other where a row holds three."""
    pairs = [_panels(theorem, one) for one in found]
    rows = zip(*pairs, strict=True) if len(pairs) == 3 else pairs
    return [panel for row in rows for panel in row][:9]


def _panels(theorem: RateTheorem, one: Found) -> list[Panel]:
    sound = one.result.sound
    errors = one.series(method_label(theorem.method))
    led = [sound.fresh[name][p] for name, p in zip(sound.envelope()[1], sound.places, strict=True)]
    if BOUND in led[0].formulas:
        bounds = [float(np.mean(runs.formulas[BOUND])) for runs in led]
        errors.append(Series("explicit bound", errors[0].x, bounds, style="bound"))
    ratios = [
        Series.of(one.label(name), curve.x.tolist(), curve.estimates())
        if name in sound.leaders
        else Series(one.label(name), curve.x.tolist(), np.exp(curve.logs).tolist(), style="line")
        for name, curve in _curves(sound)
    ]
    return [
        _panel(one, "error", errors, slope_note(one.check)),
        _panel(one, "error ÷ rate", ratios),
    ]


def _pilot_panel(one: Found) -> Panel:
    sound, series = one.result.sound, []
    for name, own in () if sound.places else sound.pilot.items():
        means = {sound.ray.x[place]: float(runs.errors.mean()) for place, runs in own.items()}
        if shown := {x: mean for x, mean in sorted(means.items()) if 0 < mean < np.inf}:
            series.append(Series(one.label(name), list(shown), [*shown.values()], style="points"))
    return _panel(one, "error", series)


def _curves(searched: Searched) -> Iterator[tuple[str, Curve]]:
    """Each instance's error ÷ rate: on fresh runs if it leads, and otherwise on the pilot's."""
    onward = range(searched.places[0], len(searched.ray.x))
    cells = searched.pilot | searched.fresh
    for name, ratios in shares_of_rate(cells, onward).items():
        leads = name in searched.leaders
        ratios = {place: found for place, found in ratios.items() if 0 < found.mean() < np.inf}
        if x := [searched.ray.x[place] for place in ratios]:
            kind = (searched.paired, searched.quantile) if leads else (False, None)
            yield name, Curve(np.array(x), list(ratios.values()), *kind)


def _controls(theorem: RateTheorem, one: Found) -> dict[str, Searched]:
    broken = {twin.label for twin in theorem.controls if twin.breaks == "rate" and not twin.rate}
    return {
        label: twin for label, twin in one.result.twins.items() if label in broken and twin.places
    }


def _twins_panel(theorem: RateTheorem, one: Found) -> Panel:
    series = [rate_series(twin.envelope()[0], k)[0] for k, twin in _controls(theorem, one).items()]
    return _panel(one, "error", [one.series(method_label(theorem.method))[0], *series])


def _slopes(name: str, found: Sequence[Found]) -> Table:
    rows = []
    for one in found:
        check, sound = one.check, one.result.sound
        first, top = sound.ray.x[sound.first], sound.ray.x[sound.places[-1]]
        fitted = [slope_text(check), _signed(check.predicted), check.verdict]
        rows.append([check.name, f"{first:.3g} to {top:.3g}", *fitted])
        for instance, curve in _curves(sound):
            curve = curve.part(curve.x >= first)
            if len(curve.x) < 2 or len(sound.pilot) == 1:
                continue
            value, low, high = np.add(curve.slope(), check.predicted or 0.0)
            role = "rises beneath" if instance in sound.rising else "beneath"
            fitted = [f"{_signed(value)}, from the pilot", "", role]
            if instance in sound.leaders:
                fitted = [f"{_signed(value)} [{_signed(low)}, {_signed(high)}]", "", "can lead"]
            rows.append(
                [f"on {one.label(instance)}", f"{curve.x[0]:.3g} to {curve.x[-1]:.3g}", *fitted]
            )
    caption = (
        f"The slopes of {name}: that of the envelope, which decides, and then each instance's. "
        "Intervals are at 99.99%. In d the slope is that of measured ÷ predicted."
    )
    return Table(
        f"{name}-slopes", caption, ["check", "range", "fitted", "predicted", "verdict"], rows
    )


def _signed(value: float | None) -> str:
    return "" if value is None else f"{value:.3f}".replace("-", "−")


def _room(name: str, found: Sequence[Found]) -> Table:
    rows = [
        [
            f"worst of {one.result.tries}: {one.result.witness}"
            if instance == WORST
            else one.label(instance),
            f"{held.x[0]:.3g} to {held.x[-1]:.3g}" if len(held.x) > 1 else f"{held.x[0]:.3g}",
            f"{max(runs.ratios(BOUND).mean() for runs in held.runs):.3g}",
            f"{min(cell.predicted / cell.trivial for cell in held.cells):.2g}",
        ]
        for one in found
        for instance, held in one.result.bounds.items()
        if held.x
    ]
    caption = (
        f"How close the error comes to the bound of {name}. A bound says something only under the "
        "error of the start."
    )
    header = ["instance", "n", "largest measured ÷ bound", "least bound ÷ starting error"]
    return Table(f"{name}-bound", caption, header, rows)


def _leading(name: str, found: Terms) -> Table:
    rows = [
        [term, f"{one.share:.3f}", f"{share:.2g}", f"{share / max(1 - one.share, 1e-12):.2g}"]
        for term, one in found.leading.items()
        for share in [fmean(one.errors) / one.bound]
    ]
    caption = (
        f"Each term of the bound of {name}, on a schedule where it leads. Where the last number is "
        "under 1, no run needs the term, and only the proof's inequality holds it."
    )
    header = ["term for", "its share of the bound", "measured ÷ bound", "measured ÷ the rest"]
    return Table(f"{name}-terms", caption, header, rows)


def _harmless(theorem: RateTheorem, found: Sequence[Found]) -> Table:
    rows, harmless = [], {twin.label for twin in theorem.twins if twin.breaks == "nothing"}
    for one in found:
        sound = {cell.x: np.mean(cell.samples) for cell in one.result.sound.envelope()[0]}
        for label, twin in one.result.twins.items():
            if label in harmless and twin.places:
                cells = [cell for cell in twin.envelope()[0] if cell.x in sound]
                ratios = [np.mean(cell.samples) / sound[cell.x] for cell in cells]
                spread = f"{min(ratios):.1f} to {max(ratios):.1f}"
                rows.append([label, slope_text(twin.slope().check), spread])
    header = ["twin", "slope", "its error ÷ the method's"]
    return Table(f"{theorem.id}-harmless", "Twins that keep the exponent.", header, rows)
