mean:
  measure: measures.toy.error
  all: {method: toy_mean}
  quick: {n: [10, 1e2]}
median:
  measure: measures.toy.error
  all: {method: toy_median, n: 10}
unused:
  measure: measures.toy.error
  all: {method: toy_mean, n: 7}
