# What the rate theorems measure besides their searches, which they generate themselves.
synthetic-optimal:
  measure: section_1.thm_1_1.small_domain

vertex-floor-epsilon:
  # So small a δ lets the paper's accountant, which needs ε < 8 log(1/δ), go past the floor.
  measure: measures.rates.error
  all: {method: vertex, instance: bilinear, dim: 16, n: 1e4, delta: 1e-100, replicates: 64}
  smoke: []
  quick: {epsilon: [16, 256, 1800]}
  full: {epsilon: [16, 32, 64, 128, 256, 512, 1024, 1800]}

boosted-choices:
  # A small ε makes the candidates cheap, and a large n the bound on the choice narrow.
  measure: section_3.thm_3_13_selection.choices
  all: {dim: 8, n: 1e12, epsilon: 3e-4}
  smoke: {instance: cycling, replicates: 8, true_gaps: true}
  quick:
    - {instance: cycling, replicates: 384, true_gaps: true}
    - {instance: [cubic, separated, maximal_loss, bilinear, quadratic, patrol], replicates: 8}
  full:
    - {instance: cycling, replicates: 384, true_gaps: true, epsilon: 3e-3}
    - {instance: [cubic, separated, maximal_loss, bilinear, quadratic, patrol], replicates: 32}

boosted-worst:
  measure: section_3.thm_3_13_selection.worst_choices
  all: {n: 1e12, epsilon: 1e-4, replicates: 16}
  smoke: []
  quick: {tries: 10}
  full: {tries: 60}

boosted-failures:
  measure: section_3.thm_3_13_measures.failures
  all: {instance: separated, dim: 8, n: 2e7}
  smoke: {failure_probability: 0.2, trials: 100, selection: [private, blind]}
  quick: {failure_probability: 0.2, trials: 150, selection: [private, blind]}
  full:
    - {failure_probability: [0.4, 0.2, 0.1], trials: 600}
    - {failure_probability: 0.05, trials: 1500}
    - {failure_probability: [0.2, 0.05], trials: 300, selection: blind}

frank-wolfe-repeats:
  # Few records and few vertices make the excess risk as skewed as it gets.
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: graded_loss, dim: 16, n: 1e4, replicates: 2.5e4}

