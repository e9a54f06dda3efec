# Checks of the instruments: the simulator, the privacy costs, the exact samplers.

simulator-batches:
  measure: l1dp.studies.simulator.batches_measures.batches
  all: {fault: [null, biased, quiet, repeated batches, shared replicates, capped]}
  smoke: {stride: 6}
simulator-losses:
  measure: l1dp.studies.simulator.losses_measures.differences
  smoke: {dim: 8}
  # Past 256 vertices, the planted games multiply by another route.
  quick: [{dim: [4, 16]}, {dim: 260, gaps: false}]
  full: {dim: [4, 16, 64, 260]}
simulator-constants:
  measure: l1dp.studies.simulator.constants_measures.searches
  smoke: {dim: 8, rounds: 8}
  quick: {dim: [4, 16], rounds: 20}
  full: {dim: [4, 16, 64], rounds: 100}

privacy-costs:
  measure: l1dp.studies.privacy_costs.measures.costs

sampler-vertices:
  measure: l1dp.studies.floating_point.samplers_measures.vertex_laws
  smoke: {rows: 1000}
  quick: {rows: 2000}
  full: {rows: 40000}
sampler-small-weights:
  measure: l1dp.studies.floating_point.samplers_measures.small_weights
  all: {tries: 4}
  full: {tries: 100}
sampler-noise:
  measure: l1dp.studies.floating_point.samplers_measures.noise_laws
  all: {samples: 200000}
  full: {samples: 2000000}

