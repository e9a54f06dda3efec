"""Theorem 1.1: the worst query error of its variant, and of broken twins, as a search runs them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import FAITHFUL, Parts
from l1dp.algorithms.baselines import noisy_answers
from l1dp.algorithms.paper import synthetic
from l1dp.numerics import Array, IntArray, Points, sample_vertices
from l1dp.privacy import Budget
from l1dp.problems import Marginals, MatrixQueries, SimulatedSource

Release = Literal["variant", "reusing", "one_sided", "noisy_answers", "noisy_histogram"]
Workload = Literal["signs", "thresholds", "parities"]

_SHARES = (0.55, 0.25, 0.15, 0.05)


@dataclass(frozen=True)
class FewCells:
    """Records on the first few cells, which is far from uniform. A record is its indicator."""

    cells: int

    @property
    def law(self) -> Array:
        return np.pad(_SHARES, (0, self.cells - len(_SHARES)))

    def draw_records(self, count: int, rng: Generator) -> Array:
        return self.draw_means(1, count, rng)

    def draw_means(self, counts: int | IntArray, batches: int, rng: Generator) -> Array:
        means = np.zeros((batches, self.cells))
        drawn = rng.multinomial(counts, _SHARES, batches)
        means[:, : len(_SHARES)] = drawn / np.maximum(counts, 1).reshape(-1, 1)
        return means


def workload(kind: Workload, queries: int, cells: int, rng: Generator) -> Array:
    """Queries with the values ±1, on cells in a random order."""
    rows, order = np.arange(1, queries + 1)[:, None], rng.permutation(cells)
    if kind == "thresholds":
        return np.where(order < rows * cells / (queries + 1), 1.0, -1.0)
    if kind == "parities":
        return (-1.0) ** np.bitwise_count(rows & order)
    return rng.choice([-1.0, 1.0], (queries, cells))


class Shape(NamedTuple):
    """All that a plan or a bound reads of a workload, and the number of records."""

    count: int  # type: ignore[assignment]
    cells: int
    records: int
    spread: float = 2.0


@dataclass(frozen=True)
class QuerySetting:
    """What the rate depends on."""

    n: int
    epsilon: float
    delta: float
    queries: int
    cells: int


@dataclass(frozen=True)
class _Stacked:
    """A workload for each replicate, so that many games share NumPy's calls."""

    signs: Array
    count: int
    cells: int

    def answer(self, histograms: Array) -> Array:
        by_game = histograms.reshape(len(self.signs), -1, self.cells)
        return (by_game @ self.signs.mT).reshape(-1, self.count)

    def combine(self, weights: Array) -> Array:
        return (weights.reshape(len(self.signs), -1, self.count) @ self.signs).reshape(
            -1, self.cells
        )


@dataclass(frozen=True)
class QueryRun:
    """One workload at one size. It takes the place of a `Run`."""

    signs: Array
    release: Release
    setting: QuerySetting
    schedule: Any = None

    @classmethod
    def planned(
        cls,
        method: str,
        problem: tuple[Array, Release],
        sizes: Mapping[str, Any],
        plan: None = None,
    ) -> "QueryRun":
        setting = QuerySetting(sizes["n"], sizes["epsilon"], sizes["delta"], *problem[0].shape)
        run = cls(*problem, setting)
        given = run.constants, setting.n, run.budget
        if run.release == "reusing":
            return replace(run, schedule=synthetic.plan_reusing(*given, 100 * setting.n))
        return replace(run, schedule=synthetic.plan(*given))

    @staticmethod
    def has_bound(method: str) -> bool:
        return True

    def with_schedule(self, schedule: Any) -> "QueryRun":
        return replace(self, schedule=schedule, setting=replace(self.setting, n=schedule.records))

    @property
    def constants(self) -> Any:
        return Shape(self.setting.queries, self.setting.cells, self.setting.n)

    @property
    def budget(self) -> Budget:
        return Budget(self.setting.epsilon, self.setting.delta, "paper")

    @property
    def bound(self) -> float:
        return synthetic.bound(self.constants, self.setting.n, self.schedule)

    @property
    def start(self) -> float:
        cells = self.setting.cells
        return float(np.abs(self.signs @ (FewCells(cells).law - 1 / cells)).max())

    def cost(self, repeats: int) -> float:
        """In seconds, as for a `Run`. About four games share each of NumPy's calls."""
        size, steps = self.setting, self.schedule.steps * ("noisy" not in self.release)
        step = 0.03 * (size.queries + size.cells) + 0.0006 * self.signs.size
        return (3000 + steps * (20 + repeats * step) + 0.05 * repeats * self.signs.size) / 1e6

    @staticmethod
    def errors_of_each(runs: Sequence["QueryRun"], repeats: int, rng: Generator) -> Array:
        """Against the population. The runs differ in their workloads alone."""
        run, size = runs[0], runs[0].setting
        queries: Any = _Stacked(np.array([each.signs for each in runs]), size.queries, size.cells)
        population, rows = FewCells(size.cells), len(runs) * repeats
        if run.release == "noisy_answers":
            noised = [MatrixQueries(each.signs) for each in runs for _ in range(repeats)]
            pairs = zip(noised, size.n * population.draw_means(size.n, rows, rng), strict=True)
            found = [
                noisy_answers.noisy_answers(own, counts, run.budget.rho, rng)
                - own.answer(population.law[None])[0]
                for own, counts in pairs
            ]
            return np.abs(found).max(axis=1).reshape(-1, repeats)
        if run.release == "noisy_histogram":
            cells, samples = Marginals([size.cells], 1), population.draw_means(size.n, rows, rng)
            released = np.array(
                [
                    noisy_answers.noisy_answers(cells, size.n * row, run.budget.rho, rng)
                    for row in samples
                ]
            )
        else:
            parts = Parts(sample=never_negated) if run.release == "one_sided" else FAITHFUL
            source = SimulatedSource(population, size.n, rows, rng)
            laws = synthetic.descend(queries, source, run.schedule, rng, parts)
            released = synthetic.draw_counts(laws, size.n, rng) / size.n
        return np.abs(queries.answer(released - population.law)).max(axis=1).reshape(-1, repeats)


def never_negated(probabilities: Array, draws: int | IntArray, rng: Generator) -> Points:
    """The game as printed (E9): y ranges over the queries, without their negations."""
    kept = probabilities.copy()
    kept[:, kept.shape[1] // 2 :] = 0
    return sample_vertices(kept / kept.sum(axis=1, keepdims=True), draws, rng)
