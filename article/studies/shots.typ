#import "../style.typ": *

#study("shots", size: 8pt)[What does training cost in shots?][
  A device has no exact gradient. Here SPSA trains the swap ansatz from emulated shots, with no other noise.
  Each shot gives one tour, whose length must be computed, so a shot is set against one evaluation of a tour
  by a classical search. Two controls have the same circuit and learn nothing. One keeps its starting angles.
  The other keeps drawing new ones, and is tuned on the same instances as training. Only a lead over the second
  would show that learning helps to find an optimal tour, since merely moving escapes from unlucky angles.
]
