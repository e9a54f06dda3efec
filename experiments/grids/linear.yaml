# Linear models on matrices. These need the `data` extra.
linear-peers:
  measure: l1dp.studies.linear.peers_measures.compare
  smoke: &small {problem: dense, dim: 40, n: 3000, replicates: 12}
  quick: *small
  full:
    - {problem: dense, dim: 2000, replicates: 12}
    - {problem: [words, imdb], dim: 20000, replicates: 12}
    - {problem: [rotten_tomatoes, movielens, InstEval, flights, Caravan], dim: 20000, replicates: 12}
linear-dim:
  measure: l1dp.studies.linear.peers_measures.compare
  smoke: []
  quick: []
  full:
    - {problem: dense, dim: [20, 200], replicates: 4}
    - {problem: words, dim: [200, 2000, 200000], replicates: 4}
linear-epsilon:
  measure: l1dp.studies.linear.peers_measures.compare
  smoke: []
  quick: []
  full: {problem: imdb, dim: 20000, epsilon: [0.1, 0.3, 3, 10], replicates: 4}

linear-groups:
  measure: l1dp.studies.linear.groups_measures.worst_group
  all: {case: part_time, replicates: 16}
  full: {case: [part_time, part_time_as_feature, ethnicity, fertility], replicates: 32}

linear-games:
  measure: l1dp.studies.linear.games_measures.reread
  smoke: []
  quick: []
  full: {instance: [bilinear, patrol, cubic, kinked], dim: 48, n: [1e3, 1e4, 1e5, 1e6], replicates: 16}

# The only cells whose results differ from one machine, or one run, to the next.
linear-time:
  measure: l1dp.studies.linear.time_measures.time_fit
  smoke: []
  quick: []
  full: {rows: [3e4, 1e5, 3e5]}
