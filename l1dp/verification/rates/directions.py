"""The ways in which a rate theorem's sizes go to their limit."""

from dataclasses import dataclass, replace
from typing import Any

from numpy.random import Generator

from l1dp.verification.search.rays import Range, Ray, ray
from l1dp.verification.verdicts import Kind

DELTA = 1e-6
MOST_RECORDS = 10**18
"""NumPy's binomial numbers, which simulate a batch, are right up to here."""


@dataclass(frozen=True)
class Direction:
    """A range of sizes, with its `key` in names, its `symbol` in checks and its axis `label`.

    A pilot sets the size called `chosen`, so that the error has left its start. Along a dimension,
    the size doubles from cell to cell.
    """

    key: str
    symbol: str
    label: str
    sizes: Range
    kind: Kind = "exponent"
    chosen: str = ""

    def ray(self, rng: Generator, chosen: int | None = None) -> Ray:
        sizes = self.sizes
        if self.chosen:
            sizes = replace(sizes, sizes={self.chosen: chosen, **sizes.sizes})
        if self.kind == "exponent":
            return sizes.ray(rng)
        first, last = sizes.sizes[sizes.name]
        values = [first << power for power in range((last // first).bit_length())]
        return Ray(list(map(sizes.at, values)), sizes.name, list(map(float, values)), given=False)


def in_records(epsilon: float = 1.0, key: str = "n", **fixed: Any) -> Direction:
    sizes = ray(n=(100, MOST_RECORDS), epsilon=epsilon, delta=DELTA, **fixed)
    return Direction(key, "n", "records $n$", sizes)


def as_epsilon_falls(**fixed: Any) -> Direction:
    """ε = 10/√n, so that the cost of privacy leads whatever its exponent."""
    sizes = ray(
        nε=(100, 10**10),
        n=lambda nε: nε**2 // 100,
        epsilon=lambda nε: 100 / nε,
        delta=DELTA,
        **fixed,
    )
    return Direction("epsilon", "nε", r"$n\varepsilon$, as $\varepsilon$ falls", sizes)


def growing(key: str, symbol: str, label: str, ends: tuple[int, int], **fixed: Any) -> Direction:
    """At so small an ε the cost of privacy leads, and it is what grows fastest."""
    sizes = ray(**{key: ends}, epsilon=0.01, delta=DELTA, **fixed)
    return Direction(key, symbol, label, sizes, "dimension", chosen="n")


def usual_directions(dim: int) -> list[Direction]:
    in_dim = growing("dim", "d", "dimension $d$", (4, 2**17))
    return [in_records(dim=dim), as_epsilon_falls(dim=dim), in_dim]
