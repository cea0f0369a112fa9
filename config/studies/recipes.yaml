extensions:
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
