"""The figure, table and findings of each study beyond the paper."""
