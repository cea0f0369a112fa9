# Every number that shapes a result. Another configuration lists only what it changes:
#   ./reproduce --configfile config/smoke.yaml
# README.md here explains each section, and docs/method.md the choices that the paper leaves open.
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
  start: uniform  # or near_zero, near_even, w_chain
  objective: energy
  objective_options: {}
  rotate_first: false  # true: Ry before the controlled swap, not after it
  ansatz_options: {}  # further arguments for the ansatz's class
  engine: auto  # or kernel, torch
  precision: float32  # or float64

sweep:
  ansatzes: [swap, onehot]  # a module of vqtsp.ansatz, or one of your own
  starts: 100  # for each instance and depth
  max_depth: 30  # from n - 1

nmr:
  instance: 0  # which generated instance of five cities
  method:
    partition: [[0, 1], [2, 3], [4, 5], [6, 7]]  # qubits of each subsystem: one register each
    layers: 1
    repetition_penalty: 2.1  # λ, in longest edges. Above 2, every ground state is a tour
    invalid_penalty: 2.1  # μ, which has no effect at five cities
    start: warm  # near the known optimum; or random
    warm_probability: 0.714  # where the paper's Gemini Pro run begins
    iterations: 120
    gains: {a: 1.0, c: 0.2, stability: 50, alpha: 0.602, gamma: 0.101}
    unfolding_iterations: 20
    optimiser: spsa  # the paper's; or annealed, which always starts from random angles
    annealing:  # of one start. Tuned on the instances 6000 to 6799, which no study reports
      {iterations: 14, probe: 0.26, step: 0.22, momentum: 0.3,
       first_spread: 1.0, last_spread: -1.0, balance: 2.1, multiplier_rate: 0.05}
  mitigations: [raw, ibu, inversion]
  devices:  # all emulated. docs/nmr.md says how to measure, and docs/emulator.md where the noise is from
    gemini_pro:
      title: Gemini Pro
      paper_figure: 4
      noise:  # a perfect state reads as the paper's raw final probability, by construction
        readout:  # a row for each prepared state: 00, 01, 10, 11
          - [0.96514, 0.01162, 0.01162, 0.01162]
          - [0.01162, 0.96514, 0.01162, 0.01162]
          - [0.01162, 0.01162, 0.96514, 0.01162]
          - [0.01162, 0.01162, 0.01162, 0.96514]
        gate_error: 0.0153
        scatter: 0.0755
        shots: 1024
    triangulum_ii:
      title: Triangulum II
      paper_figure: 5
      noise:  # set in the same way
        readout:
          - [0.92098, 0.02634, 0.02634, 0.02634]
          - [0.02634, 0.92098, 0.02634, 0.02634]
          - [0.02634, 0.02634, 0.92098, 0.02634]
          - [0.02634, 0.02634, 0.02634, 0.92098]
        gate_error: 0.0339
        scatter: 0.0755
        shots: 1024
    triangulum_log:
      title: Triangulum (published log)
      noise:  # from config/triangulum_jobs.csv, which credits afalco/gr-triangulum-verification
        readout:
          - [0.9086, 0.0250, 0.0271, 0.0393]
          - [0.0307, 0.9113, 0.0401, 0.0179]
          - [0.0397, 0.0665, 0.8447, 0.0491]
          - [0.0765, 0.0490, 0.0965, 0.7780]
        gate_error: 0.0339  # those jobs have no CZ, so this is borrowed from triangulum_ii
        scatter: 0.0755
        shots: 1024
  repeats: 200  # seeds over which each device's trajectories are emulated
  random_starts:
    seeds: 200
    shots: 1024
    penalties: [0.25, 0.5, 0.75, 1.0, 1.5, 2.1, 4.0]  # λ, in longest edges
  cold_starts: {first: 5000, count: 300, noise: triangulum_log}  # the study of the annealing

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

