"""A user's ansatz that gives a tour in only one shot of four."""

import numpy as np
from qiskit import QuantumCircuit

from vqtsp import Ansatz, OneHotAnsatz


class LeakyAnsatz(Ansatz):
    """The one-hot circuit, and then a flip of one qubit with the probability sin²(π/3) = 3/4."""

    layered = False
    encoding_type = OneHotAnsatz.encoding_type

    @property
    def num_parameters(self):
        return OneHotAnsatz(self.instance).num_parameters

    def build(self, theta):
        circuit = QuantumCircuit(self.encoding.num_qubits)
        circuit.compose(OneHotAnsatz(self.instance).build(theta), inplace=True)
        circuit.ry(2 * np.pi / 3, 0)
        return circuit

    def simulate(self, theta):
        return OneHotAnsatz(self.instance).simulate(theta) / 4
