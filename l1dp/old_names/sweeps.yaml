# The sweeps that a search has replaced: by theorem and measure, each one's role and parameters.
# A user's grid may still give one its own sizes. The role says what is then checked: a rate, or a
# twin's missing it, along an axis; the bound, or a twin's being over it; or nothing.
thm-3.13:
  measures.rates.error:
    boosted-tied-n: [rate n, {method: boosted, instance: cubic, dim: 8}]
    boosted-quadratic-n: [rate n, {method: boosted, instance: quadratic, dim: 8}]
    boosted-bilinear-n: [rate n, {method: boosted, instance: bilinear, dim: 8}]
    boosted-separated-n: [rate n, {method: boosted, instance: separated, dim: 8}]
    boosted-patrol-n: [rate n, {method: boosted, instance: patrol, dim: 8}]
    boosted-maximal_loss-n: [rate n, {method: boosted, instance: maximal_loss, dim: 8}]
    boosted-cycling-n: [rate n, {method: boosted, instance: cycling, dim: 8}]
    boosted-patrol-epsilon: [rate epsilon, {method: boosted, instance: patrol, dim: 8, n: 1e10}]
    boosted-maximal_loss-epsilon: [rate epsilon, {method: boosted, instance: maximal_loss, dim: 8, n: 1.5e10}]
    boosted-cycling-epsilon: [rate epsilon, {method: boosted, instance: cycling, dim: 8, n: 1e10}]
    boosted-tied-dim: [rate dim, {method: boosted, instance: cubic, n: 2e8}]
    boosted-n: [rate n, {method: boosted, instance: separated, dim: 8}]
    boosted-epsilon: [rate epsilon, {method: boosted, instance: separated, dim: 8, n: 1e9}]
    boosted-dim: [rate dim, {method: boosted, instance: separated, n: 1.1e8}]
  l1dp.studies.schedule_search.on_family:
    boosted-tied-epsilon: [rate epsilon, {method: boosted, instance: cubic, dim: 8, n: 1e10, accountant: paper}]
    boosted-bilinear-epsilon: [rate epsilon, {method: boosted, instance: bilinear, dim: 8, n: 1e10, accountant: paper}]
    boosted-quadratic-epsilon: [rate epsilon, {method: boosted, instance: quadratic, dim: 8, n: 1e10, accountant: paper}]
    boosted-separated-epsilon: [rate epsilon, {method: boosted, instance: separated, dim: 8, n: 1e10, accountant: paper}]
  measures.faults.broken:
    boosted-level-zero: [twin n, {fault: no_bias_reduction, method: boosted, instance: cubic, dim: 8, replicates: 4}]
    boosted-printed-sign: [twin n, {fault: printed_sign, method: boosted, instance: cubic, dim: 8, replicates: 3}]
