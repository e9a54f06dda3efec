# The applications on public tables. These need the `data` extra.
synth-epsilon:
  measure: l1dp.studies.tables.synth_measures.compare
  all: {workload: marginals, sizes: [[3]]}
  smoke: {replicates: 1, epsilons: [[0.01, 0.1]]}
  quick: {replicates: 1, epsilons: [[0.01, 0.1]]}
  full: {replicates: 3, epsilons: [[0.01, 0.03, 0.1, 0.3, 1.0]]}

synth-marginals:
  measure: l1dp.studies.tables.synth_measures.compare
  all: {workload: marginals, epsilons: [[0.05]]}
  smoke: []
  quick: {replicates: 1, sizes: [[1, 2]]}
  full: {replicates: 3, sizes: [[1, 2, 3, 4, 5]]}

synth-lopsided:
  measure: l1dp.studies.tables.synth_measures.compare
  all: {workload: lopsided, epsilons: [[0.05]]}
  smoke: []
  quick: {replicates: 1, sizes: [[4, 32]]}
  full: {replicates: 3, sizes: [[4, 32, 128, 256, 384]]}

fit-solvers:
  measure: l1dp.studies.tables.fit_measures.held_out_loss
  all: {solvers: [[auto, paper, tuned, euclidean]]}
  smoke: {table: Fertility, replicates: 1, epsilons: [[0.03, 0.3]]}
  quick:
    - {table: Fertility, replicates: 1, epsilons: [[0.01, 0.1]]}
  full:
    - {table: Fertility, replicates: 4, epsilons: [[0.01, 0.03, 0.1, 0.3, 1.0]]}
    - {table: military, replicates: 2, epsilons: [[0.01, 0.1, 1.0]]}

fit-limit:
  measure: l1dp.studies.tables.fit_measures.held_out_loss
  all: {table: Fertility, solvers: [[auto]]}
  smoke: []
  quick: {replicates: 8, epsilons: [[100.0]]}
  full: {replicates: 12, epsilons: [[0.03, 0.3, 3.0, 100.0]]}

# A table is its place among the ten of l1dp/studies/tables/choice.py, or its name.
real-fit:
  measure: l1dp.studies.tables.unseen_fit_measures.fit_table
  all: {replicates: 16}
  smoke: []
  quick: {table: 3, replicates: 8}
  full: {table: &ten [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]}

real-fit-known:
  measure: l1dp.studies.tables.unseen_fit_measures.fit_table
  all: {replicates: 16}
  smoke: []
  quick: []
  full: [{table: AER/CPS1988, target: wage}, {table: ISLR/Default, target: default}]

real-synth:
  measure: l1dp.studies.tables.unseen_synth_measures.synthesize_table
  all: {replicates: 8}
  smoke: []
  quick: {table: 0}
  full: {table: *ten}

real-synth-wide:
  measure: l1dp.studies.tables.unseen_synth_measures.synthesize_table
  all: {replicates: 6, mst: true}
  smoke: []
  quick: []
  full: {table: [AER/NMES1988, Ecdat/HI]}

real-synth-planted:
  measure: l1dp.studies.tables.unseen_synth_measures.synthesize_wide
  all: {replicates: 6}
  smoke: []
  quick: []
