"""Train circuits on instances: draw each run's starting angles, have it trained, and score it.

`compare` is what Figs. 2 and 3 run. The steps of Adam themselves are in training/adam.py.
"""

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial
from itertools import product
from math import ceil
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import torch
from numpy.typing import NDArray
from tqdm import tqdm

from vqtsp.ansatz.base import Ansatz, find_ansatz
from vqtsp.ansatz.check import check_against_gates, check_trained
from vqtsp.errors import InputError
from vqtsp.limits import usable_cores
from vqtsp.problem.instance import Instance
from vqtsp.problem.tours import all_lengths, all_tours
from vqtsp.settings.training import Task
from vqtsp.tasks.scoring import IDENTITY_COLUMNS, SCORE_COLUMNS, score, success_rates
from vqtsp.tasks.storage import angles_key, read_tables_of, write_arrays, write_csv
from vqtsp.tasks.variants import SetUp, built, crossed
from vqtsp.training.adam import one_thread, runs_a_batch, train
from vqtsp.training.preparation import starting_angles

# Beyond this, one instance fills a batch, and a row of lengths for each run is too much memory.
MAX_TOURS_IN_A_MIXED_BATCH = 720
PROBABILITIES_A_BATCH = 2**15  # runs times tours, in one batch of the compiled trainer
QUIET_SECONDS = 2  # before a progress bar is shown
Instances = Mapping[int, Instance]
Run = tuple[int, int]  # the numbers of an instance and of a random start
# Some runs, and a function that trains them side by side, to give their scores and final angles.
Batch = tuple[list[Run], Callable[[], tuple[pd.DataFrame, NDArray]]]


def compare(
    instances: Instance | Sequence[Instance] | Instances,
    ansatz: Any = "swap",
    *,
    depth: Any = None,
    starts: Any = 32,
    seed: Any = 0,
    objective: Any = "energy",
    optimiser: Any = None,
    learning_rate: Any = None,
    steps: Any = None,
    cost: Any = None,
    partition: Any = None,
    shots: Any = None,
    trainer: Any = "auto",
    workers: int | None = None,
    progress: bool = True,
    **training: Any,
) -> "Comparison":
    """Train on each instance from many random starts, under every combination of the settings.

    Any argument from `ansatz` to `trainer`, and any of `training`, may be a list, and lists are
    crossed. A run's starting angles follow from the seed, its instance's size and number, the
    ansatz, the depth and the start's number. So variants share their starts, and no run depends on
    what else is run.

    Args:
        instances: One `Instance`, a list of them, which numbers them from 0, or a dictionary by
            number. They may differ in size.
        ansatz: A name that `find_ansatz` knows, a subclass of `Ansatz`, or "divide" for the
            paper's divide and conquer (section 2.4), from random angles.
        depth: The number of layers. The default is n - 1, or 1 for "divide". An ansatz without
            layers is trained once, as depth 0.
        starts: How many random starts each instance gets, or a `range` of their numbers.
        seed: The seed of the starting angles, of SPSA's probes and of the shots.
        objective: An `Objective`, or the name of one. The default is the paper's (Eq. 18).
        optimiser: "adam", "lbfgs", "spsa", or a class of `torch.optim`, which `functools.partial`
            may give options. The default is "adam", and "spsa" for "divide". "lbfgs", and a class
            whose steps would couple the runs, train one run at a time, which is slower.
        learning_rate: The default is 0.05. For "spsa" it is the gain a, with the default 1.
            "lbfgs" searches along its line instead.
        steps: The optimiser's steps. The default is 500, or 120 for "divide".
        cost: A function `cost(instance, tours)`, or `cost(tours)`, that gives a number for each row
            of an array (tours, n). It replaces the length, in training and in success alike.
        partition: For "divide": the qubits of each subsystem, or how many qubits each has. The
            default is one register each.
        shots: For "divide": emulate so many shots of each subsystem for each energy. By default
            probabilities are exact. The final state is always scored exactly.
        trainer: "auto" takes the compiled trainer where it can, and "torch" never does. Their
            rates agree, but not every run, since Adam amplifies last bits. The paper's sweep
            takes "torch".
        workers: How many threads train. The default is one for each core. It changes no result.
        progress: Whether long work shows a progress bar.
        training: Any other setting of the configuration's section `training`: `schedule`, `start`,
            `tolerance`, `beta2`, `objective_options`, `ansatz_options`, `rotate_first`, `engine` or
            `precision`. Each of `ansatz_options` goes to the ansätze that take it.

    Returns:
        Every run, and ways to sum them up.

    Raises:
        InputError: A setting is unknown or does not suit another, the simulation of a user's
            ansatz disagrees with its gates, or a run ends on numbers that are not finite.
    """
    numbered = _numbered(instances)
    given = {"ansatz": ansatz, "depth": depth, "starts": starts, "seed": seed, "cost": cost}
    given |= {"objective": objective, "optimiser": optimiser, "learning_rate": learning_rate}
    given |= {"steps": steps, "partition": partition, "shots": shots, "trainer": trainer}
    variants = crossed(sorted({each.n for each in numbered.values()}), given | training)
    return Comparison(partial(_train_all, variants, numbered, workers or usable_cores(), progress))


