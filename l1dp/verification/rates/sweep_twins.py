"""Twins of a `Rate`, on sweeps whose sizes are given."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from l1dp.verification import BANDS, Check, Evidence, Figure, Findings
from l1dp.verification.rates.drawing import rate_series
from l1dp.verification.rates.sweeps import Rate, bound_check
from l1dp.verification.verdicts import caught


@dataclass(frozen=True)
class Twin:
    """A control: the algorithm without one of its ideas, which should then miss the rate.

    Args:
        label: Says what was broken, in the check's name and the legend.
        sweep: The name of the sweep that runs the broken algorithm.
        sound: The rate of the unbroken algorithm. The twin is run at its sizes and judged by its
            rule.
    """

    label: str
    sweep: str
    sound: Rate

    @property
    def rate(self) -> Rate:
        """The sound algorithm's rate, applied to the twin's sweep."""
        return replace(self.sound, label=self.label, sweep=self.sweep, twin=True)

    def check(self, evidence: Evidence, peers: Sequence[Rate] = ()) -> Check:
        """The check of the twin's slope, or of its explicit bound if only that refutes."""
        rate = self.rate
        places = {cell[rate.axis] for cell in rate.cells(evidence)}
        if places != {cell[rate.axis] for cell in self.sound.cells(evidence)}:
            note = f"its cells are not those of the sweep {self.sound.sweep}"
            return Check(name=self.label, kind="exponent", verdict="inconclusive", note=note)
        slope = rate.check(evidence, peers)
        bound = bound_check(f"{self.label}: explicit bound", evidence, [self.sweep])
        return bound if caught(bound) and not caught(slope) else slope


def mechanism(
    claim: str, evidence: Evidence, twins: Sequence[Twin], peers: Sequence[Rate] = ()
) -> Findings:
    """Each twin as a control, and a panel for each sound sweep with its twins.

    Args:
        twins: The broken variants, each of which must be refuted.
        peers: The sound algorithm's rates on other instances, as for `Rate.check`.
    """
    panels = []
    for sound in dict.fromkeys(twin.sound for twin in twins):
        rates = {sound.method_label(evidence): sound} | {
            twin.label: twin.rate for twin in twins if twin.sound == sound
        }
        series = [
            rate_series(rate.observations(evidence), label)[0] for label, rate in rates.items()
        ]
        panels.append(replace(sound.panel(evidence), series=series, note=""))
    caption = (
        f"The algorithm, and broken twins of it that each lack one idea, on the same cells. {BANDS}"
    )
    return Findings(
        controls=[twin.check(evidence, peers) for twin in twins],
        figures=[Figure(f"{claim}-mechanism", caption, panels)],
    ).titled("Mechanism")
