# Theorems 3.14 and 4.2. Frank-Wolfe's privacy term falls faster than its statistical one, so only
# the rays, on which ε falls, test its exponent. Its error jumps with each new phase, so the twins'
# ray goes in small steps.
frank-wolfe-faithful:
  measure: section_3.thm_3_14_measures.agreement

frank-wolfe-n:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: graded_loss, dim: 256, epsilon: 1e-4, replicates: 32}
  smoke: {n: [1e10, 1e12]}
  quick: {n: [1e10, 3e10, 1e11, 3e11, 1e12, 3e12, 1e13, 3e13, 1e14]}
  full: {n: [1e10, 3e10, 1e11, 3e11, 1e12, 3e12, 1e13, 3e13, 1e14], certify: true}

frank-wolfe-epsilon:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: graded_loss, dim: 256, replicates: 32}
  smoke: []
  quick:
    along:
      dim: [128, 138, 148, 158, 168, 182, 194, 208, 222, 238, 256]
      n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16]
      epsilon: [0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6]
  full:
    along:
      dim: [128, 138, 148, 158, 168, 182, 194, 208, 222, 238, 256]
      n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16]
      epsilon: [0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6]

frank-wolfe-dim:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: graded_loss, n: 3e8, epsilon: 0.01, replicates: 32}
  smoke: []
  quick: {dim: [32, 128, 512, 2048, 4096]}
  full: {dim: [32, 128, 512, 2048, 8192, 32768]}

frank-wolfe-mixed_kinked_loss-n:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: mixed_kinked_loss, dim: 16, replicates: 96}
  smoke: {n: 1e7}
  quick: {n: [1e6, 1e7, 1e8, 1e9, 1e10]}
  full: {n: [1e7, 1e8, 1e9, 1e10, 1e11]}

frank-wolfe-mixed_cubic_loss-n:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: mixed_cubic_loss, dim: 16, replicates: 96}
  smoke: []
  quick: {n: [1e6, 1e7, 1e8, 1e9, 1e10]}
  full: {n: [1e7, 1e8, 1e9, 1e10, 1e11]}

frank-wolfe-cubic_loss-n:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: cubic_loss, dim: 16, replicates: 96}
  smoke: []
  quick: {n: [1e6, 1e7, 1e8, 1e9, 1e10]}
  full: {n: [1e7, 1e8, 1e9, 1e10, 1e11]}

frank-wolfe-kinked_loss-n:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: kinked_loss, dim: 16, replicates: 96}
  smoke: []
  quick: {along: {n: [1e6, 1e7, 1e8, 1e9, 1e10], replicates: [187, 96, 96, 96, 96]}}
  full: {n: [1e7, 1e8, 1e9, 1e10, 1e11]}

frank-wolfe-mixed_kinked_loss-epsilon:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: mixed_kinked_loss, dim: 16, replicates: 96}
  smoke: []
  quick:
    replicates: 32
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e8, 1e10, 1e12, 1e14, 1e16]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e13, 1e15, 1e17]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]

frank-wolfe-mixed_cubic_loss-epsilon:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: mixed_cubic_loss, dim: 16, replicates: 96}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e13, 1e15, 1e17]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]

frank-wolfe-cubic_loss-epsilon:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: cubic_loss, dim: 16, replicates: 96}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e13, 1e15, 1e17]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]

frank-wolfe-kinked_loss-epsilon:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: kinked_loss, dim: 16, replicates: 96}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e11, 1e13, 1e15, 1e17]
      epsilon: [0.01, 1e-3, 1e-4, 1e-5, 1e-6]

frank-wolfe-mixed_kinked_loss-dim:
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: mixed_kinked_loss, n: 1e6, replicates: 128}
  smoke: []
  quick: {dim: [8, 32, 128, 512, 2048]}
  full: {dim: [8, 32, 128, 512, 2048, 8192]}

frank-wolfe-worst:
  measure: measures.worst_case.worst_instance
  all: {method: frank_wolfe, smoothness: first_order, pilots: 16, replicates: 64}
  smoke: []
  quick: {n: 1e5, tries: 60}
  full: {n: [1e5, 1e7], tries: 300}

