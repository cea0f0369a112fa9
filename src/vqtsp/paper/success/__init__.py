"""Figs. 2 and 3."""
