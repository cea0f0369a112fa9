"""The studies beyond the paper. Each is a folder here: docs/development.md says how to add one."""
