# The further runs that the verdicts rest on. docs/audit.md has the rules.
audit:
  pool:  # further instances, from which sets of ten are drawn to judge the paper's statistics
    first: 10000  # the index of the first. No result used these before the judge's rules were fixed
    count: 300  # a second pool of as many follows, to test the judge
    circuits:  # these depths stand in for "best over all depths" and "at every depth"
      - {ansatz: swap, n: 4, depths: [3, 10, 20, 30]}
      - {ansatz: swap, n: 5, depths: [4, 9, 10, 11, 20, 30]}
      - {ansatz: swap, n: 6, depths: [5, 30]}
      - {ansatz: onehot, n: 4}
      - {ansatz: onehot, n: 5}
      - {ansatz: onehot, n: 6}
  multiverse:  # what we take for plausible where the paper is silent. Made with its numbers known
    learning_rates: [0.01, 0.05, 0.1, 0.2]  # from SpinQit's default to that of SpinQ's genome code
    steps: [50, 100, 200, 500]
    tolerances: [0, 1.0e-6]  # never stop early, or as SpinQit's TorchOptimizer does
    starts: [uniform, unit, normal]  # SpinQit's [0, 2π), torch.rand and torch.randn
    also:  # SpinQit's defaults. Its VQE example, with rate 0.1 and 100 steps, is in the grid
      - {learning_rate: 0.01, steps: 1000, tolerance: 1.0e-6}  # TorchOptimizer, told to use Adam
      - {learning_rate: 0.01, steps: 1000, tolerance: 1.0e-4, beta2: 0.99}  # its own ADAM
    weights: [integer, real]
    wirings: [usual, transposed, reversed, transposed and reversed]  # of the one-hot circuit
    screen: {first: 20000, count: 60, starts: 40}
    confirmed: 3  # trajectories: a rate, start and kind of weights, with all their other choices
    trial_count: 60  # further instances under those, for the test of the judge
  lead:  # where the lead comes from: the swap ansatz against one-hot, and against a classical control
    first: 30000
    count: 300  # but never more than the pool has
    starts: 8  # nor more than the sweep. Instances differ far more than starts do
    sizes: [5, 6]
    depths: [1, 2, 3, 4, 5, 10, 30]  # without a gap where they meet one-hot's budgets
    control_starts: [near_even]  # the control's other set-ups. Those of one-hot are its conventions below
  sensitivity:  # choices outside the multiverse, one at a time, on the sweep's instances and starts
    circuits:
      - {ansatz: swap, n: 4, depths: [30]}
      - {ansatz: swap, n: 5, depths: [4, 10]}
      - {ansatz: swap, n: 6, depths: [5, 30]}
      - {ansatz: onehot, n: 4}
      - {ansatz: onehot, n: 5}
      - {ansatz: onehot, n: 6}
    variants:
      - {name: start near 0, training: {start: near_zero}}
      - {name: start near pi/4, training: {start: near_even}}
      - {name: rotation first, training: {rotate_first: true}}
      # Other readings of the one-hot circuit. The pool and the budgets are trained under each too.
      - {name: transposed, only: onehot, post_hoc: true, training: {ansatz_options: {transposed: true}}}
      - {name: reversed, only: onehot, post_hoc: true, training: {ansatz_options: {reversed_chain: true}}}
      - {name: transposed and reversed, only: onehot, post_hoc: true,
         training: {ansatz_options: {transposed: true, reversed_chain: true}}}
      - {name: SpinQ start, only: onehot, post_hoc: true, training: {start: w_chain}}
