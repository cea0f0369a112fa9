extensions:
  noise:  # each circuit is trained as in the sweep, and emulated as its best start and as one run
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
