"""Tables S1 to S3."""

import json

import pandas as pd

from vqtsp.paper.instances import layout
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_tours
from vqtsp.publishing.publisher import Publisher


def read_tables(out: Publisher, sizes: list[int]) -> dict[int, pd.DataFrame]:
    """Read the table of each number of cities, with every cell as text."""
    return {n: out.read(f"instances/n{n}.csv", dtype=str, keep_default_na=False) for n in sizes}


def tours_by_length(table: pd.DataFrame) -> pd.DataFrame:
    """List every tour of a table's first instance, with the shortest first."""
    instance = Instance(json.loads(table["distance_matrix"].iloc[0]))
    tours = all_tours(instance.n)
    listed = pd.DataFrame(tours).add_prefix("stop ").assign(length=instance.lengths(tours))
    return listed.sort_values("length", kind="stable")


def publish_instances(out: Publisher, tables: dict[int, pd.DataFrame]) -> None:
    """Publish one table of instances for each number of cities, numbered from S1."""
    for number, (n, table) in enumerate(tables.items(), start=1):
        whose = f"This reproduction's own instances of {n} cities, not the paper's"
        if "city_names" in table:
            whose = f"The instances of {n} cities in the configured files"
        caption = f"Table S{number}. {whose}, with every optimal tour from city 0."
        out.table(f"table_s{number}", table, caption, layout)
