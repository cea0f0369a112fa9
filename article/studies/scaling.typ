#import "../style.typ": *

#study("scaling")[Does the paper's protocol scale?][
  The paper stops at six cities, and asks about larger ones and about barren plateaus. Here its protocol runs
  unchanged at larger sizes. We also take the variance $"Var"_theta [partial E slash partial theta_j]$ at
  uniformly random angles, averaged over $j$, with the tour lengths scaled to unit deviation. The control is
  the best of as many random tours as one run may take steps.
]
