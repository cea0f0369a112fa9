extensions:
  scaling:
    circuits:
      - {ansatz: swap, n: 6, depths: [5, 15, 30], starts: 96}
      - {ansatz: swap, n: 7, depths: [6, 15, 30], starts: 96}
      - {ansatz: swap, n: 8, depths: [7, 15, 30], starts: 32}
      - {ansatz: swap, n: 9, depths: [8, 15, 30], starts: 16}
    gradients: {sizes: [4, 5, 6, 7, 8, 9], depths: [2, 4, 8, 16, 30], samples: 128}
