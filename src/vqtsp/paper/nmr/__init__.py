"""Figs. 1, 4 and 5, and Table 2."""