thm-3.10:
  measures.rates.error:
    bias-reduced-tied-n: [rate n, {method: bias_reduced, instance: cubic, dim: 8}]
    bias-reduced-bilinear-n: [rate n, {method: bias_reduced, instance: bilinear, dim: 8}]
    bias-reduced-quadratic-n: [rate n, {method: bias_reduced, instance: quadratic, dim: 8}]
    bias-reduced-separated-n: [rate n, {method: bias_reduced, instance: separated, dim: 8}]
    bias-reduced-patrol-n: [rate n, {method: bias_reduced, instance: patrol, dim: 8}]
    bias-reduced-maximal_loss-n: [rate n, {method: bias_reduced, instance: maximal_loss, dim: 8}]
    bias-reduced-cycling-n: [rate n, {method: bias_reduced, instance: cycling, dim: 8}]
    bias-reduced-tied-epsilon: [rate epsilon, {method: bias_reduced, instance: cubic, dim: 8, n: 1e9}]
    bias-reduced-quadratic-epsilon: [rate epsilon, {method: bias_reduced, instance: quadratic, dim: 8, n: 1e9}]
    bias-reduced-separated-epsilon: [rate epsilon, {method: bias_reduced, instance: separated, dim: 8, n: 1e9}]
    bias-reduced-patrol-epsilon: [rate epsilon, {method: bias_reduced, instance: patrol, dim: 8, n: 1e9}]
    bias-reduced-maximal_loss-epsilon: [rate epsilon, {method: bias_reduced, instance: maximal_loss, dim: 8, n: 1e9}]
    bias-reduced-cycling-epsilon: [rate epsilon, {method: bias_reduced, instance: cycling, dim: 8, n: 1e9}]
    bias-reduced-tied-dim: [rate dim, {method: bias_reduced, instance: cubic, n: 3e7}]
    bias-reduced-n: [rate n, {method: bias_reduced, instance: separated, dim: 8}]
    bias-reduced-epsilon: [rate epsilon, {method: bias_reduced, instance: separated, dim: 8, n: 6e7}]
    bias-reduced-dim: [rate dim, {method: bias_reduced, instance: separated, n: 5e6}]
    bias-reduced-maximal_loss-far: [bound, {method: bias_reduced, instance: maximal_loss, dim: 8, n: 5e9}]
    bias-reduced-cycling-far: [bound, {method: bias_reduced, instance: cycling, dim: 8, n: 1e9}]
    bias-reduced-patrol-far: [bound, {method: bias_reduced, instance: patrol, dim: 8, n: 2e9}]
  l1dp.studies.schedule_search.on_family:
    bias-reduced-bilinear-epsilon: [rate epsilon, {method: bias_reduced, instance: bilinear, dim: 8, n: 1e9, accountant: paper}]
  measures.worst_case.worst_instance:
    bias-reduced-worst: [bound, {method: bias_reduced, smoothness: second_order, pilots: 1, replicates: 5}]
  measures.faults.broken:
    bias-reduced-level-zero: [twin n, {fault: no_bias_reduction, method: bias_reduced, instance: cubic, dim: 8, replicates: 6}]
    bias-reduced-printed-sign: [over, {fault: printed_sign, method: bias_reduced, instance: cubic, dim: 8, n: 1e9, replicates: 6}]
thm-1.1:
  section_1.thm_1_1_measures.worst_error:
    synthetic-n: [rate n, {axis: n}]
    synthetic-epsilon: [rate epsilon, {axis: epsilon, n: 1e6, replicates: 96}]
    synthetic-floor: [rate n, {axis: n, epsilon: 100, replicates: 96}]
    synthetic-queries: [rate queries, {axis: queries}]
    synthetic-cells: [rate cells, {axis: cells}]
    synthetic-one-sided: [over, {axis: n, release: one_sided, replicates: 16, values: [[10000.0, 30000.0, 100000.0]]}]
    synthetic-noisy-answers: [twin queries, {axis: queries, release: noisy_answers, replicates: 64}]
    synthetic-noisy-histogram: [twin cells, {axis: cells, release: noisy_histogram, replicates: 64}]
    synthetic-thresholds: [rate n, {axis: n, workload: thresholds, replicates: 128}]
    synthetic-parities: [rate n, {axis: n, workload: parities, replicates: 128}]
    synthetic-reusing: [rate n, {axis: n, release: reusing, replicates: 128}]
    synthetic-small-domain: [none, {axis: n, release: noisy_histogram, cells: 16, replicates: 64}]
  section_1.thm_1_1_measures.worst_workload:
    synthetic-worst: [bound, {replicates: 32}]
