"""Look for mistakes in a problem, on public or made-up records."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle, islice

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from l1dp.numerics import Array
from l1dp.numerics.arguments import require_count, require_seed
from l1dp.problems import ConvexProblem, SaddleProblem
from l1dp.problems.affine import Region
from l1dp.problems.diagnostics.rows import Sample
from l1dp.problems.public_part import ShapeError

NOT_PRIVATE = "Not private: this reads the records as they are."
_ROUNDING = 1e-6
# A declared constant is called loose past this many times the largest that was seen.
_LOOSE = 4.0
_SHORT_MOVE = 0.05
# Records in single precision are mixed less exactly.
_MIXTURES, _AFFINE_ROUNDING = 16, 1e-4


@dataclass(frozen=True, kw_only=True)
class ProblemReport:
    """What `check_problem` found.

    The constants are the largest that were seen. They are lower limits, since only some points are
    tried, and one that was not measured is None.

    Args:
        faults: Mistakes in the problem.
        notes: Advice.
        clipped_share: The share of the entries of the records' gradients that clipping would cut.
        lipschitz: The largest entry of a record's gradient, for either player.
        smoothness: The L₁ that was seen.
        second_order_smoothness: The L₂ that was seen.
        value_bound: The largest value of the loss, in size.
    """

    faults: tuple[str, ...]
    notes: tuple[str, ...] = ()
    clipped_share: float | None = None
    lipschitz: float | None = None
    smoothness: float | None = None
    second_order_smoothness: float | None = None
    value_bound: float | None = None

    @property
    def ok(self) -> bool:
        """Whether no fault was found."""
        return not self.faults

    def __str__(self) -> str:
        seen = [f"{key} {value:.3g}" for key, value in vars(self).items() if type(value) is float]
        return "\n".join(
            [
                NOT_PRIVATE,
                *([f"Fault: {fault}" for fault in self.faults] or ["No fault was found."]),
                *(f"Note: {note}" for note in self.notes),
                *([f"Seen: {', '.join(seen)}."] if seen else []),
            ]
        )


def check_problem(
    problem: SaddleProblem | ConvexProblem,
    public_records: ArrayLike,
    *,
    points: int = 60,
    seed: int | None = 0,
) -> ProblemReport:
    """Look for mistakes in a problem's functions and constants. **Not private.**

    With no `value`, a wrong sign shows only through curvature.

    Args:
        problem: The loss whose gradient, convexity and declared bounds are tried.
        public_records: Public or made-up records, along the first axis. Pass no real records.
        points: How many points to try: the centre, then vertices and mixtures of them.
        seed: Fixes those points. None takes new ones on each call.

    Returns:
        A report of faults, advice and the largest constants seen. Print it, or test its `ok`.
    """
    sample = Sample.of(problem, public_records)
    require_count("points", points, maximum=10**6)
    require_seed(seed)
    rng = np.random.default_rng(seed)
    if sample.game.affine is not None:
        Region(sample.game.affine).require_fits(sample.records)
    survey = _Survey(sample, rng)
    try:
        with np.errstate(all="ignore"):
            for point in islice(_points(sample, rng), points):
                survey.visit(point)
    except ShapeError as error:
        return ProblemReport(faults=(f"{error}.",))
    return survey.report()


def _points(sample: Sample, rng: Generator) -> Iterator[Array]:
    """The centre, and then in turn vertices, mixtures of a few, and points well inside."""
    dims = sample.game.dim_x, sample.game.dim_y
    yield np.concatenate([np.full(dim, 1 / dim) for dim in dims])
    while True:
        for draws in 1, 3, 100:
            yield (
                np.concatenate(
                    [np.bincount(rng.integers(d, size=draws), minlength=d) for d in dims]
                )
                / draws
            )


class _Survey:
    """What has been seen so far."""

    def __init__(self, sample: Sample, rng: Generator) -> None:
        self._vertices = {
            name: cycle(rng.permutation(at.stop - at.start)) for name, at in sample.players.items()
        }
        self._sample, self._game, self._rng = sample, sample.game, rng
        self._faults: dict[str, None] = {}
        self._seen = dict.fromkeys(("lipschitz", "smoothness", "second_order_smoothness"), 0.0)
        self._entries = self._clipped = 0
        self._limits = dict(zip("xy", self._game.limits, strict=True))
        self._seen_of_player = dict.fromkeys(sample.players or "x", 0.0)
        self._seen_public = 0.0

    def visit(self, point: Array) -> None:
        for rows in self._sample.gradient_rows(point):
            for name, seen in self._seen_of_player.items():
                sizes = np.abs(rows[:, self._sample.players.get(name, slice(None))])
                self._seen_of_player[name] = max(seen, self._see("lipschitz", sizes))
                self._entries += sizes.size
                self._clipped += int(np.sum(sizes > self._limits[name] * (1 + _ROUNDING)))
        public = np.abs(self._sample.public_gradient(point))
        self._seen_public = max(self._seen_public, self._largest(public))
        self._rows_stand_alone(point)
        if self._game.affine is not None:
            self._is_affine(point)
        if self._game.value is not None:
            self._see("value_bound", np.abs(self._sample.values(point)))
        for name, place in self._sample.players.items():
            target = point.copy()
            target[place] = np.arange(place.stop - place.start) == next(self._vertices[name])
            for share in (1.0, _SHORT_MOVE) if (target != point).any() else ():
                self._along(name, point, share * (target - point))

    def _along(self, player: str, point: Array, move: Array) -> None:
        """One player's move, with the gradient at five evenly spaced points on the way."""
        gradients = np.array(
            [self._sample.gradient(point + t * move) for t in np.linspace(0, 1, 5)]
        )
        length, slopes = np.abs(move).sum() / 4, gradients @ move
        rounding = _ROUNDING * (self._seen["lipschitz"] + self._seen_public)
        self._see("smoothness", (np.abs(np.diff(gradients, axis=0)) - rounding) / length)
        self._see(
            "second_order_smoothness",
            (np.abs(np.diff(gradients, 2, axis=0)) - rounding) / length**2,
        )
        slack = rounding * length
        bent_wrong = np.diff(slopes).min() < -slack
        if self._game.value is not None:
            ends = [self._sample.values(at).mean() for at in (point, point + move)]
            change = (ends[1] - ends[0]) * (1 if player == "x" else -1)
            slack += _ROUNDING * abs(ends[0])
            # Between neighbouring points, a monotone slope lies between its values at the two.
            low, high = (end(slopes[:-1], slopes[1:]).mean() for end in (np.minimum, np.maximum))
            slack += np.ptp(slopes) * (bent_wrong and np.diff(slopes).max() > slack)
            if not low - slack <= change <= high + slack:
                flipped = low - slack <= -change <= high + slack
                how = "has the wrong sign" if flipped else "disagrees with `value`"
                self._faults[f"the gradient in {player} {how}."] = None
                return
        if bent_wrong:
            shape = "convex" if player == "x" else "concave"
            doubt = "" if self._game.value else ", or its gradient there has the wrong sign"
            self._faults[f"the loss is not {shape} in {player}{doubt}."] = None

    def _rows_stand_alone(self, point: Array) -> None:
        together = next(self._sample.gradient_rows(point))[0]
        alone = next(Sample(self._game, self._sample.records[:1]).gradient_rows(point))[0]
        slack = _ROUNDING * max(self._game.limits)
        if not np.allclose(alone, together, 1e-4, slack, equal_nan=True):
            fault = (
                "a record's gradient depends on the other records, or on chance. "
                "That can void privacy."
            )
            self._faults[fault] = None

    def _is_affine(self, point: Array) -> None:
        """The gradient at a mixture of two records must be the same mixture of theirs."""
        ends = self._rng.choice(self._sample.records, (2, _MIXTURES))
        share = self._rng.uniform(0.1, 0.9)
        try:
            one, other, mixed = (
                np.vstack(list(Sample(self._game, records).gradient_rows(point)))
                for records in (*ends, share * ends[0] + (1 - share) * ends[1])
            )
            misfit = np.abs(share * one + (1 - share) * other - mixed).max()
        except (IndexError, TypeError):
            misfit = np.inf
        if misfit > _AFFINE_ROUNDING * max(*self._game.limits, self._seen["lipschitz"]):
            self._faults["affine is declared, but the gradient is not affine in the record."] = None

    def _see(self, name: str, sizes: Array) -> float:
        self._seen[name] = max(self._seen.get(name, 0.0), largest := self._largest(sizes))
        return largest

    def _largest(self, sizes: Array) -> float:
        finite = np.isfinite(sizes)
        if not finite.all():
            self._faults["some gradients or values are not finite. NaN counts as 0."] = None
        return float(sizes[finite].max(initial=0))

    def _constants(self) -> Iterator[tuple[str, float | None, float]]:
        """Each constant's name, what is declared, and the most that was seen."""
        for name, seen in self._seen.items():
            if name == "lipschitz" and isinstance(self._game.lipschitz, tuple):
                for player, own in self._seen_of_player.items():
                    yield f"lipschitz for {player}", self._limits[player], own
            else:
                yield name, getattr(self._game, name), seen

    def report(self) -> ProblemReport:
        faults, notes, share = list(self._faults), [], self._clipped / self._entries
        for name, declared, seen in self._constants():
            if declared is None:
                continue
            if seen > 1.001 * declared + _ROUNDING * max(self._game.limits):
                cut = f", so clipping would cut {share:.2%} of the entries" * ("lipschitz" in name)
                faults.append(f"{name} is declared as {declared:g}, but reaches {seen:.3g}{cut}.")
            elif declared > _LOOSE * seen and name != "second_order_smoothness":
                notes.append(
                    f"{name} is declared as {declared:g}, and {seen:.3g} is the most seen. "
                    "A smaller one may give a better result."
                )
        if self._game.affine is not None and (
            outside := Region(self._game.affine).share_outside(self._sample.records)
        ):
            faults.append(f"{outside:.2%} of the records lie outside affine, and would be clipped.")
        if not min(self._game.limits) and self._game.constants.records_couple:
            notes.append(
                "public_gradient couples the players in one of its arrays and not in the other. "
                "Move every term that reads no record into it, for a faster and better solve."
            )
        if self._game.value is None:
            notes.append("with no `value`, the gradient was not compared with the loss.")
        return ProblemReport(
            faults=_settled(faults), notes=tuple(notes), clipped_share=share, **self._seen
        )


def _settled(faults: list[str]) -> tuple[str, ...]:
    """Where a slope is near zero, a wrong sign looks like wrong curvature, so that is left out."""
    wrong = [name for name in "xy" if any(f.startswith(f"the gradient in {name}") for f in faults)]
    bends = tuple(f"the loss is not {'convex' if n == 'x' else 'concave'} in {n}" for n in wrong)
    return tuple(fault for fault in faults if not fault.startswith(bends))
