import numpy as np
import pytest

from l1dp.algorithms import Method, methods
from l1dp.algorithms.paper import vertex
from l1dp.comparison.measures import planned_solver
from l1dp.comparison.sealed import sealed
from l1dp.numerics import Points, uniform
from l1dp.privacy import Budget
from l1dp.problems import load_instance
from l1dp.problems.records import SimulatedBatch

BUDGET, CENTRE = Budget(1, 1e-6), Points.at(uniform(2, 8))


def solved(run, rng):
    method = Method("saddle", vertex.VertexSchedule, vertex.plan, run)
    solve = planned_solver(lambda c: (method, method.plan(c, 1000, BUDGET)), 1000, 2, BUDGET)
    return solve(load_instance("cubic", 8), rng)


@pytest.mark.parametrize("name", ["solution", "population", "population_gradient", "gradient"])
def test_a_method_cannot_read_the_instance(name, rng):
    with pytest.raises(AttributeError, match=f"an oracle has no '{name}'"):
        solved(lambda oracle, *_: getattr(oracle, name), rng)


def test_no_records_give_no_gradient(rng):
    def run(oracle, source, *_):
        with pytest.raises(TypeError, match="came from the source"):
            oracle.mean_gradient(CENTRE, CENTRE, SimulatedBatch(np.zeros((2, source.width))))
        return oracle.mean_gradient(CENTRE, CENTRE, source.take(0))

    assert not np.any(solved(run, rng))


@pytest.mark.parametrize("name", sorted(methods().keys() - {"nonprivate", "noisy_mean"}))
def test_the_packages_methods_need_nothing_that_is_sealed(name):
    method, n = methods()[name], 50_000 if name == "boosted" else 2000
    problem = load_instance("cubic" if method.kind == "saddle" else "cubic_loss", 8)
    schedule, found = method.plan(problem.constants, n, BUDGET), []
    for wrap in sealed, lambda *both: both:
        rng = np.random.default_rng(0)
        found.append(
            np.hstack(method.play(*wrap(problem, problem.source(n, 2, rng)), schedule, rng))
        )
    assert found[0] == pytest.approx(found[1])
