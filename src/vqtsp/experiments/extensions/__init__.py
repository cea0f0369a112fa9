"""Studies beyond the paper that are more than training runs."""
