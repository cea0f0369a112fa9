# Every number that shapes a result. Another configuration lists only what it changes:
#   ./reproduce --configfile config/smoke.yaml
# docs/method.md gives the reason for each choice that the paper leaves open.
version: 1
output: null  # null: the repository for this file, and a folder under runs/ for any other
seed: 0

instances:
  sizes: [4, 5, 6]
  count: 10  # of each size
  weights: {low: 10, high: 50, integer: true}
  files: []  # your own instances, in place of generated ones

training:
  learning_rate: 0.2
  steps: 500
  schedule: constant  # or cosine
  start: uniform  # or near_zero, near_even
  objective: energy
  objective_options: {}
  rotate_first: false  # true: Ry before the controlled swap, not after it
  engine: auto  # or kernel, torch
  precision: float32  # or float64

sweep:
  ansatzes: [swap, onehot]  # a module of vqtsp.ansatz, or one of your own
  starts: 100  # for each instance and depth
  max_depth: 30  # from n - 1

execution:
  job_seconds: 25  # rough length of a simulation job