theorem-a:
  measures.rates.error:
    optimistic-kinked-n: [rate n, {method: optimistic, instance: kinked, dim: 16}]
    optimistic-cubic-n: [rate n, {method: optimistic, instance: cubic, dim: 16}]
    optimistic-separated-n: [rate n, {method: optimistic, instance: separated, dim: 16}]
    optimistic-maximal_loss-n: [rate n, {method: optimistic, instance: maximal_loss, dim: 16}]
    optimistic-bilinear-n: [rate n, {method: optimistic, instance: bilinear, dim: 16}]
    optimistic-quadratic-n: [rate n, {method: optimistic, instance: quadratic, dim: 16}]
    optimistic-patrol-n: [rate n, {method: optimistic, instance: patrol, dim: 16}]
    optimistic-cycling-n: [rate n, {method: optimistic, instance: cycling, dim: 8}]
    optimistic-kinked-epsilon: [rate epsilon, {method: optimistic, instance: kinked, dim: 16}]
    optimistic-cubic-epsilon: [rate epsilon, {method: optimistic, instance: cubic, dim: 16}]
    optimistic-separated-epsilon: [rate epsilon, {method: optimistic, instance: separated, dim: 16}]
    optimistic-maximal_loss-epsilon: [rate epsilon, {method: optimistic, instance: maximal_loss, dim: 16}]
    optimistic-bilinear-epsilon: [rate epsilon, {method: optimistic, instance: bilinear, dim: 16}]
    optimistic-quadratic-epsilon: [rate epsilon, {method: optimistic, instance: quadratic, dim: 16}]
    optimistic-patrol-epsilon: [rate epsilon, {method: optimistic, instance: patrol, dim: 16}]
    optimistic-cycling-epsilon: [rate epsilon, {method: optimistic, instance: cycling, dim: 8}]
    optimistic-kinked-dim: [rate dim, {method: optimistic, instance: kinked, n: 3e6}]
    optimistic-bilinear-dim: [rate dim, {method: optimistic, instance: bilinear, n: 1e6}]
    optimistic-tail: [bound, {method: optimistic, instance: kinked, dim: 8, n: 1e10}]
  l1dp.studies.open_problems.theorem_a_measures.worst_instance:
    optimistic-worst: [bound, {replicates: 12}]
  l1dp.studies.open_problems.theorem_a_measures.broken:
    optimistic-tail-one-draw: [none, {fault: one_draw, instance: kinked, dim: 8, n: 1e10, replicates: 16}]
    optimistic-no-optimism: [twin n, {fault: no_optimism, instance: bilinear, dim: 16, replicates: 6}]
    optimistic-separate-output: [twin n, {fault: separate_output, instance: kinked, dim: 16, replicates: 32}]
    optimistic-one-draw: [twin n, {fault: one_draw, instance: kinked, dim: 16, replicates: 6}]
    optimistic-no-optimism-kinked: [none, {fault: no_optimism, instance: kinked, dim: 16, replicates: 16}]
    optimistic-separate-samples: [none, {fault: separate_samples, instance: kinked, dim: 16, replicates: 32}]
theorem-b:
  measures.rates.error:
    accelerated-mixed_kinked_loss-n: [rate n, {method: accelerated, instance: mixed_kinked_loss, dim: 16, replicates: 64, epsilon: 0.0001}]
    accelerated-kinked_loss-n: [rate n, {method: accelerated, instance: kinked_loss, dim: 16, replicates: 64, epsilon: 0.0001}]
    accelerated-graded_loss-n: [rate n, {method: accelerated, instance: graded_loss, dim: 256, replicates: 64, epsilon: 0.0001}]
    accelerated-mixed_cubic_loss-n: [rate n, {method: accelerated, instance: mixed_cubic_loss, dim: 16, replicates: 64, epsilon: 0.0001}]
    accelerated-cubic_loss-n: [rate n, {method: accelerated, instance: cubic_loss, dim: 16, replicates: 64, epsilon: 0.0001}]
    accelerated-mixed_kinked_loss-epsilon: [rate epsilon, {method: accelerated, instance: mixed_kinked_loss, dim: 16, replicates: 16}]
    accelerated-kinked_loss-epsilon: [rate epsilon, {method: accelerated, instance: kinked_loss, dim: 16, replicates: 128}]
    accelerated-graded_loss-epsilon: [rate epsilon, {method: accelerated, instance: graded_loss, dim: 256, replicates: 128}]
    accelerated-mixed_cubic_loss-epsilon: [rate epsilon, {method: accelerated, instance: mixed_cubic_loss, dim: 16, replicates: 128}]
    accelerated-cubic_loss-epsilon: [rate epsilon, {method: accelerated, instance: cubic_loss, dim: 16, replicates: 128}]
    accelerated-mixed_kinked_loss-dim: [rate dim, {method: accelerated, instance: mixed_kinked_loss, n: 1e12, epsilon: 0.0001}]
    accelerated-graded_loss-dim: [rate dim, {method: accelerated, instance: graded_loss, n: 1e12, epsilon: 0.0001}]
  l1dp.studies.open_problems.theorem_b_measures.worst_instance:
    accelerated-worst: [bound, {replicates: 16}]
  l1dp.studies.open_problems.theorem_b_measures.broken:
    accelerated-equal-weights: [twin epsilon, {fault: equal_weights, instance: mixed_kinked_loss, dim: 16, replicates: 32, epsilon: 0.0001, n: 1e8}]
    accelerated-longer: [none, {fault: equal_weights, instance: mixed_kinked_loss, dim: 16, replicates: 8, epsilon: 0.0001, replanned: true}]
    no-optimism-accelerated-mixed_kinked_loss-n: [none, {fault: no_optimism, instance: mixed_kinked_loss, dim: 16, replicates: 64, epsilon: 0.0001}]
    no-optimism-accelerated-kinked_loss-n: [none, {fault: no_optimism, instance: kinked_loss, dim: 16, replicates: 64, epsilon: 0.0001}]
    no-optimism-accelerated-graded_loss-n: [none, {fault: no_optimism, instance: graded_loss, dim: 256, replicates: 64, epsilon: 0.0001}]
    no-optimism-accelerated-mixed_cubic_loss-n: [none, {fault: no_optimism, instance: mixed_cubic_loss, dim: 16, replicates: 64, epsilon: 0.0001}]
    no-optimism-accelerated-cubic_loss-n: [none, {fault: no_optimism, instance: cubic_loss, dim: 16, replicates: 64, epsilon: 0.0001}]
