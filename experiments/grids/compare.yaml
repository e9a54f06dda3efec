# What `l1dp compare` runs every method on. A cell draws `draws` problems of its instance.
compare-problems:
  measure: l1dp.comparison.measures.start
  all: {epsilon: 1, delta: 1e-6,
        instance: [bilinear, cubic, kinked, patrol, wide,
                   cubic_loss, graded_loss, mixed_kinked_loss, wide_loss, steep_loss, steep_mixed_loss]}
  smoke: {<<: &smoke {n: [1e3, 1e4], draws: 3, replicates: 1},
          instance: [cubic, wide, cubic_loss, wide_loss], dim: [8, 16]}
  quick: {<<: &quick {n: [1e3, 1e4, 1e5], draws: 8, replicates: 2}, dim: [16, 128]}
  full: {<<: &full {n: [1e3, 3e3, 1e4, 3e4, 1e5, 3e5, 1e6], draws: 12, replicates: 2},
         dim: [16, 64, 256]}

# The study which-method draws some of the same cells.
which-method-methods:
  measure: l1dp.comparison.measures.method_runs
  all: {dim: 16}
  smoke: {<<: *smoke, instance: cubic_loss, method: full_frank_wolfe}
  quick:
    - {<<: *quick, instance: cubic, method: [vertex, bias_reduced, optimistic]}
    - {<<: *quick, instance: cubic_loss, method: [anytime, frank_wolfe, full_frank_wolfe]}
  full:
    - {<<: &decades {<<: *full, n: [1e3, 1e4, 1e5, 1e6]}, instance: cubic,
       method: [vertex, bias_reduced, boosted, optimistic]}
    - {<<: *decades, instance: wide, method: [vertex, bias_reduced, optimistic]}
    - {<<: *decades, instance: [cubic_loss, wide_loss],
       method: [anytime, frank_wolfe, accelerated, full_frank_wolfe]}
which-method-auto: &always
  measure: l1dp.comparison.default.default_runs
  all: {dim: 16}
  smoke: {<<: *smoke, instance: cubic_loss}
  quick: {<<: *quick, instance: [cubic, cubic_loss]}
  full: {<<: *decades, instance: [cubic, wide, cubic_loss, wide_loss]}
which-method-noisy-mean:
  <<: *always
  measure: l1dp.comparison.measures.noisy_mean_runs
  smoke: []

# Where sampling vertices overtakes the best Gaussian method.
dimension-crossing:
  measure: l1dp.comparison.measures.method_runs
  all: {instance: [bilinear, wide], method: [noisy_hedge, optimistic, vertex], replicates: 1}
  smoke: {instance: bilinear, n: 1e3, dim: [16, 256], draws: 3}
  quick: {instance: bilinear, n: 3e3, dim: [64, 1024], draws: 8}
  full:
    - {n: 1e3, dim: [16, 64, 256, 1024], draws: 48}
    - {n: 1e4, dim: [256, 1024, 4096], draws: 24}
    - {n: 1e5, dim: [1024, 4096, 16384, 65536], draws: 8}

# Whether a better rate ever pays, at sizes past those of the comparison.
compare-saddle:
  measure: measures.rates.error
  all: {dim: 16, accountant: zcdp, replicates: 16, instance: cubic,
        method: [vertex, bias_reduced, boosted]}
  smoke: []
  quick: {method: [vertex, bias_reduced], n: 1e5}
  full: {n: [1e5, 1e6, 1e7, 3e7]}
compare-convex:
  measure: measures.rates.error
  all: {dim: 64, accountant: zcdp, replicates: 32, instance: [cubic_loss, graded_loss],
        method: [anytime, frank_wolfe]}
  smoke: []
  quick: {instance: graded_loss, n: 1e4}
  full: {n: [1e3, 1e4, 1e5, 1e6]}
