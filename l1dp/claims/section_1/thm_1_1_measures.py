"""Theorem 1.1: its variant beside a transcription."""

from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any, get_args

import numpy as np
from numpy.random import Generator

from l1dp import old_names
from l1dp.algorithms import Parts
from l1dp.algorithms.paper import synthetic
from l1dp.claims.section_1.thm_1_1_plain import variant as variant_as_documented
from l1dp.claims.section_1.thm_1_1_runs import Workload, never_negated, workload
from l1dp.numerics import Array, Sampler, sample_vertices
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


__getattr__ = old_names.of(__name__)
