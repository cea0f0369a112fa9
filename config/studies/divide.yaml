extensions:
  divide:
    sizes: [8, 10, 12, 14, 17]
    starts: null  # as many as `vqtsp solve` takes
