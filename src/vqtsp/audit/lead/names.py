"""What the circuits are called in the tables of rates."""

SWAP, ONEHOT = "swap", "onehot"
# In full, so that a user's own module `classical_swap` cannot stand in for the audit's control.
CONTROL = "vqtsp.ansatz.classical_swap"
