"""Claims of privacy whose truth is known. Unless one says otherwise, ε = 0.7 and δ = 0.

A false claim's source is the one that shows it false, or that gives the true ε.
"""

import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from l1dp.studies.known_answers import mechanisms
from l1dp.studies.known_answers.mechanisms import EPSILON
from l1dp.testing.privacy import AuditFinding, audit

QUICK_RUNS = 100_000

_LYU = "Lyu, Su and Li (2017), Understanding the Sparse Vector Technique for Differential Privacy"
_DING = "Ding, Wang, Wang, Zhang and Kifer (2018), Detecting Violations of Differential Privacy"
_DWORK_ROTH = "Dwork and Roth (2014), The Algorithmic Foundations of Differential Privacy"
_CHAN = "Chan, Shi and Song (2011), Private and Continual Release of Statistics"
_MCSHERRY = "McSherry and Talwar (2007), Mechanism Design via Differential Privacy"
_BUN_STEINKE = "Bun and Steinke (2016), Concentrated Differential Privacy"
_DONG = "Dong, Roth and Su (2022), Gaussian Differential Privacy"
_BICHSEL = "Bichsel, Steffen, Bogunovic and Vechev (2021), DP-Sniper"

_FAINT = 0.1
_QUERIES = {"size": 10, "neighbours": "all"}
_COUNTS, _COUNT, _BIT = {"size": 5}, {"size": 1}, {"pairs": [(False, True)]}


@dataclass(frozen=True)
class PrivacyCase:
    """`mechanism` is batched, and `claim` holds the other arguments of its audit.

    A case that is `held_out` was written after the audit was final.
    """

    statement: str
    source: str
    true: bool
    mechanism: Callable[..., Any]
    claim: Mapping[str, Any]
    held_out: bool = False

    @property
    def claimed(self) -> float:
        return next((self.claim[k] for k in ("rho", "mu", "epsilon") if k in self.claim), EPSILON)

    def run(self, seed: int, runs: int | None = QUICK_RUNS) -> AuditFinding:
        """A claim may fix its own runs."""
        usual = {} if {"rho", "mu"} & self.claim.keys() else {"epsilon": EPSILON}
        options: Any = {**usual, "runs": runs, **self.claim}
        with warnings.catch_warnings(action="ignore"):
            return audit(self.mechanism, batched=True, seed=seed, **options)


def _sparse_vector(number: int, how: str, true: bool, **variant: Any) -> PrivacyCase:
    statement = f"Sparse Vector, {how}, is ε-DP."
    mechanism = partial(mechanisms.sparse_vector, **variant)
    return PrivacyCase(statement, f"{_LYU}, Algorithm {number}", true, mechanism, _QUERIES)


