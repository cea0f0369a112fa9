"""Sources of measurements, their recordings, and readout mitigation."""
