"""The form of the multiverse's tables of successes.

A row of the table is a setting and a circuit, with the `runs` on each instance. Its further columns
are named by the instances' numbers, and hold their successes. The swap ansatz has no `wiring`.
"""

from vqtsp.settings.multiverse import Setting

NAMING_COLUMNS = [*Setting._fields, "ansatz", "n", "depth", "runs"]
NO_WIRING = "none"
