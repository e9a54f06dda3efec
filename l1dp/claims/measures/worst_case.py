"""The families of games and losses in which a search looks for a method's worst case."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from l1dp import old_names
from l1dp.problems.instances.mixed_loss import MixedLoss
from l1dp.problems.instances.planted import PlantedGame
from l1dp.problems.instances.ridge import Ridge
from l1dp.verification.worst_case_search import Knobs

Smoothness = Literal["quadratic", "second_order", "first_order"]


def shaped_game(
    smoothness: Smoothness, knobs: Knobs, sizes: Mapping[str, Any], variant: int
) -> tuple[PlantedGame, str]:
    dim, ridge = _dim(knobs, sizes), ridge_of(knobs, smoothness)
    margin = round(max(0.0, 2 * float(knobs["margin"])), 2)
    game = PlantedGame(dim, np.random.default_rng(variant), ridge, margin)
    return game, f"planted game, d = {dim}, margin {margin:g}, {_words(ridge)}"


def shaped_loss(
    smoothness: Smoothness, knobs: Knobs, sizes: Mapping[str, Any], variant: int
) -> tuple[MixedLoss, str]:
    dim, ridge = _dim(knobs, sizes), ridge_of(knobs, smoothness)
    scale = round(4 ** float(knobs["margin"]), 2)
    loss = MixedLoss(dim, np.random.default_rng(variant), ridge, scale)
    return loss, f"mixed loss, d = {dim}, costs × {scale:g}, {_words(ridge)}"


def ridge_of(knobs: Knobs, smoothness: Smoothness) -> Ridge:
    size, bend = round(0.5 * 8 ** float(knobs["curvature"]), 2), (1 + float(knobs["bend"])) / 2
    part = round(size * max(bend, 0.1), 2)
    return {
        "quadratic": Ridge(quadratic=size),
        "second_order": Ridge(quadratic=size, cubic=part),
        "first_order": Ridge(quadratic=round(size - part, 2), kink=part),
    }[smoothness]


def _dim(knobs: Knobs, sizes: Mapping[str, Any]) -> int:
    """Half, once or twice the ray's."""
    return int(sizes["dim"] * 2.0 ** round(float(knobs.get("dim", 0))))


def _words(ridge: Ridge) -> str:
    return ", ".join(f"{name} {size:g}" for name, size in vars(ridge).items() if size)


__getattr__ = old_names.of(__name__)
