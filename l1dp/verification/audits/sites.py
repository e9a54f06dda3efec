"""Where a method is audited: at the sizes that it runs at, and with unequal players."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from l1dp.privacy.accountants import Budget
from l1dp.problems import Constants, load_instance
from l1dp.problems.oracle import SplitConstants

USUAL_DIMS, USUAL_RECORDS = (2, 16, 128, 1024), (1000, 30_000)

Size = tuple[str, int, int]
"""An instance's name, or "" for a game and a loss with constants of 1; a dimension; and n,
or 0 for a thousand, or as many as the method needs."""


@dataclass(frozen=True)
class Site:
    """One that is `extra` is no part of the sweep, so a method may refuse it or fail there."""

    constants: Constants
    n: int
    budget: Budget
    extra: bool = False

    def __str__(self) -> str:
        c = self.constants
        dims = f"{c.dim_x:,}" + f" × {c.dim_y:,}" * (c.dim_y > 1)
        limits = " and ".join(f"{c.lipschitz * share:.3g}" for share in c.shares)
        return f"d = {dims}, n = {self.n:,}" + f", limits {limits}" * (c.shares != (1, 1))


def sites_of(sizes: Sequence[Size], budget: Budget, games: bool) -> list[Site]:
    """The cheapest first. With no sizes, the usual ones."""
    sizes = sizes or [("", dim, n) for dim in USUAL_DIMS for n in USUAL_RECORDS]
    found = [
        Site(constants, n or USUAL_RECORDS[0], budget)
        for instance, dim, n in sorted(sizes, key=lambda size: (size[2], size[1]))
        for constants in _constants(instance, dim)
        if games or constants.dim_y == 1
    ]
    return list(dict.fromkeys(found))


def beside(site: Site) -> list[Site]:
    """The site under the other accountant, and with players who differ in limit and dimension.

    The limits are over 1 in one and under it in the other, so a wrong power of L₀ shows in either.
    """
    c, budget, found = site.constants, site.budget, []
    try:
        other = "paper" if budget.accountant == "zcdp" else "zcdp"
        found.append(replace(site, budget=replace(budget, accountant=other)))
    except ValueError:
        pass
    for scale, shares in (3.0, (1.0, 0.5)), (1 / 3, (0.5, 1.0)):
        # The player with the larger limit has more vertices too, so neither hides the other.
        dims = [
            dim if share == 1 else max(min(dim, 2), dim // 4 * 2)
            for dim, share in zip(c.dims, shares, strict=True)
        ]
        given = *dims, scale * c.lipschitz, c.smoothness, c.second_order_smoothness, c.value_bound
        changed = Constants(*given)  # type: ignore[arg-type]
        if c.dim_y > 1:
            changed = SplitConstants(
                **vars(changed), record_shares=shares, whole_lipschitz=changed.lipschitz
            )
        found.append(replace(site, constants=changed))
    return [replace(each, extra=True) for each in found]


def _constants(instance: str, dim: int) -> list[Constants]:
    if instance:
        return [load_instance(instance, dim).constants]
    return [Constants(dim, other, 1.0, 1.0, 1.0, 1.0) for other in (dim, 1)]
