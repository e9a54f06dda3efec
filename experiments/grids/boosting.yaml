# Theorem 3.13. A candidate has n/28 records, and a replicate costs seven runs of Algorithm 3.
boosted-faithful:
  measure: section_3.thm_3_13_measures.agreement

boosted-tied-n:
  measure: measures.rates.error
  all: {method: boosted, instance: cubic, dim: 8}
  smoke: {n: 3e8, replicates: 4}
  quick: {along: {n: [1e8, 3e8, 1e9, 3e9, 1e10], replicates: [63, 12, 4, 5, 5]}}
  full: {along: {n: [3e8, 1e9, 3e9, 1e10, 3e10], replicates: [64, 24, 12, 12, 12]}}

boosted-quadratic-n:
  measure: measures.rates.error
  all: {method: boosted, instance: quadratic, dim: 8}
  smoke: []
  quick: {along: {n: [1e8, 3e8, 1e9, 3e9, 1e10], replicates: [39, 13, 4, 8, 6]}}
  full:
    - {n: [3e8, 1e9, 3e9], replicates: 16}
    - {n: [1e10, 3e10], replicates: 12}

boosted-bilinear-n:
  measure: measures.rates.error
  all: {method: boosted, instance: bilinear, dim: 8}
  smoke: []
  quick: {along: {n: [1e8, 3e8, 1e9, 3e9, 1e10], replicates: [160, 64, 16, 20, 18]}}
  full: {along: {n: [3e8, 1e9, 3e9, 1e10, 3e10], replicates: [192, 64, 16, 24, 28]}}

boosted-separated-n:
  measure: measures.rates.error
  all: {method: boosted, instance: separated, dim: 8}
  smoke: []
  quick: {along: {n: [1e8, 3e8, 1e9, 3e9, 1e10], replicates: [51, 15, 4, 4, 6]}}
  full: {along: {n: [3e8, 1e9, 3e9, 1e10, 3e10], replicates: [64, 24, 8, 8, 10]}}

boosted-patrol-n:
  measure: measures.rates.error
  all: {method: boosted, instance: patrol, dim: 8}
  smoke: []
  quick:
    - {n: 1e8, replicates: 8}
    - {n: 3e8, replicates: 4}
    - {n: [1e9, 3e9, 1e10], replicates: 3}
  full:
    - {n: [3e8, 1e9, 3e9], replicates: 12}
    - {n: [1e10, 3e10], replicates: 6}

boosted-maximal_loss-n:
  measure: measures.rates.error
  all: {method: boosted, instance: maximal_loss, dim: 8}
  smoke: []
  quick:
    - {n: 1e8, replicates: 12}
    - {n: 3e8, replicates: 6}
    - {n: 1e9, replicates: 4}
    - {n: [3e9, 1e10], replicates: 3}
  full:
    - {n: [3e8, 1e9, 3e9], replicates: 12}
    - {n: [1e10, 3e10], replicates: 6}

boosted-cycling-n:
  measure: measures.rates.error
  all: {method: boosted, instance: cycling, dim: 8}
  smoke: []
  quick: {along: {n: [3e7, 1e8, 3e8, 1e9, 3e9], replicates: [32, 32, 8, 8, 8]}}
  full:
    - {n: [1e8, 3e8], replicates: 128}
    - {n: [1e9, 3e9], replicates: 32}
    - {n: 1e10, replicates: 64}

boosted-tied-epsilon:
  # One game's error differs from the next one's by a fifth, so each replicate draws a new game.
  measure: l1dp.studies.schedule_search.on_family
  all: {method: boosted, instance: cubic, dim: 8, n: 1e10, accountant: paper}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16, 18]
      n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5]
      replicates: [192, 96, 48, 48, 48, 32]

boosted-bilinear-epsilon:
  measure: l1dp.studies.schedule_search.on_family
  all: {method: boosted, instance: bilinear, dim: 8, n: 1e10, accountant: paper}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16, 18]
      n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5]
      replicates: [192, 96, 48, 48, 48, 32]

boosted-quadratic-epsilon:
  measure: l1dp.studies.schedule_search.on_family
  all: {method: boosted, instance: quadratic, dim: 8, n: 1e10, accountant: paper}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16, 18]
      n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5]
      replicates: [192, 96, 48, 48, 48, 32]

boosted-separated-epsilon:
  measure: l1dp.studies.schedule_search.on_family
  all: {method: boosted, instance: separated, dim: 8, n: 1e10, accountant: paper}
  smoke: []
  quick:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e10, 1e11, 1e12, 1e13, 1e14]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [64, 24, 8, 10, 14]
  full:
    along:
      dim: [8, 10, 12, 14, 16, 18]
      n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5]
      replicates: [128, 64, 32, 32, 48, 32]

boosted-patrol-epsilon:
  measure: measures.rates.error
  all: {method: boosted, instance: patrol, dim: 8, n: 1e10}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e10, 1e11, 1e12, 1e13, 1e14]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [16, 16, 16, 8, 8]

boosted-maximal_loss-epsilon:
  measure: measures.rates.error
  all: {method: boosted, instance: maximal_loss, dim: 8, n: 1.5e10}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1.5e10, 1.5e11, 1.5e12, 1.5e13, 1.5e14]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [16, 16, 16, 8, 8]

boosted-cycling-epsilon:
  measure: measures.rates.error
  all: {method: boosted, instance: cycling, dim: 8, n: 1e10}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e10, 1e11, 1e12, 1e13, 1e14]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [128, 128, 32, 32, 64]

boosted-tied-dim:
  measure: measures.rates.error
  all: {method: boosted, instance: cubic, n: 2e8}
  smoke: []
  quick: {replicates: 4, dim: [8, 24, 80, 256, 800]}
  full:
    - {dim: [8, 24, 80], replicates: 24}
    - {dim: [256, 800], replicates: 12}

# One sample of the 0.95 quantile takes 20 replicates.
boosted-n:
  measure: measures.rates.error
  all: {method: boosted, instance: separated, dim: 8}
  smoke: []
  quick: []
  full:
    - {replicates: 600, n: [1.7e7, 6e7]}
    - {replicates: 120, n: [2.2e8, 8e8, 3e9]}

boosted-epsilon:
  measure: measures.rates.error
  all: {method: boosted, instance: separated, dim: 8, n: 1e9}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16, 18, 20]
      n: [1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5]
      replicates: [600, 600, 120, 120, 120, 120, 120]

boosted-dim:
  measure: measures.rates.error
  all: {method: boosted, instance: separated, n: 1.1e8}
  smoke: []
  quick: []
  full:
    - {dim: [8, 24], replicates: 200}
    - {dim: [80, 256, 800], replicates: 60}

boosted-level-zero:
  measure: measures.faults.broken
  all: {fault: no_bias_reduction, method: boosted, instance: cubic, dim: 8, replicates: 4}
  smoke: []
  quick:
    - {n: 1e8, replicates: 8}
    - {n: 3e8, replicates: 4}
    - {n: [1e9, 3e9, 1e10], replicates: 3}
  full: {along: {n: [3e8, 1e9, 3e9, 1e10, 3e10], replicates: [12, 8, 4, 4, 4]}}

boosted-printed-sign:
  measure: measures.faults.broken
  all: {fault: printed_sign, method: boosted, instance: cubic, dim: 8, replicates: 3}
  smoke: []
  quick: {n: [1e8, 3e8, 1e9, 3e9, 1e10]}
  full: {replicates: 4, n: [3e8, 1e9, 3e9, 1e10, 3e10]}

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