none:
  section_4.thm_4_2_measures.excess_risk:
    beside-anytime-mixed_kinked_loss: [none, {instance: mixed_kinked_loss, dim: 16, epsilon: 0.0001, replicates: 6}]
    beside-anytime-graded_loss: [none, {instance: graded_loss, dim: 256, epsilon: 0.0001, replicates: 6}]
  measures.rates.error:
    beside-frank-wolfe-mixed_kinked_loss: [none, {method: frank_wolfe, instance: mixed_kinked_loss, dim: 16, replicates: 32, epsilon: 0.0001}]
    beside-frank-wolfe-graded_loss: [none, {method: frank_wolfe, instance: graded_loss, dim: 256, replicates: 32, epsilon: 0.0001}]
theorem-f:
  measures.rates.error:
    full-batch-n: [rate n, {method: full_batch, instance: mixed_kinked_loss, dim: 16, replicates: 32}]
  l1dp.old_names.kept_measures.held_steps:
    full-batch-held-steps: [twin n, {instance: mixed_kinked_loss, dim: 16, replicates: 64, planned_for: 1e6}]
thm-4.2:
  section_4.thm_4_2_measures.excess_risk:
    anytime-mixed_cubic_loss-n: [rate n, {instance: mixed_cubic_loss, dim: 16, replicates: 24}]
    anytime-cubic-n: [rate n, {instance: cubic_loss, dim: 16}]
    anytime-mixed_kinked_loss-n: [rate n, {instance: mixed_kinked_loss, dim: 16, replicates: 6}]
    anytime-kinked-n: [rate n, {instance: kinked_loss, dim: 16, replicates: 8}]
    anytime-graded_loss-n: [rate n, {instance: graded_loss, dim: 16, replicates: 4}]
    anytime-mixed_cubic_loss-epsilon: [rate epsilon, {instance: mixed_cubic_loss, dim: 16, replicates: 24}]
    anytime-cubic-epsilon: [rate epsilon, {instance: cubic_loss, dim: 16, replicates: 256}]
    anytime-mixed_kinked_loss-epsilon: [rate epsilon, {instance: mixed_kinked_loss, dim: 16, replicates: 6}]
    anytime-kinked-epsilon: [rate epsilon, {instance: kinked_loss, dim: 16, replicates: 16}]
    anytime-graded_loss-epsilon: [rate epsilon, {instance: graded_loss, dim: 16, replicates: 16}]
    anytime-cubic-dim: [rate dim, {instance: cubic_loss, n: 300000}]
    anytime-mixed_cubic_loss-dim: [rate dim, {instance: mixed_cubic_loss, n: 3e6}]
    anytime-kinked-dim: [rate dim, {instance: kinked_loss, n: 3e6}]
    anytime-mixed_kinked_loss-dim: [rate dim, {instance: mixed_kinked_loss, n: 4e7}]
    anytime-cubic-frozen: [twin n, {fault: frozen_gradient, instance: mixed_cubic_loss, dim: 16, replicates: 6}]
    anytime-cubic-one-draw: [twin n, {fault: one_draw, instance: mixed_cubic_loss, dim: 16, replicates: 24}]
    anytime-cubic-no-reuse: [twin n, {fault: no_reuse, instance: mixed_cubic_loss, dim: 16, replicates: 4}]
    anytime-reads-no-record: [twin n, {fault: reads_no_record, instance: mixed_cubic_loss, dim: 16, replicates: 4}]
    anytime-halves-the-records: [twin n, {fault: halves_the_records, instance: mixed_cubic_loss, dim: 16, replicates: 4}]
    anytime-kinked-frozen: [twin n, {fault: frozen_gradient, instance: mixed_kinked_loss, dim: 16, replicates: 6}]
    anytime-kinked-one-draw: [twin n, {fault: one_draw, instance: mixed_kinked_loss, dim: 16, replicates: 24}]
    anytime-kinked-no-reuse: [twin n, {fault: no_reuse, instance: mixed_kinked_loss, dim: 16, replicates: 4}]
    anytime-short-step: [over, {instance: cubic_loss, dim: 16, replicates: 32, n: 1e6, step_share: 0.0333}]
  measures.worst_case.worst_instance:
    anytime-worst: [bound, {method: anytime, smoothness: [second_order, first_order], replicates: 16}]
  measures.linear.fixed_budget:
    anytime-linear: [rate n, {method: anytime, replicates: 10000}]
