"""The simulations behind the ansätze."""
