"""The replication on the authors' own data, on the day that there is some."""
