place: 3  # among the studies
items:
  - path: figures/extensions/shots
    caption: Training from emulated shots, against untrained circuits, random tours and 2-opt.
  - path: supplementary/extensions/shots
    caption: Evaluations until an optimal tour is held. The shots are emulated.
  - path: supplementary/extensions/shots_leads
    caption: Emulated. The lead of training over each control and each classical search.
