# Realistic bugs, planted one at a time by `make mutants`: file, name, then the text and its change.
l1dp/algorithms/paper/vertex/__init__.py:
  the printed sign: ["y.step(gradient_y, -schedule.step_size)", "y.step(gradient_y, schedule.step_size)"]
  one batch reused at every step:
    - "batch = source.take(schedule.batch_size)"
    - "batch = batch if _ else source.take(schedule.batch_size)"
  the output's draws not charged: ["(draws + 1)", "(draws + 0)"]
  only one player charged: ["return 2 * steps * (draws", "return steps * (draws"]
  add-or-remove sensitivity: ["(4 * constants.lipschitz / batch_size)", "(2 * constants.lipschitz / batch_size)"]
  the unsampled average released:
    - "parts.release(x.probabilities, 1, rng).add_to(total_x)"
    - "total_x += x.probabilities"
  one step too few: ["range(schedule.steps)", "range(1, schedule.steps)"]
  first-order bias taken as 1/K: ["smoothness / np.sqrt(draws)", "smoothness / draws"]
l1dp/algorithms/paper/bias_reduced/multilevel.py:
  C_M dropped: ["normaliser(max_level) * halves[:, None]", "halves[:, None]"]
  the top level never drawn: ["cumulative[:-1]", "cumulative[:-2]"]
  coarse and fine averages independent:
    - "(coarse + sample(probabilities, halves, rng).dense) / 2"
    - "sample(probabilities, 2 * halves, rng).dense"
l1dp/algorithms/paper/bias_reduced/__init__.py:
  the printed sensitivity under zCDP: ['(9 if accountant == "paper" else 18)', "9"]
  batches rounded down: ["np.ceil(2**levels", "np.floor(2**levels"]
  the stopping rule off by one: ["PrivacyFilter(schedule.work,", "PrivacyFilter(schedule.work + 1,"]
l1dp/algorithms/paper/boosted/__init__.py:
  the worst candidate selected: ["-gaps,", "gaps,"]
  the selection's sensitivity halved: ["4 * _value_bound", "2 * _value_bound"]
l1dp/algorithms/paper/frank_wolfe/__init__.py:
  the correction subtracted: ["estimate + change", "estimate - change"]
  the step off by one: ["+ leaf + 1)", "+ leaf + 2)"]
  corrections charged at half their range: ["4 * change_limit(", "2 * change_limit("]
l1dp/algorithms/paper/anytime/__init__.py:
  samples taken from the iterate, not the average:
    - "parts.sample(_average(total),"
    - "parts.sample(x.probabilities,"
  the first round's samples not charged: ["(length + steps // length)", "(steps // length)"]
l1dp/algorithms/baselines/euclidean.py:
  no noise for y: ["gradient_y = parts.perturb(gradient_y, schedule.noise, rng)", "pass"]
l1dp/algorithms/new/tuned/__init__.py:
  the optimistic term not charged: ["(1 + optimism) ** 2", "1"]
l1dp/algorithms/new/accelerated/__init__.py:
  the guess at the next gradient not charged: ["self.optimism * weights[1:]", "0 * weights[1:]"]
l1dp/privacy/accountants.py:
  zCDP with a lost factor 2: ["COST_PER_RHO = 8.0", "COST_PER_RHO = 16.0"]
  Corollary 3.6 with a lost factor 2:
    - "self.epsilon**2 / (-8 * math.log(self.delta))"
    - "self.epsilon**2 / (-4 * math.log(self.delta))"
l1dp/privacy/exponential.py:
  the exponential mechanism without its 2: ["(epsilon / (2 * sensitivity))", "(epsilon / sensitivity)"]
l1dp/problems/user.py:
  no clipping: ["@ clip(values, limit)", "@ values"]
  NaN let through: ["clipped[np.isnan(clipped)] = 0.0", "pass"]
  both players clipped at the larger limit:
    ["len(x.dense), self.limits)", "len(x.dense), (max(self.limits),) * 2)"]
  the public part not held to its limit: ["constants.public_limit)", "np.inf)"]
l1dp/problems/oracle.py:
  a player charged for the cube of its share: ["self.shares[player] ** 2", "self.shares[player] ** 3"]
l1dp/privacy/exact/rounding.py:
  the scores' public part not paid for: ["self.largest * (1 + public / lipschitz)", "self.largest"]
  the noisy mean's public part not paid for: ["4.04 * UNIT * (lipschitz + public)", "0 * public"]
l1dp/algorithms/new/best_response.py:
  the public player answers the response before it is drawn:
    - "drawn = parts.sample(response, schedule.draws, rng).dense"
    - "drawn = response + 0 * parts.sample(response, schedule.draws, rng).dense"
  the table read at every step: ["Points.at(points[1]), no_records)", "Points.at(points[1]), table)"]
  one draw a step charged: ["self.steps * self.draws * draw_range", "self.steps * draw_range"]
  the public player steps against the average:
    ["(step * after[player] - (step - 1) * public[player])", "after[player]"]
l1dp/problems/records.py:
  records not shuffled: ["rng.permuted(order, axis=1, out=order)", "order"]
  a simulated batch served again: ["self._ahead.pop()", "self._ahead[-1]"]
l1dp/applications/models/newton.py:
  a gradient's sensitivity halved: ["sensitivities = 2 * longest[0]", "sensitivities = longest[0]"]
  every step given the budget of all: ["for_steps / steps", "for_steps"]
l1dp/applications/synthetic/selection.py:
  every choice given the budget of all: ["8 * rho / count", "8 * rho"]
  a score's sensitivity halved: ["sensitivity=2", "sensitivity=1"]
