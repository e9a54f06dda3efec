import dataclasses
import datetime
import enum
import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from l1dp import testing
from l1dp.verification.audits.privacy_loss import gaussian_epsilon

BITS = [(0, 1)]


def laplace(data, rng, runs):
    return rng.laplace(data, 1, (runs, len(data)))


def rare(bit, rng, runs):
    return np.where(rng.random(runs) < 0.004, bit, rng.laplace(bit, 1, runs))


def correlated(bit, rng, runs):
    noise = rng.normal(size=(runs, 6))
    noise[:, 4] = 0.9 * (2 * bit - 1) * noise[:, 1] + math.sqrt(0.19) * noise[:, 4]
    return noise


def with_a_hole(bit, rng, runs):
    values = rng.random(runs)
    return np.where(bit & (abs(values - 0.4) < 0.02), rng.random(runs), values)


def among_many(bit, rng, runs):
    return rng.laplace(bit * 3.0 * (np.arange(100) == 57), 1, (runs, 100))


LEAKS = {
    "spread": lambda bit, rng, runs: rng.normal(0, 1 + bit, runs),
    "shape": lambda bit, rng, runs: (
        rng.laplace(0, 0.5**0.5, runs) if bit else rng.normal(size=runs)
    ),
    "length": lambda bit, rng, runs: [[0] * n for n in rng.poisson(2 + 2 * bit, runs)],
    "parity": lambda bit, rng, runs: 2 * rng.integers(10**9, size=runs) + bit,
    "grid": lambda bit, rng, runs: (
        np.rint(rng.normal(0, 1e6, runs) * (1 + 3 * bit)) / (1 + 3 * bit)
    ),
    "support": lambda bit, rng, runs: bit + rng.uniform(-20, 20, runs),
    "nan": lambda bit, rng, runs: np.where(rng.random(runs) < 0.01 * bit, np.nan, rng.random(runs)),
    "shared noise": lambda bit, rng, runs: rng.laplace(0, 50, (runs, 1)) + np.array([0, bit, 0]),
    "rare": rare,
    "correlation": correlated,
    "hole": with_a_hole,
    "one entry of many": among_many,
}


@pytest.mark.parametrize("name", LEAKS)
def test_each_kind_of_leak_is_found(name):
    found = testing.audit(LEAKS[name], epsilon=1, pairs=BITS, batched=True, runs=40_000)
    assert found.verdict == "refuted", found


def test_a_tight_mechanism_is_measured_closely_and_a_smaller_claim_is_refuted():
    options = {"size": 3, "batched": True, "runs": 40_000}
    assert 0.93 < testing.assert_private(laplace, epsilon=1, **options).lower_limit <= 1
    with pytest.raises(AssertionError, match=r"refuted: ε ≥ 0\.9.*\n  event: .*\n  on \["):
        testing.assert_private(laplace, epsilon=0.9, **options)
    assert testing.audit(laplace, epsilon=1, neighbours="all", **options).lower_limit > 2.3


def test_delta_excuses_what_it_covers_and_no_more():
    def gaussian(bit, rng, runs):
        return rng.normal(bit, 1, runs)

    options = {"pairs": BITS, "batched": True, "runs": 40_000}
    testing.assert_private(rare, epsilon=1, delta=0.004, **options)
    true = gaussian_epsilon(1, 0.01)
    testing.assert_private(gaussian, epsilon=true, delta=0.01, **options)
    assert testing.audit(rare, epsilon=1, delta=0.001, **options).verdict == "refuted"


def test_runs_that_could_not_refute_do_not_pass():
    found = testing.audit(lambda data, rng: data, epsilon=0.7, size=10, runs=10)
    assert (found.verdict, found.check().verdict) == ("no violation found", "inconclusive")
    assert found.power < 0.7
    with pytest.raises(AssertionError, match="could not have refuted"):
        testing.assert_private(lambda data, rng: data, epsilon=0.7, size=10, runs=10)
    enough = testing.audit(lambda data, rng: data, epsilon=0.7, size=10, runs=100)
    assert enough.lower_limit == enough.power > 0.7


class Colour(enum.Enum):
    RED, BLUE = "red", "blue"


@dataclasses.dataclass
class Boxed:
    value: object


