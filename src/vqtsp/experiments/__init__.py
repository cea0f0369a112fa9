"""One module a workflow stage: settings in, a tidy table out."""
