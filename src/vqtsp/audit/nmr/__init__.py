"""What the NMR experiment does without a warm start, and its mitigations on real readings."""
