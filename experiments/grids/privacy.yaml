# Privacy audits. A method's first cell is at epsilon = 1, delta = 1e-6, and gives its figure.
# The black box cannot certify a loss far above 5 from these runs, so other budgets go without it.

privacy-selection:
  measure: measures.privacy.building_blocks.selection_ratios
  full: {score_vectors: 400}

privacy-composition:
  measure: measures.privacy.building_blocks.compositions
  smoke: {capacity: 16}
  quick: {capacity: 64}
  full: {capacity: 144}

privacy-leaks:
  measure: measures.privacy.leaks.leaks
  all: {method: vertex}
  full: {runs: 8000}

privacy-ridge:
  measure: measures.privacy.sensitivity.ridge_witness

privacy-vertex:
  measure: measures.privacy.methods.spending
  all: {method: vertex}
  smoke: {planned: false, runs: 2000}
  quick: {backgrounds: 3, finalists: 2, runs: 4000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 20000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-bias-reduced:
  measure: measures.privacy.methods.spending
  all: {method: bias_reduced}
  smoke: {planned: false, finalists: 0, runs: 0}
  quick: {backgrounds: 3, finalists: 2, runs: 2000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 10000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-boosted:
  measure: measures.privacy.methods.spending
  all: {method: boosted}
  smoke: []
  quick: {backgrounds: 1, finalists: 1, runs: 2000}
  full:
    - {backgrounds: 5, finalists: 2, runs: 4000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-anytime:
  measure: measures.privacy.methods.spending
  all: {method: anytime}
  smoke: {planned: false, finalists: 0, runs: 0}
  quick: {backgrounds: 3, finalists: 2, runs: 8000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 40000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-frank-wolfe:
  measure: measures.privacy.methods.spending
  all: {method: frank_wolfe}
  smoke: {planned: false, finalists: 0, runs: 0}
  quick: {backgrounds: 3, finalists: 1, runs: 8000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 30000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-synthetic:
  measure: measures.privacy.methods.spending
  all: {method: synthetic}
  smoke: {planned: false, finalists: 0, runs: 0}
  quick: {backgrounds: 3, finalists: 2, runs: 2000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 10000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-synthetic-reusing:
  measure: measures.privacy.methods.spending
  all: {method: synthetic, reuse: true}
  smoke: []
  quick: {backgrounds: 3, finalists: 2, runs: 4000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 20000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-tuned:
  measure: measures.privacy.methods.spending
  all: {method: tuned}
  smoke: []
  quick: {backgrounds: 3, finalists: 2, runs: 4000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 20000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}

privacy-euclidean:
  measure: measures.privacy.methods.spending
  all: {method: euclidean}
  smoke: []
  quick: {backgrounds: 3, finalists: 2, runs: 4000}
  full:
    - {backgrounds: 5, finalists: 8, runs: 16000}
    - {epsilon: 0.1, delta: 1.0e-9, planned: false, finalists: 0, runs: 0}
    - {epsilon: 8.0, delta: 1.0e-3, planned: false, finalists: 0, runs: 0}
