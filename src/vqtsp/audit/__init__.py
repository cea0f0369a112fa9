"""Whether the paper holds: further instances, other settings, and the verdicts."""
