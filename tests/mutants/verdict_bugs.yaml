# Bugs for the verdicts alone to catch, by `make mutants ARGS=--verdicts`: file, name, then the text,
# its change, and the claim or study that is run. Edits of one name are planted together.
l1dp/algorithms/paper/vertex/__init__.py:
  the output's draws at half price:
    ["2 * steps * (draws + 1) * (4", "2 * steps * (draws + 0.5) * (4", privacy-costs]
  one draw for y's point:
    ["parts.sample(y.probabilities, schedule.draws,", "parts.sample(y.probabilities, 1,", thm-3.1]
  the bound lacks the output's bias:
    ["(1 / steps + np.sqrt(log_dim / steps))", "np.sqrt(log_dim / steps)", thm-3.1]
  the planned step a tenth as long:
    ["step_size=float(step_size(steps,", "step_size=0.1 * float(step_size(steps,", thm-3.1]
l1dp/algorithms/paper/vertex/compiled.py:
  y's gradient taken against itself:
    - "at_y, at_x, means[t], y.gradient)\n        step("
    - "at_y, at_y, means[t], y.gradient)\n        step("
    - thm-3.1
l1dp/algorithms/compiled/players.py:
  many draws split by unconditional shares:
    - "1 - cumulative[j - 1] / cumulative[j]"
    - "(cumulative[j] - cumulative[j - 1]) / cumulative[-1]"
    - thm-4.2
l1dp/algorithms/paper/bias_reduced/multilevel.py:
  levels drawn with the ratio 0.45: ["0.5 ** np.arange(", "0.45 ** np.arange(", thm-3.10]
l1dp/algorithms/paper/bias_reduced/__init__.py:
  the output's draws are left out of the work:
    ["_DRAWS_PER_WORK = 6", "_DRAWS_PER_WORK = 5", privacy-costs]
  the paper's range halved again: ["(9 if accountant", "(4.5 if accountant", privacy-costs]
  half as many levels planned: ["4 ** (max_level + 1)", "16 ** (max_level + 1)", thm-3.10]
l1dp/algorithms/paper/boosted/__init__.py:
  the selection's sensitivity halved: ["sensitivity=4 *", "sensitivity=2 *", privacy-costs]
  y's responses are free:
    - "self.candidate, self.response_x, self.response_y\n        return max"
    - "self.candidate, self.response_x\n        return max"
    - privacy-costs
  responses to the wrong candidates:
    - "against.repeat(schedule.responses, axis=0)"
    - "np.tile(against, (schedule.responses, 1))"
    - thm-3.13
l1dp/algorithms/paper/frank_wolfe/__init__.py:
  corrections are taken from the centre:
    ["            Points.at(x),\n", "            Points.at(uniform(*x.shape)),\n", thm-3.14]
  corrections past depth 2 are free:
    - "for depth, size in enumerate(ranges))"
    - "for depth, size in enumerate(ranges[:3]))"
    - privacy-costs
  the bound lacks the error of estimating:
    ["(selecting + estimating)\n", "selecting\n", thm-3.14]
  the selection blunted twice over: ["2 ** (-phase / 2) * estimate", "2 ** (-phase) * estimate", thm-3.14]
l1dp/algorithms/paper/anytime/__init__.py:
  the first q rounds are free:
    ["draws * (length + steps // length) *", "draws * (1 + steps // length) *", privacy-costs]
  Algorithm 5's gradient at the iterate:
    ["parts.sample(_average(total),", "parts.sample(x.probabilities,", thm-4.2]
  rounds start a step late: ["schedule.round_length == 0", "schedule.round_length == 1", thm-4.2]
l1dp/algorithms/paper/synthetic.py:
  the queries are scored against the average of the x:
    ["queries.answer(batch - x.probabilities)", "queries.answer(batch - (x._total + x.probabilities) / (step + 1))", thm-1.1]
  cells under 0 are not clipped:
    ["np.clip(records, 0, cells - 1)", "np.minimum(records, cells - 1)", privacy-costs]
  the last iterate returned:
    ["return x.average()", "return x.probabilities", thm-1.1]
