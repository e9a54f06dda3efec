"""Each algorithm in plain NumPy, sharing no code with the package."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.random import Generator


def algorithm_1(
    game: Any, records: Any, given: Any, rng: Generator, log: Callable[..., None]
) -> Any:
    """From its pseudocode, with E1."""
    T, B, K, tau = given.steps, given.batch_size, given.draws, given.step_size
    x, y = np.ones(game.dim_x) / game.dim_x, np.ones(game.dim_y) / game.dim_y
    released_x, released_y = [], []
    for t in range(T):
        released_x.append(np.eye(len(x))[rng.choice(len(x), p=x)])
        released_y.append(np.eye(len(y))[rng.choice(len(y), p=y)])
        x_hat = np.eye(len(x))[rng.choice(len(x), K, p=x)].mean(axis=0)
        y_hat = np.eye(len(y))[rng.choice(len(y), K, p=y)].mean(axis=0)
        in_x, in_y = game.gradient(x_hat, y_hat, records[t * B : (t + 1) * B])
        g_x, g_y = in_x.mean(axis=0), -in_y.mean(axis=0)
        log(x, g_x, y, -g_y)
        x, y = x * np.exp(-tau * g_x), y * np.exp(-tau * g_y)
        x, y = x / x.sum(), y / y.sum()
    return np.mean(released_x, axis=0), np.mean(released_y, axis=0)


def algorithm_2(game: Any, x: Any, y: Any, N: int, C_M: float, batch: Any, rng: Generator) -> Any:
    x_hats = np.eye(len(x))[rng.choice(len(x), 2 ** (N + 1), p=x)]
    y_hats = np.eye(len(y))[rng.choice(len(y), 2 ** (N + 1), p=y)]

    def at_first(count: int) -> Any:
        in_x, in_y = game.gradient(x_hats[:count].mean(axis=0), y_hats[:count].mean(axis=0), batch)
        return np.concatenate([in_x.mean(axis=0), -in_y.mean(axis=0)])

    g = C_M * 2**N * (at_first(2 ** (N + 1)) - at_first(2**N)) + at_first(1)
    return g[: len(x)], g[len(x) :]


def algorithm_3(
    game: Any, records: Any, given: Any, rng: Generator, log: Callable[..., None]
) -> Any:
    """From its pseudocode, with E1 and E11."""
    U, M, alpha, tau = given.work, given.max_level, given.batch_scale, given.step_size
    x, y = np.ones(game.dim_x) / game.dim_x, np.ones(game.dim_y) / game.dim_y
    weights = np.array([0.5**k for k in range(M + 1)])
    (level_rng,), spent, read, released_x, released_y = rng.spawn(1), 0, 0, [], []
    while True:
        released_x.append(np.eye(len(x))[rng.choice(len(x), p=x)])
        released_y.append(np.eye(len(y))[rng.choice(len(y), p=y)])
        if spent > U - 2**M:
            return np.mean(released_x, axis=0), np.mean(released_y, axis=0)
        N = int(level_rng.choice(M + 1, p=weights / weights.sum()))
        batch = records[read : read + int(np.ceil(2**N / alpha))]
        spent, read = spent + 2**N, read + len(batch)
        g_x, g_y = algorithm_2(game, x, y, N, weights.sum(), batch, rng)
        log(x, g_x, y, -g_y)
        x, y = x * np.exp(-tau * g_x), y * np.exp(-tau * g_y)
        x, y = x / x.sum(), y / y.sum()


def frank_wolfe(
    game: Any, records: Any, given: Any, rng: Generator, log: Callable[..., None]
) -> Any:
    """From proofs/privacy.md, as the paper has no pseudocode. A node is its path, such as "01"."""

    def gradient(x: Any, batch: Any) -> Any:
        return game.gradient(x, np.ones(1), batch)[0].mean(axis=0)

    b, x, read = given.batch_size, np.ones(game.dim_x) / game.dim_x, 0
    for t in range(1, given.phases + 1):
        nodes = {"": (x, gradient(x, records[read : read + b]))}
        read += b
        for leaf in range(2**t):
            path = format(leaf, f"0{t}b")
            for j in range(1, t + 1):
                if path[:j] in nodes:
                    continue
                parent_x, v = nodes[path[: j - 1]]
                if path[j - 1] == "1":
                    batch = records[read : read + b // 2**j]
                    read += len(batch)
                    v = v + gradient(x, batch) - gradient(parent_x, batch)
                nodes[path[:j]] = x, v
            v = nodes[path][1]
            log(x, v)
            weights = np.exp(-given.sharpness / 2 ** (t / 2) * (v - v.min()))
            vertex = np.eye(len(x))[rng.choice(len(x), p=weights / weights.sum())]
            eta = 2 / (2 ** (t - 1) + leaf + 1)
            x = (1 - eta) * x + eta * vertex
    return x


def algorithm_4(
    game: Any, records: Any, given: Any, rng: Generator, log: Callable[..., None]
) -> Any:
    read, responses = 0, range(given.responses)

    def fresh(count: int) -> Any:
        nonlocal read
        read += count
        return records[read - count : read]

    def unseen(*step: Any) -> None:
        """Each stage is compared step by step under its own theorem."""

    def respond(dim: int, gradient: Callable[..., Any], sizes: Any) -> Any:
        loss = SimpleNamespace(dim_x=dim, gradient=lambda own, _, batch: [gradient(own, batch)])
        return [frank_wolfe(loss, fresh(sizes.records), sizes, rng, unseen) for _ in responses]

    pairs = [
        algorithm_3(game, fresh(given.candidate.records), given.candidate, rng, unseen)
        for _ in range(given.candidates)
    ]
    x_ij = [
        respond(game.dim_x, lambda x, S, y=y_i: game.gradient(x, y, S)[0], given.response_x)
        for _, y_i in pairs
    ]
    y_ij = [
        respond(game.dim_y, lambda y, S, x=x_i: -game.gradient(x, y, S)[1], given.response_y)
        for x_i, _ in pairs
    ]
    S_4 = fresh(given.selection_records)
    G = np.array(
        [
            max(game.value(x_i, y, S_4).mean() for y in y_ij[i])
            + max(-game.value(x, y_i, S_4).mean() for x in x_ij[i])
            for i, (x_i, y_i) in enumerate(pairs)
        ]
    )
    n = 4 * len(S_4)
    weights = np.exp(-n * given.selection_epsilon * (G - G.min()) / (32 * game.value_bound))
    log(weights / weights.sum())
    return pairs[rng.choice(len(pairs), p=weights / weights.sum())]


def algorithm_5(
    game: Any, records: Any, given: Any, rng: Generator, log: Callable[..., None]
) -> Any:
    T, B, K, q, tau = (
        given.steps,
        given.batch_size,
        given.draws,
        given.round_length,
        given.step_size,
    )
    x, w = np.ones(game.dim_x) / game.dim_x, np.zeros(game.dim_x)
    for t in range(1, T + 1):
        w = ((t - 1) * w + x) / t
        if t <= q or t % q == 0:
            w_hat = np.eye(len(w))[rng.choice(len(w), K, p=w)].mean(axis=0)
        g = game.gradient(w_hat, np.ones(1), records[(t - 1) * B : t * B])[0].mean(axis=0)
        log(x, g)
        x = x * np.exp(-tau * g)
        x = x / x.sum()
    return np.eye(len(w))[rng.choice(len(w), K, p=w)].mean(axis=0)


def variant(Q: Any, records: Any, given: Any, rng: Generator, log: Callable[..., None]) -> Any:
    """Theorem 1.1's, from proofs/tables.md, as the paper omits it. A record is its cell's index."""
    signed = np.concatenate([Q, -Q])
    x, y = np.ones(Q.shape[1]) / Q.shape[1], np.ones(len(signed)) / len(signed)
    iterates, B = [], given.batch_size
    for t in range(given.steps):
        iterates.append(x)
        q = signed[rng.choice(len(y), p=y)]
        batch = records[:B] if given.reuse else records[t * B : (t + 1) * B]
        errors = signed[:, batch].mean(axis=1) - signed @ x
        log(x, -q, y, errors)
        x, y = x * np.exp(given.cell_step * q), y * np.exp(given.query_step * errors)
        x, y = x / x.sum(), y / y.sum()
    return rng.multinomial(len(records), np.mean(iterates, axis=0)) / len(records)


def method_a(game: Any, records: Any, given: Any, rng: Generator, log: Callable[..., None]) -> Any:
    K, tau, W, P = given.draws, given.step_size, given.warm_up, len(given.batch_sizes)
    T, R = given.steps, given.ramp * given.steps

    def draw(z: Any) -> Any:
        return np.eye(len(z))[rng.choice(len(z), K, p=z)].mean(axis=0)

    def tilt(p: Any, g: Any) -> Any:
        return p * np.exp(-tau * g) / (p @ np.exp(-tau * g))

    y = z = [np.ones(d) / d for d in (game.dim_x, game.dim_y)]
    played, read = [[draw(p) for p in z]], 0
    for t in range(T):
        B = next(B for p, B in enumerate(given.batch_sizes, 1) if t < p * T // P)
        in_x, in_y = game.gradient(*played[-1], records[read : read + B])
        g, read = [in_x.mean(axis=0), -in_y.mean(axis=0)], read + B
        log(z[0], g[0], z[1], -g[1])
        y = [tilt(y[0], g[0]), tilt(y[1], g[1])]
        if t < W:
            y = [np.maximum(p, p.max() / (2 * len(p))) for p in y]
        if t < R:
            y = [np.maximum(p, given.floor * p.max() / len(p)) for p in y]
        z = [tilt(y[0], g[0]), tilt(y[1], g[1])]
        played.append([draw(p) for p in z])
    if R:
        a = [min(t, R, T + 1 - t) for t in range(1, T + 1)]
        return tuple(np.average(own, 0, a) for own in zip(*played[1:], strict=True))
    sums = [np.cumsum(points, axis=0) for points in zip(*played[W + 1 :], strict=True)]
    return tuple(own[-max(W, 1) :].sum(axis=0) / own[-max(W, 1) :].sum() for own in sums)


def method_b(game: Any, records: Any, given: Any, rng: Generator, log: Callable[..., None]) -> Any:
    T, K, gamma, P = given.steps + 1, given.draws, given.step_size, len(given.batch_sizes)
    g, w, read = [np.zeros(game.dim_x)], np.zeros(game.dim_x), 0
    for t in range(1, T + 1):
        x = np.exp(-gamma * (sum(s * g[s] for s in range(t)) + t * g[t - 1]))
        x = x / x.sum()
        x_hat = np.eye(len(x))[rng.choice(len(x), K, p=x)].mean(axis=0)
        w = ((t - 1) * t / 2 * w + t * x_hat) / (t * (t + 1) / 2)
        if t < T:
            B = next(B for p, B in enumerate(given.batch_sizes, 1) if t <= p * (T - 1) // P)
            g.append(game.gradient(w, np.ones(1), records[read : read + B])[0].mean(axis=0))
            read += B
            log(x, g[t])
    return w
