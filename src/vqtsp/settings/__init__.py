"""The typed form of config/config.yaml, one module a section."""
