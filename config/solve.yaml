# The defaults of `vqtsp solve`. The paper has no part in them.
solve:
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
