"""Section 3 of the paper: a module or folder for each of its figures and tables."""
