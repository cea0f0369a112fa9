#import "../style.typ": *

#study(
  "noise", size: 8pt,
  keep: ("snapshot", "n", "ansatz", "depth", "form", "routed CX", "valid", "P(optimal)", "among the valid", "without noise"),
)[What does noise leave of these circuits?][
  Each circuit is trained without noise, routed on a snapshot of a real device's calibration, and emulated with
  random Pauli faults and readout errors of that size. The lean form has the same probabilities with fewer gates.
  The model leaves out the decay of idle qubits, crosstalk, leakage, coherent errors and drift, so a real device
  will probably do worse. Each ansatz's best depth is chosen on the instances that it is scored on. Training has
  already found the tour, so this measures how well a device holds an answer, and not whether it could find one.
]
#data("extensions/noise_gates")
