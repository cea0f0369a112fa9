"""The rule that chooses our default learning rate. It never looks at the paper's numbers."""

from pathlib import Path

import pandas as pd

from vqtsp.tasks.storage import read_instances, write_csv

EXCESS = "above the optimum, %"
AS_LOW = 0.1  # percent of the optimal length, within which two rates settle equally low


def try_rates(
    instances: list[Path], rates: list[float], depth: int, starts: int, seed: int, table: Path
) -> None:
    """Write how far above the optimum the swap ansatz's mean length ends, by size and rate."""
    from vqtsp.tasks.compare import compare  # which a notebook need not load

    settings = {"depth": depth, "starts": starts, "seed": seed, "learning_rate": rates}
    sizes = map(read_instances, instances)
    runs = pd.concat(compare(each, workers=1, progress=False, **settings).runs for each in sizes)
    runs[EXCESS] = 100 * (runs["energy"] / runs["optimal_length"] - 1)
    write_csv(table, runs.groupby(["n", "learning_rate"])[EXCESS].mean().round(4).reset_index())


def rate_table(tried: pd.DataFrame) -> pd.DataFrame:
    """A row for each rate. Chosen is the largest that settles as low as every smaller one does."""
    excess = tried.pivot(index="learning_rate", columns="n", values=EXCESS).sort_index()
    settles = (excess <= excess.cummin() + AS_LOW).all(axis=1)
    verdicts = settles.map({True: "yes", False: "no"})
    verdicts[settles[settles].index.max()] = "yes, and chosen"
    table = excess.round(3).add_prefix("n = ").assign(**{"settles as low": verdicts})
    return table.rename_axis(index="learning rate", columns=None).reset_index()
