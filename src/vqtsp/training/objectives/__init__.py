"""One module an objective, found by its name."""
