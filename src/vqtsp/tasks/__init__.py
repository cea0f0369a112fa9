"""What the paper, the audit and the studies share: draw instances, train on them, and score."""
