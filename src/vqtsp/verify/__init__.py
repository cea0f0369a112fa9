"""Check a published folder: every table from its data, and that data by training some again."""
