place: 6  # among the studies
items:
  - path: figures/extensions/league
    caption: >-
      P(optimal) against the CX gates of each ansatz's cheapest known circuit, with 95% intervals
      and the Pareto front. Joined points differ in depth.
  - path: supplementary/extensions/league
    caption: Every ansatz on the same fresh instances, after the same amount of tuning.
  - path: supplementary/extensions/league_longer
    caption: Each tuned circuit after several times the steps.
  - path: supplementary/extensions/league_tuning.csv
    caption: Every trial of that tuning.
  - path: supplementary/extensions/league_leads.csv
    caption: Each clear lead between tuned circuits, before and after the longer training.