class Bare:
    def __init__(self, value):
        self.value = value


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (None, False),
        (False, 0),
        ("1", 1),
        (math.nan, math.inf),
        (-1e308, 1e308),
        (10**400, 10**400 + 1),
        ([], None),
        ([], [None]),
        (1.0, [1.0]),
        ([[1], [2, 3]], [[1, 2], [3]]),
        ({"a": 1}, {"b": 1}),
        ({"a", "b"}, {"a"}),
        (Colour.RED, Colour.BLUE),
        (Boxed([1]), Boxed([2])),
        (Bare(1), Bare(2)),
        (np.array(["a"]), np.array(["b"])),
        (np.array(1.0), np.float32(2)),
        (np.eye(2), np.ones((2, 2))),
        (1j, b"$x$"),
    ],
)
def test_any_two_outputs_are_told_apart(one, other):
    found = testing.audit(lambda bit, rng: (one, other)[bit], epsilon=1, pairs=BITS, runs=200)
    assert found.verdict == "refuted"


LEAVES = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=2)
OUTPUTS = st.recursive(LEAVES, lambda inner: st.lists(inner, max_size=3), max_leaves=6)


@settings(max_examples=25)
@given(st.lists(OUTPUTS, min_size=2, max_size=4))
@pytest.mark.filterwarnings("error")
def test_randomised_response_on_any_outputs_is_not_refuted(outputs):
    def respond(bit, rng):
        return outputs[bit if rng.random() < 0.5 else rng.integers(len(outputs))]

    testing.assert_private(respond, epsilon=math.log(1 + len(outputs)), pairs=BITS, runs=400)


@pytest.mark.parametrize("kind", [np.array, list, lambda data: {"rows": list(data)}])
def test_a_mechanism_may_change_its_input_and_reuse_its_output(kind):
    answer = [0.0]

    def careless(data, rng):
        rows = data["rows"] if isinstance(data, dict) else data
        rows[0] += rng.laplace()
        answer[0] = rows[0]
        return answer

    pair = kind([0.0]), kind([1.0])
    assert testing.assert_private(careless, epsilon=1, pairs=[pair], runs=3000).lower_limit > 0.5
    assert repr(pair) == repr((kind([0.0]), kind([1.0])))


def test_the_one_pair_that_leaks_is_the_witness():
    pairs = [(f"user {n}", "nobody") for n in range(50)]
    found = testing.audit(
        lambda name, rng: rng.random() < (0.6 if name == "user 31" else 0.1),
        epsilon=1,
        pairs=pairs,
        runs=4000,
    )
    assert (found.pair, found.event) == (("user 31", "nobody"), "the output is True")
    assert found.verdict == "refuted"
    assert len(found.plot().axes) == 2


