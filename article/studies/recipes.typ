#import "../style.typ": *

#study("recipes")[Does another objective do better?][
  The mean length is content with any fairly short tour. The Gibbs objective
  $-log chevron.l e^(-eta H) chevron.r$ and the conditional value at risk, which is the mean of the best
  outcomes, reward the shortest. Each was tuned alike for both ansätze, and is trained with exact gradients.
  At a large $eta$ the Gibbs objective is close to $-log P("optimal")$, and an exact gradient sums over every
  tour. So the simulator all but tells it the answer, and the result says little about a device.
]
