# The solver was tuned on variant 0, at d = 2, 4, 8, 16, 32, 64, 256, 512 and 1,024, and never on
# patrol. Every cell here draws new games, in another dimension.
tuned-saving:
  measure: l1dp.studies.tuned.saving_measures.saving
  smoke: {instance: [bilinear, cubic, kinked], dim: 12, n: 1.0e+5, replicates: 8}
  quick:
    - {instance: [bilinear, patrol, cubic, kinked], dim: 48, n: 3.0e+5, replicates: 16}
  full:
    - {instance: [bilinear, quadratic, patrol, cubic, kinked], dim: 48, n: 1.0e+7, replicates: 32}
    - {instance: maximal_loss, dim: 24, n: 1.0e+7, replicates: 24}
    - {instance: [bilinear, quadratic], dim: [12, 1536], n: 1.0e+6, replicates: 24, variant: 2}
    - {instance: patrol, dim: [12, 192], n: 1.0e+6, replicates: 24, variant: 2}
    - {instance: [cubic, kinked], dim: [12, 384], n: 1.0e+7, replicates: 24, variant: 2}

tuned-rate:
  measure: l1dp.studies.tuned.saving_measures.curves
  all: {dim: 48, sizes: [[10000, 100000, 1000000, 10000000, 100000000]]}
  smoke: []
  quick: {instance: [bilinear, cubic, kinked], replicates: 16}
  full: {instance: [bilinear, patrol, cubic, kinked], replicates: 32}

tuned-ideas:
  measure: l1dp.studies.tuned.saving_measures.ideas
  all: {dim: 48}
  smoke: {instance: bilinear, n: 2.0e+4, replicates: 8}
  quick: {instance: [bilinear, kinked], n: 5.0e+4, replicates: 24}
  full: {instance: [bilinear, patrol, cubic, kinked], n: 5.0e+5, replicates: 32}

tuned-rivals:
  measure: l1dp.studies.tuned.saving_measures.curves
  all: {dim: 48, rivals: true, sizes: [[30, 300, 3000, 30000]]}
  smoke: []
  quick: {instance: [bilinear, graded_loss], replicates: 16}
  full:
    instance: [bilinear, patrol, cubic, kinked, cubic_loss, kinked_loss, graded_loss]
    replicates: 64
