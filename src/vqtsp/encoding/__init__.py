"""Tours as bit strings, and the Hamiltonians on those strings."""
