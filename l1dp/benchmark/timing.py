"""The processor time of one step of a loop that would run for much longer."""

import time
from collections.abc import Callable
from contextlib import suppress

_REPEATS = 5


class _EnoughError(Exception):
    """Raised from inside the loop to leave it."""


def seconds_per_step(loop: Callable[[Callable[..., None]], object], seconds: float) -> float:
    """Time `loop(tick)`, which calls `tick` once a step. The best of five stretches is kept."""
    stretches: list[float] = []
    steps, started, deadline = 0, 0.0, 0.0

    def tick(*_: object) -> None:
        nonlocal steps, started, deadline
        steps += 1
        if time.perf_counter() < deadline:
            return
        if deadline:  # the first tick only starts the clock, so that setting up is not counted
            stretches.append((time.process_time() - started) / steps)
        if len(stretches) == _REPEATS:
            raise _EnoughError
        steps, started = 0, time.process_time()
        deadline = time.perf_counter() + seconds / _REPEATS

    with suppress(_EnoughError):
        while True:  # a short loop is run again, and its setting up then counts
            loop(tick)
    return min(stretches)


def seconds_per_call(function: Callable[[], object], seconds: float) -> float:
    """The processor time of one call."""

    def loop(tick: Callable[[], None]) -> None:
        while True:
            function()
            tick()

    return seconds_per_step(loop, seconds)