frank-wolfe-frozen:
  measure: measures.faults.broken
  all:
    fault: frozen_gradient
    method: frank_wolfe
    instance: mixed_kinked_loss
    dim: 16
    replicates: 32
  smoke: {n: 1e7}
  quick: {n: [1e6, 1e7, 1e8, 1e9, 1e10]}
  full: {n: [1e7, 1e8, 1e9, 1e10, 1e11]}

frank-wolfe-no-corrections:
  measure: measures.faults.broken
  all:
    fault: no_corrections
    method: frank_wolfe
    instance: mixed_kinked_loss
    dim: 16
    replicates: 32
  smoke: []
  quick: {n: [1e6, 1e7, 1e8, 1e9, 1e10]}
  full: {n: [1e7, 1e8, 1e9, 1e10, 1e11]}

frank-wolfe-reads-no-record:
  measure: measures.faults.broken
  all:
    fault: reads_no_record
    method: frank_wolfe
    instance: mixed_kinked_loss
    dim: 16
    replicates: 8
  smoke: []
  quick: {n: [1e6, 1e7, 1e8, 1e9, 1e10]}
  full: {n: [1e7, 1e8, 1e9, 1e10, 1e11]}

frank-wolfe-halves-the-records:
  measure: measures.faults.broken
  all:
    fault: halves_the_records
    method: frank_wolfe
    instance: mixed_kinked_loss
    dim: 16
    replicates: 8
  smoke: []
  quick: {n: [1e6, 1e7, 1e8, 1e9, 1e10]}
  full: {n: [1e7, 1e8, 1e9, 1e10, 1e11]}

frank-wolfe-fresh-gradients:
  measure: measures.faults.broken
  all:
    fault: no_variance_reduction
    method: frank_wolfe
    instance: graded_loss
    dim: 256
    epsilon: 1e-4
    replicates: 48
    n: 1e8
  smoke: []
  quick:
    along:
      dim: [128, 138, 148, 158, 168, 182, 194, 208, 222, 238, 256]
      epsilon: [0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6]
      n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16]
  full:
    along:
      dim: [128, 138, 148, 158, 168, 182, 194, 208, 222, 238, 256]
      n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16]
      epsilon: [0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6]

frank-wolfe-blunt:
  measure: measures.faults.broken
  all:
    fault: blunt_selection
    method: frank_wolfe
    instance: graded_loss
    dim: 256
    epsilon: 1e-4
    replicates: 8
    n: 1e8
  smoke: []
  quick:
    along:
      dim: [128, 138, 148, 158, 168, 182, 194, 208, 222, 238, 256]
      epsilon: [0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6]
      n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16]
  full:
    along:
      dim: [128, 138, 148, 158, 168, 182, 194, 208, 222, 238, 256]
      n: [1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16]
      epsilon: [0.1, 0.03, 0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6]

frank-wolfe-linear:
  measure: measures.linear.fixed_budget
  all: {method: frank_wolfe, replicates: 4000}
  smoke:
    - {n: 1e5, epsilon: 0.01}
    - {n: 1e6, epsilon: 1e-3}
    - {n: 1e7, epsilon: 1e-4}
    - {n: 1e8, epsilon: 1e-5}
    - {n: 1e9, epsilon: 1e-6}
  quick: {along: {n: [1e5, 1e6, 1e7, 1e9, 1e8], epsilon: [0.01, 1e-3, 1e-4, 1e-6, 1e-5]}}
  full:
    - {n: 1e5, epsilon: 0.01}
    - {n: 1e6, epsilon: 1e-3}
    - {n: 1e7, epsilon: 1e-4}
    - {n: 1e8, epsilon: 1e-5}
    - {n: 1e9, epsilon: 1e-6}

frank-wolfe-repeats:
  # Few records and few vertices make the excess risk as skewed as it gets.
  measure: measures.rates.error
  all: {method: frank_wolfe, instance: graded_loss, dim: 16, n: 1e4, replicates: 2.5e4}

anytime-faithful:
  measure: section_4.thm_4_2_measures.agreement

