"""A linear loss at fixed nε, where privacy alone sets the error, however many records there are."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from l1dp import old_names
from l1dp.problems.instances.mixed_loss import MixedLoss
from l1dp.problems.instances.ridge import Ridge
from l1dp.verification.rates.directions import DELTA, MOST_RECORDS, Direction
from l1dp.verification.rates.instances import Instances
from l1dp.verification.search.rays import ray


def linear_losses(title: str, scale: Callable[[int], float] = lambda n: 1.0) -> Instances:
    """L₁ = 0, and L₀ is of order `scale(n)`."""
    fixed = {"epsilon": lambda n, nε: nε / n, "scale": scale, "delta": DELTA, "dim": 16}
    sizes = ray(n=(10**8, MOST_RECORDS), **fixed)
    along = Direction("fixed-budget", "n", "records $n$", sizes, chosen="nε")
    return Instances(title, {"linear": "Linear loss"}, build=linear_loss, along=[along])


def linear_loss(name: str, sizes: Mapping[str, Any], variant: int) -> MixedLoss:
    """It is planned for as a first-order-smooth loss."""
    loss = MixedLoss(sizes["dim"], np.random.default_rng(variant), Ridge(), sizes["scale"])
    loss.constants = replace(loss.constants, second_order_smoothness=None)
    return loss


__getattr__ = old_names.of(__name__)
