import numpy as np
import pandas as pd
import pytest

from vqtsp.paper.examples import FOUR_CITIES
from vqtsp.settings.training import Recipe, Task
from vqtsp.studies.noise.emulate import emulate_runs
from vqtsp.studies.noise.plan import NoiseStudy
from vqtsp.tasks.storage import angles_key, read_csv, write_arrays, write_csv


@pytest.fixture
def study():
    settings = {"count": 1, "circuits": [{"ansatz": "swap", "n": 4, "depths": [1]}]}
    settings |= {"snapshots": ["fake_casablanca"], "histories": 2000, "shots_each": 2}
    return NoiseStudy.parse(settings | {"deepest": [[4, 2]]})


@pytest.fixture
def emulated(study, tmp_path):
    """Run the stage on four starts of one layer, and give the rows of one of two instances.

    With no swap the tour is 0-1-2-3. The first swap alone makes it 0-2-1-3, which is the shortest.
    Only the third start of instance 7 turns the ancilla on for that swap, and off again.
    """
    succeeds = {7: np.array([0, 0, 1, 0]), 8: np.array([0, 0, 0, 0])}
    files = [tmp_path / name for name in ("n4.csv", "runs.csv", "angles.npz", "table.csv")]
    instances, runs, angles, table = files
    matrix = str(FOUR_CITIES.matrix.tolist())
    write_csv(instances, pd.DataFrame({"instance": list(succeeds), "distance_matrix": matrix}))

    def run(ordinary=False, ansatz="swap", instance=7):
        circuit = {"variant": "default", "ansatz": ansatz, "n": 4, "depth": 1}
        recipe = Recipe(learning_rate=0.1, steps=1, rotate_first=ansatz == "swap")
        task = Task(**circuit, table="n4.csv", first=7, count=2, starts=4, seed=0, recipe=recipe)
        trained, thetas = [], {}
        for index, own in succeeds.items():
            outcome = {"p_optimal": own, "energy": np.where(own, 72, 105)}
            trained.append(pd.DataFrame(circuit | {"instance": index, "start": range(4)} | outcome))
            thetas[angles_key(task, index)] = np.outer(own, [np.pi / 2, np.pi / 2])
        write_csv(runs, pd.concat(trained))
        write_arrays(angles, thetas.items())
        emulate_runs("fake_casablanca", [task], study, *files, ordinary)
        rows = read_csv(table)
        return rows[rows["instance"] == instance]

    return run
