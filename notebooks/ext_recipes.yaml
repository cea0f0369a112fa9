place: 2  # among the studies
settings: [extensions.tuning, solve.recipes]
items:
  - path: figures/extensions/recipes
    caption: The tuned recipe of each objective and ansatz, on fresh instances.
  - path: supplementary/extensions/recipes
    caption: Its success, P(optimal) and tour length, with 95% intervals.
  - path: supplementary/extensions/tuning.csv
    caption: Every recipe that was tried, on the instances kept for tuning.
