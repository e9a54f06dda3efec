"""Theorem 1.1: its variant beside a transcription, and its proof (proofs/tables.md) on paths."""

import math
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any, get_args

import numpy as np
from numpy.random import Generator

from l1dp import old_names
from l1dp.algorithms import NonPrivateStep, Parts
from l1dp.algorithms.paper import synthetic
from l1dp.claims.measures import recording
from l1dp.claims.measures.recording import Draw, Excesses, Paths, apart, column, excess
from l1dp.claims.measures.transcriptions import variant as variant_as_documented
from l1dp.claims.section_1.thm_1_1_runs import Workload, never_negated, workload
from l1dp.numerics import Array, Points, Sampler, sample_vertices
from l1dp.problems import MatrixQueries, RecordSource
from l1dp.verification.rates.faithful import Agreement, Trial, difference


def agreement(*, rng: Generator) -> Agreement:
    """On each workload, reading each record once and reusing the table."""
    differences: dict[str, float] = {}
    twins: dict[str, float] = {}
    compared = 0
    for kind, reuse in product(get_args(Workload), (False, True)):
        signs, records = workload(kind, 6, 10, np.random.default_rng(0)), rng.integers(4, size=240)
        signs = signs[np.ptp(signs, axis=1) > 0]
        schedule = synthetic.SyntheticSchedule(
            steps=60, batch_size=4, cell_step=0.2, query_step=0.3, reuse=reuse
        )
        trial = Trial(records, int(rng.integers(2**63)))
        expected = trial.transcribed(variant_as_documented, signs, schedule)
        compared += sum(map(np.size, expected))
        for found, name, sample in [
            (differences, f"{kind}, {'reusing' if reuse else 'one pass'}", sample_vertices),
            (twins, "queries without their negations", never_negated),
        ]:
            trace = trial.shipped(partial(_histogram, sample), MatrixQueries(signs), schedule)
            found[name] = difference(trace, expected)
    return Agreement(differences, twins, compared)


def _histogram(
    sample: Sampler,
    queries: MatrixQueries,
    source: RecordSource,
    schedule: Any,
    rng: Generator,
    parts: Parts,
) -> Array:
    (records,) = synthetic.run(queries, source, schedule, rng, replace(parts, sample=sample))
    return np.bincount(records, minlength=queries.cells)[None] / len(records)


def paths(*, rng: Generator, runs: int) -> Paths:
    """Random schedules and workloads, reading each record once and reusing the table."""
    workloads = [rng.uniform(-1, 1, (rng.integers(1, 6), rng.integers(3, 9))) for _ in range(runs)]
    return recording.follow(
        _path, workloads, {"x follows y's mixture, not its draw": True}, runs, rng
    )


def _path(matrix: Array, rng: Generator, undrawn: bool = False) -> Excesses:
    schedule = synthetic.SyntheticSchedule(
        steps=int(rng.integers(10, 80)),
        batch_size=int(rng.integers(1, 5)),
        cell_step=rng.uniform(0.05, 0.5),
        query_step=rng.uniform(0.05, 0.5),
        reuse=bool(rng.integers(2)),
    )
    queries, signed, cells = MatrixQueries(matrix), np.vstack([matrix, -matrix]), matrix.shape[1]
    records = rng.choice(cells, schedule.records, p=rng.dirichlet(np.ones(cells)))
    drawn: list[Draw] = []
    iterates: list[Array] = []

    def sample(law: Array, draws: Any, rng: Generator) -> Points:
        points = recording.draw(drawn, law, draws, rng)
        return Points.at(law) if undrawn else points

    def observe(step: NonPrivateStep) -> None:
        iterates.append(step.x[0].copy())

    parts = Parts(sample, observer=observe)
    (output,) = synthetic.descend(queries, recording.table(records), schedule, rng, parts)
    x, y, chosen = np.array(iterates), column(drawn, "law"), column(drawn, "point") @ signed
    batches = np.eye(cells)[records].reshape(-1, schedule.batch_size, cells).mean(axis=1)
    errors, data = (batches - x) @ signed.T, batches.mean(axis=0)

    steps, spread = schedule.steps, queries.spread
    regret_x = math.log(cells) / schedule.cell_step + steps * schedule.cell_step * spread**2 / 8
    regret_y = (
        math.log(len(signed)) / schedule.query_step + steps * schedule.query_step * spread**2 / 2
    )
    # What is left has mean 0 on fresh records: the errors of the draws, and of the batches.
    noise = np.sum(y * errors) - np.sum(chosen * (data - x))
    return {
        "x has the regret of the drawn queries": recording.regret_identity(
            x, -schedule.cell_step * chosen
        ),
        "the queries are drawn from a y with the regret of x's errors": recording.regret_identity(
            y, -schedule.query_step * errors
        ),
        "the output is the average of the x": apart((output, x.mean(axis=0))),
        "its worst error on the records is under both regrets and the noise": excess(
            steps * signed @ (data - output), regret_x + regret_y + noise
        ),
    }


__getattr__ = old_names.of(__name__)