class Comparison:
    """What `compare` found.

    Attributes:
        runs: A DataFrame with a row for each run: its settings, `instance` and `start`, and then of
            its final state the mean cost `energy`, the likeliest `tour` with its `length`, the
            `optimal_length`, `p_optimal`, `success` and `p_feasible`. A run succeeds if its
            likeliest tour is optimal. With a `cost`, lengths are costs.
        angles: A list with the final angles of each of those rows.
    """

    def __init__(self, train_all: Callable[..., tuple[pd.DataFrame, list[NDArray]]]) -> None:
        self._train_all = train_all
        self.runs, self.angles = train_all()

    @cached_property
    def curves(self) -> pd.DataFrame:
        """The rows of `runs` after several numbers of steps, which the column `step` has.

        On first use this trains the same runs again, which takes about as long as `compare` did.
        """
        shares = 2.0 ** np.arange(-8, 0)  # of the steps
        earlier = [self._train_all(share)[0] for share in shares]
        tables = [*earlier, self.runs.assign(step=self.runs["steps"])]
        return pd.concat(tables).reset_index(names="run").drop_duplicates(["run", "step"])

    def summary(self, baseline: int = 0) -> pd.DataFrame:
        """Each variant's mean `success` and `p_optimal`, and its lead over another variant.

        Each has a 95% interval, in columns that end in `_low` and `_high`, from resampling the
        instances. A lead, such as `success_lead`, is paired: it is taken instance by instance.

        Args:
            baseline: The place of the variant that the leads are over, among those of one size.

        Returns:
            A DataFrame with a row for each variant, and the settings in which they differ.
        """
        from vqtsp.tasks.summaries import summary

        return summary(self.runs, baseline)

    def plot(self, curves: bool = False) -> Any:
        """Draw each variant's success and P(optimal), with their intervals.

        Args:
            curves: Whether to draw them against the optimiser's steps.

        Returns:
            A Matplotlib figure, whose title states the settings that the variants share.
        """
        from vqtsp.tasks.summaries import plot_curves, plot_means

        return plot_curves(self.curves) if curves else plot_means(self.runs)


def _numbered(instances: Any) -> dict[int, Instance]:
    listed = [instances] if isinstance(instances, Instance) else instances
    numbered = dict(listed if isinstance(listed, Mapping) else enumerate(listed))
    if not numbered or not all(isinstance(each, Instance) for each in numbered.values()):
        raise InputError("compare needs instances, as `random_instances` or `read_instances` give")
    return numbered