anytime-mixed_cubic_loss-n:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: mixed_cubic_loss, dim: 16, replicates: 24}
  smoke: []
  quick: {along: {n: [2e5, 6e5, 2e6, 6e6, 2e7], replicates: [117, 33, 8, 8, 13]}}
  full: {along: {n: [1e6, 3e6, 1e7, 3e7, 1e8], replicates: [160, 48, 16, 16, 24]}}

anytime-cubic-n:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: cubic_loss, dim: 16}
  smoke: {replicates: 32, n: 3e5}
  quick: {along: {n: [2e4, 6e4, 2e5, 6e5, 2e6], replicates: [256, 96, 32, 48, 64]}}
  full: {replicates: 256, n: [2e5, 6e5, 2e6, 6e6, 2e7], certify: true}

anytime-mixed_kinked_loss-n:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: mixed_kinked_loss, dim: 16, replicates: 6}
  smoke: {n: 3e6}
  quick: {replicates: 10, n: [2e6, 6e6, 2e7, 6e7, 2e8]}
  full: {replicates: 10, n: [1e7, 3e7, 1e8, 3e8, 1e9, 3e9]}

anytime-kinked-n:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: kinked_loss, dim: 16, replicates: 8}
  smoke: []
  quick: {replicates: 10, n: [2e6, 6e6, 2e7, 6e7, 2e8]}
  full: {replicates: 10, n: [1e7, 3e7, 1e8, 3e8, 1e9, 3e9]}

anytime-graded_loss-n:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: graded_loss, dim: 16, replicates: 4}
  smoke: []
  quick: {replicates: 10, n: [2e6, 6e6, 2e7, 6e7, 2e8]}
  full: {replicates: 10, n: [1e7, 3e7, 1e8, 3e8, 1e9, 3e9]}

anytime-mixed_cubic_loss-epsilon:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: mixed_cubic_loss, dim: 16, replicates: 24}
  smoke: []
  quick:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [2e7, 2e8, 2e9, 2e10, 2e11]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [176, 31, 11, 13, 14]
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e8, 1e9, 1e10, 1e11, 1e12]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [256, 64, 24, 24, 32]

anytime-cubic-epsilon:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: cubic_loss, dim: 16, replicates: 256}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e7, 1e8, 1e9, 1e10, 1e11]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

anytime-mixed_kinked_loss-epsilon:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: mixed_kinked_loss, dim: 16, replicates: 6}
  smoke: []
  quick:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [2e8, 2e9, 2e10, 2e11, 2e12]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

anytime-kinked-epsilon:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: kinked_loss, dim: 16, replicates: 16}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

anytime-graded_loss-epsilon:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: graded_loss, dim: 16, replicates: 16}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e9, 1e10, 1e11, 1e12, 1e13]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

anytime-cubic-dim:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: cubic_loss, n: 3e5}
  smoke: []
  quick: {along: {dim: [32, 100, 320, 1000, 3200], replicates: [128, 32, 24, 16, 24]}}
  full:
    - {replicates: 256, dim: [64, 256]}
    - {replicates: 64, dim: [1024, 4096, 16384]}

anytime-mixed_cubic_loss-dim:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: mixed_cubic_loss, n: 3e6}
  smoke: []
  quick: []
  full:
    - {replicates: 64, dim: [64, 256]}
    - {replicates: 16, dim: [1024, 4096, 8192]}

anytime-kinked-dim:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: kinked_loss, n: 3e6}
  smoke: []
  quick: {replicates: 10, dim: [32, 100, 320, 1000, 3200]}
  full:
    - {replicates: 32, dim: [64, 256]}
    - {replicates: 8, dim: [1024, 4096, 16384]}

anytime-mixed_kinked_loss-dim:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: mixed_kinked_loss, n: 4e7}
  smoke: []
  quick: []
  full: {along: {dim: [64, 256, 1024, 4096, 8192], replicates: [12, 12, 8, 8, 8]}}

anytime-worst:
  measure: measures.worst_case.worst_instance
  all: {method: anytime, smoothness: [second_order, first_order], replicates: 16}
  smoke: []
  quick: {n: 3e6, tries: 20, replicates: 64}
  full: {n: 3e7, tries: 100, replicates: 256}

