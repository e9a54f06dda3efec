"""The twins of the paper's algorithms: each has one idea taken out."""

import math
from dataclasses import replace
from functools import partial
from typing import Any, Literal

from l1dp import old_names
from l1dp.algorithms.paper import bias_reduced, frank_wolfe
from l1dp.problems import Constants, SaddleOracle
from l1dp.verification import twins
from l1dp.verification.rates.runs import Broken, Run

Fault = Literal[
    "printed_sign",
    "frozen_gradient",
    "no_corrections",
    "fresh_gradients",
    "no_variance_reduction",
    "one_draw",
    "blunt_selection",
    "no_bias_reduction",
    "no_reuse",
    "reads_no_record",
    "halves_the_records",
]
_SHRINKING = {"reads_no_record": 0.0, "halves_the_records": 0.5}
_ORACLES = {
    "printed_sign": twins.PrintedSign,
    "frozen_gradient": twins.FrozenGradient,
    "no_corrections": twins.NoCorrections,
    "fresh_gradients": twins.FreshGradients,
}


def twin(fault: Fault, label: str, **where: Any) -> Broken:
    """The twin with this fault. `where` is the rest of a `Broken`."""
    return Broken(label, partial(changed, fault), **where)


def record_twins(**where: Any) -> list[Broken]:
    return [
        twin("reads_no_record", "It reads no record", **where),
        twin("halves_the_records", "It halves the records", **where),
    ]


def changed(fault: Fault, run: Run) -> Run:
    if fault in _SHRINKING:
        return replace(run, instance=twins.with_shrunk_records(run.instance, _SHRINKING[fault]))
    oracle, schedule = with_fault(fault, run.instance, run.schedule)
    return replace(run, oracle=oracle, schedule=schedule)


def with_fault(fault: Fault, oracle: SaddleOracle, schedule: Any) -> tuple[SaddleOracle, Any]:
    """The oracle and the schedule that make a sound algorithm this twin."""
    if fault in _ORACLES:
        return _ORACLES[fault](oracle), schedule
    if fault == "no_variance_reduction":
        return twins.FreshGradients(oracle), _for_fresh_gradients(oracle.constants, schedule)
    if fault == "one_draw":
        return oracle, replace(schedule, draws=1)
    if fault == "blunt_selection":
        return oracle, replace(schedule, sharpness=20 * 2 ** (schedule.phases / 2))
    if fault == "no_reuse":
        # New draws at every step, paid for with a shorter step.
        rounds = schedule.round_length + schedule.steps // schedule.round_length
        step_size = schedule.step_size * math.sqrt(rounds / (1 + schedule.steps))
        return oracle, replace(schedule, round_length=1, step_size=step_size)
    if hasattr(schedule, "candidate"):
        return oracle, replace(
            schedule, candidate=_at_level_zero(oracle.constants, schedule.candidate)
        )
    return oracle, _at_level_zero(oracle.constants, schedule)


def _for_fresh_gradients(constants: Constants, schedule: Any) -> Any:
    """The best schedule at the same privacy cost, when a leaf sees as few as b/2^t records."""
    cost = frank_wolfe.privacy_cost(constants, schedule)

    def with_phases(phases: int) -> Any:
        batch_size = 4 * schedule.records // (phases * (phases + 5))
        sharpness = math.sqrt(cost / 2**phases) * batch_size / (4 * constants.lipschitz)
        return replace(schedule, phases=phases, batch_size=batch_size, sharpness=sharpness)

    def error(tried: Any) -> float:
        leaves = 2**tried.phases
        selecting = constants.log_dim * math.sqrt(leaves) / tried.sharpness
        noise = constants.lipschitz * math.sqrt(2 * constants.log_dim * leaves / tried.batch_size)
        return 8 * constants.smoothness / leaves + selecting + noise

    return min(map(with_phases, range(1, schedule.phases + 1)), key=error)


def _at_level_zero(constants: Constants, schedule: Any) -> Any:
    """Theorem 3.10's schedule for M = 0, whose smaller C allows a longer step at the same cost."""
    moments = [bias_reduced.second_moment(constants, level) for level in (0, schedule.max_level)]
    work = max(1, int(schedule.work * math.sqrt(moments[0] / moments[1])))
    return replace(
        schedule,
        max_level=0,
        work=work,
        batch_scale=schedule.batch_scale * work / schedule.work,
        step_size=math.sqrt(constants.log_dim / (moments[0] * work)),
    )


DESCENDING_Y = twin("printed_sign", "the y step as printed (E1)", breaks="bound")
__getattr__ = old_names.of(__name__)
