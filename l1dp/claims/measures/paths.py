"""Lemmas 3.7, 3.8 and 4.1: inequalities that must hold on every path."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator

from l1dp import online_to_batch, regret
from l1dp.algorithms import vertex
from l1dp.algorithms.method import Parts
from l1dp.arrays import Array
from l1dp.claims.measures.smooth_functions import Function, ridge
from l1dp.claims.measures.witness import Curve, Knobs, Survey, Worst, climb, curve, shares, show
from l1dp.claims.twins import PrintedSign
from l1dp.gap import duality_gap
from l1dp.problems import bilinear, cubic, kinked, maximal_loss, quadratic
from l1dp.problems.instance import Instance
from l1dp.simplex import MirrorIterate, softmax

GAMES = {
    "bilinear": bilinear.build,
    "quadratic": quadratic.build,
    "cubic": cubic.build,
    "kinked": kinked.build,
    "maximal loss": maximal_loss.build,
}
_PATHS = 4
_ANYTIME_KNOBS: dict[str, tuple[int, ...]] = {
    "direction": (3,),
    "offset": (),
    "iterates": (6, 3),
    "comparator": (3,),
    "weights": (6,),
}
_LONG_RUN = vertex.VertexSchedule(steps=4000, batch_size=16, draws=4, step_size=0.01)


def observed_run(
    game: Instance,
    schedule: vertex.VertexSchedule,
    replicates: int,
    rng: Generator,
    printed_sign: bool = False,
) -> tuple[Array, Array, Array, Array]:
    """x, ∇ₓf, y and ∇ᵧf in runs of Algorithm 1, with axes (replicate, step, vertex)."""
    steps: list[list[Array]] = []
    parts = Parts(observer=lambda step: steps.append([np.array(field) for field in step]))
    source = game.source(schedule.records, replicates, rng)
    vertex.run(PrintedSign(game) if printed_sign else game, source, schedule, rng, parts)
    x, in_x, y, in_y = (np.stack(field, axis=1) for field in zip(*steps, strict=True))
    # The twin steps the wrong way along a right estimate, and it is the estimate that is wanted.
    return x, in_x, y, -in_y if printed_sign else in_y


def gaps_and_bounds(
    game: Instance, schedule: vertex.VertexSchedule, rng: Generator, printed_sign: bool = False
) -> tuple[Array, Array]:
    """The gap of the averaged iterates of a few runs, and Lemma 3.7's bound on each."""
    x, in_x, y, in_y = observed_run(game, schedule, _PATHS, rng, printed_sign)
    bounds = [
        regret.path_gap_bound(
            iterates=(x[path], y[path]),
            estimates=(in_x[path], in_y[path]),
            gradients=game.population_gradient(x[path], y[path]),
            step_size=schedule.step_size,
        )
        for path in range(_PATHS)
    ]
    return duality_gap(game, x.mean(axis=1), y.mean(axis=1)), np.array(bounds)


