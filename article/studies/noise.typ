#import "../style.typ": *

#study(
  "noise", size: 7pt,
  keep: ("snapshot", "n", "ansatz", "depth", "form", "run", "routed CX", "valid", "P(optimal)", "among the valid", "without noise"),
)[What does noise leave of these circuits?][
  Each circuit is trained without noise, routed on a snapshot of a real device's calibration, and emulated with
  random Pauli faults and readout errors of that size. The lean form has the same probabilities with fewer gates.
  The start of lowest energy is chosen without noise, which hides how often a shallow circuit's training fails.
  So the lean circuits are also emulated as one ordinary run, from any of the starts with the same chance. The
  QAOAs are left out of that, as they need a routing for each instance.
  The model leaves out the decay of idle qubits, crosstalk, leakage, coherent errors and drift, so a real device
  will probably do worse. Each ansatz's best depth is chosen on the instances that it is scored on. One-hot has our
  default convention, and its best one may cut the swap ansatz's lead in one run. Training meets no noise, so this
  measures how well a device holds an answer, and not whether it could find one.
]
#data("extensions/noise_gates")
