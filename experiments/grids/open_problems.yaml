# Theorems A, B and F, which are not the paper's. Their runs are short, so their sweeps go far.
optimistic-faithful:
  measure: l1dp.studies.open_problems.theorem_a_measures.agreement

optimistic-kinked-n:
  measure: measures.rates.error
  all: {method: optimistic, instance: kinked, dim: 16}
  smoke: {replicates: 4, n: 1e8}
  quick: {replicates: 4, n: [3e5, 1e6, 1e7, 1e8, 3e8]}
  full: {replicates: 16, n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-cubic-n:
  measure: measures.rates.error
  all: {method: optimistic, instance: cubic, dim: 16}
  smoke: []
  quick: {replicates: 8, n: [3e5, 1e6, 1e7, 1e8, 3e8]}
  full: {replicates: 16, n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-separated-n:
  measure: measures.rates.error
  all: {method: optimistic, instance: separated, dim: 16}
  smoke: []
  quick: {replicates: 8, n: [3e5, 1e6, 1e7, 1e8, 3e8]}
  full: {replicates: 16, n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-maximal_loss-n:
  measure: measures.rates.error
  all: {method: optimistic, instance: maximal_loss, dim: 16}
  smoke: []
  quick: {replicates: 8, n: [3e5, 1e6, 1e7, 1e8, 3e8]}
  full: {replicates: 16, n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-bilinear-n:
  measure: measures.rates.error
  all: {method: optimistic, instance: bilinear, dim: 16}
  smoke: []
  quick: {replicates: 8, n: [3e5, 1e6, 1e7, 1e8, 3e8]}
  full: {replicates: 16, n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-quadratic-n:
  measure: measures.rates.error
  all: {method: optimistic, instance: quadratic, dim: 16}
  smoke: []
  quick: {replicates: 8, n: [3e5, 1e6, 1e7, 1e8, 3e8]}
  full: {replicates: 16, n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-patrol-n:
  measure: measures.rates.error
  all: {method: optimistic, instance: patrol, dim: 16}
  smoke: []
  quick: {replicates: 8, n: [3e5, 1e6, 1e7, 1e8, 3e8]}
  full: {replicates: 16, n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-cycling-n:
  measure: measures.rates.error
  all: {method: optimistic, instance: cycling, dim: 8}
  smoke: []
  quick: {along: {n: [3e5, 1e6, 1e7, 1e8, 3e8], replicates: [58, 32, 24, 24, 24]}}
  full: {replicates: 64, n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-kinked-epsilon:
  measure: measures.rates.error
  all: {method: optimistic, instance: kinked, dim: 16}
  smoke: []
  quick:
    replicates: 8
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e8, 1e10, 1e11, 1e12, 1e14]
      epsilon: [0.01, 1e-3, 3e-4, 1e-4, 1e-5]
  full:
    replicates: 16
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e12, 1e13, 1e15]
      epsilon: [0.01, 1e-3, 3e-4, 1e-4, 1e-5]

optimistic-cubic-epsilon:
  measure: measures.rates.error
  all: {method: optimistic, instance: cubic, dim: 16}
  smoke: []
  quick: []
  full:
    replicates: 16
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e12, 1e13, 1e15]
      epsilon: [0.01, 1e-3, 3e-4, 1e-4, 1e-5]

optimistic-separated-epsilon:
  measure: measures.rates.error
  all: {method: optimistic, instance: separated, dim: 16}
  smoke: []
  quick: []
  full:
    replicates: 16
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e12, 1e13, 1e15]
      epsilon: [0.01, 1e-3, 3e-4, 1e-4, 1e-5]

optimistic-maximal_loss-epsilon:
  measure: measures.rates.error
  all: {method: optimistic, instance: maximal_loss, dim: 16}
  smoke: []
  quick: []
  full:
    replicates: 16
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e12, 1e13, 1e15]
      epsilon: [0.01, 1e-3, 3e-4, 1e-4, 1e-5]

optimistic-bilinear-epsilon:
  measure: measures.rates.error
  all: {method: optimistic, instance: bilinear, dim: 16}
  smoke: []
  quick: []
  full:
    replicates: 16
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e12, 1e13, 1e15]
      epsilon: [0.01, 1e-3, 3e-4, 1e-4, 1e-5]

optimistic-quadratic-epsilon:
  measure: measures.rates.error
  all: {method: optimistic, instance: quadratic, dim: 16}
  smoke: []
  quick: []
  full:
    replicates: 16
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e12, 1e13, 1e15]
      epsilon: [0.01, 1e-3, 3e-4, 1e-4, 1e-5]

optimistic-patrol-epsilon:
  measure: measures.rates.error
  all: {method: optimistic, instance: patrol, dim: 16}
  smoke: []
  quick: []
  full:
    replicates: 16
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e12, 1e13, 1e15]
      epsilon: [0.01, 1e-3, 3e-4, 1e-4, 1e-5]

