"""Drawings of circuits."""

from matplotlib.figure import Figure
from qiskit import QuantumCircuit

from vqtsp.publishing.style import panels


def draw_circuit(circuit: QuantumCircuit, size: tuple[float, float], title: str) -> Figure:
    """Draw a circuit on one line, in black and white. The size is in inches."""
    figure, (axes,) = panels(size=size)
    circuit.draw("mpl", ax=axes, style="bw", fold=-1, initial_state=True)
    figure.suptitle(title)
    return figure