def _train_all(
    variants: list[tuple[SetUp, dict[str, Any]]],
    instances: Instances,
    workers: int,
    progress: bool,
    share: float | None = None,
) -> tuple[pd.DataFrame, list[NDArray]]:
    """A row and the angles of each run, after all its steps or after this `share` of them."""
    labels, jobs = [], []
    for variant, cells in variants:
        until = variant.recipe.steps if share is None else max(1, int(share * variant.recipe.steps))
        own = {number: each for number, each in instances.items() if each.n == variant.n}
        for runs, job in _batches(variant, own, until):
            numbers = dict(zip(("instance", "start"), zip(*runs, strict=True), strict=True))
            labels.append(pd.DataFrame(cells | numbers | ({"step": until} if share else {})))
            jobs.append(job)
    bar = tqdm(total=sum(map(len, labels)), unit="run", delay=QUIET_SECONDS, disable=not progress)
    rows, angles = [], []
    with one_thread(), bar, ThreadPoolExecutor(workers) as pool:
        for label, (scores, final) in zip(labels, pool.map(lambda job: job(), jobs), strict=True):
            rows.append(label.join(scores))
            angles += list(final)
            bar.update(len(label))
    return pd.concat(rows, ignore_index=True), angles


def _batches(variant: SetUp, instances: Instances, until: int) -> Iterator[Batch]:
    if not variant.family:
        from vqtsp.tasks.divide import train_divided

        for number, instance in instances.items():
            runs = [(number, start) for start in variant.starts]
            yield runs, partial(train_divided, variant, instance, _identities(variant, runs), until)
    elif variant.is_compiled:
        yield from _compiled_batches(variant, instances, until)
    else:
        yield from _torch_batches(variant, instances, until)


def _torch_batches(variant: SetUp, instances: Instances, until: int) -> Iterator[Batch]:
    assert variant.family
    recipe = variant.recipe
    build = partial(built, variant.family, recipe)
    ansatzes = {number: build(instance, variant.depth) for number, instance in instances.items()}
    sample, *_ = ansatzes.values()
    check_against_gates(sample, build, getattr(torch, recipe.precision), recipe.start)

    def trained(runs: list[Run]) -> tuple[pd.DataFrame, NDArray]:
        ansatz, identities = ansatzes[runs[0][0]], _identities(variant, runs)
        costs = {number: _costs(variant, instances[number]) for number in dict(runs)}
        lengths = np.array([*costs.values()] if len(costs) == 1 else [costs[n] for n, _ in runs])
        theta = starting_angles(recipe.start, ansatz.num_parameters, identities)
        how: dict[str, Any] = {"objective": variant.objective, "until": until}
        if variant.optimiser == "adam":
            final, probabilities = train(ansatz, lengths, theta, recipe, **how)
        else:
            from vqtsp.training.optimisers import train_with

            how |= {"optimiser": variant.optimiser, "identities": identities}
            final, probabilities = train_with(ansatz, lengths, theta, recipe, **how)
        check_trained(ansatz, final, probabilities, always=ansatz is sample)
        return score(ansatz.tours, lengths, probabilities), final

    may_mix = not sample.reads_distances and len(sample.tours) <= MAX_TOURS_IN_A_MIXED_BATCH
    size = runs_a_batch(sample, recipe)
    for group in [list(instances)] if may_mix else [[number] for number in instances]:
        runs = list(product(group, variant.starts))
        for batch in (runs[first : first + size] for first in range(0, len(runs), size)):
            yield batch, partial(trained, batch)


