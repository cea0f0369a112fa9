# The further runs that the verdicts rest on. docs/audit.md has the rules.
audit:
  pool:  # further instances, from which sets of ten are drawn to judge the paper's statistics
    first: 1000  # the index of the first, so that they share no seed with the sweep's
    count: 300  # a second pool of as many follows, to test the judge
    circuits:  # these depths stand in for "best over all depths" and "at every depth"
      - {ansatz: swap, n: 4, depths: [3, 10, 20, 30]}
      - {ansatz: swap, n: 5, depths: [4, 9, 10, 11, 20, 30]}
      - {ansatz: swap, n: 6, depths: [5, 30]}
      - {ansatz: onehot, n: 4}
      - {ansatz: onehot, n: 5}
      - {ansatz: onehot, n: 6}
  sensitivity:  # the sweep's instances and starts, with one choice changed at a time
    circuits:
      - {ansatz: swap, n: 4, depths: [30]}
      - {ansatz: swap, n: 5, depths: [4, 10]}
      - {ansatz: swap, n: 6, depths: [5, 30]}
      - {ansatz: onehot, n: 4}
      - {ansatz: onehot, n: 5}
      - {ansatz: onehot, n: 6}
    variants:
      - {name: learning rate 0.01, training: {learning_rate: 0.01}}
      - {name: learning rate 0.05, training: {learning_rate: 0.05}}
      - {name: learning rate 0.5, training: {learning_rate: 0.5}}
      - {name: 100 steps, training: {steps: 100}}
      - {name: 1500 steps, training: {steps: 1500}}
      - {name: start near 0, training: {start: near_zero}}
      - {name: start near pi/4, training: {start: near_even}}
      - {name: real weights, weights: {integer: false}}
      - {name: rotation first, training: {rotate_first: true}}
      # Other readings of the one-hot circuit. The verdicts and the budgets are tried under each too.
      - {name: transposed, only: onehot, post_hoc: true, training: {ansatz_options: {transposed: true}}}
      - {name: reversed, only: onehot, post_hoc: true, training: {ansatz_options: {reversed_chain: true}}}
      - {name: transposed and reversed, only: onehot, post_hoc: true,
         training: {ansatz_options: {transposed: true, reversed_chain: true}}}
      - {name: SpinQ start, only: onehot, post_hoc: true, training: {start: w_chain}}