optimistic-cycling-epsilon:
  measure: measures.rates.error
  all: {method: optimistic, instance: cycling, dim: 8}
  smoke: []
  quick: []
  full:
    replicates: 64
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e9, 1e11, 1e12, 1e13, 1e15]
      epsilon: [0.01, 1e-3, 3e-4, 1e-4, 1e-5]

optimistic-kinked-dim:
  measure: measures.rates.error
  all: {method: optimistic, instance: kinked, n: 3e6}
  smoke: []
  quick: {along: {dim: [16, 64, 256, 1024, 2048], replicates: [96, 96, 32, 32, 32]}}
  full:
    - {replicates: 128, dim: [16, 64]}
    - {replicates: 32, dim: [256, 1024, 4096, 16384]}

optimistic-bilinear-dim:
  measure: measures.rates.error
  all: {method: optimistic, instance: bilinear, n: 1e6}
  smoke: []
  quick: {along: {dim: [16, 64, 256, 1024, 2048], replicates: [96, 96, 32, 32, 32]}}
  full:
    - {replicates: 128, dim: [16, 64]}
    - {replicates: 32, dim: [256, 1024, 4096, 16384]}

optimistic-worst:
  measure: l1dp.studies.open_problems.theorem_a_measures.worst_instance
  all: {replicates: 12}
  smoke: []
  quick: {n: 1e7, tries: 16}
  full: {n: 1e8, tries: 100}

optimistic-tail:
  measure: measures.rates.error
  all: {method: optimistic, instance: kinked, dim: 8, n: 1e10}
  smoke: []
  quick: {replicates: 48}
  full: {replicates: 400}

optimistic-tail-one-draw:
  measure: l1dp.studies.open_problems.theorem_a_measures.broken
  all: {fault: one_draw, instance: kinked, dim: 8, n: 1e10, replicates: 16}
  smoke: []

optimistic-no-optimism:
  measure: l1dp.studies.open_problems.theorem_a_measures.broken
  all: {fault: no_optimism, instance: bilinear, dim: 16, replicates: 6}
  smoke: []
  quick: {n: [3e5, 1e6, 1e7, 1e8, 3e8]}
  full: {n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-separate-output:
  measure: l1dp.studies.open_problems.theorem_a_measures.broken
  all: {fault: separate_output, instance: kinked, dim: 16, replicates: 32}
  smoke: []
  quick: {along: {n: [3e5, 1e6, 1e7, 1e8, 3e8], replicates: [42, 21, 7, 7, 7]}}
  full: {n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-one-draw:
  measure: l1dp.studies.open_problems.theorem_a_measures.broken
  all: {fault: one_draw, instance: kinked, dim: 16, replicates: 6}
  smoke: []
  quick: {n: [3e5, 1e6, 1e7, 1e8, 3e8]}
  full: {n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-no-optimism-kinked:
  measure: l1dp.studies.open_problems.theorem_a_measures.broken
  all: {fault: no_optimism, instance: kinked, dim: 16, replicates: 16}
  smoke: []
  quick: []
  full: {n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

optimistic-separate-samples:
  measure: l1dp.studies.open_problems.theorem_a_measures.broken
  all: {fault: separate_samples, instance: kinked, dim: 16, replicates: 32}
  smoke: []
  quick: []
  full: {n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}

# At a small ε privacy binds, and the exponent 2/3 is not hidden by the statistical 1/2.
accelerated-faithful:
  measure: l1dp.studies.open_problems.theorem_b_measures.agreement

accelerated-mixed_kinked_loss-n:
  measure: measures.rates.error
  all: {method: accelerated, instance: mixed_kinked_loss, dim: 16, replicates: 64, epsilon: 1e-4}
  smoke: {n: 1e12}
  quick: {replicates: 32, n: [1e10, 1e11, 1e12, 1e13, 1e14]}
  full: {n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

accelerated-kinked_loss-n:
  measure: measures.rates.error
  all: {method: accelerated, instance: kinked_loss, dim: 16, replicates: 64, epsilon: 1e-4}
  smoke: []
  quick: {n: [1e10, 1e11, 1e12, 1e13, 1e14]}
  full: {n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

accelerated-graded_loss-n:
  measure: measures.rates.error
  all: {method: accelerated, instance: graded_loss, dim: 256, replicates: 64, epsilon: 1e-4}
  smoke: []
  quick: {n: [1e10, 1e11, 1e12, 1e13, 1e14]}
  full: {n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

accelerated-mixed_cubic_loss-n:
  measure: measures.rates.error
  all: {method: accelerated, instance: mixed_cubic_loss, dim: 16, replicates: 64, epsilon: 1e-4}
  smoke: []
  quick: {n: [1e10, 1e11, 1e12, 1e13, 1e14]}
  full: {n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

accelerated-cubic_loss-n:
  measure: measures.rates.error
  all: {method: accelerated, instance: cubic_loss, dim: 16, replicates: 64, epsilon: 1e-4}
  smoke: []
  quick: {n: [1e10, 1e11, 1e12, 1e13, 1e14]}
  full: {n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

accelerated-mixed_kinked_loss-epsilon:
  measure: measures.rates.error
  all: {method: accelerated, instance: mixed_kinked_loss, dim: 16, replicates: 16}
  smoke: []
  quick:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e8, 1e10, 1e12, 1e14, 1e16]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]
      replicates: [53, 25, 16, 16, 16]
  full:
    replicates: 128
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e8, 1e10, 1e12, 1e14, 1e16]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]

accelerated-kinked_loss-epsilon:
  measure: measures.rates.error
  all: {method: accelerated, instance: kinked_loss, dim: 16, replicates: 128}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e8, 1e10, 1e12, 1e14, 1e16]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]

accelerated-graded_loss-epsilon:
  measure: measures.rates.error
  all: {method: accelerated, instance: graded_loss, dim: 256, replicates: 128}
  smoke: []
  quick: []
  full:
    along:
      dim: [128, 152, 182, 216, 256, 304]
      n: [1e8, 1e10, 1e12, 1e14, 1e16, 1e18]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7]

accelerated-mixed_cubic_loss-epsilon:
  measure: measures.rates.error
  all: {method: accelerated, instance: mixed_cubic_loss, dim: 16, replicates: 128}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e8, 1e10, 1e12, 1e14, 1e16]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]

