extensions:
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
