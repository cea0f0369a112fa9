"""Gate devices that Qiskit reaches, and offline snapshots of them."""
