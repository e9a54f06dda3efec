"""A lower confidence limit on a privacy loss, by a search for neighbours and what tells them apart.

Pairs compete in rounds of growing length, after Ding, Wang, Wang, Zhang and Kifer (2018). The best
scores then race on new runs, which none of them was fitted to. The winner is judged on fresh and
independent runs, so the limit holds however it was chosen.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import bdtr
from threadpoolctl import threadpool_limits

from l1dp.numerics import Array, BoolArray
from l1dp.verification.audits import notions
from l1dp.verification.audits.events import Event, Grades, best_test, boldest_event, candidates
from l1dp.verification.audits.features import Feature
from l1dp.verification.audits.notions import Notion
from l1dp.verification.audits.outputs import Outputs, joined
from l1dp.verification.audits.runner import Runner
from l1dp.verification.statistics import LEVEL

Pair = tuple[Any, Any]

# How many pairs enter each round at most, and its runs on each dataset as a share of the last's.
_ROUNDS = ((32, 1 / 8), (10, 1 / 3), (4, 1))
# How many scores enter each lap of the race, and its runs as a share of the verdict's.
_LAPS = ((12, 1 / 8), (6, 1 / 4), (3, 1 / 2))
_SCORES_PER_PAIR, _FEWEST_RUNS, _AMPLE_RUNS, _ENTRIES_KEPT = 3, 200, 30_000, 2**22
_SHARES = (0.5, 0.6, 0.7, 0.8, 0.9, 0.95)
# More runs are made for the verdict if they promise a limit over the claim, until it is this far.
_COMFORTABLE = 1.3
_NEVER_BY_CHANCE = 1e-12


@dataclass(frozen=True)
class Witness:
    """`event` happened hits[0] times in trials[0] runs on the dataset `likely` of the pair
    numbered `pair`, and hits[1] times in trials[1] runs on the other.

    The loss is at least `limit`. `power` is the largest limit that these runs could have given.
    """

    limit: float
    power: float
    pair: int
    likely: int
    event: str
    hits: tuple[int, int]
    trials: tuple[int, int]


@dataclass
class _Entrant:
    """A score in the race. `seen` holds some outputs on each dataset of its pair."""

    pair: int
    seen: Sequence[Outputs]
    test: Event | Grades
    values: list[Array] = field(default_factory=lambda: [np.empty(0)] * 2)

    @property
    def feature(self) -> Feature:
        return self.test.feature

    def read(self, outputs: Outputs) -> Array:
        return self.feature.read(outputs.resized(self.seen[0].widths))


def search(
    runner: Runner,
    pairs: Sequence[Pair],
    notion: Notion,
    *,
    runs: int,
    most_runs: int = 0,
    level: float = LEVEL,
    bits: bool = False,
) -> Witness:
    """A witness whose limit exceeds the true loss with probability at most `level`.

    It is judged on 2·`runs` runs, or up to 2·`most_runs` where that promises to refute the claim.
    """
    # Threads gain nothing at these sizes, and on a busy machine they cost a great deal.
    with threadpool_limits(1), np.errstate(all="ignore"):
        entrants = _learn(runner, pairs, notion, runs, max(runs, most_runs), bits)
        if any(id(data) in runner.one_by_one for data in pairs[entrants[0].pair]):
            runs, most_runs = min(runs, _AMPLE_RUNS) if most_runs else runs, min(most_runs, runs)
        winner, *rivals = _race(runner, pairs, entrants, notion, runs, max(runs, most_runs))
        test, runs = _enough(winner, notion, runs, most_runs)
        if test.promise <= notion.claimed:
            # A sure limit under the claim is worth nothing, so a rare event may as well be tried.
            for entrant in winner, *rivals:
                bold = boldest_event(entrant.feature, entrant.values, notion, runs)
                if bold.promise > max(notion.claimed, test.promise):
                    winner, test = entrant, bold
        trials = runs, runs
        if isinstance(test, Event):
            trials = _divide(2 * runs, test.chances, len(winner.values[0]), notion, level)
        datasets = pairs[winner.pair][test.likely], pairs[winner.pair][1 - test.likely]
        limit, hits = _judge(runner, datasets, trials, winner, test, notion, level)
        text = test.text(winner.seen[test.likely])
    power = max(0.0, limit, notions.event_limit((trials[0], 0), trials, notion, level))
    return Witness(max(0.0, limit), power, winner.pair, test.likely, text, hits, trials)


def _learn(
    runner: Runner, pairs: Sequence[Pair], notion: Notion, runs: int, final: int, bits: bool
) -> list[_Entrant]:
    """The best scores on the best pairs, for a verdict on up to `final` runs."""
    most = max(1, min(runs // 2, max(runs // 6, _AMPLE_RUNS)))
    kept: dict[int, list[Outputs]] = {}
    left, made = list(range(len(pairs))), 0
    for stage, (room, share) in enumerate(_ROUNDS):
        left = left[:room] if stage else left
        if share < 1 and len(left) <= _ROUNDS[stage + 1][0]:
            continue
        affordable = share * min(most, _ENTRIES_KEPT / runner.width) * min(1, room / len(left))
        fewest = min(most, _FEWEST_RUNS, _ENTRIES_KEPT // (4 * runner.width))
        more, seed = max(made, fewest, int(affordable)) - made, runner.seed()
        kept = {
            key: [joined([*kept.get(key, []), *runner.paired(dataset, more, seed)])]
            for key, dataset in {id(d): d for index in left for d in pairs[index]}.items()
        }
        made, found = made + more, {}
        runner.width = max(runner.width, *(seen.width for (seen,) in kept.values()))
        for index in left:
            first, second = (kept[id(dataset)][0] for dataset in pairs[index])
            events = candidates(
                first, second, notion, final, trees=share == 1 and index in left[:2], bits=bits
            )
            widths = list(map(max, first.widths, second.widths))
            seen = first.resized(widths), second.resized(widths)
            found[index] = [_Entrant(index, seen, event) for event in events[:_SCORES_PER_PAIR]]
        left.sort(key=lambda index: -found[index][0].test.merit)
    return [entrant for index in left for entrant in found[index]]


def _race(
    runner: Runner,
    pairs: Sequence[Pair],
    entrants: list[_Entrant],
    notion: Notion,
    runs: int,
    final: int,
) -> list[_Entrant]:
    """The finalists, best first."""
    for room, share in _LAPS:
        entrants, seed = entrants[:room], runner.seed()
        readers: dict[int, list[tuple[_Entrant, int]]] = {}
        for entrant in entrants:
            for side, dataset in enumerate(pairs[entrant.pair]):
                readers.setdefault(id(dataset), []).append((entrant, side))
        # With few runs, a lap must still be as long as the rounds that it overrules.
        count = max(int(share * runs), len(entrants[0].seen[0]) // 2, 1)
        for alike in readers.values():
            dataset = pairs[alike[0][0].pair][alike[0][1]]
            parts = [
                [entrant.read(outputs).copy() for entrant, _ in alike]
                for outputs in runner.paired(dataset, count, seed)
            ]
            for (entrant, side), values in zip(alike, zip(*parts, strict=True), strict=True):
                entrant.values[side] = np.concatenate([entrant.values[side], *values])
        for entrant in entrants:
            entrant.test = best_test(entrant.feature, entrant.values, notion, final)
        entrants.sort(key=lambda entrant: -entrant.test.merit)
    return entrants


def _enough(
    winner: _Entrant, notion: Notion, runs: int, most_runs: int
) -> tuple[Event | Grades, int]:
    """The test, and the runs on each dataset."""
    chosen = best_test(winner.feature, winner.values, notion, runs), runs
    while chosen[0].promise < _COMFORTABLE * notion.claimed and (runs := 2 * runs) <= most_runs:
        test = best_test(winner.feature, winner.values, notion, runs)
        chosen = (test, runs) if test.promise > notion.claimed else chosen
    return chosen


def _divide(
    total: int, chances: tuple[float, float], seen: int, notion: Notion, level: float
) -> tuple[int, int]:
    """The runs on each dataset that promise the highest limit."""
    likely, unlikely = chances[0], min(1.0, chances[1] + 0.5 / seen)
    return max(
        [(total - int(share * total), int(share * total)) for share in _SHARES],
        key=lambda n: notions.event_limit((likely * n[0], unlikely * n[1]), n, notion, level),
    )


def _judge(
    runner: Runner,
    datasets: Pair,
    trials: tuple[int, int],
    winner: _Entrant,
    test: Event | Grades,
    notion: Notion,
    level: float,
) -> tuple[float, tuple[int, int]]:
    """The limit, and the hits on each dataset. A lost run counts against a leak."""
    ratios = test.ratios if isinstance(test, Grades) else np.array([0.0, 2.0])
    grades, lost = [], []
    for dataset, count in zip(datasets, trials, strict=True):
        parts = [
            part if isinstance(part, int) else test.grade(winner.read(part)).astype(np.uint8)
            for part in runner.fresh(dataset, count)
        ]
        grades.append([part for part in parts if not isinstance(part, int)])
        lost.append(count - sum(map(len, grades[-1])))
    likely, unlikely = (np.concatenate([np.empty(0, np.uint8), *parts]) for parts in grades)
    hits = int((ratios > 1)[likely].sum()), int((ratios > 1)[unlikely].sum()) + lost[1]
    if isinstance(test, Event):
        limit = notions.event_limit(hits, trials, notion, level)
    elif any(lost) or len(likely) < 2:
        limit = 0.0
    else:
        gain, loss = notions.gains(ratios, test.order)
        net, reach = gain[likely] - loss[unlikely], np.ptp(gain) + np.ptp(loss)
        moments = net.mean(), net.var(ddof=1), reach, len(net)
        limit = notion.of_divergence(
            notions.divergence_limit(*moments, test.order, level), test.order
        )
    if limit > notion.claimed and runner.batched:
        for parts in grades:
            _require_independent([(ratios > 1)[part] for part in parts])
    return limit, hits


def _require_independent(batches: Sequence[BoolArray]) -> None:
    """Runs that share their noise would refute a private mechanism."""
    hits, sizes = np.array([(batch.sum(), len(batch)) for batch in batches]).reshape(-1, 2).T
    chance = hits.sum() / max(sizes.sum(), 1)
    tails = np.minimum(bdtr(hits, sizes, chance), bdtr(sizes - hits, sizes, 1 - chance))
    if tails.min(initial=1) < _NEVER_BY_CHANCE:
        raise ValueError(
            "the runs of a batch depend on each other: draw each random number once for every run"
        )
