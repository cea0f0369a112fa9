"""Circuit families, each as a Qiskit circuit and as a fast differentiable simulation."""
