#import "../style.typ": *

#study("shots", size: 8pt)[What does training cost in shots?][
  A device has no exact gradient. Here SPSA trains the swap ansatz from emulated shots, with no other noise.
  Each shot gives one tour, whose length must be computed, so a shot is set against one evaluation of a tour
  by a classical search. The control is the same circuit left untrained.
]