anytime-cubic-frozen:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {fault: frozen_gradient, instance: mixed_cubic_loss, dim: 16, replicates: 6}
  smoke: []
  quick: {n: [2e5, 6e5, 2e6, 6e6, 2e7]}
  full: {n: [1e6, 3e6, 1e7, 3e7, 1e8]}

anytime-cubic-one-draw:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {fault: one_draw, instance: mixed_cubic_loss, dim: 16, replicates: 24}
  smoke: []
  quick: {along: {n: [2e5, 6e5, 2e6, 6e6, 2e7], replicates: [103, 41, 6, 11, 8]}}
  full: {along: {n: [1e6, 3e6, 1e7, 3e7, 1e8], replicates: [128, 48, 12, 12, 12]}}

anytime-cubic-no-reuse:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {fault: no_reuse, instance: mixed_cubic_loss, dim: 16, replicates: 4}
  smoke: []
  quick:
    - {n: 2e5, replicates: 8}
    - {n: [6e5, 2e6, 6e6, 2e7], replicates: 3}
  full: {n: [1e6, 3e6, 1e7, 3e7, 1e8]}

anytime-reads-no-record:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {fault: reads_no_record, instance: mixed_cubic_loss, dim: 16, replicates: 4}
  smoke: []
  quick: {n: [2e5, 6e5, 2e6, 6e6, 2e7]}
  full: {n: [1e6, 3e6, 1e7, 3e7, 1e8]}

anytime-halves-the-records:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {fault: halves_the_records, instance: mixed_cubic_loss, dim: 16, replicates: 4}
  smoke: []
  quick: {along: {n: [2e5, 6e5, 2e6, 6e6, 2e7], replicates: [91, 28, 8, 9, 9]}}
  full: {along: {n: [1e6, 3e6, 1e7, 3e7, 1e8], replicates: [96, 32, 8, 10, 10]}}

anytime-kinked-frozen:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {fault: frozen_gradient, instance: mixed_kinked_loss, dim: 16, replicates: 6}
  smoke: []
  quick: {replicates: 10, n: [2e6, 6e6, 2e7, 6e7, 2e8]}
  full: {n: [1e7, 3e7, 1e8, 3e8, 1e9, 3e9]}

anytime-kinked-one-draw:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {fault: one_draw, instance: mixed_kinked_loss, dim: 16, replicates: 24}
  smoke: []
  quick: {along: {n: [2e6, 6e6, 2e7, 6e7, 2e8], replicates: [134, 48, 13, 10, 16]}}
  full: {along: {n: [1e7, 3e7, 1e8, 3e8, 1e9, 3e9], replicates: [160, 64, 24, 16, 16, 24]}}

anytime-kinked-no-reuse:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {fault: no_reuse, instance: mixed_kinked_loss, dim: 16, replicates: 4}
  smoke: []
  quick: {replicates: 3, n: [2e6, 6e6, 2e7, 6e7, 2e8]}
  full: {n: [1e7, 3e7, 1e8, 3e8, 1e9, 3e9]}

anytime-short-step:
  measure: section_4.thm_4_2_measures.excess_risk
  all: {instance: cubic_loss, dim: 16, replicates: 32, n: 1e6, step_share: 0.0333}

anytime-linear:
  measure: measures.linear.fixed_budget
  all: {method: anytime, replicates: 1e4}
  smoke:
    along:
      n: [1e5, 1e7, 1e9, 1e11, 1e13]
      epsilon: [0.1, 1e-3, 1e-5, 1e-7, 1e-9]
      scale: [0.1, 0.01, 1e-3, 1e-4, 1e-5]
    replicates: 1000
  quick:
    along:
      n: [1e5, 1e7, 1e9, 1e11, 1e13]
      epsilon: [0.1, 1e-3, 1e-5, 1e-7, 1e-9]
      scale: [0.1, 0.01, 1e-3, 1e-4, 1e-5]
  full:
    along:
      n: [1e5, 1e7, 1e9, 1e11, 1e13]
      epsilon: [0.1, 1e-3, 1e-5, 1e-7, 1e-9]
      scale: [0.1, 0.01, 1e-3, 1e-4, 1e-5]