solve:  # the defaults of `vqtsp solve`
  objective: gibbs
  recipes:  # for each ansatz and objective, the winner of extensions.tuning
    swap:
      energy: {steps: 250, learning_rate: 0.3, schedule: constant, start: uniform, rotate_first: true}
      gibbs: {steps: 250, learning_rate: 0.3, schedule: constant, start: near_even, rotate_first: false,
              objective: gibbs, objective_options: {eta: 160}}
      cvar: {steps: 250, learning_rate: 0.1, schedule: constant, start: near_even, rotate_first: true,
              objective: cvar, objective_options: {alpha: 0.01}}
    onehot:
      energy: {steps: 250, learning_rate: 0.3, schedule: constant, start: uniform, rotate_first: true}
      gibbs: {steps: 250, learning_rate: 0.3, schedule: constant, start: near_even, rotate_first: false,
              objective: gibbs, objective_options: {eta: 160}}
      cvar: {steps: 250, learning_rate: 0.1, schedule: constant, start: near_even, rotate_first: true,
              objective: cvar, objective_options: {alpha: 0.0001}}
  divide:
    steps: 600
    learning_rate: 0.12
    first_spread: 1.0
    last_spread: -1.0
    balance: 3
    multiplier_rate: 0.1

extensions:  # the target `extensions`
  first: 2000  # the index of the first reported instance
  tuning_first: 3000  # and of the first that settings are tuned on
  count: 10  # instances of each size, unless a study has its own count
  scaling:
    circuits:
      - {ansatz: swap, n: 6, depths: [5, 15, 30], starts: 96}
      - {ansatz: swap, n: 7, depths: [6, 15, 30], starts: 96}
      - {ansatz: swap, n: 8, depths: [7, 15, 30], starts: 32}
      - {ansatz: swap, n: 9, depths: [8, 15, 30], starts: 16}
    gradients: {sizes: [4, 5, 6, 7, 8, 9], depths: [2, 4, 8, 16, 30], samples: 128}
  tuning:  # every objective under every setting, alike for both ansätze
    circuits:
      - {ansatz: swap, n: 8, depths: [7], starts: 16}
      - {ansatz: onehot, n: 8, starts: 16}
    steps: 250
    objectives:
      - {objective: energy}
      - {objective: gibbs, objective_options: {eta: 12}}
      - {objective: gibbs, objective_options: {eta: 40}}
      - {objective: gibbs, objective_options: {eta: 160}}
      - {objective: cvar, objective_options: {alpha: 0.01}}
      - {objective: cvar, objective_options: {alpha: 0.0001}}
    settings:  # half of the 16 combinations, in which each pair of values occurs twice
      - {learning_rate: 0.1, schedule: constant, start: uniform, rotate_first: false}
      - {learning_rate: 0.1, schedule: constant, start: near_even, rotate_first: true}
      - {learning_rate: 0.1, schedule: cosine, start: uniform, rotate_first: true}
      - {learning_rate: 0.1, schedule: cosine, start: near_even, rotate_first: false}
      - {learning_rate: 0.3, schedule: constant, start: uniform, rotate_first: true}
      - {learning_rate: 0.3, schedule: constant, start: near_even, rotate_first: false}
      - {learning_rate: 0.3, schedule: cosine, start: uniform, rotate_first: false}
      - {learning_rate: 0.3, schedule: cosine, start: near_even, rotate_first: true}
  recipes:  # each of solve.recipes, on fresh instances
    count: 20
    circuits:
      - {ansatz: swap, n: 6, depths: [5], starts: 48}
      - {ansatz: swap, n: 7, depths: [6], starts: 48}
      - {ansatz: swap, n: 8, depths: [7], starts: 32}
      - {ansatz: swap, n: 9, depths: [8], starts: 16}
      - {ansatz: onehot, n: 6, starts: 48}
      - {ansatz: onehot, n: 7, starts: 48}
      - {ansatz: onehot, n: 8, starts: 32}
      - {ansatz: onehot, n: 9, starts: 16}
  shots:  # SPSA at depth n - 1. Options, shots and rate are tuned for each objective and size
    sizes: [6, 8]
    starts: 16
    tuning_starts: 4
    budget: 131072  # shots in all, for one run
    gains: {a: 1.0, c: 0.2, stability: 50, alpha: 0.602, gamma: 0.101}
    rates: [0.15, 0.5, 1.5]  # in place of a
    shots: [32, 256]  # for one estimate of the loss
    objectives:
      - {objective: energy}
      - {objective: gibbs, objective_options: {eta: 1}}
      - {objective: gibbs, objective_options: {eta: 3}}
      - {objective: cvar, objective_options: {alpha: 0.1, final_alpha: 0.1}}
      - {objective: cvar, objective_options: {alpha: 0.25, final_alpha: 1}}
  budgets:
    count: 1000  # instances differ far more than starts do, so there are many, with few starts
    starts: 16
    sizes: [4, 5, 6]
    depths: [1, 2, 3, 4, 5, 6, 8, 12, 30]
  divide:
    sizes: [8, 10, 12, 14, 17]
    starts: null  # as many as `vqtsp solve` takes
  noise:  # each circuit is trained as in the sweep, and its start of lowest energy is emulated
    count: 30
    circuits:
      - {ansatz: swap, n: 4, depths: [1, 2, 3, 4, 6], starts: 16}
      - {ansatz: swap, n: 5, depths: [1, 2, 3, 4, 6, 10], starts: 16}
      - {ansatz: swap, n: 6, depths: [1, 2, 3, 4, 5], starts: 16}
      - {ansatz: onehot, n: 4, starts: 16}
      - {ansatz: onehot, n: 5, starts: 16}
      - {ansatz: onehot, n: 6, starts: 16}
      - {ansatz: bubble, n: 4, starts: 16}
      - {ansatz: bubble, n: 5, starts: 16}
      - {ansatz: bubble, n: 6, starts: 16}
      - {ansatz: insertion, n: 4, starts: 16}
      - {ansatz: insertion, n: 5, starts: 16}
      - {ansatz: insertion, n: 6, starts: 16}
      - {ansatz: grover, n: 4, depths: [2], starts: 16, training: &ramp {start: ramp, learning_rate: 0.03}}
      - {ansatz: qaoa_onehot, n: 4, depths: [2], starts: 16, training: *ramp}
      - {ansatz: qaoa_binary, n: 4, depths: [2, 6], starts: 16, training: *ramp}
      - {ansatz: qaoa_binary, n: 5, depths: [6], starts: 16, training: *ramp}
    snapshots: [fake_boston, fake_kingston]
    histories: 64
    shots_each: 16
    deepest: [[4, 3], [5, 10], [6, 30]]  # where the paper's success levels off
  league:
    count: 30
    tuning_count: 6
    largest_tuned: 6  # larger sizes take this one's settings
    trials: 14  # for each ansatz and size. Each further depth is a trial, so it tries fewer settings
    steps: 120
    settings:  # for an entrant without its own
      - {learning_rate: 0.1, start: uniform}
      - {learning_rate: 0.3, start: uniform, schedule: cosine}
      - {learning_rate: 0.1, start: near_even}
      - {learning_rate: 0.3, start: near_even, schedule: cosine}
      - {learning_rate: 0.03, start: near_even}
      - {learning_rate: 0.6, start: near_even, schedule: cosine}
      - {learning_rate: 0.1, start: near_zero}
      - {learning_rate: 0.1, start: w_chain}
      - {learning_rate: 0.1, start: even}  # Schwiering and others start with every angle at π/4
      - {learning_rate: 0.03, start: even}
      - {learning_rate: 0.3, start: even, schedule: cosine}
      - {learning_rate: 0.6, start: even, schedule: cosine}
      - {learning_rate: 1.0, start: near_even, schedule: cosine}
      - {learning_rate: 0.6, start: uniform, schedule: cosine}
    entrants:
      swap:
        sizes: [4, 5, 6, 7, 8]
        depths: [3, 10, 30]
        settings:
          - {learning_rate: 0.1, start: uniform, rotate_first: true}
          - {learning_rate: 0.3, start: uniform, schedule: cosine, rotate_first: true}
          - {learning_rate: 0.1, start: near_even}
          - {learning_rate: 0.3, start: near_even, schedule: cosine}
          - {learning_rate: 0.03, start: near_even, rotate_first: true}
          - {learning_rate: 0.1, start: near_zero}
          - {learning_rate: 0.1, start: even}
          - {learning_rate: 0.03, start: near_even}
          - {learning_rate: 0.1, start: near_even, rotate_first: true}
          - {learning_rate: 0.3, start: near_even, schedule: cosine, rotate_first: true}
          - {learning_rate: 0.6, start: near_even, schedule: cosine}
          - {learning_rate: 0.6, start: uniform, schedule: cosine}
      onehot:
        sizes: [4, 5, 6, 7, 8]
        settings:
          - {learning_rate: 0.1, start: uniform}
          - {learning_rate: 0.1, start: near_even}
          - {learning_rate: 0.1, start: w_chain}
          - {learning_rate: 0.1, start: w_chain, ansatz_options: {transposed: true}}
          - {learning_rate: 0.1, start: w_chain, ansatz_options: {reversed_chain: true}}
          - {learning_rate: 0.1, start: uniform, ansatz_options: &both {transposed: true, reversed_chain: true}}
          - {learning_rate: 0.1, start: w_chain, ansatz_options: *both}
          - {learning_rate: 0.3, start: near_even, schedule: cosine, ansatz_options: *both}
          - {learning_rate: 0.1, start: even}
          - {learning_rate: 0.1, start: even, ansatz_options: *both}
          - {learning_rate: 0.1, start: near_even, ansatz_options: *both}
          - {learning_rate: 0.03, start: w_chain, ansatz_options: *both}
          - {learning_rate: 0.3, start: w_chain, schedule: cosine, ansatz_options: *both}
          - {learning_rate: 0.6, start: near_even, schedule: cosine, ansatz_options: *both}
      bubble: {sizes: [4, 5, 6, 7, 8]}
      insertion: {sizes: [4, 5, 6, 7, 8]}
      grover:
        sizes: [4, 5, 6, 7, 8]
        depths: [2, 6, 18]
        settings:
          - {learning_rate: 0.03, start: ramp}
          - {learning_rate: 0.1, start: ramp}
          - {learning_rate: 0.03, start: steep_ramp}
          - {learning_rate: 0.1, start: steep_ramp}
          - {learning_rate: 0.3, start: steep_ramp, schedule: cosine}
          - {learning_rate: 0.3, start: near_zero, schedule: cosine}
          - {learning_rate: 0.01, start: steep_ramp}
          - {learning_rate: 0.1, start: steep_ramp, schedule: cosine}
          - {learning_rate: 0.1, start: ramp, schedule: cosine}
          - {learning_rate: 0.3, start: ramp, schedule: cosine}
          - {learning_rate: 0.6, start: ramp, schedule: cosine}
          - {learning_rate: 0.1, start: uniform}
      qaoa_onehot:  # six cities have 25 qubits, and would take half a day
        sizes: [4, 5]
        depths: [2, 6, 18]
        starts: 1  # a run is dear, and ramps vary little
        tuning_starts: 2
        settings: &qaoa  # the penalty is in longest edges
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 0.5}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 1}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 1.5}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 2}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 3.5}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 7}}
          - {learning_rate: 0.03, start: ramp, ansatz_options: {penalty: 20}}
          - {learning_rate: 0.1, start: ramp, schedule: cosine, ansatz_options: {penalty: 1.3}}
          - {learning_rate: 0.1, start: ramp, schedule: cosine, ansatz_options: {penalty: 2.6}}
          - {learning_rate: 0.1, start: ramp, schedule: cosine, ansatz_options: {penalty: 7}}
          - {learning_rate: 0.03, start: steep_ramp, ansatz_options: {penalty: 2}}
          - {learning_rate: 0.1, start: uniform, ansatz_options: {penalty: 2}}  # as Glos and others
      qaoa_binary:
        sizes: [4, 5, 6, 7, 8]
        depths: [2, 6, 18]
        deepest: {8: 6}  # 18 layers on 21 qubits would double the study's time
        starts: 1
        tuning_starts: 2
        settings: *qaoa

spend_device_time: false  # true lets the workflow send jobs to a device

execution:
  job_seconds: 25  # rough length of a simulation job
