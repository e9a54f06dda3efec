# Theorems A, B and F, which are not the paper's, besides the searches that they generate.
accelerated-spread:
  measure: l1dp.studies.open_problems.spread_measures.searched
  all: {dim: 32768, epsilon: 1e-4, replicates: 32}
  smoke: []
  quick: []
  full: {n: [1e8, 3e8, 1e9, 3e9, 1e10, 3e10]}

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
