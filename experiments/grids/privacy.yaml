# Privacy audits. A method's first cell is at epsilon = 1, delta = 1e-6, and gives its figure.
# The black box cannot certify a loss far above 5 from these runs, so other budgets go without it.

privacy-selection:
  measure: section_3.thm_3_4_measures.selection_ratios
  full: {score_vectors: 400}

privacy-composition:
  measure: section_3.composition.compositions
  smoke: {capacity: 16}
  quick: {capacity: 64}
  full: {capacity: 144}

privacy-leaks:
  measure: section_3.prop_3_3_measures.leaks
  all: {method: vertex}
  full: {runs: 8000}

privacy-ridge:
  measure: section_3.prop_3_12_measures.ridge_witness

privacy-vertex:
  measure: l1dp.verification.audits.spending.spending
  all: {method: vertex}
  smoke: {planned: false, runs: 2000}
  quick: {backgrounds: 3, finalists: 2, runs: 4000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 20000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-bias-reduced:
  measure: l1dp.verification.audits.spending.spending
  all: {method: bias_reduced}
  smoke: {planned: false, finalists: 0, runs: 0}
  quick: {backgrounds: 3, finalists: 2, runs: 2000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 10000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-boosted:
  measure: l1dp.verification.audits.spending.spending
  all: {method: boosted}
  smoke: []
  quick: {backgrounds: 1, finalists: 1, runs: 2000}
  full:
    - {backgrounds: 5, finalists: 2, runs: 4000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-anytime:
  measure: l1dp.verification.audits.spending.spending
  all: {method: anytime}
  smoke: {planned: false, finalists: 0, runs: 0}
  quick: {backgrounds: 3, finalists: 2, runs: 8000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 40000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-frank-wolfe:
  measure: l1dp.verification.audits.spending.spending
  all: {method: frank_wolfe}
  smoke: {planned: false, finalists: 0, runs: 0}
  quick: {backgrounds: 3, finalists: 1, runs: 8000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 30000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-synthetic:
  measure: l1dp.verification.audits.spending.spending
  all: {method: synthetic}
  smoke: {planned: false, finalists: 0, runs: 0}
  quick: {backgrounds: 3, finalists: 2, runs: 2000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 10000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-synthetic-reusing:
  measure: l1dp.verification.audits.spending.spending
  all: {method: synthetic, reuse: true}
  smoke: []
  quick: {backgrounds: 3, finalists: 2, runs: 4000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 20000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-tuned: &optimism
  measure: l1dp.verification.audits.spending.spending
  all: {method: tuned}
  smoke: []
  quick: {backgrounds: 3, finalists: 2, runs: 4000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 20000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-optimistic:
  <<: *optimism
  all: {method: optimistic}

privacy-accelerated:
  <<: *optimism
  all: {method: accelerated}

privacy-euclidean:
  measure: l1dp.verification.audits.spending.spending
  all: {method: euclidean}
  smoke: []
  quick: {backgrounds: 3, finalists: 2, runs: 4000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 16000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-full-batch:
  <<: *optimism
  all: {method: full_batch}

privacy-best-response:
  <<: *optimism
  all: {method: best_response}

privacy-polished:
  <<: *optimism
  all: {method: polished}

privacy-full-frank-wolfe:
  <<: *optimism
  all: {method: full_frank_wolfe}
  quick: {runs: 0}

privacy-noisy-descent:
  <<: *optimism
  all: {method: noisy_descent}
  quick: {runs: 0}

privacy-noisy-hedge:
  <<: *optimism
  all: {method: noisy_hedge}
  quick: {runs: 0}

float-last-vertex:
  measure: l1dp.studies.floating_point.measures.last_vertex
  smoke: []
  quick: [{sampler: exact, steps: 6}, {sampler: fast, steps: 200}]
  full: [{sampler: exact, steps: 100}, {sampler: fast, steps: 100000}]
float-scores:
  measure: l1dp.studies.floating_point.measures.rounded_scores
  all: {tries: 30}
  full: {tries: 600}
float-sums:
  measure: l1dp.studies.floating_point.measures.rounded_sums
  all: {tries: 30}
  full: {tries: 2000}
float-low-bits:
  measure: l1dp.studies.floating_point.measures.low_bits
  all: {sampler: [exact, fast], runs: 100000}

privacy-replayed:
  measure: l1dp.studies.privacy_spent.replayed_measures.replayed
  all: {method: [vertex, bias_reduced, boosted, anytime, frank_wolfe, optimistic, accelerated, tuned,
                 full_batch, polished, best_response, euclidean, full_frank_wolfe, noisy_descent,
                 noisy_hedge, noisy_mean]}
  smoke: {method: [vertex, noisy_descent], most_dim: 128, most_n: 1e3}
  quick: {most_dim: 128, most_n: 4e4}
  full: {most_dim: 1024, most_n: 3e5}
privacy-replayed-mistakes:
  measure: l1dp.studies.privacy_spent.replayed_measures.mistaken
  all: {mistake: [0, 1, 2], dim: 128, n: 2e3}
