place: 5  # among the studies
settings: [solve.divide]
items:
  - path: figures/extensions/divide
    caption: Divide and conquer with circuits of at most four qubits, against the exact optimum and 2-opt.
  - path: supplementary/extensions/divide
    caption: Its gaps and 2-opt's, with 95% intervals.
