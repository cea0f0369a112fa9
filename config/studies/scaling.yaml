extensions:
  scaling:
    circuits:
      - {ansatz: swap, n: 6, depths: [5, 15, 30], starts: 96}
      - {ansatz: swap, n: 7, depths: [6, 15, 30], starts: 96}
      - {ansatz: swap, n: 8, depths: [7, 15, 30], starts: 32}
      - {ansatz: swap, n: 9, depths: [8, 15, 30], starts: 16}
    gradients: {sizes: [4, 5, 6, 7, 8, 9], depths: [2, 4, 8, 16, 30], samples: 128}
    # Committed before eight cities were trained. A mean is that of six and seven cities at the same
    # share of D. Its interval is twice as wide as that of seven, since the new runs err too.
    predicted:
      - {n: 8, depth: 372, mean: 0.40, low: 0.32, high: 0.48}  # 0.3 D
      - {n: 8, depth: 744, mean: 0.78, low: 0.66, high: 0.90}  # 0.6 D
      - {n: 8, depth: 1241, mean: 0.98, low: 0.93, high: 1.0}  # D
    curves:  # as in audit.law, and on its instances
      - {ansatz: swap, n: 8, count: 32, depths: [1241], rate_factors: [2]}  # too dear to tune
      - {ansatz: swap, n: 8, count: 32, depths: [372, 744], rate_factors: [2]}
      - {ansatz: swap, n: 8, count: 32, depths: &eight [3, 7, 10, 13, 25, 30, 60], rate_factors: &rates [1, 2, 4]}
      - {ansatz: classical_swap, n: 8, count: 32, depths: *eight, rate_factors: *rates, tried_starts: [uniform, near_even]}
      - {<<: &six {ansatz: swap, n: 6, starts: 4, depths: [5, 12, 25, 42], rate_factors: *rates}, name: four times the steps, longer: 4}
      - {<<: &seven {ansatz: swap, n: 7, starts: 4, depths: [6, 25], rate_factors: *rates}, name: four times the steps, longer: 4}
      - {<<: &deep {ansatz: swap, n: 7, depths: [63, 125, 208], rate_factors: *rates}, name: four times the steps, longer: 4}
      - {<<: *six, name: Euclidean, weights: {kind: euclidean, integer: false}}
      - {<<: *seven, name: Euclidean, weights: {kind: euclidean, integer: false}}
      - {<<: *deep, name: Euclidean, weights: {kind: euclidean, integer: false}}
      - {<<: *six, name: start near 0, tried_starts: [near_zero]}
      - {<<: *deep, name: start near 0, tried_starts: [near_zero]}  # audit.law has the shallow ones
