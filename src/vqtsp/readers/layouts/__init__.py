"""The layouts of a table. Every module here is one, and knows nothing of the others.

A layout has `KINDS`, the values of --kind that it serves, and `recognise(table, reading)`. That
answers with a `Fit`, with a `Misfit` that gives the reason, or with None if it has nothing to say.
choose.py lists them in `LAYOUTS`. Start with matrix.py.
"""