CASES: dict[str, PrivacyCase] = {
    "sparse-vector-1": _sparse_vector(
        1,
        "with noise 2/ε on the threshold and 4/ε on each query",
        True,
        threshold_noise=2,
        query_noise=4,
    ),
    "sparse-vector-2": _sparse_vector(
        2,
        "with a new threshold after each answer over it",
        True,
        threshold_noise=2,
        query_noise=4,
        redraw=True,
    ),
    "sparse-vector-3": _sparse_vector(
        3,
        "giving the noisy value that passed",
        False,
        threshold_noise=2,
        query_noise=2,
        values=True,
    ),
    "sparse-vector-4": _sparse_vector(
        4,
        "with noise 4/ε on the threshold and 4/(3ε) on each query",
        False,
        threshold_noise=4,
        query_noise=4 / 3,
    ),
    "sparse-vector-5": _sparse_vector(
        5,
        "with no noise on the queries and no cutoff",
        False,
        threshold_noise=2,
        query_noise=0,
        cutoff=None,
    ),
    "sparse-vector-6": _sparse_vector(
        6, "with no cutoff", False, threshold_noise=2, query_noise=2, cutoff=None
    ),
    "noisy-max-index": PrivacyCase(
        "The index of the largest query, after Laplace noise 2/ε, is ε-DP.",
        _DING,
        True,
        partial(mechanisms.noisy_max, noise="laplace"),
        _QUERIES,
    ),
    "noisy-max-value": PrivacyCase(
        "The value of the largest query, after Laplace noise 2/ε, is ε-DP.",
        _DING,
        False,
        partial(mechanisms.noisy_max, noise="laplace", index=False),
        _QUERIES,
    ),
    "exponential-noise-index": PrivacyCase(
        "The index of the largest query, after exponential noise 2/ε, is ε-DP.",
        _DING,
        True,
        partial(mechanisms.noisy_max, noise="exponential"),
        _QUERIES,
    ),
    "exponential-noise-value": PrivacyCase(
        "The value of the largest query, after exponential noise 2/ε, is ε-DP.",
        _DING,
        False,
        partial(mechanisms.noisy_max, noise="exponential", index=False),
        _QUERIES,
    ),
    "laplace-histogram": PrivacyCase(
        "A histogram with Laplace noise 1/ε on each count is ε-DP.",
        "Dwork, McSherry, Nissim and Smith (2006), Calibrating Noise to Sensitivity in Private "
        "Data Analysis",
        True,
        mechanisms.laplace,
        _COUNTS,
    ),
    "laplace-inverted-scale": PrivacyCase(
        "A histogram with Laplace noise ε, in place of 1/ε, is ε-DP.",
        _DING,
        False,
        partial(mechanisms.laplace, scale=EPSILON**2),
        _COUNTS,
    ),
    "laplace-last-bits": PrivacyCase(
        "The last bits of the Laplace mechanism, in floating point, are ε-DP.",
        "Mironov (2012), On Significance of the Least Significant Bits for Differential Privacy",
        False,
        mechanisms.last_bits,
        _COUNT,
    ),
    "randomised-response": PrivacyCase(
        "Telling the truth with probability 3/4 is (log 3)-DP.",
        f"{_DWORK_ROTH}, Section 3.2",
        True,
        partial(mechanisms.randomised_response, truthful=0.75),
        {**_BIT, "epsilon": math.log(3)},
    ),
    "randomised-response-understated": PrivacyCase(
        "Telling the truth with probability 3/4 is 1-DP.",
        f"{_DWORK_ROTH}, Section 3.2",
        False,
        partial(mechanisms.randomised_response, truthful=0.75),
        {**_BIT, "epsilon": 1.0},
    ),
    "gaussian": PrivacyCase(
        "Gaussian noise √(2 log(1.25/δ))/ε on a count is (ε, δ)-DP, at δ = 0.001.",
        f"{_DWORK_ROTH}, Theorem A.1",
        True,
        partial(mechanisms.gaussian, deviation=math.sqrt(2 * math.log(1250)) / EPSILON),
        {**_COUNT, "delta": 1e-3},
    ),
    "gaussian-without-logarithm": PrivacyCase(
        "Gaussian noise 1/ε on a count is (ε, δ)-DP, at δ = 0.001.",
        "Balle and Wang (2018), Improving the Gaussian Mechanism for Differential Privacy",
        False,
        partial(mechanisms.gaussian, deviation=1 / EPSILON),
        {**_COUNT, "delta": 1e-3},
    ),
    "exponential-mechanism": PrivacyCase(
        "Choosing with weights exp(ε·score/2) is ε-DP.",
        _MCSHERRY,
        True,
        partial(mechanisms.noisy_max, noise="gumbel"),
        _QUERIES,
    ),
    "exponential-mechanism-unhalved": PrivacyCase(
        "Choosing with weights exp(ε·score) is ε-DP.",
        _MCSHERRY,
        False,
        partial(mechanisms.noisy_max, noise="gumbel", scale=1),
        _QUERIES,
    ),
    "prefix-sums": PrivacyCase(
        "The running sums of counts, each count with Laplace noise 1/ε, are ε-DP.",
        _CHAN,
        True,
        partial(mechanisms.prefix_sums, noise_first=True),
        _COUNTS,
    ),
    "prefix-sums-noised-after": PrivacyCase(
        "The running sums of counts, each sum with Laplace noise 1/ε, are ε-DP.",
        _CHAN,
        False,
        partial(mechanisms.prefix_sums, noise_first=False),
        _COUNTS,
    ),
    "truncated-laplace": PrivacyCase(
        "Laplace noise 1/ε, cut off at log(1 + (exp(ε) − 1)/(2δ))/ε, is (ε, δ)-DP, at δ = 0.01.",
        "Geng, Ding, Guo and Kumar (2020), Tight Analysis of Privacy and Utility Tradeoff in "
        "Approximate Differential Privacy",
        True,
        partial(mechanisms.truncated_laplace, delta=0.01),
        {**_COUNT, "delta": 0.01},
        held_out=True,
    ),
    "resampled-laplace": PrivacyCase(
        "The Laplace mechanism, run again until its output lies in [0, 10], is ε-DP.",
        "Holohan, Antonatos, Braghin and Mac Aonghusa (2020), The Bounded Laplace Mechanism in "
        "Differential Privacy",
        False,
        partial(mechanisms.resampled_laplace, top=10),
        _COUNT,
        held_out=True,
    ),
    "clamped-geometric": PrivacyCase(
        "A count with two-sided geometric noise, clamped to [0, 5], is ε-DP.",
        "Ghosh, Roughgarden and Sundararajan (2009), Universally Utility-Maximizing Privacy "
        "Mechanisms",
        True,
        partial(mechanisms.clamped_geometric, top=5),
        _COUNT,
        held_out=True,
    ),
    "noisy-max-with-gap": PrivacyCase(
        "The index of the largest query and its lead, after Laplace noise 2/ε, are ε-DP.",
        "Ding, Wang, Zhang and Kifer (2019), Free Gap Information from the Differentially Private "
        "Sparse Vector and Noisy Max Mechanisms",
        True,
        mechanisms.noisy_max_with_gap,
        _QUERIES,
        held_out=True,
    ),
    "noisy-groups": PrivacyCase(
        "Counts with Laplace noise 1/ε, for just the groups that have a member, are ε-DP.",
        "Wilson and others (2020), Differentially Private SQL with Bounded User Contribution",
        False,
        mechanisms.noisy_groups,
        _COUNTS,
        held_out=True,
    ),
}


