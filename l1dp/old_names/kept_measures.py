"""The measures of an error at given sizes, which a search has replaced. Each wraps a `Run`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from types import SimpleNamespace
from typing import Any, Literal, get_args

import numpy as np
from numpy.random import Generator, default_rng

from l1dp.algorithms import Method, load_method
from l1dp.algorithms.paper import anytime
from l1dp.claims.measures import faults, linear
from l1dp.claims.measures.worst_case import Smoothness, ridge_of, shaped_game, shaped_loss
from l1dp.claims.section_1 import thm_1_1_runs
from l1dp.claims.section_1.thm_1_1_runs import QueryRun, Release, Workload
from l1dp.claims.section_3 import rem_3_2
from l1dp.problems import Instance, load_instance
from l1dp.problems.instances.planted import PlantedGame
from l1dp.problems.instances.ridge import Ridge
from l1dp.studies.open_problems import theorem_a_measures, theorem_b_measures, theorem_f
from l1dp.verification.rates import Errors, Setting, run_schedule
from l1dp.verification.rates.runs import Run
from l1dp.verification.worst_case_search import Knobs, climb, start_knobs

Axis = Literal["n", "epsilon", "queries", "cells"]


def _planned(method: str, instance: Instance, given: dict[str, Any], plan: Any = None) -> Run:
    return Run.planned(method, instance, {"epsilon": 1.0, "delta": 1e-6} | given, plan)


def _errors(
    run: Run, given: dict[str, Any], change: Callable[[Run], Run] = lambda run: run
) -> Errors:
    """Those of the changed run, beside the bound of the sound one."""
    own, certify = change(run), given.get("certify", False)
    sizes = own.schedule, run.setting.n, given["replicates"], given["rng"]
    found = run_schedule(own.method, own.instance, *sizes, oracle=own.oracle, certify=certify)
    return replace(found, bound=run.bound)


def _twin(
    method: str, given: dict[str, Any], change: Callable[[Run], Run], plan: Any = None
) -> Errors:
    instance = load_instance(given["instance"], given["dim"])
    return _errors(_planned(method, instance, given, plan), given, change)


def broken(
    *,
    rng: Generator,
    fault: faults.Fault,
    method: str,
    instance: str,
    dim: int,
    n: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
) -> Errors:
    return _twin(method, locals(), partial(faults.changed, fault))


def broken_optimistic(
    *,
    rng: Generator,
    fault: theorem_a_measures.Fault,
    instance: str,
    dim: int,
    n: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
) -> Errors:
    return _twin("optimistic", locals(), partial(theorem_a_measures.changed, fault))


def broken_accelerated(
    *,
    rng: Generator,
    fault: theorem_b_measures.Fault,
    instance: str,
    dim: int,
    n: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
    replanned: bool = False,
) -> Errors:
    return _twin("accelerated", locals(), partial(theorem_b_measures.changed, fault, replanned))


def held_steps(
    *,
    rng: Generator,
    instance: str,
    dim: int,
    n: int,
    replicates: int,
    planned_for: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
) -> Errors:
    return _twin("full_batch", locals(), partial(theorem_f.held_steps, planned_for=planned_for))


def excess_risk(
    *,
    rng: Generator,
    instance: str,
    dim: int,
    n: int,
    replicates: int,
    epsilon: float = 1.0,
    delta: float = 1e-6,
    step_share: float = 1.0,
    certify: bool = False,
    fault: faults.Fault | None = None,
) -> Errors:
    def change(run: Run) -> Run:
        shorter = replace(run.schedule, step_size=step_share * run.schedule.step_size)
        return faults.changed(fault, run) if fault else replace(run, schedule=shorter)

    return _twin("anytime", locals(), change, anytime.theorem_plan)


def run_broken(
    fault: faults.Fault,
    method: Method,
    instance: Instance,
    planned: Any,
    n: int,
    replicates: int,
    rng: Generator,
) -> Errors:
    run = Run(method, instance, planned, Setting(instance.constants, n, 1.0, 1e-6))
    return _errors(run, locals(), partial(faults.changed, fault))


def fixed_budget(
    *,
    rng: Generator,
    method: str,
    n: int,
    epsilon: float,
    replicates: int,
    scale: float = 1.0,
    delta: float = 1e-6,
) -> Errors:
    loss = linear.linear_loss("", {"dim": 16, "scale": scale}, 0)
    return _errors(_planned(method, loss, locals()), locals())


def nearly_quadratic(
    *,
    rng: Generator,
    dim: int,
    n: int,
    replicates: int,
    fixed_curvature: float | None = None,
    epsilon: float = 1.0,
    delta: float = 1e-6,
    margin: float = 0.0,
) -> Errors:
    game = rem_3_2.game(locals(), dim, 1.0, margin)
    if fixed_curvature is not None:
        game = PlantedGame(dim, default_rng(dim), Ridge(1.0, fixed_curvature), margin)
    return _errors(_planned("vertex", game, locals(), rem_3_2.one_draw_plan), locals())


@dataclass(frozen=True)
class WorstErrors(Errors):
    witness: str
    tried: int


def telling_ratio(errors: Sequence[float], bound: float, start: float) -> float:
    ratio = float(np.mean(errors) / bound)
    return ratio if ratio > 1 or (bound < start and np.mean(errors) < start / 3) else 0.0


def search(
    run: Callable[[Knobs, int], tuple[Any, str]],
    tries: int,
    pilots: int,
    replicates: int,
    rng: Generator,
    result: Any = WorstErrors,
) -> Any:
    def ratio(knobs: Knobs) -> float:
        found = run(knobs, pilots)[0]
        return telling_ratio(found.errors, found.bound, found.start)

    found, witness = run(climb(ratio, start_knobs(), tries, rng)[1], replicates)
    fields = {
        name: value for name, value in vars(found).items() if name in result.__dataclass_fields__
    }
    return result(**fields, witness=witness, tried=tries)


def shape_of(knobs: Knobs, smoothness: Smoothness) -> tuple[int, int, Ridge]:
    dim, signs = 8 * 2.0 ** round(float(knobs["dim"])), round(50 * (1 + float(knobs["signs"])))
    return int(dim), signs, ridge_of(knobs, smoothness)


def planted_game(knobs: Knobs, smoothness: Smoothness) -> tuple[Any, str]:
    return shaped_game(smoothness, knobs, {"dim": 8}, shape_of(knobs, smoothness)[1])


def mixed_loss(knobs: Knobs, smoothness: Smoothness) -> tuple[Any, str]:
    return shaped_loss(smoothness, knobs, {"dim": 8}, shape_of(knobs, smoothness)[1])


def _worst(
    method: str, build: Callable[[Knobs], tuple[Any, str]], given: dict[str, Any], plan: Any = None
) -> WorstErrors:
    def run(knobs: Knobs, count: int) -> tuple[Errors, str]:
        instance, witness = build(knobs)
        return _errors(
            _planned(method, instance, given, plan), given | {"replicates": count}
        ), witness

    return search(run, given["tries"], given.get("pilots", 2), given["replicates"], given["rng"])


def worst_instance(
    *,
    rng: Generator,
    method: str,
    smoothness: Smoothness,
    n: int,
    tries: int,
    replicates: int,
    pilots: int = 2,
) -> WorstErrors:
    build = planted_game if load_method(method).kind == "saddle" else mixed_loss
    return _worst(method, partial(build, smoothness=smoothness), locals())


def worst_optimistic(*, rng: Generator, n: int, tries: int, replicates: int) -> WorstErrors:
    return _worst("optimistic", partial(planted_game, smoothness="first_order"), locals())


def worst_accelerated(*, rng: Generator, n: int, tries: int, replicates: int) -> WorstErrors:
    build = partial(mixed_loss, smoothness="first_order")
    return _worst("accelerated", build, locals() | {"epsilon": 1e-4})


def worst_nearly_quadratic(*, rng: Generator, n: int, tries: int, replicates: int) -> WorstErrors:
    shaped: Any = rem_3_2.GAMES.shaped
    sizes = {"n": n, "epsilon": 1.0, "delta": 1e-6, "dim": 8}
    return _worst("vertex", lambda knobs: shaped(knobs, sizes, 0), locals(), rem_3_2.one_draw_plan)


@dataclass(frozen=True)
class QueryErrors(thm_1_1_runs.QuerySetting):
    errors: list[float]
    start: float
    bound: float


@dataclass(frozen=True)
class QuerySweep:
    points: list[QueryErrors]


@dataclass(frozen=True)
class WorstQueries:
    errors: list[float]
    start: float
    bound: float
    witness: str
    tried: int


def worst_error(
    *,
    rng: Generator,
    axis: Axis,
    values: tuple[float, ...],
    replicates: int,
    release: Release = "variant",
    n: int = 100_000,
    epsilon: float = 1.0,
    delta: float = 1e-6,
    queries: int = 16,
    cells: int = 64,
    variant: int = 0,
    workload: Workload = "signs",
) -> QuerySweep:
    points, fixed = (
        [],
        {"n": n, "epsilon": epsilon, "delta": delta, "queries": queries, "cells": cells},
    )
    for value in values:
        sizes: Any = fixed | {axis: value if axis == "epsilon" else int(value)}
        signs = thm_1_1_runs.workload(
            workload, sizes["queries"], sizes["cells"], default_rng(variant)
        )
        run = QueryRun.planned("", (signs, release), sizes)
        errors = QueryRun.errors_of_each([run], replicates, rng)[0].tolist()
        points.append(QueryErrors(**sizes, errors=errors, start=run.start, bound=run.bound))
    return QuerySweep(points)


def worst_workload(*, rng: Generator, n: int, tries: int, replicates: int) -> WorstQueries:
    def run(knobs: Knobs, count: int) -> tuple[QueryErrors, str]:
        kind = get_args(Workload)[round(1 + float(knobs["bend"]))]
        shape: Any = {
            "queries": round(16 * 4 ** float(knobs["margin"])),
            "cells": round(20 * 4 ** float(knobs["dim"])),
        }
        found = worst_error(
            rng=rng, axis="n", values=(n,), replicates=count, workload=kind, **shape
        )
        return found.points[0], f"{shape['queries']} {kind} on {shape['cells']} cells"

    return search(run, tries, 8, replicates, rng, WorstQueries)


OF_THEOREM_A = SimpleNamespace(broken=broken_optimistic, worst_instance=worst_optimistic)
OF_THEOREM_B = SimpleNamespace(broken=broken_accelerated, worst_instance=worst_accelerated)
OF_REMARK = SimpleNamespace(
    nearly_quadratic=nearly_quadratic, worst_instance=worst_nearly_quadratic
)
FewCells = thm_1_1_runs.FewCells
