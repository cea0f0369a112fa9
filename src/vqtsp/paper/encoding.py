"""The two encodings of the paper's sections 2.1 and 2.2, on one small instance and against n."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from qiskit.quantum_info import SparsePauliOp

from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.encoding.onehot import OneHotEncoding, tour_qubo
from vqtsp.encoding.pauli import diagonal
from vqtsp.problem.instance import Instance
from vqtsp.publishing.style import colour, legend_below, panels, series
from vqtsp.seeds import stream

TOUR, REPEAT, INVALID = "a tour", "a repeated city", "an invalid code"
SIZES = range(3, 13)
NEGLIGIBLE_WEIGHT = 1e-9  # what rounding leaves of terms that cancel


def pauli_terms(operator: SparsePauliOp) -> pd.DataFrame:
    """List a sum of Z strings, with the fewest qubits first."""
    terms = sorted(operator.to_sparse_list(), key=lambda term: len(term[0]))
    return pd.DataFrame(
        {"term": " ".join(f"Z{qubit}" for qubit in qubits) or "1", "weight": weight.real}
        for _, qubits, weight in terms
    )


def spectrum(instance: Instance) -> pd.DataFrame:
    """A row for every bit string of the binary encoding, with the three terms of Eq. 11."""
    encoding = BinaryEncoding(instance.n)
    terms = encoding.distance_term(instance), encoding.repetition_term(), encoding.invalid_term()
    distance, repeats, invalid = (diagonal(term).round(9) for term in terms)
    # Bit q of a basis state's index is qubit q.
    bits = np.arange(2**encoding.num_qubits)[:, None] >> np.arange(encoding.num_qubits) & 1
    registers = bits.reshape(len(bits), encoding.positions, encoding.width)
    cities = 1 + registers @ 2 ** np.arange(encoding.width)
    return pd.DataFrame(
        {
            "qubits": [" ".join("".join(map(str, own)) for own in row) for row in registers],
            "cities": [" ".join(str(c) if c < instance.n else "?" for c in row) for row in cities],
            "kind": np.select([invalid > 0, repeats > 0], [INVALID, REPEAT], TOUR),
            "distance": distance,
            "repeats": repeats,
            "invalid": invalid,
        }
    )


def with_energy(strings: pd.DataFrame, penalty: float) -> pd.DataFrame:
    """Add the column `energy` for λ = μ = `penalty`, and sort by it."""
    energy = strings["distance"] + penalty * (strings["repeats"] + strings["invalid"])
    return strings.assign(energy=energy.round(9)).sort_values("energy", kind="stable")


def smallest_safe_penalty(strings: pd.DataFrame) -> float:
    """The weight λ = μ below which a string that is no tour has the lowest energy."""
    tours, others = strings[strings["kind"] == TOUR], strings[strings["kind"] != TOUR]
    saved = tours["distance"].min() - others["distance"]
    return float((saved / (others["repeats"] + others["invalid"])).max())


def plot_spectrum(strings: pd.DataFrame, penalties: dict[str, float]) -> Figure:
    """Draw all energies in order, with a panel for each named penalty."""
    figure, plots = panels(1, len(penalties), (7, 2.9))
    for axes, (name, penalty) in zip(plots, penalties.items(), strict=True):
        ranked = with_energy(strings, penalty).assign(rank=range(1, len(strings) + 1))
        for index, kind in enumerate([TOUR, REPEAT, INVALID]):
            own = ranked[ranked["kind"] == kind]
            axes.plot(own["rank"], own["energy"], linestyle="none", label=kind, **series(index))
        optimum = ranked.loc[ranked["kind"] == TOUR, "energy"].min()
        axes.axhline(optimum, color=colour(0), linestyle=":", label="the optimal length")
        axes.set(title=f"{name}: λ = μ = {penalty:.4g}", xlabel="Bit strings, by energy")
        axes.set_ylabel("Energy")
    legend_below(figure, 4)
    return figure


def costs_by_size() -> pd.DataFrame:
    """The qubits and Pauli terms of each whole Hamiltonian, for distances with no coincidences."""
    rows = []
    for n in SIZES:
        generic = stream("generic distances", n).uniform(1, 2, (n, n))
        instance = Instance(generic + generic.T)
        operators = {
            "one-hot": tour_qubo(instance).ising(),
            "one-hot, city 0 fixed": OneHotEncoding(n).hamiltonian(instance),
            "binary": BinaryEncoding(n).hamiltonian(instance),
        }
        for name, operator in operators.items():
            widths = operator.paulis.z[np.abs(operator.coeffs) > NEGLIGIBLE_WEIGHT].sum(axis=1)
            counts = {"Pauli terms": (widths > 0).sum(), "widest term": widths.max()}
            rows.append({"n": n, "encoding": name, "qubits": operator.num_qubits} | counts)
    return pd.DataFrame(rows)


def plot_costs(costs: pd.DataFrame) -> Figure:
    figure, plots = panels(1, 2, (7, 2.9))
    for axes, column in zip(plots, ("qubits", "Pauli terms"), strict=True):
        for index, (name, rows) in enumerate(costs.groupby("encoding", sort=False)):
            axes.plot(rows["n"], rows[column], label=name, **series(index))
        axes.set(xlabel="Cities $n$", ylabel=column[0].upper() + column[1:], yscale="log")
    legend_below(figure, 3)
    return figure