thm-3.14:
  measures.rates.error:
    frank-wolfe-n: [rate n, {method: frank_wolfe, instance: graded_loss, dim: 256, epsilon: 0.0001, replicates: 32}]
    frank-wolfe-epsilon: [rate epsilon, {method: frank_wolfe, instance: graded_loss, dim: 256, replicates: 32}]
    frank-wolfe-dim: [rate dim, {method: frank_wolfe, instance: graded_loss, n: 3e8, epsilon: 0.01, replicates: 32}]
    frank-wolfe-mixed_kinked_loss-n: [rate n, {method: frank_wolfe, instance: mixed_kinked_loss, dim: 16, replicates: 96}]
    frank-wolfe-mixed_cubic_loss-n: [rate n, {method: frank_wolfe, instance: mixed_cubic_loss, dim: 16, replicates: 96}]
    frank-wolfe-cubic_loss-n: [rate n, {method: frank_wolfe, instance: cubic_loss, dim: 16, replicates: 96}]
    frank-wolfe-kinked_loss-n: [rate n, {method: frank_wolfe, instance: kinked_loss, dim: 16, replicates: 96}]
    frank-wolfe-mixed_kinked_loss-epsilon: [rate epsilon, {method: frank_wolfe, instance: mixed_kinked_loss, dim: 16, replicates: 96}]
    frank-wolfe-mixed_cubic_loss-epsilon: [rate epsilon, {method: frank_wolfe, instance: mixed_cubic_loss, dim: 16, replicates: 96}]
    frank-wolfe-cubic_loss-epsilon: [rate epsilon, {method: frank_wolfe, instance: cubic_loss, dim: 16, replicates: 96}]
    frank-wolfe-kinked_loss-epsilon: [rate epsilon, {method: frank_wolfe, instance: kinked_loss, dim: 16, replicates: 96}]
    frank-wolfe-mixed_kinked_loss-dim: [rate dim, {method: frank_wolfe, instance: mixed_kinked_loss, n: 1e6, replicates: 128}]
  measures.worst_case.worst_instance:
    frank-wolfe-worst: [bound, {method: frank_wolfe, smoothness: first_order, pilots: 16, replicates: 64}]
  measures.faults.broken:
    frank-wolfe-frozen: [twin n, {fault: frozen_gradient, method: frank_wolfe, instance: mixed_kinked_loss, dim: 16, replicates: 32}]
    frank-wolfe-no-corrections: [twin n, {fault: no_corrections, method: frank_wolfe, instance: mixed_kinked_loss, dim: 16, replicates: 32}]
    frank-wolfe-reads-no-record: [twin n, {fault: reads_no_record, method: frank_wolfe, instance: mixed_kinked_loss, dim: 16, replicates: 8}]
    frank-wolfe-halves-the-records: [twin n, {fault: halves_the_records, method: frank_wolfe, instance: mixed_kinked_loss, dim: 16, replicates: 8}]
    frank-wolfe-fresh-gradients: [twin epsilon, {fault: no_variance_reduction, method: frank_wolfe, instance: graded_loss, dim: 256, epsilon: 0.0001, replicates: 48, n: 1e8}]
    frank-wolfe-blunt: [twin epsilon, {fault: blunt_selection, method: frank_wolfe, instance: graded_loss, dim: 256, epsilon: 0.0001, replicates: 8, n: 1e8}]
  measures.linear.fixed_budget:
    frank-wolfe-linear: [rate n, {method: frank_wolfe, replicates: 4000}]
