"""A name that a user's module has stays theirs, whatever modules we add."""

import importlib
import subprocess
import sys

import pytest

from vqtsp import InputError, find_ansatz
from vqtsp.audit.lead.circuits import CONTROL
from vqtsp.plugins import ANSATZES, OBJECTIVES, RESERVED, find_class
from vqtsp.settings.config import load_config
from vqtsp.settings.training import Recipe
from vqtsp.studies.league.plan import plan
from vqtsp.tasks.work import is_layered
from vqtsp.training.compiled import compiled_circuit
from vqtsp.training.objectives.base import make_objective
from vqtsp.workflow.sources import plugin_modules

RECIPE = Recipe(learning_rate=0.1, steps=1)
ANSATZ = "from vqtsp import OneHotAnsatz\nclass Mine(OneHotAnsatz): pass\n"
OBJECTIVE = "from vqtsp import Objective\nclass Mine(Objective): pass\n"


@pytest.fixture
def user_module(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)

    def write(name, text):
        (tmp_path / f"{name}.py").write_text(text)
        importlib.invalidate_caches()
        sys.modules.pop(name, None)  # the tests of the releases have a `coin` of their own

    yield write
    for path in tmp_path.glob("*.py"):
        sys.modules.pop(path.stem, None)


def answers(name):
    """What each of the places that look a name up makes of it."""
    (watched,) = plugin_modules(ANSATZES, [name])
    found = find_ansatz(name).__module__
    return found, watched, is_layered(name), RECIPE.suits_compiled_trainer(name, 5)


@pytest.mark.parametrize("name", ["classical_swap", "coin", "lean", "network", "base"])
def test_a_users_ansatz_comes_before_a_new_builtin_and_a_helper(name, user_module):
    user_module(name, ANSATZ)
    assert answers(name) == (name, name, False, False)
    assert compiled_circuit(name, 5, 0, RECIPE) is None


@pytest.mark.parametrize("text", [None, "from vqtsp import SwapAnsatz\n"])
def test_without_such_an_ansatz_the_name_is_ours(text, user_module):
    if text:
        user_module("classical_swap", text)
    assert answers("classical_swap") == (CONTROL, CONTROL, True, True)


def test_the_audits_control_is_ours_beside_a_users_module(user_module):
    user_module("classical_swap", ANSATZ)
    assert answers(CONTROL) == (CONTROL, CONTROL, True, True)


def test_the_released_names_stay_ours_and_no_other_is_reserved(user_module):
    released = ["swap", "onehot", "bubble", "insertion", "grover", "qaoa_onehot", "qaoa_binary"]
    assert {ANSATZES: set(released), OBJECTIVES: {"energy", "cvar", "gibbs"}} == RESERVED
    for name in released:
        user_module(name, "raise RuntimeError('it must not even be imported')")
        assert answers(name)[:2] == (f"vqtsp.ansatz.{name}",) * 2


def test_objectives_follow_the_same_rule(user_module):
    for name in ("base", "gibbs"):
        user_module(name, OBJECTIVE.replace("pass", "bind = lambda self, costs: None"))
    modules = ["base", "vqtsp.training.objectives.gibbs"]
    assert [find_class(name, OBJECTIVES).__module__ for name in ("base", "gibbs")] == modules
    assert plugin_modules(OBJECTIVES, ["base", "gibbs"]) == modules


def test_an_incomplete_objective_is_told_what_it_lacks(user_module):
    user_module("unbound", OBJECTIVE)
    with pytest.raises(InputError, match="Mine must define bind"):
        make_objective(RECIPE.but(objective="unbound"))


def test_a_fault_in_a_users_module_does_not_fall_back_to_ours(user_module):
    user_module("classical_swap", "import a_missing_package\n" + ANSATZ)
    with pytest.raises(ModuleNotFoundError, match="a_missing_package"):
        find_ansatz("classical_swap")
    user_module("lean", ANSATZ + "class Second(Mine): pass\n")
    with pytest.raises(InputError, match="defines one subclass"):
        find_ansatz("lean")


@pytest.mark.parametrize("name", ["vqtsp.ansatze.swap", "json.no.such", "no.such.module"])
def test_a_name_in_a_missing_package_is_unknown(name):
    with pytest.raises(InputError, match=f"unknown ansatz '{name}': use bubble"):
        find_ansatz(name)


def test_a_helper_is_no_ansatz():
    with pytest.raises(InputError, match=r"unknown ansatz 'lean': use .*, classical_swap, or a"):
        find_ansatz("lean")


def test_looking_up_the_new_builtin_needs_no_torch():
    code = "import sys; from vqtsp.tasks.work import is_layered as f; f('classical_swap')"
    subprocess.run([sys.executable, "-c", code + "; assert 'torch' not in sys.modules"], check=True)


def test_a_users_module_does_not_become_the_leagues_control(user_module):
    user_module("classical_swap", ANSATZ)
    assert "classical_swap" not in plan(load_config()).settings["league"].taking_part()
