"""Theorem 4.2: Algorithm 5 beside its transcription."""

from numpy.random import Generator

from l1dp import old_names
from l1dp.algorithms.paper import anytime
from l1dp.algorithms.paper.anytime import compiled
from l1dp.claims import classes
from l1dp.claims.measures.agreement import cases, on_a_loss, twins
from l1dp.claims.section_4.thm_4_2_plain import algorithm_5
from l1dp.verification.rates.faithful import Agreement, compare


def agreement(*, rng: Generator) -> Agreement:
    """On every convex loss."""
    schedule = anytime.AnytimeSchedule(
        steps=80, batch_size=3, draws=9, round_length=6, step_size=0.2
    )
    numpy_run, compiled_run = map(on_a_loss, (anytime.run, compiled.run))
    broken = twins("frozen_gradient", "one_draw")
    return compare(
        algorithm_5, numpy_run, compiled_run, cases(classes.LOSSES, schedule), broken, rng
    )


__getattr__ = old_names.of(__name__)
