"""The instances and jobs of the multiverse, and the form of their tables.

A row of such a table is a setting and a circuit, with the `runs` on each instance. Its further
columns are named by the instances' numbers, and hold their successes.
"""

from vqtsp.settings.base import Count, Section, Whole
from vqtsp.settings.config import Config
from vqtsp.settings.instances import Draw
from vqtsp.settings.multiverse import Setting
from vqtsp.settings.training import Circuits, Recipe
from vqtsp.tasks.work import draw

NAMING_COLUMNS = [*Setting._fields, "ansatz", "n", "depth", "runs"]
NO_WIRING = "none"  # that of the swap ansatz
PLAIN_ADAM = Recipe(learning_rate=1, steps=1)  # each setting brings its own rate and steps


class Survey(Section):
    """One job: circuits of one size, under settings that share their kind of start."""

    settings: list[Setting]
    circuits: list[Circuits]
    starts: Count  # for a circuit that names none
    seed: Whole


def instances(config: Config) -> list[Draw]:
    """For each kind of weights, the pool as screen-KIND, and the fresh pool as confirm-KIND."""
    pool = config.audit.pool
    return [
        draw(config, f"{stage}-{kind}", first, pool.count).but(
            weights=config.instances.weights.but(integer=kind == "integer")
        )
        for stage, first in (("screen", pool.first), ("confirm", pool.first_of_the_fresh))
        for kind in config.audit.multiverse.weights
    ]


def surveys(config: Config, fresh: bool = False) -> dict[tuple[str, str, int], Survey]:
    """The jobs by their start, weights and size. On the `fresh` pool only one-hot is trained.

    One-hot is cheap, and so has all of the paper's starts under every setting.
    """
    multiverse, starts = config.audit.multiverse, config.sweep.starts
    fewer = {"swap": min(starts, multiverse.screen.starts), "onehot": starts}
    circuits = [
        each.but(starts=fewer[each.ansatz])
        for each in config.audit.pool.circuits
        if each.ansatz in (["onehot"] if fresh else fewer)
        and PLAIN_ADAM.suits_compiled_trainer(each.ansatz, each.n)
    ]
    by_size = {each.n: [other for other in circuits if other.n == each.n] for each in circuits}
    alike: dict[tuple[str, str], list[Setting]] = {}
    for setting in multiverse.settings():
        alike.setdefault((setting.start, setting.weights), []).append(setting)
    return {
        (*kinds, n): Survey(settings=own, circuits=of_a_size, starts=starts, seed=config.seed)
        for kinds, own in alike.items()
        for n, of_a_size in by_size.items()
    }