l1dp/problems/records.py:
  singles all start from one seed:
    - "SimulatedSource(self._population, self.size, 1, self._rng)"
    - "SimulatedSource(self._population, self.size, 1, np.random.default_rng(self.size))"
    - simulator
  a batch drawn ahead is used twice:
    - "self._ahead = list(means.reshape(steps, self.replicates, -1))"
    - "self._ahead = list(means.reshape(steps, self.replicates, -1).repeat(2, axis=0))"
    - simulator
  means drawn for the sizes in order:
    ["draw_means(counts, len(counts),", "draw_means(np.sort(counts), len(counts),", simulator]
l1dp/problems/sign_means.py:
  a batch's entries share one draw:
    - "rng.random((len(sizes), len(kinds)))"
    - "rng.random((len(sizes), 1)).repeat(len(kinds), axis=1)"
    - simulator
  batches with no noise: ["(2.0 * (least + k) - size) / size", "2 * chance - 1", simulator]
l1dp/problems/instances/circulant_game.py:
  a gap without y's best response: ["own - best_x - best_y", "own - best_x", simulator]
l1dp/problems/instances/ridge.py:
  a ridge's L₁ halved:
    - "return self.quadratic + self.cubic + self.kink"
    - "return (self.quadratic + self.cubic + self.kink) / 2"
    - simulator
l1dp/algorithms/paper/anytime/compiled.py:
  Algorithm 5's gradient at the iterate:
    ["accumulate(x.total,", "accumulate(x.probabilities,", thm-4.2]
l1dp/claims/measures/transcriptions.py:
  corrections are taken from the centre:
    ["gradient(parent_x, batch)", "gradient(np.ones(len(x)) / len(x), batch)", thm-3.14]
  the queries are scored against the average of the x:
    ["- signed @ x", "- signed @ np.mean(iterates, axis=0)", thm-1.1]
  Algorithm 5's gradient at the iterate:
    - "w_hat = np.eye(len(w))[rng.choice(len(w), K, p=w)]"
    - "w_hat = np.eye(len(w))[rng.choice(len(w), K, p=x)]"
    - thm-4.2
l1dp/algorithms/new/tuned/__init__.py:
  later phases are free:
    - "for steps, size in self.phases()\n        )"
    - "for steps, size in list(self.phases())[:1]\n        )"
    - privacy-costs
  optimism is free: ["(1 + optimism) ** 2 + (steps", "1 + (steps", privacy-costs]
l1dp/problems/user.py:
  the norm limit is doubled:
    ["keepdims=True) / limit, 1)", "keepdims=True) / (2 * limit), 1)", privacy-costs]
  NaN is kept: ["    clipped[np.isnan(clipped)] = 0.0\n", "", privacy-costs]
  y's gradient is not clipped:
    - "@ clip(values, limit)"
    - "@ clip(values, limit if total is totals[0] else 1e9)"
    - privacy-costs
  values are clipped twice as wide:
    ["len(x.dense), [bound], [1])", "len(x.dense), [2 * bound], [1])", privacy-costs]
  a change of gradient is clipped at 2L₀ alone:
    ["len(new[0].dense), (limit, limit))", "len(new[0].dense), (2 * self.limits[0],) * 2)", privacy-costs]
l1dp/privacy/exact/vertices.py:
  a toss too few in each word: ["word >> (62 - used)", "word >> (63 - used)", floating-point]
  the tally drops its leftover words: ["range(tally[dim])", "range(0)", floating-point]
  a leftover word has the slots to itself:
    ["rng.integers(WORD - _ends(weights)[-1])", "rng.integers(len(weights))", floating-point]
l1dp/privacy/exact/gaussian.py:
  the rejection step loses its cross term:
    ["if not _survives((rest, scale), (1, 1), spare, rng):", "if False:", floating-point]
  uneven words are kept: ["word >= even or ", "", floating-point]
  both signs of zero are kept: ["not (negative and length == 0) and ", "", floating-point]
l1dp/problems/instances/patrol.py:
  the patrol's L₀ forgets its crowding:
    ["lipschitz=_MOST + _CROWDING,", "lipschitz=_MOST,", simulator]
l1dp/algorithms/new/accelerated/__init__.py:
  the guess is charged at the last round's weight:
    ["self.optimism * weights[1:]) ** 2", "self.optimism * weights[:-1]) ** 2", privacy-costs]
l1dp/algorithms/baselines/euclidean.py:
  the sensitivity counts at most two coordinates a player:
    ["sum(dim for dim in", "sum(min(dim, 2) for dim in", privacy-costs]
