extensions:
  budgets:
    count: 1000  # instances differ far more than starts do, so there are many, with few starts
    starts: 16
    sizes: [4, 5, 6]
    depths: [1, 2, 3, 4, 5, 6, 8, 12, 30]
