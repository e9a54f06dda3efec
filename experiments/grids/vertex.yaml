# Theorem 3.1 and Remark 3.2. A run costs its steps, which follow nε, so each sweep starts where
# the gap is under half of the starting point's and goes as far as the profile's time allows.
# A sweep named -epsilon is a ray: ε falls as 1/√n, and d doubles along it.
vertex-faithful:
  measure: section_3.thm_3_1_measures.agreement

vertex-bilinear-n:
  measure: measures.rates.error
  all: {method: vertex, instance: bilinear, dim: 16}
  smoke: {replicates: 8, n: [2e4, 6e4, 2e5, 6e5, 2e6]}
  quick: {along: {n: [2e5, 6e5, 2e6, 6e6, 2e7], replicates: [78, 188, 39, 58, 87]}}
  full:
    certify: true
    along: {n: [2e5, 6e5, 2e6, 6e6, 2e7, 6e7, 2e8], replicates: [128, 128, 64, 48, 48, 48, 48]}

vertex-quadratic-n:
  measure: measures.rates.error
  all: {method: vertex, instance: quadratic, dim: 16}
  smoke: {replicates: 8, n: 3e5}
  quick: {replicates: 10, n: [2e5, 6e5, 2e6, 6e6, 2e7]}
  full: {replicates: 32, n: [2e5, 6e5, 2e6, 6e6, 2e7, 6e7, 2e8], certify: true}

vertex-patrol-n:
  measure: measures.rates.error
  all: {method: vertex, instance: patrol, dim: 16}
  smoke: []
  quick: {replicates: 8, n: [1e5, 3e5, 1e6, 3e6, 1e7]}
  full: {replicates: 24, n: [6e5, 2e6, 6e6, 2e7, 6e7]}

vertex-cycling-n:
  measure: measures.rates.error
  all: {method: vertex, instance: cycling, dim: 8}
  smoke: []
  quick: {along: {n: [3e4, 1e5, 3e5, 1e6, 3e6], replicates: [400, 400, 64, 64, 100]}}
  full: {replicates: 200, n: [1e5, 3e5, 1e6, 3e6, 1e7, 3e7]}

vertex-cubic-n:
  measure: measures.rates.error
  all: {method: vertex, instance: cubic, dim: 16}
  smoke: []
  quick: {along: {n: [3e6, 1e7, 3e7, 1e8, 3e8], replicates: [6, 4, 4, 4, 4]}}
  full: {replicates: 12, n: [3e7, 1e8, 3e8, 1e9, 3e9]}

vertex-separated-n:
  measure: measures.rates.error
  all: {method: vertex, instance: separated, dim: 16}
  smoke: []
  quick: {along: {n: [1e6, 3e6, 1e7, 3e7, 1e8], replicates: [12, 4, 4, 4, 4]}}
  full: {replicates: 6, n: [1e7, 3e7, 1e8, 3e8, 1e9]}

vertex-maximal_loss-n:
  measure: measures.rates.error
  all: {method: vertex, instance: maximal_loss, dim: 16}
  smoke: {replicates: 8, n: 5e6}
  quick: {along: {n: [1e6, 3e6, 1e7, 3e7, 1e8], replicates: [8, 7, 4, 4, 5]}}
  full: {replicates: 16, n: [1e7, 3e7, 1e8, 3e8, 1e9]}

vertex-kinked-n:
  measure: measures.rates.error
  all: {method: vertex, instance: kinked, dim: 16}
  smoke: {replicates: 8, n: [1e6, 3e6, 1e7, 3e7, 1e8]}
  quick: {along: {n: [1e7, 3e7, 1e8, 3e8, 1e9], replicates: [7, 6, 6, 6, 6]}}
  full: {replicates: 12, certify: true, n: [1e7, 1e8, 3e8, 1e9, 3e9, 1e10, 3e10]}

vertex-bilinear-epsilon:
  # One game's error differs from the next one's by a fifth, so each replicate draws a new game.
  measure: l1dp.studies.schedule_search.on_family
  all: {method: vertex, instance: bilinear, dim: 16, replicates: 32, accountant: paper}
  smoke: []
  quick:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [3e6, 3e7, 3e8, 3e9, 3e10]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [256, 128, 32, 48, 96]
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [3e7, 3e8, 3e9, 3e10, 3e11]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [256, 128, 64, 64, 96]

vertex-quadratic-epsilon:
  measure: measures.rates.error
  all: {method: vertex, instance: quadratic, dim: 16, replicates: 32}
  smoke: []
  quick:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [3e6, 3e7, 3e8, 3e9, 3e10]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [3e7, 3e8, 3e9, 3e10, 3e11]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

vertex-patrol-epsilon:
  measure: measures.rates.error
  all: {method: vertex, instance: patrol, dim: 16, replicates: 16}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [3e7, 3e8, 3e9, 3e10, 3e11]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

