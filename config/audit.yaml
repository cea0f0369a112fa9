# The further runs that the verdicts rest on. docs/audit.md has the rules.
audit:
  pool:  # further instances, from which sets of ten are drawn to judge the paper's statistics
    first: 10000  # the index of the first
    count: 300
    fresh_first: 40000  # of as many more, which were first trained after the rules were fixed
    circuits:  # "best over all depths" and "at every depth" are judged on these
      - {ansatz: swap, n: 4, depths: [3, 10, 20, 30]}
      - {ansatz: swap, n: 5, depths: [4, 9, 10, 11, 20, 30]}
      - {ansatz: swap, n: 6, depths: [5, 30]}
      - {ansatz: onehot, n: 4}
      - {ansatz: onehot, n: 5}
      - {ansatz: onehot, n: 6}
  multiverse:  # what we take for plausible where the paper is silent. Made with its numbers known
    learning_rates: [0.01, 0.05, 0.1, 0.2]  # from SpinQit's default to that of SpinQ's genome code
    steps: [50, 100, 200, 500]
    tolerances: [0]  # no run stops early
    starts: [uniform]  # SpinQit's [0, 2π)
    also:  # our default with other starts: torch.rand, torch.randn, and SpinQ's [0.3π, 0.5π]
      - {learning_rate: 0.05, steps: 500, start: unit}
      - {learning_rate: 0.05, steps: 500, start: normal}
      - {learning_rate: 0.05, steps: 500, start: w_chain}
    weights: [integer]
    wirings: [usual, transposed, reversed, transposed and reversed]  # of the one-hot circuit
    screen: {starts: 16}  # of the swap ansatz, under a setting other than our default
  lead:  # where the lead comes from: the swap ansatz against one-hot, and against a classical control
    first: 30000
    count: 300  # but never more than the pool has
    starts: 8  # nor more than the sweep. Instances differ far more than starts do
    sizes: [5, 6]
    depths: [1, 2, 3, 4, 5, 10, 30]  # without a gap where they meet one-hot's budgets
    control_starts: [near_even]  # the control's other set-ups. Those of one-hot are its conventions below
  law:  # the depth that the swap ansatz needs. The rates to try are from a pilot on other instances
    first: 50000
    count: 64
    tuning_count: 16
    rank_sizes: [4, 5, 6, 7]
    curves:  # the depths go from one layer to 1.4 times D angles
      - {ansatz: swap, n: 5, starts: 16, depths: &five [1, 2, 3, 4, 5, 7, 10, 15, 30], rate_factors: &rates [1, 2, 4]}
      - {ansatz: swap, n: 6, starts: 8, depths: &six [1, 2, 3, 5, 8, 10, 12, 19, 25, 30, 42, 58], rate_factors: *rates}
      - {ansatz: swap, n: 7, starts: 4, depths: &seven [1, 2, 3, 6, 9, 13, 25, 30], rate_factors: *rates}
      - {ansatz: swap, n: 7, starts: 1, depths: [42, 63, 94, 125, 150, 208, 292], rate_factors: *rates}
      # The control tosses coins. It tries the same rates, and a start from nearly fair coins too.
      - {ansatz: classical_swap, n: 5, starts: 8, depths: *five, rate_factors: *rates, tried_starts: &both [uniform, near_even]}
      - {ansatz: classical_swap, n: 6, starts: 2, depths: *six, rate_factors: *rates, tried_starts: *both}
      - {ansatz: classical_swap, n: 7, starts: 4, depths: *seven, rate_factors: *rates, tried_starts: *both}
      - {ansatz: classical_swap, n: 7, starts: 1, depths: [42, 63], rate_factors: *rates, tried_starts: *both}
      # Where the coins win, the circuit gets a second start as well.
      - {name: start near 0, ansatz: swap, n: 7, starts: 4, depths: [6, 13, 25, 30], rate_factors: *rates, tried_starts: [near_zero]}
  sensitivity:  # choices outside the multiverse, one at a time, on the sweep's instances and starts
    circuits:
      - {ansatz: swap, n: 4, depths: [30]}
      - {ansatz: swap, n: 5, depths: [4, 10]}
      - {ansatz: swap, n: 6, depths: [5, 30]}
      - {ansatz: onehot, n: 4}
      - {ansatz: onehot, n: 5}
      - {ansatz: onehot, n: 6}
    variants:
      - {name: rate 0.2 (our first default), training: {learning_rate: 0.2}}
      - {name: real weights, weights: {integer: false}}
      - {name: start near 0, training: {start: near_zero}}
      - {name: start near pi/4, training: {start: near_even}}
      - {name: rotation first, training: {rotate_first: true}}
      # Other readings of the one-hot circuit. The pool and the budgets are trained under each too.
      - {name: transposed, only: onehot, post_hoc: true, training: {ansatz_options: {transposed: true}}}
      - {name: reversed, only: onehot, post_hoc: true, training: {ansatz_options: {reversed_chain: true}}}
      - {name: transposed and reversed, only: onehot, post_hoc: true,
         training: {ansatz_options: {transposed: true, reversed_chain: true}}}
      - {name: SpinQ start, only: onehot, post_hoc: true, training: {start: w_chain}}
      # Of all the wirings crossed with all the starts, this one succeeds most often on the pool.
      - {name: transposed with SpinQ start, only: onehot, post_hoc: true,
         training: {start: w_chain, ansatz_options: {transposed: true}}}