accelerated-cubic_loss-epsilon:
  measure: measures.rates.error
  all: {method: accelerated, instance: cubic_loss, dim: 16, replicates: 128}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e8, 1e10, 1e12, 1e14, 1e16]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]

accelerated-mixed_kinked_loss-dim:
  measure: measures.rates.error
  all: {method: accelerated, instance: mixed_kinked_loss, n: 1e12, epsilon: 1e-4}
  smoke: []
  quick: {along: {dim: [128, 400, 1280, 4000, 12800], replicates: [32, 32, 8, 8, 16]}}
  full:
    - {dim: [128, 512], replicates: 256}
    - {dim: [2048, 8192, 32768, 131072], replicates: 48}

accelerated-graded_loss-dim:
  measure: measures.rates.error
  all: {method: accelerated, instance: graded_loss, n: 1e12, epsilon: 1e-4}
  smoke: []
  quick: {along: {dim: [128, 400, 1280, 4000, 12800], replicates: [96, 96, 8, 8, 16]}}
  full:
    - {dim: [128, 512], replicates: 256}
    - {dim: [2048, 8192, 32768], replicates: 48}

accelerated-worst:
  measure: l1dp.studies.open_problems.theorem_b_measures.worst_instance
  all: {replicates: 16}
  smoke: []
  quick: {n: 1e11, tries: 24}
  full: {n: 1e12, tries: 200}

accelerated-spread:
  measure: l1dp.studies.open_problems.spread_measures.searched
  all: {dim: 32768, epsilon: 1e-4, replicates: 32}
  smoke: []
  quick: []
  full: {n: [1e8, 3e8, 1e9, 3e9, 1e10, 3e10]}

accelerated-equal-weights:
  measure: l1dp.studies.open_problems.theorem_b_measures.broken
  all:
    fault: equal_weights
    instance: mixed_kinked_loss
    dim: 16
    replicates: 32
    epsilon: 1e-4
    n: 1e8
  smoke: []
  quick:
    along:
      dim: [16, 20, 22, 26, 32]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]
      n: [1e8, 1e10, 1e12, 1e14, 1e16]
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e8, 1e10, 1e12, 1e14, 1e16]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]

accelerated-longer:
  measure: l1dp.studies.open_problems.theorem_b_measures.broken
  all:
    fault: equal_weights
    instance: mixed_kinked_loss
    dim: 16
    replicates: 8
    epsilon: 1e-4
    replanned: true
  smoke: []
  quick: []
  full: {n: [1e10, 3e10, 1e11, 1e12, 1e13]}

