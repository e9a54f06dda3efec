headline-dim:
  measure: l1dp.studies.schedule_search.on_family
  all: {method: [vertex, tuned, optimistic, noisy_hedge], instance: bilinear, n: 3e4}
  smoke: {dim: 16, replicates: 4}
  quick: {dim: [16, 128, 1024], replicates: 5}
  full:
    - {dim: [16, 64, 256, 1024], replicates: 32}
    - {dim: [4096, 16384, 65536], replicates: 16}
headline-wide:
  measure: l1dp.studies.schedule_search.on_family
  all: {method: [vertex, tuned, optimistic, noisy_hedge], instance: wide, n: 3e4}
  smoke: []
  quick: {dim: [16, 128], replicates: 5}
  full:
    - {dim: [16, 64, 256, 1024], replicates: 32}
    - {dim: [4096, 16384, 65536], replicates: 16}

headline-wide-searched:
  measure: l1dp.studies.schedule_search.searched_euclidean
  all: {instance: wide, n: 3e4}
  smoke: []
  quick: {dim: [16, 128], replicates: 5}
  full: {dim: [16, 64, 256, 1024, 4096, 16384], replicates: 16}

headline-searched:
  measure: l1dp.studies.schedule_search.searched_euclidean
  all: {instance: bilinear, n: 3e4}
  smoke: []
  quick: {dim: [128, 1024], replicates: 5}
  full: {dim: [16, 64, 256, 1024, 4096, 16384], replicates: 16}

schedule-planned-n:
  measure: measures.rates.error
  all: {method: vertex, instance: kinked, dim: 16, replicates: 16}
  smoke: []
  quick: {n: [3e4, 1e5, 3e5, 1e6, 3e6]}
  full: {n: [3e5, 1e6, 3e6, 1e7, 3e7, 1e8]}

schedule-search-n:
  measure: l1dp.studies.schedule_search.searched
  all: {instance: kinked, dim: 16, replicates: 64}
  smoke: []
  quick: {n: [3e4, 1e5, 3e5, 1e6, 3e6], replicates: 16}
  full: {n: [3e5, 1e6, 3e6, 1e7, 3e7, 1e8]}

calibration-true:
  measure: l1dp.studies.calibration.measures.true_claims
  smoke: {runs: 2}
  quick: {runs: 10}
  full: {runs: 1500}
calibration-false:
  measure: l1dp.studies.calibration.measures.false_exponents
  all: {trials: 400}
  smoke: []
  quick: &designs
    - {cells: 7, decades: 3, replicates: 32, spread: 0.25}
    - {cells: 7, decades: 3, replicates: 256, spread: 0.7}
    - {cells: 5, decades: 2.25, replicates: 8, spread: 0.08}
  full: *designs
calibration-search:
  measure: l1dp.studies.calibration.search_measures.searched
  all: {way: [cheap, dear, quantile]}
  smoke: {way: cheap, shape: [slow_start, late_floor], trials: 1}
  quick: {shape: &shapes [exact, skewed, slow_start, creeping, lower_order, swinging, exponent, exponent_late,
    exponent_swinging, log, root_log, log_hidden, late_floor, rare_failure], trials: 3}
  full: {shape: *shapes, trials: 100}
calibration-audit:
  measure: l1dp.studies.calibration.audit_measures.limits
  smoke: []
  quick: {trials: 20}
  full: {trials: 200}
calibration-too-few:
  measure: l1dp.studies.calibration.measures.false_exponents
  all: {trials: 200, cells: 5, decades: 2, replicates: 4, spread: 0.25}

known-rates:
  measure: l1dp.studies.known_answers.measures.rates
  smoke: []

known-privacy:
  measure: l1dp.studies.known_answers.measures.privacy
  all: {parts: 4, part: [0, 1, 2, 3]}
  smoke: []
  full: [{}, {faint: true}]
