# Every rule at a tiny size, to try the machinery. Its numbers mean nothing.
version: 1
instances: {count: 2}
training: {steps: 20}
sweep: {starts: 4, max_depth: 6}
nmr:
  method: {iterations: 4}
  random_starts: {seeds: 4, penalties: [1.0, 2.1]}
audit:
  pool: {count: 3, circuits: [{ansatz: swap, n: 5, depths: [4]}]}
  sensitivity:
    circuits: [{ansatz: swap, n: 5, depths: [4]}]
    variants: [{name: real weights, weights: {integer: false}}]
