"""The paper's protocol (section 3.1) as tasks, and where a configuration departs from it."""

from vqtsp.errors import InputError
from vqtsp.paper.claims import papers_protocol
from vqtsp.settings.config import Config
from vqtsp.settings.instances import Draw
from vqtsp.settings.multiverse import WIRINGS, Setting
from vqtsp.settings.training import Circuits, Sweep, Task
from vqtsp.tasks.work import Work, draw, is_layered, tasks_on


def plan(config: Config, counts: dict[int, int]) -> Work:
    """Each ansatz at each depth. `counts` has the instances of each size n."""
    instances, sweep = draw(config, "", 0, config.instances.count), []
    for ansatz in config.sweep.ansatzes:
        for n, count in counts.items():
            depths = swept_depths(config.sweep, n) if is_layered(ansatz) else [0]
            circuits = [Circuits(ansatz=ansatz, n=n, depths=depths)]
            sweep += tasks_on(config, instances.but(count=count), circuits)
    return Work(
        [instances, _apart_from_the_sweep(config)],
        {"sweep": sweep, "readings": _readings(config, sweep)},
    )


def _readings(config: Config, sweep: list[Task]) -> list[Task]:
    """The sweep's one-hot runs again, under each other wiring and start, for Fig. 3."""
    default = Setting.of(config.training, config.instances.weights)
    return [
        task.but(
            variant=reading.name(default),
            recipe=task.recipe.but(start=reading.start, ansatz_options=WIRINGS[reading.wiring]),
        )
        for task in sweep
        if task.ansatz == "onehot" and is_the_papers_sweep(config)
        for reading in config.audit.multiverse.readings(default)
    ]


def generated_instances(config: Config, number: int = 0) -> Draw:
    """Generated instances that include this number: the sweep's, unless it lacks that one."""
    if not config.instances.files and number < config.instances.count:
        return draw(config, "", 0, config.instances.count)
    return _apart_from_the_sweep(config)


def _apart_from_the_sweep(config: Config) -> Draw:
    return draw(config, "generated", 0, max(config.instances.count, config.nmr.instance + 1))


def swept_depths(sweep: Sweep, n: int) -> list[int]:
    """Those that are listed, or else the paper's: every one from n - 1 on."""
    if sweep.depths:
        return sorted(sweep.depths)
    if sweep.max_depth < n - 1:
        raise InputError(
            f"sweep.max_depth is {sweep.max_depth}, but the sweep over {n} cities starts at depth "
            f"{n - 1}. For shallower circuits, list them in sweep.depths"
        )
    return list(range(n - 1, sweep.max_depth + 1))


def departures(config: Config) -> list[str]:
    """A clause for each departure from the paper. Its open choices, such as the rate, are none."""
    paper, training, weights = papers_protocol(), config.training, config.instances.weights
    found = []
    if training.objective != "energy":
        found.append("it does not train on the mean energy")
    if training.rotate_first:
        found.append("its blocks rotate before they swap")
    if weights.kind != "uniform":
        found.append(f"its instances are {weights.kind}")
    elif (weights.low, weights.high) != (paper.lowest_weight, paper.highest_weight):
        found.append(f"its weights run from {weights.low:g} to {weights.high:g}")
    if config.instances.files:
        found.append("its instances are your own")
    return found


def is_the_papers_sweep(config: Config) -> bool:
    """Whether the paper's values belong beside the sweep's."""
    paper, size = papers_protocol(), (config.instances.count, config.sweep.starts)
    return not departures(config) and size == (paper.instances, paper.starts)