thm-3.1:
  measures.rates.error:
    vertex-bilinear-n: [rate n, {method: vertex, instance: bilinear, dim: 16}]
    vertex-quadratic-n: [rate n, {method: vertex, instance: quadratic, dim: 16}]
    vertex-patrol-n: [rate n, {method: vertex, instance: patrol, dim: 16}]
    vertex-cycling-n: [rate n, {method: vertex, instance: cycling, dim: 8}]
    vertex-cubic-n: [rate n, {method: vertex, instance: cubic, dim: 16}]
    vertex-separated-n: [rate n, {method: vertex, instance: separated, dim: 16}]
    vertex-maximal_loss-n: [rate n, {method: vertex, instance: maximal_loss, dim: 16}]
    vertex-kinked-n: [rate n, {method: vertex, instance: kinked, dim: 16}]
    vertex-quadratic-epsilon: [rate epsilon, {method: vertex, instance: quadratic, dim: 16, replicates: 32}]
    vertex-patrol-epsilon: [rate epsilon, {method: vertex, instance: patrol, dim: 16, replicates: 16}]
    vertex-cycling-epsilon: [rate epsilon, {method: vertex, instance: cycling, dim: 8, replicates: 160}]
    vertex-maximal_loss-epsilon: [rate epsilon, {method: vertex, instance: maximal_loss, dim: 16, replicates: 8}]
    vertex-cubic-epsilon: [rate epsilon, {method: vertex, instance: cubic, dim: 16, replicates: 12}]
    vertex-separated-epsilon: [rate epsilon, {method: vertex, instance: separated, dim: 16, replicates: 12}]
    vertex-kinked-epsilon: [rate epsilon, {method: vertex, instance: kinked, dim: 16, replicates: 12}]
    vertex-floor-n: [rate n, {method: vertex, instance: bilinear, dim: 16, epsilon: 100, replicates: 64}]
    vertex-bilinear-dim: [rate dim, {method: vertex, instance: bilinear, n: 300000}]
    vertex-cubic-dim: [rate dim, {method: vertex, instance: cubic, n: 1e6}]
    vertex-kinked-dim: [rate dim, {method: vertex, instance: kinked, n: 5e6}]
    vertex-maximal_loss-dim: [rate dim, {method: vertex, instance: maximal_loss, n: 2e6}]
  l1dp.studies.schedule_search.on_family:
    vertex-bilinear-epsilon: [rate epsilon, {method: vertex, instance: bilinear, dim: 16, replicates: 32, accountant: paper}]
    vertex-quadratic-dim: [rate dim, {method: vertex, instance: quadratic, n: 1e6, accountant: paper}]
  measures.worst_case.worst_instance:
    vertex-worst: [bound, {method: vertex, replicates: 12}]
  measures.faults.broken:
    vertex-printed-sign: [over, {fault: printed_sign, method: vertex, instance: bilinear, dim: 16, replicates: 32}]
    vertex-one-draw: [twin n, {fault: one_draw, method: vertex, instance: kinked, dim: 16, replicates: 12}]
    vertex-one-draw-cubic: [twin n, {fault: one_draw, method: vertex, instance: cubic, dim: 16, replicates: 6}]
    vertex-reads-no-record: [twin n, {fault: reads_no_record, method: vertex, instance: quadratic, dim: 16, replicates: 8}]
    vertex-halves-the-records: [twin n, {fault: halves_the_records, method: vertex, instance: quadratic, dim: 16, replicates: 8}]
rem-3.2:
  section_3.rem_3_2_measures.nearly_quadratic:
    nearly-quadratic-n: [rate n, {dim: 16, replicates: 32}]
    nearly-quadratic-separated-n: [rate n, {dim: 16, replicates: 8, margin: 1}]
    fixed-curvature-n: [twin n, {dim: 16, replicates: 16, fixed_curvature: 0.5}]
    nearly-quadratic-epsilon: [rate epsilon, {dim: 16, replicates: 32}]
    nearly-quadratic-dim: [rate dim, {n: 400000}]
  section_3.rem_3_2_measures.worst_instance:
    nearly-quadratic-worst: [bound, {replicates: 12}]
