"""The names, signatures and members of release 0.2, and what it added to 0.1."""

import inspect
import json
from operator import attrgetter
from pathlib import Path

import pytest
import torch

import vqtsp
from vqtsp import InputError, Instance, Objective, exact, find_ansatz, load_solution, read_instance

MATRIX = [[0, 2, 9, 4], [1, 0, 6, 4], [15, 7, 0, 8], [6, 3, 12, 0]]
ANSATZES = ["swap", "onehot", "bubble", "insertion", "grover", "qaoa_onehot", "qaoa_binary"]


def released(name):
    return json.loads(Path(name).read_text())


def arguments(name):
    """How a function or method is called, in the form of signatures.json."""
    found = {"positional": [], "required": [], "defaults": {}, "more_keywords": False}
    for each in inspect.signature(attrgetter(name)(vqtsp)).parameters.values():
        if each.kind == each.VAR_KEYWORD:
            found["more_keywords"] = True
        elif each.name != "self" and each.kind != each.VAR_POSITIONAL:
            assert each.kind != each.POSITIONAL_ONLY, name
            if each.kind != each.KEYWORD_ONLY:
                found["positional"].append(each.name)
            if each.default is each.empty:
                found["required"].append(each.name)
            else:
                found["defaults"][each.name] = each.default
    return found


def test_every_call_still_fits():
    for name, then in released("signatures.json").items():
        now = arguments(name)
        assert now["positional"][: len(then["positional"])] == then["positional"], name
        assert set(now["required"]) <= set(then["required"]), name
        assert then["defaults"].items() <= now["defaults"].items(), name
        assert now["more_keywords"] >= then["more_keywords"], name


def test_every_name_and_documented_member_is_there():
    members = released("members.json")
    assert members.keys() <= set(vqtsp.__all__)
    instance = Instance(MATRIX)
    examples = {
        "Ansatz": find_ansatz("bubble")(instance),
        "Instance": instance,
        "OneHotAnsatz": vqtsp.OneHotAnsatz(instance),
        "Solution": load_solution("ends.json"),
        "SwapAnsatz": vqtsp.SwapAnsatz(instance),
    }
    for name, own in members.items():
        example = examples.get(name, getattr(vqtsp, name))
        assert [member for member in own if not hasattr(example, member)] == [], name


def describe_ansatz(name, **options):
    """What an ansatz gives at fixed angles, in the form of ansatzes.json."""
    ansatz = find_ansatz(name=name)(Instance(MATRIX), **options)
    theta = torch.linspace(0.3, 1.2, ansatz.num_parameters)[None]
    flags = "layered reads_distances wants_gentle_distances leaves_the_tours trains_alone"
    return {
        "flags": {flag: getattr(ansatz, flag) for flag in flags.split()},
        "sizes": [ansatz.depth, ansatz.num_parameters, ansatz.encoding.num_qubits],
        "probabilities": ansatz.probabilities(theta)[0].tolist(),
        "energy": ansatz.energy(theta).item(),
    }


@pytest.mark.parametrize("name", [*ANSATZES, "onehot transposed", "onehot reversed_chain"])
def test_angles_mean_what_they_meant(name):
    family, *wirings = name.split()
    now = describe_ansatz(family, engine="torch", **dict.fromkeys(wirings, True))
    then = released("ansatzes.json")[name]
    assert (now["flags"], now["sizes"]) == (then["flags"], then["sizes"])
    assert now["probabilities"] == pytest.approx(then["probabilities"], abs=1e-3)
    assert now["energy"] == pytest.approx(then["energy"], rel=1e-3)


def test_an_encoding():
    instance = Instance(MATRIX)
    encoding = vqtsp.SwapAnsatz(instance).encoding
    bits = encoding.encode(tour=(0, 3, 1, 2))
    assert list(bits) == [0, 1, 0, 0, 1, 0]
    assert tuple(encoding.decode(bits=bits)) == (0, 3, 1, 2)
    assert encoding.hamiltonian(instance=instance).num_qubits == 6


def test_an_objectives_options():
    class Weighted(Objective):
        weight: float = 0.1

        def bind(self, costs):
            return lambda state, progress: self.weight * state.expectation(costs)

    assert Weighted.parse({"weight": 0.2}).weight == 0.2
    assert Weighted().but(weight=0.3).weight == 0.3
    with pytest.raises(InputError):
        Weighted().but(wait=1)


def test_open_paths():
    assert exact(MATRIX, start=2, open=True, end="0") == ((2, 3, 1, 0), 12)
    solution = vqtsp.solve(MATRIX, "onehot", starts=8, start="2", open=True, end=0, forecast=print)
    assert (solution.start, solution.open, solution.end) == (2, True, 0)
    assert (solution.tour, solution.length) == ((2, 3, 1, 0), 12)
    route = solution.route(tour=(0, 1, 2))
    assert (route.tour, route.names, route.length) == ((2, 1, 3, 0), ["2", "1", "3", "0"], 17)
    assert solution.route(None) is None


@pytest.mark.parametrize(
    ("keys", "key"), [("bits", "001001"), ("integers", 9), ("hex", "0x9"), (None, "0 001001")]
)
def test_the_keys_of_counts(keys, key):
    assert load_solution("ends.json").decode({key: 5}, keys=keys) == {(4, 2, 3, 0, 1): 5}


def test_the_new_options_of_reading():
    Path("zero.csv").write_text("7,8,9\n0,1,0\n3,0,4\n5,6,0\n")
    instance = read_instance("zero.csv", header=True, totals=False, no_road=0, transpose=True)
    assert (instance.names, instance.matrix[0, 1]) == (("7", "8", "9"), 3)
    assert instance.missing[2, 0]
    Path("edges.csv").write_text("from,to,km,minutes\na,b,1,10\nb,c,2,20\nc,a,3,30\n")
    instance = read_instance("edges.csv", kind="edges", measure="minutes", one_way=True)
    assert (instance.matrix[0, 1], instance.missing[1, 0]) == (10, True)
