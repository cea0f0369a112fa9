#import "../style.typ": *

#study("budgets", size: 7pt)[Does the lead survive a matched budget?][
  The paper compares a deep swap circuit with a one-hot circuit that has far fewer parameters. Here both follow
  its protocol on the same instances, at every small depth, and are transpiled to CX and one-qubit gates with
  all qubits connected. CX gates are counted twice, with the same form on both sides: in the usual circuits, and
  in the lean ones, which have the same probabilities. The lean form saves the swap ansatz more, so that budget
  buys it more layers. Layers are whole, so a budget is met from below and from above.
]
