"""The replay of each method, and of mistakes that two dimensions or equal limits would hide."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

from l1dp.algorithms import Parts, load_method
from l1dp.algorithms.baselines import euclidean
from l1dp.algorithms.new import tuned
from l1dp.numerics import Array
from l1dp.privacy import Budget
from l1dp.problems import Constants
from l1dp.verification.audits.any_method import MethodAudit, audit_at
from l1dp.verification.audits.sites import sites_of


def _root_log_noise(oracle: Any, source: Any, schedule: Any, rng: Generator, parts: Parts) -> Any:
    dim = oracle.constants.dim_x
    noise = schedule.noise * math.sqrt(2 * math.log2(dim) / dim)
    return euclidean.run(oracle, source, replace(schedule, noise=noise), rng, parts)


def _step_from_the_gradient(
    oracle: Any, source: Any, schedule: Any, rng: Generator, parts: Parts
) -> Any:
    def perturb(values: Array, noise: float, rng: Generator) -> Array:
        return parts.perturb(values, noise, rng) / (1 + np.linalg.norm(values, axis=1)[:, None])

    return euclidean.run(oracle, source, schedule, rng, replace(parts, perturb=perturb))


class _SmallerLimitIsFree(tuned.TunedSchedule):
    def cost(self, constants: Constants) -> float:
        shares = [constants.shares[player] for player in constants.private_players]
        return super().cost(constants) * shares.count(1) / constants.charged_players


def _free_plan(constants: Constants, n: int, budget: Budget) -> Any:
    return _SmallerLimitIsFree(**vars(tuned.plan(constants, n, budget)))


MISTAKES = {
    "Noise that grows as √log d": replace(euclidean.METHOD, run=_root_log_noise),
    "A step set from the gradient before its noise": replace(
        euclidean.METHOD, run=_step_from_the_gradient
    ),
    "No charge for the player with the smaller limit": replace(tuned.METHOD, plan=_free_plan),
}


def replayed(*, rng: Generator, method: str, most_dim: int, most_n: int) -> MethodAudit:
    """In 16 dimensions and the most, with 1,000 records and the most."""
    own, sizes = load_method(method), [("", 16, 1000), ("", most_dim, most_n)]
    return audit_at(method, own, sites_of(sizes, Budget(1.0, 1e-6), own.kind == "saddle"), 0, rng)


def mistaken(*, rng: Generator, mistake: int, dim: int, n: int) -> MethodAudit:
    name, method = list(MISTAKES.items())[mistake]
    return audit_at(name, method, sites_of([("", dim, n)], Budget(1.0, 1e-6), True), 0, rng)
