"""The tuned solver against Algorithm 1, against its rivals, and with each of its ideas removed."""

import math
from dataclasses import dataclass, field, replace

from numpy.random import Generator

from l1dp.algorithms import load_method
from l1dp.algorithms.new import tuned
from l1dp.algorithms.new.tuned import TunedSchedule
from l1dp.algorithms.paper import vertex
from l1dp.comparison.race import ZCDP, Track
from l1dp.privacy import Budget
from l1dp.problems import Constants, load_instance
from l1dp.studies.schedule_search import search_vertex

PAPER = Budget(1.0, 1e-6, "paper")
_FACTORS = (1, 2, *(5 * 2**power for power in range(12)))
CONTROL_FACTOR = 5
_FITTING_DIMS = (4, 8, 16, 32, 64, 256, 512, 1024)
_PILOTS = 3
_FEWEST_RECORDS = 100

Samples = list[float]


@dataclass(frozen=True)
class Saving:
    """Algorithm 1's gaps on n records, and the tuned solver's on n ÷ each of `factors`.

    `reference` is under the paper's accountant, `same_accountant` under zCDP, and `same_tuning`
    also has its T, K and τ searched on a fitting game. `control` is the first on n/5 records.
    """

    reference: Samples
    control: Samples
    factors: list[int]
    gaps: list[Samples]
    start: float
    constants: Constants
    same_accountant: Samples = field(default_factory=list)
    same_tuning: Samples = field(default_factory=list)


@dataclass(frozen=True)
class Curves:
    """The errors of each of `methods` at each number of records; the first is the tuned solver."""

    methods: list[str]
    errors: list[list[Samples]]
    start: float


@dataclass(frozen=True)
class Variant:
    label: str
    gaps: Samples


@dataclass(frozen=True)
class Ideas:
    """From Algorithm 1 to the tuned solver an idea at a time, and that solver less one idea."""

    added: list[Variant]
    removed: list[Variant]


def saving(
    *, rng: Generator, instance: str, dim: int, n: int, replicates: int, variant: int = 1
) -> Saving:
    """Algorithm 1 in three forms, and the tuned solver on ever fewer records."""
    track = Track(instance, dim, replicates, rng, variant)
    factors = [factor for factor in _FACTORS if n // factor >= _FEWEST_RECORDS]
    # The patrol family played no part in fitting the tuned solver, so it plays none here.
    nearest = min(_FITTING_DIMS, key=lambda size: abs(math.log(size / dim)))
    fitting = load_instance("quadratic" if instance == "patrol" else instance, nearest)
    sizes = search_vertex(fitting, n, ZCDP, _PILOTS, rng)
    return Saving(
        same_accountant=track.run(vertex.METHOD, n),
        same_tuning=track.run(vertex.METHOD, n, lambda c: sizes.schedule(c, n, ZCDP)),
        reference=track.run(vertex.METHOD, n, budget=PAPER),
        control=track.run(vertex.METHOD, n // CONTROL_FACTOR, budget=PAPER),
        factors=factors,
        gaps=[track.run(tuned.METHOD, n // factor) for factor in factors],
        start=track.last.start,
        constants=track.last.constants,
    )


def curves(
    *,
    rng: Generator,
    instance: str,
    dim: int,
    sizes: tuple[int, ...],
    replicates: int,
    rivals: bool = False,
    variant: int = 1,
) -> Curves:
    """The tuned solver at each of `sizes`, and with `rivals` the paper's methods, under zCDP."""
    track = Track(instance, dim, replicates, rng, variant)
    is_convex = load_instance(instance, dim).constants.dim_y == 1
    names = ["anytime", "frank_wolfe"] if is_convex else ["vertex"]
    names = ["tuned", *names * rivals]
    errors = [[track.run(load_method(name), n) for n in sizes] for name in names]
    return Curves(names, errors, track.last.start)


def ideas(
    *, rng: Generator, instance: str, dim: int, n: int, replicates: int, variant: int = 1
) -> Ideas:
    """Every variant has the same records and budget, and differs only in its schedule."""
    track = Track(instance, dim, replicates, rng, variant)

    def variant_of(label: str) -> Variant:
        def plan(constants: Constants) -> TunedSchedule:
            schedule = _ablations(constants, n)[label]
            return replace(schedule, step_size=tuned.private_step(constants, ZCDP, schedule))

        return Variant(label, track.run(tuned.METHOD, n, plan))

    printed = [
        Variant("Algorithm 1", track.run(vertex.METHOD, n, budget=PAPER)),
        Variant("+ zCDP", track.run(vertex.METHOD, n)),
    ]
    found = list(map(variant_of, _ablations(track.last.constants, n)))
    added = [each for each in found if each.label.startswith("+")]
    return Ideas([*printed, *added], found[len(added) :])


def _ablations(constants: Constants, n: int) -> dict[str, TunedSchedule]:
    printed, final = vertex.plan(constants, n, ZCDP), tuned.plan(constants, n, ZCDP)
    sizes = {"steps": printed.steps, "draws": printed.draws}
    reusing = TunedSchedule(**sizes, batch_sizes=(printed.batch_size,), step_size=1.0, optimism=0.0)
    return {
        "+ gradient's draws as output": reusing,
        "+ front-loaded batches": _without_optimism(reusing, n),
        "+ fitted steps and draws": _without_optimism(replace(final, floor=0.0, ramp=0.0), n),
        "+ optimism": replace(final, floor=0.0, ramp=0.0),
        "+ floor": replace(final, ramp=0.0),
        "+ tapered average": final,
        "tuned": final,
        "even batches": replace(final, batch_sizes=(n // final.steps,)),
        "Algorithm 1's steps and draws": replace(
            final, **sizes, batch_sizes=tuned.front_loaded(n, printed.steps)
        ),
        "no optimism": _without_optimism(final, n),
        "no floor": replace(final, floor=0.0),
        "plain average": replace(final, ramp=0.0),
    }


def _without_optimism(schedule: TunedSchedule, n: int) -> TunedSchedule:
    return replace(schedule, optimism=0.0, batch_sizes=tuned.front_loaded(n, schedule.steps, 0.0))
