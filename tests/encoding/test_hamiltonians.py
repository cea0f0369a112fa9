"""Each Pauli sum against its definition, on every bit string."""

from itertools import combinations

import numpy as np
import pytest

from vqtsp import Instance
from vqtsp.encoding.binary import BinaryEncoding
from vqtsp.encoding.onehot import OneHotEncoding, tour_qubo
from vqtsp.problem.tours import all_tours, exhaustive_optimum


def every_string(qubits):
    return np.arange(2**qubits)[:, None] >> np.arange(qubits) & 1


def diagonal(operator):
    assert not operator.paulis.x.any()
    return operator.to_matrix(sparse=True).diagonal().real


def ground_tours(operator, encoding):
    energies, strings = diagonal(operator), every_string(encoding.num_qubits)
    lowest = energies < energies.min() + 1e-9 * np.ptp(energies)
    return {encoding.decode(bits) for bits in strings[lowest]}


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("n", [3, 4, 5, 6])  # 4 and 6 have invalid codes
def test_binary_terms_equal_their_definitions(make_instance, n, symmetric):
    instance, encoding, m = make_instance(n, symmetric=symmetric), BinaryEncoding(n), n - 1
    k = int(np.ceil(np.log2(m)))
    distance, repeats, invalid = np.zeros((3, 2 ** (m * k)))
    for state in range(2 ** (m * k)):
        codes = [state >> (i * k) & (2**k - 1) for i in range(m)]
        cities = [0, *(code + 1 if code < m else None for code in codes), 0]
        edges = [cities[i : i + 2] for i in range(n)]
        distance[state] = sum(instance.matrix[a, b] for a, b in edges if None not in (a, b))
        repeats[state] = sum(a == b < m for a, b in combinations(codes, 2))
        invalid[state] = sum(code >= m for code in codes)
    assert diagonal(encoding.distance_term(instance)) == pytest.approx(distance, abs=1e-9)
    assert diagonal(encoding.repetition_term()) == pytest.approx(repeats, abs=1e-9)
    assert diagonal(encoding.invalid_term()) == pytest.approx(invalid, abs=1e-9)
    whole = diagonal(encoding.hamiltonian(instance, repetition=7, invalid=11))
    assert whole == pytest.approx(distance + 7 * repeats + 11 * invalid, abs=1e-9)


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("n", [3, 4])
def test_qubo_and_its_ising_form_equal_the_definition(make_instance, n, symmetric):
    instance, bits = make_instance(n, symmetric=symmetric), every_string(n * n)
    x = bits.reshape(-1, n, n)
    expected = (
        np.einsum("uv,siu,siv->s", instance.matrix, x, np.roll(x, -1, axis=1))
        + 7 * ((1 - x.sum(axis=2)) ** 2).sum(axis=1)
        + 11 * ((1 - x.sum(axis=1)) ** 2).sum(axis=1)
    )
    qubo = tour_qubo(instance, 7, 11)
    np.testing.assert_allclose(((bits @ qubo.matrix) * bits).sum(axis=1) + qubo.offset, expected)
    np.testing.assert_allclose(diagonal(qubo.ising()), expected)


def hard_instances(n):
    """Besides random ones: a remote city, which a weak penalty would drop, and extreme units."""
    rng = np.random.default_rng(n)
    remote = np.zeros((n, n))
    remote[-1] = remote[:, -1] = 100
    plain = rng.integers(10, 51, (n, n))
    return map(Instance, [plain, plain + plain.T, remote, plain * 1e-9, np.zeros((n, n))])


@pytest.mark.parametrize(
    "encoding", [*map(BinaryEncoding, (3, 4, 5, 6)), *map(OneHotEncoding, (3, 4, 5))]
)
def test_default_penalties_make_the_ground_states_the_optimal_tours(encoding):
    for instance in hard_instances(encoding.n):
        expected = set(exhaustive_optimum(instance).tours)
        assert ground_tours(encoding.hamiltonian(instance), encoding) == expected


@pytest.mark.parametrize("n", [3, 4])
def test_full_qubo_ground_states_are_the_rotations_of_the_optimal_tours(n):
    for instance in hard_instances(n):
        energies = diagonal(tour_qubo(instance).ising())
        lowest = np.flatnonzero(energies < energies.min() + 1e-9 * np.ptp(energies))
        expected = {
            sum(1 << (i * n + int(city)) for i, city in enumerate(np.roll(tour, shift)))
            for tour in exhaustive_optimum(instance).tours
            for shift in range(n)
        }
        assert set(lowest.tolist()) == expected


@pytest.mark.parametrize("encoding", [BinaryEncoding(4), BinaryEncoding(6), OneHotEncoding(4)])
def test_exactly_the_encoded_tours_decode(encoding):
    decoded = {tuple(bits): encoding.decode(bits) for bits in every_string(encoding.num_qubits)}
    expected = {tuple(encoding.encode(tour)): tuple(tour) for tour in all_tours(encoding.n)}
    assert {bits: tour for bits, tour in decoded.items() if tour} == expected
