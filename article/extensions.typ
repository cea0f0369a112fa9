// The studies beyond the paper, for the default configuration. Each is a file in studies/.
#import "style.typ": *
#show: page-style.with(
  [Studies beyond the paper],
  [The vqtsp contributors \ A companion to the replication of #the-paper],
)

The paper @lin searches the tours of up to six cities with a circuit of controlled swaps.
Our replication explains that _swap ansatz_ and its _one-hot_ rival. Here we ask what a user would want to know next. Each
study has a control that could win, and the control often does. None of this is a claim of the paper, and none of it shows
a quantum advantage.

A run _succeeds_ if its most probable tour is a shortest one, and _P(optimal)_ is the chance that one measurement gives such a tour.
The studies have instances of their own, and settings are tuned on yet others. Leads are paired by instance. Brackets and
error bars are 95% intervals from resampling the instances, and are not corrected for their number. Each notebook has the
whole table. *#provenance*

#for notebook in facts.notebooks {
  include "studies/" + notebook.trim("ext_", at: start) + ".typ"
}

#references
