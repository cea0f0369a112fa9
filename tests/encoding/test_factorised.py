"""The energy from local distributions, against the full state's expectation."""

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import Statevector

from vqtsp import InputError
from vqtsp.ansatz.local import local_circuit, local_probabilities
from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.encoding.factorised import FactorisedEnergy, ProductState
from vqtsp.engines import local_kernel


@pytest.mark.parametrize("width", [1, 2, 3, 5, 8])
@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("n", [3, 4, 5, 6])
def test_any_partition_gives_the_full_expectation(make_instance, n, shuffled, width):
    instance, encoding = make_instance(n, symmetric=False), BinaryEncoding(n)
    rng = np.random.default_rng([n, width])
    qubits = (rng.permutation if shuffled else np.arange)(encoding.num_qubits).tolist()
    partition = [qubits[i : i + width] for i in range(0, len(qubits), width)]
    whole, local = QuantumCircuit(encoding.num_qubits), []
    for part in partition:
        angles = rng.uniform(0, 2 * np.pi, 3 * len(part))
        whole.compose(local_circuit(angles, len(part)), part, inplace=True)
        local.append(local_probabilities(angles, len(part)))
    state, energy = Statevector(whole), FactorisedEnergy(instance, partition, 7, 11)
    assert energy(local) == pytest.approx(
        state.expectation_value(encoding.hamiltonian(instance, 7, 11))
    )
    tour = [0, *range(n - 1, 0, -1)]
    basis = sum(bit << qubit for qubit, bit in enumerate(encoding.encode(tour)))
    assert energy.state.probability(local, [tour]) == pytest.approx(state.probabilities()[basis])


def test_a_tour_of_forty_cities_has_its_length(make_instance):
    instance, tour = make_instance(40, symmetric=False), (0, *range(39, 0, -1))
    qubits = list(range(BinaryEncoding(40).num_qubits))
    partition = [qubits[i : i + 4] for i in range(0, len(qubits), 4)]
    energy = FactorisedEnergy(instance, partition, 100, 100)
    outcomes = energy.state.outcomes(tour)
    local = [np.eye(2 ** len(part))[o] for part, o in zip(partition, outcomes, strict=True)]
    assert energy(local) == pytest.approx(instance.length(tour))
    assert energy.state.likeliest(local) == tour


def test_the_papers_circuit():
    circuit = local_circuit([1, 2, 3, 4], 2)
    gates = [
        (g.name, g.params, [circuit.find_bit(q).index for q in g.qubits]) for g in circuit.data
    ]
    assert gates == [
        ("ry", [1], [0]),
        ("ry", [2], [1]),
        ("cz", [], [0, 1]),
        ("ry", [3], [0]),
        ("ry", [4], [1]),
    ]


@pytest.mark.parametrize(("qubits", "layers"), [(1, 0), (2, 1), (4, 5), (6, 2)])
def test_the_local_kernel_matches_numpy(qubits, layers):
    rng = np.random.default_rng(0)
    point = rng.uniform(-9, 9, (3, 7, qubits * (layers + 1))).astype(np.float32)
    weights, exact = rng.normal(size=(3, 7, 2**qubits)).astype(np.float32), point.astype(float)
    fast = local_kernel.probabilities(point, qubits)
    np.testing.assert_allclose(fast, local_probabilities(exact, qubits), atol=1e-5)
    slopes = local_kernel.gradient(point, qubits, weights)
    for index, shift in enumerate(np.pi / 2 * np.eye(point.shape[-1])):
        above, below = (local_probabilities(exact + side * shift, qubits) for side in (1, -1))
        expected = ((above - below) * weights).sum(-1) / 2
        np.testing.assert_allclose(slopes[..., index], expected, atol=1e-5)


def test_a_partition_must_cover_the_qubits():
    with pytest.raises(InputError, match="0 to 7 once"):
        ProductState(5, [[0, 1], [1, 2], [4, 5], [6, 7]])
