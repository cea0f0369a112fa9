#import "../style.typ": *

#study("divide", size: 8pt)[How far does divide and conquer go?][
  Each position of the tour gets a small circuit of its own. The penalties are annealed, so that no register
  settles on a city too early, and the start with the lowest energy is reported. That is a best of many, so the
  median start stands beside it. A product state of this kind is classically easy, and its training is a form
  of mean-field annealing. The control is 2-opt from as many random tours, each with one evaluation of a tour for
  every step of the annealing. That is generous to the annealing, whose step takes a whole gradient.
]