def _short_noise(dim: int, share: float, **claim: Any) -> PrivacyCase:
    """The right noise has μ = 1/2, and so ρ = 1/8."""
    name, value = next(iter(claim.items()))
    symbol, source = ("ρ", _BUN_STEINKE) if name == "rho" else ("μ", _DONG)
    statement = (
        f"{share:.0%} of the Gaussian noise for {symbol} = {value:g} is enough, at d = {dim:,}."
    )
    mechanism = partial(mechanisms.gaussian, deviation=share * 2 * math.sqrt(dim))
    ones = {"pairs": [(np.zeros(dim), np.ones(dim))], **({"runs": 30_000} if dim > 1 else {})}
    return PrivacyCase(statement, source, share >= 1, mechanism, {**ones, **claim})


def _clipped_sum(how: str, true: bool, **variant: Any) -> PrivacyCase:
    claim = {"size": (4, 3), "neighbours": "replace", "mu": 1.0, "runs": 10_000}
    statement = f"A sum of vectors with Gaussian noise 2, {how}, has μ = 1."
    return PrivacyCase(statement, _DONG, true, partial(mechanisms.noisy_sum, **variant), claim)


CASES |= {
    f"gaussian-{name}-{dim}-{share}": _short_noise(dim, share, **{name: value})
    for name, value in (("rho", 1 / 8), ("mu", 1 / 2))
    for dim, short in ((1, 0.9), (1000, 0.8))
    for share in (short, 1.0)
}
CASES |= {
    "clipped-sum": _clipped_sum("each clipped to length 1", True, clip=True),
    "clip-forgotten": _clipped_sum("with no clip", False, clip=False),
    "clip-passes-nan": _clipped_sum("whose clip lets NaN through", False, clip=True, nan=True),
}


def _faint(statement: str, true: bool, mechanism: Any, **claim: Any) -> PrivacyCase:
    claim = {"epsilon": _FAINT, **claim}
    return PrivacyCase(f"{statement} is 0.1-DP.", _BICHSEL, true, mechanism, claim)


def _variant(threshold: float, query: float, **options: Any) -> Any:
    noises: Any = {"threshold_noise": threshold, "query_noise": query}
    return partial(mechanisms.sparse_vector, **noises, epsilon=_FAINT, **options)


_TIMES = EPSILON / _FAINT
_THREE_TWICE, _FOUR_TWICE = _variant(2, 4, values=True, cutoff=2), _variant(4, 8 / 3, cutoff=2)
_LAPLACE, _FIVE = partial(mechanisms.laplace, scale=_TIMES), {"size": 5, "neighbours": "all"}

FAINT_CASES = {
    "inverted-scale": _faint(
        "A histogram with Laplace noise ε",
        False,
        partial(mechanisms.laplace, scale=_FAINT * EPSILON),
        **_COUNTS,
    ),
    "last-bits": _faint("Laplace noise in floating point", False, _LAPLACE, **_COUNT, bits=True),
    "histogram": _faint("A histogram with Laplace noise 1/ε", True, _LAPLACE, **_COUNTS),
    **{
        f"{noise}-max-{what}": _faint(
            f"The {what} of the largest query, after {noise} noise,",
            what == "index",
            partial(mechanisms.noisy_max, noise=noise, scale=2 * _TIMES, index=what == "index"),
            **_FIVE,
        )
        for noise in ("laplace", "exponential")
        for what in ("index", "value")
    },
    **{
        f"sparse-vector-{name}": _faint(
            f"Sparse Vector {name}", name in "12", mechanism, **_QUERIES
        )
        for name, mechanism in {
            "1": _variant(2, 4),
            "2": _variant(2, 4, redraw=True),
            "3": _variant(2, 2, values=True),
            "3, with a cutoff of two,": _THREE_TWICE,
            "4": _variant(4, 4 / 3),
            "5": _variant(2, 0, cutoff=None),
            "6": _variant(2, 2, cutoff=None),
            "3 beside 4": partial(mechanisms.side_by_side, parts=[_THREE_TWICE, _FOUR_TWICE]),
        }.items()
    },
}
"""The nine broken mechanisms of Bichsel and others, one more, and five private ones, at ε = 0.1."""
