# What the studies beyond the paper share. Each has its own file in studies/.
extensions:
  first: 2000  # the index of the first reported instance
  tuning_first: 3000  # and of the first that settings are tuned on
  count: 10  # instances of each size, unless a study has its own count