no-optimism-accelerated-mixed_kinked_loss-n:
  measure: l1dp.studies.open_problems.theorem_b_measures.broken
  all: {fault: no_optimism, instance: mixed_kinked_loss, dim: 16, replicates: 64, epsilon: 1e-4}
  smoke: []
  quick: []
  full: {n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

no-optimism-accelerated-kinked_loss-n:
  measure: l1dp.studies.open_problems.theorem_b_measures.broken
  all: {fault: no_optimism, instance: kinked_loss, dim: 16, replicates: 64, epsilon: 1e-4}
  smoke: []
  quick: []
  full: {n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

no-optimism-accelerated-graded_loss-n:
  measure: l1dp.studies.open_problems.theorem_b_measures.broken
  all: {fault: no_optimism, instance: graded_loss, dim: 256, replicates: 64, epsilon: 1e-4}
  smoke: []
  quick: []
  full: {n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

no-optimism-accelerated-mixed_cubic_loss-n:
  measure: l1dp.studies.open_problems.theorem_b_measures.broken
  all: {fault: no_optimism, instance: mixed_cubic_loss, dim: 16, replicates: 64, epsilon: 1e-4}
  smoke: []
  quick: []
  full: {n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

no-optimism-accelerated-cubic_loss-n:
  measure: l1dp.studies.open_problems.theorem_b_measures.broken
  all: {fault: no_optimism, instance: cubic_loss, dim: 16, replicates: 64, epsilon: 1e-4}
  smoke: []
  quick: []
  full: {n: [1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

# No judge reads these four. A user's grid may name them, and then they are measured.
beside-anytime-mixed_kinked_loss:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: mixed_kinked_loss, dim: 16, epsilon: 1e-4, replicates: 6}
  smoke: []
  quick: []
  full: []

beside-anytime-graded_loss:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: graded_loss, dim: 256, epsilon: 1e-4, replicates: 6}
  smoke: []
  quick: []
  full: []

beside-frank-wolfe-mixed_kinked_loss:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: mixed_kinked_loss, dim: 16, replicates: 32, epsilon: 1e-4}
  smoke: []
  quick: []
  full: []

beside-frank-wolfe-graded_loss:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: graded_loss, dim: 256, replicates: 32, epsilon: 1e-4}
  smoke: []
  quick: []
  full: []

full-batch-n:
  measure: measures.rates.error
  all: {method: full_batch, instance: mixed_kinked_loss, dim: 16, replicates: 32}
  smoke: []
  quick: {n: [3e7, 1e8, 3e8, 1e9, 3e9]}
  full: {n: [3e7, 1e8, 3e8, 1e9, 3e9]}

full-batch-held-steps:
  measure: l1dp.studies.open_problems.theorem_f_measures.held_steps
  all: {instance: mixed_kinked_loss, dim: 16, replicates: 64, planned_for: 1e6}
  smoke: []
  quick: {n: [3e7, 1e8, 3e8, 1e9, 3e9]}
  full: {n: [3e7, 1e8, 3e8, 1e9, 3e9]}

proof-swap:
  measure: l1dp.studies.open_problems.lemmas_measures.swap_lemma
  all: {points: 1}
  full: {points: 20}

proof-noise:
  measure: l1dp.studies.open_problems.lemmas_measures.noise_lemma
  all: {tries: 300}
  full: {tries: 4000}

proof-smoothing:
  measure: l1dp.studies.open_problems.lemmas_measures.smoothing
  all: {pairs: 10}
  full: {pairs: 200}

proof-paths-a:
  measure: l1dp.studies.open_problems.paths_measures.theorem_a
  all: {runs: 20}
  full: {runs: 300}

proof-paths-b:
  measure: l1dp.studies.open_problems.paths_measures.theorem_b
  all: {runs: 40}
  full: {runs: 1000}

proof-paths-f:
  measure: l1dp.studies.open_problems.paths_measures.theorem_f
  all: {runs: 40}
  full: {runs: 1000}

proof-tail-b:
  measure: l1dp.studies.open_problems.lemmas_measures.tail_moments
  all: {states: 200}
  full: {states: 4000}

proof-simplex-alone:
  measure: l1dp.studies.open_problems.lemmas_measures.simplex_alone
  all: {tries: 1000}
  full: {tries: 2e4}

# Neither solver was fitted at these dimensions, on these variants, or on patrol at all.
optimistic-beside-tuned:
  measure: l1dp.studies.tuned.proof_cost_measures.beside_tuned
  smoke: {instance: [bilinear, kinked], dim: 12, n: 1e4, games: 16}
  quick: {instance: [bilinear, cubic, kinked, separated], dim: 48, n: [1e4, 1e6], games: 24}
  full:
    - {instance: [bilinear, quadratic, cubic, kinked, separated, cycling, patrol], dim: [12, 48], n: [1000, 1e4, 1e5, 1e6, 1e7], games: 96}
    - {instance: maximal_loss, dim: 24, n: [1000, 1e4, 1e5, 1e6, 1e7], games: 96}
    - {instance: [bilinear, kinked], dim: 384, n: [1000, 1e4, 1e5, 1e6, 1e7], games: 32}

optimistic-saving:
  measure: l1dp.studies.tuned.proof_cost_measures.saving
  all: {instance: [cubic, kinked], dim: 24}
  smoke: []
  quick: []
  full: {n: [1e9, 1e8, 1e7, 1e6, 1e5], replicates: 32}
