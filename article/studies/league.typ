#import "../style.typ": *

#study(
  "league", size: 8pt,
  keep: ("n", "ansatz", "depth", "P(optimal)", "shots", "success, %", "valid", "qubits", "CX", "lead over tuned swap"),
)[Which ansatz should one take?][
  The paper's two ansätze meet the sorting-network circuits of Schwiering and others (arXiv:2604.24297), QAOA
  with a Grover mixer (arXiv:2006.00354), and textbook QAOA on either encoding. The control makes the paper's
  swaps by tossing coins. All train on the mean energy
  with exact gradients, after the same few trials of tuning, so their authors may do better. Textbook QAOA
  has fewer steps from 15 qubits on, and stops where simulating every bit string takes too long. Within a budget of
  CX gates, take the last circuit that fits. Neighbours on that front may differ by chance alone.
]

#finding("ext_league_longer")

Grover's mixer makes a tour's probability a smooth function of its length. With thousands of tours, its peak covers
dozens of short ones and lies a little above the optimum, which is then seldom the likeliest.
#finding("ext_league_grover")
