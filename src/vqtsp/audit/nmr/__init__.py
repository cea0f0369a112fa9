"""The NMR experiment without a warm start, its mitigations on real readings, and its Table 2."""
