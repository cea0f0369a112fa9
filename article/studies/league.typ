#import "../style.typ": *

#study(
  "league", size: 8pt,
  keep: ("n", "ansatz", "depth", "P(optimal)", "shots", "success, %", "valid", "qubits", "CX", "lead over tuned swap"),
)[Which ansatz should one take?][
  The paper's two ansätze meet the sorting-network circuits of Schwiering and others (arXiv:2604.24297), QAOA
  with a Grover mixer (arXiv:2006.00354), and textbook QAOA on either encoding. All train on the mean energy
  with exact gradients, after the same few trials of tuning, so their authors may do better. Textbook QAOA
  stops where simulating every bit string takes too long. Within a budget of
  CX gates, take the last circuit that fits. Neighbours on that front may differ by chance alone.
]