vertex-cycling-epsilon:
  measure: measures.rates.error
  all: {method: vertex, instance: cycling, dim: 8, replicates: 160}
  smoke: []
  quick: []
  full:
    along:
      dim: [8, 10, 12, 14, 16]
      n: [1e7, 1e8, 1e9, 1e10, 1e11]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

vertex-maximal_loss-epsilon:
  measure: measures.rates.error
  all: {method: vertex, instance: maximal_loss, dim: 16, replicates: 8}
  smoke: []
  quick:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [6e7, 6e8, 6e9, 6e10, 6e11]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
      replicates: [8, 6, 4, 5, 6]
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [3e8, 3e9, 3e10, 3e11, 3e12]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

vertex-cubic-epsilon:
  measure: measures.rates.error
  all: {method: vertex, instance: cubic, dim: 16, replicates: 12}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [3e8, 3e9, 3e10, 3e11, 3e12]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

vertex-separated-epsilon:
  measure: measures.rates.error
  all: {method: vertex, instance: separated, dim: 16, replicates: 12}
  smoke: []
  quick: []
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [3e8, 3e9, 3e10, 3e11, 3e12]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

vertex-kinked-epsilon:
  measure: measures.rates.error
  all: {method: vertex, instance: kinked, dim: 16, replicates: 12}
  smoke: []
  quick:
    replicates: 6
    along:
      dim: [16, 20, 22, 26, 32]
      n: [1e8, 1e9, 1e10, 1e11, 1e12]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
  full:
    along:
      dim: [16, 20, 22, 26, 32, 38, 44]
      n: [1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5]

vertex-floor-n:
  measure: measures.rates.error
  all: {method: vertex, instance: bilinear, dim: 16, epsilon: 100, replicates: 64}
  smoke: []
  quick: {along: {n: [400, 1200, 4000, 1.2e4, 4e4], replicates: [584, 180, 64, 81, 96]}}
  full:
    along:
      n: [300, 1000, 3000, 1e4, 3e4, 1e5, 3e5]
      replicates: [1024, 512, 256, 128, 128, 192, 256]

vertex-floor-epsilon:
  # So small a δ lets the paper's accountant, which needs ε < 8 log(1/δ), go past the floor.
  measure: measures.rates.error
  all: {method: vertex, instance: bilinear, dim: 16, n: 1e4, delta: 1e-100, replicates: 64}
  smoke: []
  quick: {epsilon: [16, 256, 1800]}
  full: {epsilon: [16, 32, 64, 128, 256, 512, 1024, 1800]}

vertex-bilinear-dim:
  measure: measures.rates.error
  all: {method: vertex, instance: bilinear, n: 3e5}
  smoke: {replicates: 8, dim: 128}
  quick:
    along: {dim: [16, 32, 64, 128, 256, 512, 1024, 2048], replicates: [8, 8, 8, 8, 8, 8, 6, 6]}
  full:
    along:
      dim: [16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384]
      replicates: [32, 32, 32, 32, 32, 12, 12, 12, 8, 8, 8]

vertex-quadratic-dim:
  # Each d has its own games, so each replicate draws a new one, or the curve would swing.
  measure: l1dp.studies.schedule_search.on_family
  all: {method: vertex, instance: quadratic, n: 1e6, accountant: paper}
  smoke: []
  quick: {along: {dim: [32, 128, 512, 2048, 8192], replicates: [48, 32, 24, 16, 12]}}
  full: {along: {dim: [32, 128, 512, 2048, 8192, 32768], replicates: [128, 96, 64, 48, 32, 24]}}

vertex-cubic-dim:
  measure: measures.rates.error
  all: {method: vertex, instance: cubic, n: 1e6}
  smoke: []
  quick:
    along: {dim: [16, 32, 64, 128, 256, 512, 1024, 2048], replicates: [8, 8, 8, 8, 8, 8, 6, 6]}
  full:
    along:
      dim: [16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384]
      replicates: [32, 32, 32, 32, 32, 12, 12, 12, 8, 8, 8]

vertex-kinked-dim:
  measure: measures.rates.error
  all: {method: vertex, instance: kinked, n: 5e6}
  smoke: []
  quick:
    along: {dim: [16, 32, 64, 128, 256, 512, 1024, 2048], replicates: [8, 8, 8, 8, 8, 8, 6, 6]}
  full:
    along:
      dim: [16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384]
      replicates: [32, 32, 32, 32, 32, 12, 12, 12, 8, 8, 8]

vertex-maximal_loss-dim:
  # Its gap has no closed form, and cvxpy takes a minute for one at d = 1,600.
  measure: measures.rates.error
  all: {method: vertex, instance: maximal_loss, n: 2e6}
  smoke: []
  quick:
    - {replicates: 16, dim: [4, 12, 40]}
    - {replicates: 3, dim: [128, 400]}
  full:
    - {replicates: 16, dim: [8, 24, 80]}
    - {replicates: 3, dim: [256, 800]}

