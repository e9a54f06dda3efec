# Theorem 3.10. Sizes rise about threefold, which adds about one to M, so that its rounding does not
# jolt the slope. The early cells are the cheapest, so they get the most replicates.
bias-reduced-faithful:
  measure: section_3.thm_3_10_measures.agreement

bias-reduced-tied-n:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: cubic, dim: 8}
  smoke: {n: 1e9, replicates: 4}
  quick: {along: {n: [1e7, 3e7, 1e8, 3e8, 1e9], replicates: [28, 11, 10, 10, 10]}}
  full:
    - {n: [1e8, 3e8, 1e9], replicates: 24}
    - {n: [3e9, 1e10], replicates: 12}

bias-reduced-bilinear-n:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: bilinear, dim: 8}
  smoke: []
  quick: {along: {n: [1e7, 3e7, 1e8, 3e8, 1e9], replicates: [200, 60, 18, 24, 32]}}
  full: {along: {n: [1e8, 3e8, 1e9, 3e9, 1e10], replicates: [192, 64, 24, 32, 40]}}

bias-reduced-quadratic-n:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: quadratic, dim: 8}
  smoke: []
  quick: {along: {n: [1e7, 3e7, 1e8, 3e8, 1e9], replicates: [24, 10, 10, 10, 10]}}
  full:
    - {n: [1e8, 3e8, 1e9], replicates: 24}
    - {n: [3e9, 1e10], replicates: 12}

bias-reduced-separated-n:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: separated, dim: 8}
  smoke: []
  quick: {along: {n: [1e7, 3e7, 1e8, 3e8, 1e9], replicates: [65, 20, 10, 10, 10]}}
  full: {along: {n: [3e7, 1e8, 3e8, 1e9, 3e9], replicates: [96, 32, 12, 12, 12]}}

bias-reduced-patrol-n:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: patrol, dim: 8}
  smoke: []
  quick: {along: {n: [1e7, 3e7, 1e8, 3e8, 1e9], replicates: [6, 6, 4, 4, 4]}}
  full:
    - {n: [3e7, 1e8, 3e8, 1e9], replicates: 12}
    - {n: 3e9, replicates: 8}

bias-reduced-maximal_loss-n:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: maximal_loss, dim: 8}
  smoke: []
  quick: {along: {n: [1e7, 3e7, 1e8, 3e8, 1e9], replicates: [11, 6, 4, 4, 5]}}
  full:
    - {n: [3e7, 1e8, 3e8, 1e9], replicates: 12}
    - {n: 3e9, replicates: 8}

bias-reduced-cycling-n:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: cycling, dim: 8}
  smoke: []
  quick: {along: {n: [3e6, 1e7, 3e7, 1e8, 3e8], replicates: [200, 100, 16, 12, 12]}}
  full:
    - {n: [1e7, 3e7], replicates: 400}
    - {n: [1e8, 3e8], replicates: 96}
    - {n: 1e9, replicates: 160}

bias-reduced-tied-epsilon:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: cubic, dim: 8, n: 1e9}
  smoke: []
  quick:
    replicates: 10
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [24, 24, 24, 16, 16]

bias-reduced-bilinear-epsilon:
  # The game changes with d, so each replicate draws a new one.
  measure: l1dp.studies.schedule_search.on_family
  all: {method: bias_reduced, instance: bilinear, dim: 8, n: 1e9, accountant: paper}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [192, 96, 48, 64, 96]

bias-reduced-quadratic-epsilon:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: quadratic, dim: 8, n: 1e9}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [24, 24, 24, 16, 16]

bias-reduced-separated-epsilon:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: separated, dim: 8, n: 1e9}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [24, 24, 24, 16, 16]

bias-reduced-patrol-epsilon:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: patrol, dim: 8, n: 1e9}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [24, 24, 24, 16, 16]

bias-reduced-maximal_loss-epsilon:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: maximal_loss, dim: 8, n: 1e9}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [24, 24, 24, 16, 16]

bias-reduced-cycling-epsilon:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: cycling, dim: 8, n: 1e9}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [400, 400, 96, 96, 160]

bias-reduced-tied-dim:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: cubic, n: 3e7}
  smoke: []
  quick: {along: {dim: [8, 24, 80, 256, 800], replicates: [12, 12, 12, 10, 10]}}
  full:
    - {dim: [8, 24, 80], replicates: 32}
    - {dim: [256, 800, 2400], replicates: 8}

# One sample of the 0.99 quantile takes 100 replicates.
bias-reduced-n:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: separated, dim: 8}
  smoke: []
  quick: []
  full:
    - {replicates: 4000, n: [6e5, 2.2e6]}
    - {replicates: 800, n: [8e6, 3e7, 1.1e8]}

bias-reduced-epsilon:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: separated, dim: 8, n: 6e7}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [6e7, 6e8, 6e9, 6e10, 6e11]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [2000, 2000, 500, 500, 500]

bias-reduced-dim:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: separated, n: 5e6}
  smoke: []
  quick: []
  full:
    - {dim: [8, 24], replicates: 1000}
    - {dim: [80, 256, 800], replicates: 300}

# Where the bound first beats the starting gap.
bias-reduced-maximal_loss-far:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: maximal_loss, dim: 8, n: 5e9}
  smoke: []
  quick: {replicates: 3}
  full: {replicates: 8}

bias-reduced-cycling-far:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: cycling, dim: 8, n: 1e9}
  smoke: []
  quick: {replicates: 8}
  full: {replicates: 8}

bias-reduced-patrol-far:
  measure: measures.rates.error
  all: {method: bias_reduced, instance: patrol, dim: 8, n: 2e9}
  smoke: []
  quick: {replicates: 4}
  full: {replicates: 8}

bias-reduced-worst:
  measure: measures.worst_case.worst_instance
  all: {method: bias_reduced, smoothness: second_order, pilots: 1, replicates: 5}
  smoke: []
  quick: {n: 1e9, tries: 10}
  full: {n: 2e9, tries: 48}

bias-reduced-level-zero:
  measure: measures.faults.broken
  all: {fault: no_bias_reduction, method: bias_reduced, instance: cubic, dim: 8, replicates: 6}
  smoke: []
  quick: {replicates: 10, n: [1e7, 3e7, 1e8, 3e8, 1e9]}
  full: {n: [1e8, 3e8, 1e9, 3e9, 1e10]}

bias-reduced-printed-sign:
  measure: measures.faults.broken
  all: {fault: printed_sign, method: bias_reduced, instance: cubic, dim: 8, n: 1e9, replicates: 6}
