"""`vqtsp nmr run` with a lab's own instance, optimiser and seed."""

import json

import pytest
from typer.testing import CliRunner

from vqtsp import InputError
from vqtsp.cli.main import app
from vqtsp.settings.config import load_config

CONFIG = load_config()
ANNEALED = CONFIG.nmr.method.but(optimiser="annealed", start="random")


def run(*arguments):
    command = ["nmr", *map(str, arguments), "--json"]
    return json.loads(CliRunner().invoke(app, command, catch_exceptions=False).stdout)


@pytest.fixture
def cities(tmp_path):
    path = tmp_path / "cities.csv"
    path.write_text("city,x,y\nAsh,0,0\nBeech,4,3\nCedar,4,0\nDamson,0,3\nElm,2,4.5\n")
    return path


@pytest.mark.slow
def test_a_labs_own_cities(cities, tmp_path):
    path = tmp_path / "own.jsonl"
    result = run("run", "--recording", path, "--instance", cities, "--optimiser", "annealed")
    assert (result["length"], result["optimal_length"]) == (15, 15)
    assert result["names"][0] == "Ash" and result["names"][2:4] in (
        ["Beech", "Elm"],
        ["Elm", "Beech"],
    )
    assert run("replay", path) == result


def test_a_seed_changes_the_start_and_not_the_instance(tmp_path):
    heads = []
    for seed in (0, 5):
        run("run", "--recording", tmp_path / f"{seed}.jsonl", "--iterations", 1, "--seed", seed)
        heads.append(
            json.loads((tmp_path / f"{seed}.jsonl").read_text().split("\n")[0])["experiment"]
        )
    assert heads[0]["matrix"] == heads[1]["matrix"]
    assert (heads[1]["seed"], heads[0]["initial_angles"] == heads[1]["initial_angles"]) == (
        5,
        False,
    )


def test_what_cannot_work_is_refused_before_any_job(cities, tmp_path):
    path = tmp_path / "never.jsonl"
    with pytest.raises(InputError, match="no warm start"):
        run("run", "--recording", path, "--optimiser", "annealed", "--start", "warm")
    cities.write_text(cities.read_text() + "Fir,9,9\n")
    with pytest.raises(InputError, match=r"exactly 5 cities.*has 6"):
        run("run", "--recording", path, "--instance", cities)
    with pytest.raises(InputError, match="the partition"):
        ANNEALED.but(partition=[[0, 2], [1, 3], [4, 5], [6, 7]])
    assert not path.exists()
