"""Plots, tables and verdicts."""