def _compiled_batches(variant: SetUp, instances: Instances, until: int) -> Iterator[Batch]:
    # Only here, so that an edit to the compiled trainer does not train the paper's sweep again.
    from vqtsp.training.compiled import compiled_circuit, train_compiled

    circuit = compiled_circuit(variant.ansatz, variant.n, variant.depth, variant.recipe)
    assert circuit
    tours, numbers = all_tours(variant.n), list(instances)

    def trained(group: list[int], runs: list[Run]) -> tuple[pd.DataFrame, NDArray]:
        lengths = np.array([_costs(variant, instances[number]) for number in group])
        identities = _identities(variant, runs)
        theta = starting_angles(variant.recipe.start, circuit.num_parameters, identities)
        found = train_compiled(circuit, lengths, theta, variant.recipe, until=until)
        for_each_run = lengths.repeat(len(variant.starts), axis=0)
        return score(tours, for_each_run, found.probabilities), found.angles

    # Idle lanes cost as much as busy ones, so a batch has enough instances to fill them.
    size = ceil(max(circuit.lanes, PROBABILITIES_A_BATCH / len(tours)) / len(variant.starts))
    for group in (numbers[first : first + size] for first in range(0, len(numbers), size)):
        runs = list(product(group, variant.starts))
        yield runs, partial(trained, group, runs)


def _identities(variant: SetUp, runs: list[Run]) -> list[tuple[int | str, ...]]:
    """All that a run's random numbers follow from."""
    seed, n, ansatz, depth = variant.seed, variant.n, variant.ansatz, variant.depth
    return [(seed, n, instance, ansatz, depth, start) for instance, start in runs]


def _costs(variant: SetUp, instance: Instance) -> NDArray:
    """The length of each tour, or what the user's `cost` makes of it."""
    if not variant.cost:
        return all_lengths(instance)
    tours, parameters = all_tours(instance.n), inspect.signature(variant.cost).parameters
    is_given_both = sum(each.default is each.empty for each in parameters.values()) > 1
    arguments = [instance, tours.astype(int)] if is_given_both else [tours.astype(int)]
    costs = np.asarray(variant.cost(*arguments), dtype=float)
    if costs.shape != (len(tours),) or not np.isfinite(costs).all():
        raise InputError(
            f"cost must give a finite number for each of the {len(tours)} tours. To forbid a tour, "
            "give it a large cost"
        )
    return costs


def run_task(
    task: Task, instances: Instances, starts: range | None = None
) -> tuple[pd.DataFrame, NDArray]:
    """`compare` for the workflow: a row and the final angles of each run, or of these `starts`."""
    found = compare(
        {number: instances[number] for number in task.instances},
        task.ansatz,
        depth=task.depth,
        starts=starts or task.starts,
        seed=task.seed,
        trainer="auto" if task.in_bulk else "torch",
        workers=1,
        progress=False,
        **dict(task.recipe),
    )
    rows = found.runs.assign(variant=task.variant)[[*IDENTITY_COLUMNS, *SCORE_COLUMNS]]
    return rows, np.array(found.angles)


def keep_runs(tasks: list[Task], instances: list[Path], table: Path, angles: Path) -> None:
    """Train on the tables of `instances`, and write a row and the final angles for each run."""
    declared = read_tables_of(tasks, instances)
    rows, arrays = [], {}
    for task in tasks:
        outcomes, final = run_task(task, declared[task.table])
        rows.append(outcomes)
        for instance, own in zip(task.instances, np.split(final, task.count), strict=True):
            arrays[angles_key(task, instance)] = own
        print(f"{task.ansatz} at depth {task.depth}, {task.variant}: {task.runs} runs", flush=True)
    write_csv(table, pd.concat(rows))
    write_arrays(angles, arrays.items())


def keep_rates(tasks: list[Task], instances: list[Path], table: Path) -> None:
    """Train likewise, and write only the rates for each instance. A run follows from its seed."""
    declared = read_tables_of(tasks, instances)
    runs = (run_task(task, declared[task.table])[0] for task in tasks)
    write_csv(table, pd.concat(map(success_rates, runs)))


def build_ansatz(task: Task, instance: Instance) -> Ansatz:
    """The task's circuit for one instance."""
    return built(find_ansatz(task.ansatz), task.recipe, instance, task.depth)