vertex-worst:
  measure: measures.worst_case.worst_instance
  all: {method: vertex, replicates: 12}
  smoke: []
  quick:
    - {smoothness: quadratic, n: 1e6, tries: 32}
    - {smoothness: [second_order, first_order], n: 3e7, tries: 12}
  full:
    - {smoothness: quadratic, n: 1e7, tries: 120}
    - {smoothness: [second_order, first_order], n: 1e8, tries: 60}

vertex-printed-sign:
  measure: measures.faults.broken
  all: {fault: printed_sign, method: vertex, instance: bilinear, dim: 16, replicates: 32}
  smoke: {n: 6e5}
  quick: {n: [1e5, 1e6]}
  full: {n: [3e4, 3e5, 3e6]}

vertex-one-draw:
  measure: measures.faults.broken
  all: {fault: one_draw, method: vertex, instance: kinked, dim: 16, replicates: 12}
  smoke: []
  quick: {n: [1e7, 3e7, 1e8, 3e8, 1e9]}
  full: {n: [1e7, 1e8, 3e8, 1e9, 3e9, 1e10, 3e10]}

vertex-one-draw-cubic:
  measure: measures.faults.broken
  all: {fault: one_draw, method: vertex, instance: cubic, dim: 16, replicates: 6}
  smoke: []
  quick: {n: [3e6, 1e7, 3e7, 1e8, 3e8]}
  full: {n: [3e7, 1e8, 3e8, 1e9, 3e9]}

vertex-reads-no-record:
  measure: measures.faults.broken
  all: {fault: reads_no_record, method: vertex, instance: quadratic, dim: 16, replicates: 8}
  smoke: []
  quick: {n: [2e5, 6e5, 2e6, 6e6, 2e7]}
  full: {n: [2e5, 6e5, 2e6, 6e6, 2e7, 6e7, 2e8]}

vertex-halves-the-records:
  measure: measures.faults.broken
  all: {fault: halves_the_records, method: vertex, instance: quadratic, dim: 16, replicates: 8}
  smoke: []
  quick: {n: [2e5, 6e5, 2e6, 6e6, 2e7]}
  full: {n: [2e5, 6e5, 2e6, 6e6, 2e7, 6e7, 2e8]}

nearly-quadratic-faithful:
  measure: section_3.thm_3_1_measures.agreement
  all: {draws: [[1]]}

nearly-quadratic-n:
  measure: section_3.rem_3_2_measures.nearly_quadratic
  all: {dim: 16, replicates: 32}
  smoke: {n: 1e6}
  quick: {along: {n: [1e5, 3e5, 1e6, 3e6, 1e7], replicates: [38, 8, 6, 6, 6]}}
  full: {along: {n: [3e5, 1e6, 3e6, 1e7, 3e7, 1e8], replicates: [96, 48, 32, 32, 32, 32]}}

nearly-quadratic-separated-n:
  measure: section_3.rem_3_2_measures.nearly_quadratic
  all: {dim: 16, replicates: 8, margin: 1}
  smoke: []
  quick: {n: [1e5, 3e5, 1e6, 3e6, 1e7]}
  full: {n: [3e5, 1e6, 3e6, 1e7, 3e7, 1e8]}

fixed-curvature-n:
  measure: section_3.rem_3_2_measures.nearly_quadratic
  all: {dim: 16, replicates: 16, fixed_curvature: 0.5}
  smoke: []
  quick: {n: [1e5, 3e5, 1e6, 3e6, 1e7]}
  full: {n: [3e5, 1e6, 3e6, 1e7, 3e7, 1e8]}

nearly-quadratic-epsilon:
  measure: section_3.rem_3_2_measures.nearly_quadratic
  all: {dim: 16, replicates: 32}
  smoke: []
  quick:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [3e6, 3e7, 3e8, 3e9, 3e10]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]
  full:
    along:
      dim: [16, 20, 22, 26, 32]
      n: [3e7, 3e8, 3e9, 3e10, 3e11]
      epsilon: [0.01, 3e-3, 1e-3, 3e-4, 1e-4]

nearly-quadratic-dim:
  measure: section_3.rem_3_2_measures.nearly_quadratic
  all: {n: 4e5}
  smoke: []
  quick:
    along: {dim: [16, 32, 64, 128, 256, 512, 1024, 2048], replicates: [8, 8, 8, 8, 8, 8, 6, 6]}
  full:
    along:
      dim: [16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384]
      replicates: [32, 32, 32, 32, 32, 12, 12, 12, 8, 8, 8]

nearly-quadratic-worst:
  measure: section_3.rem_3_2_measures.worst_instance
  all: {replicates: 12}
  smoke: []
  quick: {n: 2e6, tries: 24}
  full: {n: 1e7, tries: 80}
