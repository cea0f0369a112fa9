"""Solve one instance of the user, and keep, export and decode the result."""
