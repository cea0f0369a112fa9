#import "../style.typ": *

#study("budgets", size: 8pt)[Does the lead survive a matched budget?][
  The paper compares a deep swap circuit with a one-hot circuit that has far fewer parameters. Here both follow
  its protocol on the same instances, at every small depth, and are transpiled to CX and one-qubit gates with
  all qubits connected. Layers are whole, so a budget is met from below and from above.
]
