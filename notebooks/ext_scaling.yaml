place: 1  # among the studies
settings: [training, audit.law]
items:
  - path: figures/extensions/depth_law
    caption: The law of depth up to eight cities. The dotted control tosses coins for the same swaps, and is tuned too.
  - path: supplementary/extensions/depth_law.csv
    caption: Every curve of the law, with its variants.
  - path: supplementary/extensions/law_control
    caption: The swap ansatz's paired lead over that control, up to eight cities.
  - path: supplementary/extensions/law_prediction
    caption: What we predicted for eight cities, beside what we then measured.
  - path: supplementary/extensions/law_variants
    caption: The law with more steps, with Euclidean instances, and from another start.
  - path: supplementary/extensions/law_costs
    caption: What a P(optimal) of 0.9 costs, up to twelve cities.
  - path: figures/extensions/scaling
    caption: The paper's protocol up to nine cities, and the variance of its gradient.
  - path: supplementary/extensions/scaling
    caption: Success, P(optimal) and tour length up to nine cities, with the run counts.
  - path: supplementary/extensions/scaling_gradients
    caption: The variance of the gradient at random angles.
