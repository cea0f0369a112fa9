import json
from itertools import permutations

import numpy as np
import pandas as pd

from vqtsp.settings.config import load_config
from vqtsp.settings.instances import Draw
from vqtsp.tasks import instances
from vqtsp.tasks.storage import instances_of, read_csv

CONFIG = load_config()


def test_a_users_instance_is_listed_with_its_optima(ring_table, ring):
    assert pd.read_csv(ring_table, dtype=str, keep_default_na=False).to_dict("records") == [
        {"instance": "0", "seed": "", "distance_matrix": str(ring)}
        | {"optimal_length": "4", "optimal_tours": "[[0, 1, 2, 3], [0, 3, 2, 1]]"}
        | {"city_names": '["a", "b", "c", "d"]', "title": ""}
    ]


def test_drawn_instances_follow_from_their_listed_seeds(tmp_path):
    draw = Draw(seed=1, weights=CONFIG.instances.weights, first=7, count=2)
    instances.run(5, draw, [], tmp_path / "n5.csv")
    table = read_csv(tmp_path / "n5.csv")
    assert table["instance"].tolist() == [7, 8]
    for row in table.itertuples():
        matrix = np.array(json.loads(row.distance_matrix))
        edges = np.random.default_rng(row.seed).integers(10, 51, 10)
        assert matrix[np.triu_indices(5, 1)].tolist() == edges.tolist()
        lengths = [matrix[tour, np.roll(tour, 1)].sum() for tour in permutations(range(5))]
        assert row.optimal_length == min(lengths)


def test_a_table_that_was_read_gives_its_instances_by_number(ring_table, ring):
    found = instances_of(pd.read_csv(ring_table).assign(instance=7))
    assert {number: one.matrix.tolist() for number, one in found.items()} == {7: ring}
