// The studies beyond the paper. Each answer is its notebook's own computed finding.
#import "style.typ": *
#show: page-style.with(
  [Studies beyond the paper],
  [The vqtsp contributors \ A companion to the replication of #the-paper],
)

#notice[*Everything here is a classical simulation, and any shots and noise are emulated.* The studies use instances of
  their own, and settings are tuned on yet others. Intervals come from resampling the instances. None of it
  is a claim of the paper, and a simulation of this kind can show no quantum advantage.]

#outline(depth: 1)

#for notebook in facts.notebooks {
  include "studies/" + notebook.trim("ext_", at: start) + ".typ"
}