def gap_paths(*, rng: Generator, tries: int) -> Survey:
    """Search T, τ, K and B on each game; then long runs with each sign of the y step."""
    worst, excesses = [], []
    for name, build in GAMES.items():
        game = build(4, rng)

        def ratio(knobs: Knobs, game: Instance = game) -> float:
            gaps, bounds = gaps_and_bounds(game, _schedule(knobs), rng)
            excesses.extend((gaps - bounds).tolist())
            return float(np.max(gaps / bounds))

        start = {knob: np.zeros(()) for knob in ("steps", "step_size", "draws", "batch_size")}
        # The maximal loss has no closed-form gap, so each of its paths costs two convex solves.
        count = max(1, tries // 8) if name == "maximal loss" else tries
        best, knobs = climb(ratio, start, count, rng)
        found = _schedule(knobs)
        witness = (
            f"d = 4, T = {found.steps}, τ = {show(found.step_size)}, K = {found.draws}, "
            f"B = {found.batch_size}; {_PATHS} fresh paths there reach {ratio(knobs):.3f}"
        )
        worst.append(Worst(f"lem-3.7/{name}", best, count * _PATHS, witness, []))
    curves = [Curve("gap less bound", [0.0], [excesses])]
    game = bilinear.build(16, rng)
    for sign in ("corrected", "printed"):
        gaps, bounds = gaps_and_bounds(game, _LONG_RUN, rng, sign == "printed")
        curves.append(Curve(f"gap less bound, {sign} sign", [0.0], [(gaps - bounds).tolist()]))
    return Survey(worst, curves)


def _schedule(knobs: Knobs) -> vertex.VertexSchedule:
    def count(knob: str, largest: int) -> int:
        return round(largest ** ((1 + float(knobs[knob])) / 2))

    return vertex.VertexSchedule(
        steps=count("steps", 400),
        batch_size=count("batch_size", 256),
        draws=count("draws", 256),
        step_size=0.2 * 20 ** float(knobs["step_size"]),
    )


def regret_paths(*, rng: Generator, tries: int) -> Survey:
    """Search short sequences, play long adaptive ones, and follow the printed Lemma 3.8 (E6)."""
    worst = []
    for steps, dim in [(2, 2), (8, 3), (24, 6)]:
        start = {
            "losses": np.outer((-1.0) ** np.arange(steps), (-1.0) ** np.arange(dim)),
            "scale": np.zeros(()),
            "start": np.zeros(dim),
            "comparator": np.zeros(dim),
        }
        best, knobs = climb(lambda trial: _regret_ratio(*_regret_case(trial)), start, tries, rng)
        losses, first, comparator = _regret_case(knobs)
        witness = f"w¹ = {show(first)}, w = {show(comparator)}, first losses {show(losses[:2])}"
        worst.append(Worst(f"lem-3.8/T = {steps}, d = {dim}", best, tries, witness, []))
    sizes = (0.01, 0.03, 0.1, 0.3, 1.0, 3.0)
    ratios = [_adaptive_ratio(size, rng) for size in sizes]
    witness = f"losses ±{sizes[np.argmax(ratios)]:g} that punish the heavier half of the vertices"
    worst.append(Worst("lem-3.8/adaptive, T = 1000, d = 64", max(ratios), len(sizes), witness, []))
    masses = [10.0**-power for power in range(1, 7)]
    curves = [
        curve(f"regret ÷ bound, {form}", masses, partial(lopsided_ratio, printed=form == "printed"))
        for form in ("corrected", "printed")
    ]
    return Survey(worst, curves)


def _regret_case(knobs: Knobs) -> tuple[Array, Array, Array]:
    losses = knobs["losses"] * 0.2 * 20 ** knobs["scale"]
    return losses, shares(knobs["start"], 5), shares(knobs["comparator"], 5)


def _regret_ratio(losses: Array, start: Array, comparator: Array) -> float:
    suffered = regret.regret(losses, regret.mirror_sequence(losses, start=start), comparator)
    return suffered / regret.regret_bound(losses, comparator, start=start)


def _adaptive_ratio(size: float, rng: Generator, steps: int = 1000, dim: int = 64) -> float:
    """The algorithms' own step against an adversary, and the comparator that is worst for it."""
    iterate, played, losses = MirrorIterate(1, dim), np.empty((steps, dim)), np.empty((steps, dim))
    for step in range(steps):
        played[step] = iterate.probabilities[0]
        order = np.argsort(played[step] * rng.uniform(1, 1 + 1e-9, dim))
        losses[step, order] = np.repeat([-size, size], dim // 2)
        iterate.step(losses[step : step + 1], 1.0)
    comparator = softmax(-losses.sum(axis=0, keepdims=True))[0]
    return regret.regret(losses, played, comparator) / regret.regret_bound(losses, comparator)


def lopsided_ratio(mass: float, *, printed: bool, size: float = 0.01) -> float:
    """Regret ÷ bound against the centre, from a start with `mass` on the better of two vertices.

    As printed, both the step and the bound take the divergence with its arguments swapped.
    """
    start, centre = np.array([1 - mass, mass]), np.full(2, 0.5)
    losses = np.tile([size, -size], (round(-np.log(mass) / (2 * size)), 1))
    if not printed:
        return _regret_ratio(losses, start, centre)
    played = [start]
    for loss in losses[:-1]:
        # argmin KL(w ‖ x) + ⟨ξ, x⟩ is xⱼ = wⱼ/(ξⱼ + ν), and Σx = 1 is a quadratic in ν.
        multiplier = 0.5 + np.sqrt(0.25 + size**2 - loss @ played[-1])
        played.append(played[-1] / (loss + multiplier))
    swapped = regret.regret_bound(losses, comparator=start, start=centre)
    return regret.regret(losses, played, centre) / swapped


def anytime_paths(*, rng: Generator, tries: int) -> Survey:
    """Search iterates and weights for Lemma 4.1, and run the conversion on an entropic learner."""
    worst, sides = [], []

    def record(function: Function, iterates: Array, comparator: Array, weights: Array) -> float:
        last = online_to_batch.running_averages(iterates, weights=weights)[-1]
        excess, unweighted = function.value(np.array([last, iterates.mean(axis=0)])) - (
            function.value(comparator)
        )
        bound = online_to_batch.excess_bound(
            function.gradient, iterates, comparator, weights=weights
        )
        early = function.gradient(iterates[0]) @ (last - comparator)
        sides.append([excess - bound, unweighted - bound, excess - early])
        return float(excess / bound) if bound > 1e-6 else 0.0

    for profile in ("s", "s²/2", "Huber(s)", "log cosh s"):

        def case(knobs: Knobs, profile: str = profile) -> tuple[Function, Array, Array, Array]:
            function = ridge(profile, 4 * knobs["direction"], float(knobs["offset"]))
            points = shares(knobs["iterates"], 3), shares(knobs["comparator"], 3)
            return function, *points, 30 ** knobs["weights"]

        start = {name: rng.uniform(-1, 1, shape) for name, shape in _ANYTIME_KNOBS.items()}
        best, knobs = climb(lambda trial: record(*case(trial)), start, tries, rng)
        function, iterates, comparator, weights = case(knobs)
        witness = (
            f"F = {function.describe()}; β = {show(weights)}; x = {show(comparator)}; "
            f"iterates {show(iterates)}"
        )
        worst.append(Worst(f"lem-4.1/{profile}", best, tries, witness, []))
        for power in (0, 1, 2):
            weights = (np.arange(1, 201) / 200) ** power
            learned = online_to_batch.convert(
                _entropic_learner(3), function.gradient, start=np.full(3, 1 / 3), weights=weights
            )
            record(function, learned, comparator, weights)
    names = ("excess less bound", "unweighted excess less bound", "excess less stale bound")
    largest = np.max(sides, axis=0)
    return Survey(
        worst,
        [
            Curve(name, [len(sides)], [[float(top)]])
            for name, top in zip(names, largest, strict=True)
        ],
    )


def _entropic_learner(dim: int) -> Callable[[Array], Array]:
    iterate = MirrorIterate(1, dim)

    def learn(loss: Array) -> Array:
        iterate.step(loss[None], 0.1)
        return iterate.probabilities[0]

    return learn
