"""Sources of measurements and their recordings. Each kind of device has a folder."""
