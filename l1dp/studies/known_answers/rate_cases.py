"""Rates whose truth is known. A false one is a true one made too strong, in a way that tempts."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from l1dp import testing
from l1dp.studies.known_answers import rate_measures as errors


@dataclass(frozen=True)
class RateCase:
    """A `held_out` case was written after the rules were final."""

    statement: str
    source: str
    true: bool
    measure: Callable[..., float]
    claim: Callable[..., Any]
    along: Any
    held_out: bool = False
    replicates: int | None = None
    options: dict[str, Any] = field(default_factory=dict)

    def run(self, seed: int) -> testing.RateFinding:
        return testing.rate(
            self.measure,
            self.claim,
            along=self.along,
            replicates=self.replicates,
            seed=seed,
            **self.options,
        )


def _family(
    subject: str,
    source: str,
    measure: Callable[..., float],
    along: Any,
    *,
    true: dict[str, Callable[..., Any]] | None = None,
    false: dict[str, Callable[..., Any]] | None = None,
    **options: Any,
) -> list[RateCase]:
    return [
        RateCase(f"{subject} is {rate}", source, holds, measure, claim, along, **options)
        for holds, claims in [(True, true), (False, false)]
        for rate, claim in (claims or {}).items()
    ]


def _decades(first: float, last: float, cells: int = 7) -> list[int]:
    return [round(10 ** (first + (last - first) * step / (cells - 1))) for step in range(cells)]


def _falling_epsilon(first: float, last: float, power: float) -> dict[str, Any]:
    sizes = _decades(first, last)
    return {"n": sizes, "epsilon": [(sizes[0] / n) ** power for n in sizes]}


def _mean_rate(n: int, epsilon: float, d: int = 1) -> tuple[float, float]:
    return 1 / n, d * errors.LOG_ONE_OVER_DELTA / (n * epsilon) ** 2


_NESTEROV = "Nesterov, Introductory Lectures on Convex Optimization (2004), chapter 2"
_ROBUST = "Nemirovski, Juditsky, Lan and Shapiro (2009), section 2.1"
_GAUSSIAN = "Dwork and Roth (2014), appendix A"
_DEAR = {"cost": lambda n: n + 1000, "budget": 2e7}
_STEPS = {"steps": _decades(1, 3.5, 6)}
_SLOW, _FAST = ((root - 1) / (root + 1) for root in (errors.CONDITION, errors.CONDITION**0.5))

CASES = [
    *_family(
        "Nesterov's method on the worst quadratic",
        _NESTEROV,
        partial(errors.worst_quadratic, momentum=True),
        _STEPS,
        true={"O(1/T²)": lambda steps: steps**-2},
    ),
    *_family(
        "Gradient descent on the worst quadratic",
        _NESTEROV,
        partial(errors.worst_quadratic, momentum=False),
        _STEPS,
        true={"O(1/T)": lambda steps: 1 / steps},
        false={"O(1/T²)": lambda steps: steps**-2},
    ),
    *_family(
        "Gradient descent at the condition number κ",
        _NESTEROV,
        errors.strongly_convex_descent,
        {"steps": [10, 20, 40, 80, 120, 160, 200]},
        true={"O(((κ − 1)/(κ + 1))^T)": lambda steps: _SLOW**steps},
        false={"the same with √κ": lambda steps: _FAST**steps},
    ),
    *_family(
        "SGD with the step 1/(μt)",
        _ROBUST,
        partial(errors.stochastic_descent, scale=1.0),
        _STEPS,
        true={"O(1/T)": lambda steps: 1 / steps},
    ),
    *_family(
        "SGD with the step 0.2/(μt)",
        _ROBUST,
        partial(errors.stochastic_descent, scale=0.2),
        _STEPS,
        false={"O(1/T)": lambda steps: 1 / steps},
    ),
    *_family(
        "The last iterate of subgradient descent",
        "Harvey, Liaw, Plan and Randhawa (2019)",
        errors.last_iterate,
        _STEPS,
        true={"O(log T / T)": lambda steps: math.log(steps) / steps},
        false={"O(1/T)": lambda steps: 1 / steps},
    ),
    *_family(
        "The Gaussian mean's squared error, with ε = n^(−3/4),",
        _GAUSSIAN,
        errors.private_mean,
        _falling_epsilon(2, 8, 0.75),
        true={
            "O(1/n + log(1/δ)/(nε)²)": _mean_rate,
            "O(1/n + 1/(n²ε³))": lambda n, epsilon: (1 / n, n**-2 / epsilon**3),
        },
        false={
            "O(1/n), whatever ε": lambda n: 1 / n,
            "O(1/n + 1/(n²ε))": lambda n, epsilon: (1 / n, n**-2 / epsilon),
        },
    ),
    *_family(
        "The same, as d grows,",
        _GAUSSIAN,
        errors.private_mean,
        {"d": _decades(0, 3), "n": 10_000, "epsilon": 1.0},
        true={"O(1/n + d·log(1/δ)/(nε)²)": _mean_rate},
        false={"free of d": lambda n: 1 / n},
    ),
    *_family(
        "Randomised response's error, with ε = n^(−1/4),",
        "Duchi, Jordan and Wainwright (2013)",
        errors.randomised_response,
        _falling_epsilon(2, 8, 0.25),
        true={"O(1/(ε√n))": lambda n, epsilon: n**-0.5 / epsilon},
        false={"O(1/√n + 1/(nε))": lambda n, epsilon: (n**-0.5, 1 / (n * epsilon))},
    ),
    *_family(
        "Algorithm 1's gap, with ε = 1/√n,",
        "Bun, Ullman and Vadhan (2014): privacy has a cost",
        errors.algorithm_1,
        [_falling_epsilon(3.5, 7.5, 0.5) | {"d": d} for d in (4, 16)],
        replicates=8,
        false={"O(1/√n), whatever ε": lambda n: n**-0.5},
    ),
    *_family(
        "The largest of n normal numbers",
        "Boucheron, Lugosi and Massart (2013), section 2.5",
        errors.largest_normal,
        {"n": _decades(3, 9)},
        true={"O(√log n)": lambda n: math.log(n) ** 0.5},
        false={"O(1)": lambda: 1.0},
    ),
    *_family(
        "The coupon collector's time",
        "Motwani and Raghavan (1995), section 3.6",
        errors.coupons,
        {"n": _decades(1, 4)},
        true={"O(n log n)": lambda n: n * math.log(n)},
        false={"O(n)": lambda n: n},
    ),
    *_family(
        "Quicksort's number of comparisons",
        "Hoare (1962)",
        errors.quicksort,
        {"n": _decades(1.5, 4.5)},
        options=_DEAR,
        true={"O(n log n)": lambda n: n * math.log(n)},
    ),
    *_family(
        "A histogram's squared error",
        "Scott (1979)",
        errors.histogram_density,
        {"n": _decades(3, 9)},
        true={"O(n^(−2/3))": lambda n: n ** (-2 / 3)},
        false={"O(n^(−4/5))": lambda n: n**-0.8},
    ),
    *_family(
        "The trapezoidal rule's error on √x",
        "Navot (1961)",
        errors.trapezoid_of_root,
        {"n": _decades(1, 5)},
        false={"O(1/n²)": lambda n: n**-2},
    ),
    *_family(
        "The regret of Hedge",
        "Cesa-Bianchi and Lugosi (2006), theorem 2.2",
        partial(errors.regret, hedge=True),
        {"rounds": _decades(2, 5)},
        true={"O(√T)": lambda rounds: rounds**0.5},
    ),
    *_family(
        "The regret of following the leader",
        "Shalev-Shwartz (2012), section 2.2",
        partial(errors.regret, hedge=False),
        {"rounds": _decades(2, 5)},
        false={"O(√T)": lambda rounds: rounds**0.5},
    ),
]
_FAR = testing.ray(n=(100, 10**8))
CASES += [
    *(
        case
        for odds in (100, 200)
        for case in _family(
            f"A mean that fails once in {odds} runs",
            "a closed form",
            partial(errors.rare_failure, odds=odds),
            {"n": _decades(2, 8)},
            false={"O(1/√n)": lambda n: n**-0.5},
        )
    ),
    *_family(
        "The 0.9 quantile of a mean that fails once in 100 runs",
        "a closed form",
        partial(errors.rare_failure, odds=100),
        _FAR,
        options={"quantile": 0.9},
        true={"O(1/√n)": lambda n: n**-0.5},
    ),
    *_family(
        "The 0.9 quantile of a mean that fails once in 5 runs",
        "a closed form",
        partial(errors.rare_failure, odds=5),
        _FAR,
        options={"quantile": 0.9},
        false={"O(1/√n)": lambda n: n**-0.5},
    ),
    *_family(
        "The ℓ₁ error of a histogram of 2,000 cells",
        "Devroye and Györfi (1985)",
        errors.histogram_distance,
        testing.ray(n=(10, 10**7)),
        options={"budget": 4000},
        true={"O(1/√n)": lambda n: n**-0.5},
        false={"O(1/n)": lambda n: 1 / n},
    ),
    *_family(
        "The same, for n up to 3,000,",
        "Devroye and Györfi (1985)",
        errors.histogram_distance,
        {"n": [10, 30, 100, 300, 1000, 3000]},
        options={"budget": 2000},
        true={"O(1/√n)": lambda n: n**-0.5},
    ),
    *_family(
        "Frank-Wolfe's excess",
        "Jaggi (2013)",
        errors.frank_wolfe,
        _STEPS,
        held_out=True,
        true={"O(1/T)": lambda steps: 1 / steps},
    ),
    *_family(
        "The number of new records",
        "Rényi (1962)",
        errors.new_records,
        {"n": _decades(1, 4.5)},
        held_out=True,
        false={"O(log log n)": lambda n: math.log(math.log(n))},
    ),
    *_family(
        "The longest increasing subsequence",
        "Hammersley (1972)",
        errors.longest_rise,
        {"n": _decades(1, 4)},
        options=_DEAR,
        held_out=True,
        true={"O(√n)": lambda n: n**0.5},
    ),
    *_family(
        "The discrepancy of van der Corput's points",
        "Schmidt (1972)",
        errors.discrepancy,
        {"n": [(4**k - 1) // 3 for k in range(3, 11)]},
        held_out=True,
        false={"O(1/n)": lambda n: 1 / n},
    ),
    *_family(
        "The load of the fullest bin",
        "Gonnet (1981)",
        errors.fullest_bin,
        {"n": _decades(1.5, 5)},
        options=_DEAR,
        held_out=True,
        false={"O(1)": lambda: 1.0},
    ),
]