def test_a_seed_decides_the_finding():
    first, again, other = (
        testing.audit(laplace, epsilon=1, size=2, batched=True, runs=10_000, seed=seed)
        for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"epsilon": math.inf}, "epsilon must"),
        ({"delta": 1}, "delta must"),
        ({"size": None}, "either size"),
        ({"pairs": BITS}, "either size"),
        ({"size": 0}, "size must"),
        ({"size": None, "pairs": (0, 1)}, "pairs must"),
        ({"size": None, "pairs": []}, "pairs must"),
        ({"neighbours": "two"}, "neighbours must"),
        ({"rho": 1}, "one claim"),
        ({"epsilon": None}, "one claim"),
        ({"epsilon": None, "mu": 1, "delta": 0.1}, "has no delta"),
        ({"epsilon": None, "rho": 1, "order": 2}, "order goes with epsilon"),
        ({"order": 1}, "order must"),
        ({"size": (10**4, 10**4)}, "size"),
        ({"size": None, "pairs": BITS, "neighbours": "add"}, "needs size"),
        ({"runs": 0}, "runs must"),
        ({"seed": None}, "seed must"),
        ({"batched": True}, "one row for each"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        testing.audit(lambda *_: 0.0, **{"epsilon": 1, "size": 1, **options})


def test_an_audit_loads_no_workflow_and_the_cases_no_classifier():
    script = """
import sys, l1dp.studies.known_answers.privacy_cases
from l1dp import testing
print("sklearn" in sys.modules)
testing.audit(lambda data, rng: rng.laplace(data), epsilon=1, size=1, runs=8000)
print([m for m in ("sklearn", "numba", "matplotlib", "l1dp.workflow") if m in sys.modules])
"""
    assert subprocess.check_output([sys.executable, "-c", script]) == b"False\n['sklearn']\n"


NOON = datetime.datetime(2020, 1, 1, 12)
FORMS = {
    "text": lambda value: f"The total is {value:,.9f}.",
    "bytes": lambda value: np.float64(value + 8).tobytes(),
    "date": lambda value: NOON + datetime.timedelta(days=value),
    "stamp": lambda value: np.datetime64(NOON, "ns") + int(1e6 * value),
    "complex": lambda value: complex(1, value),
    "huge": lambda value: 10**18 + round(30 * value),
    "vast": lambda value: 10**400 + round(1e6 * value),
    "dict": lambda value: {"name": "sum", "total": value},
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("scale", "verdict"), [(0.02, "refuted"), (1, "no violation found")])
def test_a_sum_is_seen_in_any_form(form, scale, verdict):
    def noisy(bit, rng):
        return FORMS[form](bit + rng.laplace(0, scale))

    assert testing.audit(noisy, epsilon=1, pairs=BITS, runs=500).verdict == verdict


def test_a_batch_of_huge_integers_keeps_its_last_digits():
    def exact(bit, rng, runs):
        return np.full(runs, 10**18 + bit)

    assert testing.audit(exact, epsilon=1, pairs=BITS, batched=True, runs=200).verdict == "refuted"


@pytest.mark.parametrize("batched", [False, True])
def test_an_exception_is_an_outcome(batched):
    def failing(chances):
        def mechanism(bit, rng, runs=None):
            if np.any(rng.random(runs) < chances[bit]):
                raise ArithmeticError("overflow")
            return rng.laplace(bit, 2, runs)

        return testing.audit(mechanism, epsilon=1, pairs=BITS, batched=batched, runs=1000)

    assert failing([0, 1]).event == "the output is ArithmeticError('overflow'), raised"
    assert failing([0, 0.3]).verdict == "refuted"
    assert failing([0.1, 0.15]).verdict == "no violation found"
    with pytest.raises(ArithmeticError, match="raised on every run"):
        failing([1, 1])


def test_a_mechanism_that_returns_nothing_passes_with_a_warning():
    with pytest.warns(UserWarning, match="Every output was the same: None"):
        testing.assert_private(lambda data, rng: None, epsilon=1, size=2, runs=200)


@pytest.mark.parametrize("claim", [{"mu": 1}, {"rho": 0.5}, {"epsilon": 4.38, "delta": 1e-5}])
def test_the_shortfall_is_one_that_would_be_seen(claim):
    def audit(deviation, seed):
        def gaussian(bit, rng, runs):
            return rng.normal(bit, deviation * 300**0.5, (runs, 300))

        return testing.audit(gaussian, **claim, pairs=BITS, batched=True, runs=3000, seed=seed)

    found = audit(1, seed=0)
    assert found.verdict == "no violation found"
    assert "1 pair of your own" in str(found)
    assert audit(0.9 * (1 - found.shortfall), seed=1).verdict == "refuted"
    assert len(found.plot().axes) == 2


def test_a_renyi_claim_is_measured_closely():
    def gaussian(bit, rng, runs):
        return rng.normal(bit, 2, runs)

    found = testing.audit(gaussian, epsilon=0.25, order=2, pairs=BITS, batched=True, runs=100_000)
    assert 0.8 * 0.25 < found.lower_limit <= 0.25


def test_the_last_bits_count_only_on_request():
    options = {"epsilon": 1, "size": 1, "batched": True, "runs": 3000}
    assert testing.audit(laplace, **options).verdict == "no violation found"
    assert testing.audit(laplace, **options, bits=True).verdict == "refuted"


def test_an_added_record_shows_a_count_that_has_no_noise():
    def mean(data, rng, runs):
        total = np.clip(np.nan_to_num(data), 0, 1).sum()
        return rng.laplace(total, 1, runs) / len(data)

    options = {"epsilon": 1, "size": 1, "batched": True, "runs": 3000}
    testing.assert_private(mean, neighbours="replace", **options)
    assert testing.audit(mean, neighbours="add", **options).verdict == "refuted"


def test_a_long_audit_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr("l1dp.verification.audits.runner._QUIET_SECONDS", 0)
    testing.audit(laplace, epsilon=1, size=1, batched=True, runs=100)
    assert "auditing" in capsys.readouterr().err


def test_runs_that_share_their_noise_are_the_users_error():
    def careless(bit, rng, runs):
        return bit + rng.normal() + rng.normal(0, 0.01, runs)

    def outcome(seed):
        options = {"mu": 0.2, "pairs": BITS, "batched": True, "runs": 50_000, "seed": seed}
        try:
            return testing.audit(careless, **options).verdict
        except ValueError as error:
            return str(error).partition(":")[0]

    # The batches are looked at only where they would refute.
    found = set(map(outcome, range(6))) - {"no violation found"}
    assert found == {"the runs of a batch depend on each other"}
