"""Enter one ansatz of a user's: tune and score it alone, beside the published rivals."""

import sys
from collections.abc import Callable, Sequence
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import numpy as np
import pandas as pd
import torch

from vqtsp.ansatz.base import find_ansatz
from vqtsp.errors import InputError
from vqtsp.problem.generate import instance_seed, random_instance
from vqtsp.problem.instance import Instance
from vqtsp.project import PROJECT
from vqtsp.settings.base import read_yaml
from vqtsp.settings.config import load_config
from vqtsp.settings.instances import Draw
from vqtsp.studies.league.plan import plan
from vqtsp.studies.league.score import scores_on
from vqtsp.studies.league.settings import Contestant, League, Setting
from vqtsp.studies.league.tune import trials_on
from vqtsp.tasks.names import check_depths
from vqtsp.tasks.storage import read_csv
from vqtsp.tasks.with_torch import build_ansatz

RIVALS = PROJECT / "supplementary/data/extensions/league.csv"
QUICK_SIZES = 4, 5, 6


def load_entrant(file: Path) -> str:
    """Import the file, and return the name that its ansatz then has."""
    name = file.stem
    if not (name.isidentifier() and file.suffix == ".py"):
        raise InputError(f"{file} must be named like a Python module, such as my_ansatz.py")
    if not file.is_file():
        raise InputError(f"{file}: there is no such file")
    is_taken = name in sys.modules or name in sys.stdlib_module_names
    if is_taken or name in load_config().extensions.section("league", League).entrants:
        raise InputError(f"a rival or another module is called {name!r}: rename {file}")
    spec = spec_from_file_location(name, file)
    assert spec and spec.loader
    sys.path.append(str(file.absolute().parent))  # for the modules that it imports from beside it
    sys.modules[name] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules[name])
    return name


def read_settings(file: Path) -> list[Setting]:
    """The settings to try, written as in config/studies/league.yaml."""
    settings = read_yaml(file)
    if not (settings and isinstance(settings, list)):
        raise InputError(f"{file} must be a list, with lines such as - {{learning_rate: 0.1}}")
    return settings


def enter(
    ansatz: str,
    sizes: Sequence[int] = (),
    depths: Sequence[int] = (),
    settings: list[Setting] | None = None,
    on_step: Callable[[str], None] = print,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The trials of the ansatz, and its scores after the rivals' at the same sizes.

    By default it has the depths of the swap ansatz, and the league's settings to try.
    """
    config, rivals = load_config(), read_csv(RIVALS)
    work, league = plan(config), config.extensions.section("league", League)
    sizes = sorted(set(sizes or QUICK_SIZES))
    if not set(sizes) <= set(rivals["n"]):
        raise InputError(
            f"the rivals have played at {rivals['n'].min()} to {rivals['n'].max()} cities"
        )
    if find_ansatz(ansatz).layered:
        depths = depths or league.entrants["swap"].depths
    entrant = {"sizes": sizes, "depths": sorted(set(depths or [0])), "settings": settings}
    entry = league.but(entrants={ansatz: entrant}).entry(ansatz, config.seed)
    check_depths(ansatz, entry.depths)
    if settings and len(settings) > league.trials:
        raise InputError(f"the league allows {league.trials} settings to try, not {len(settings)}")
    scored, for_tuning = work.instances
    _refuse_at_once(entry, [_drawn(scored, n)[scored.first] for n in sizes])
    if _could_share_batches(entry, _drawn(scored, min(sizes))):
        on_step(
            "Its gates seem not to depend on the distances. If so, set reads_distances = False in "
            "the class, and this runs about ten times as fast."
        )

    trials, scores = [], []
    for n in sizes:
        on_step(f"Tuning {ansatz} on {n} cities")
        trials.append(trials_on(entry, _drawn(for_tuning, n)))
        on_step(f"Scoring {ansatz} on {n} cities")
        scores.append(scores_on(entry, trials[-1], _drawn(scored, n)))
    together = pd.concat([rivals[rivals["n"].isin(sizes)], *scores], ignore_index=True)
    _require_the_same_instances(together)
    return pd.concat(trials, ignore_index=True), together


def _drawn(draw: Draw, n: int) -> dict[int, Instance]:
    numbers = range(draw.first, draw.first + draw.count)
    return {i: random_instance(n, instance_seed(draw.seed, n, i), draw.weights) for i in numbers}


def _refuse_at_once(entry: Contestant, instances: list[Instance]) -> None:
    """Try every option, and the largest circuits, so that none fails after minutes of training."""
    smallest, *_ = instances
    for setting in entry.settings:
        build_ansatz(entry.task(smallest.n, min(entry.depths), setting, 0, 1), smallest)
    for instance in reversed(instances):
        task = entry.task(instance.n, max(entry.depths), entry.settings[0], 0, 1)
        ansatz = build_ansatz(task, instance)
        ansatz.probabilities(torch.ones(1, ansatz.num_parameters))
        ansatz.circuit(lean=True)


def _could_share_batches(entry: Contestant, instances: dict[int, Instance]) -> bool:
    first, second, *_ = instances.values()
    task = entry.task(first.n, min(entry.depths), entry.settings[0], 0, 1)
    one, other = build_ansatz(task, first), build_ansatz(task, second)
    angles = np.ones(one.num_parameters)
    is_comparable = one.reads_distances and one.num_parameters == other.num_parameters
    return is_comparable and one.circuit(angles) == other.circuit(angles)


def _require_the_same_instances(scores: pd.DataFrame) -> None:
    """A guess's mean length is a fingerprint of each instance."""
    fingerprints = scores.groupby(["n", "instance"])["guess_ratio"]
    if not np.allclose(fingerprints.min(), fingerprints.max(), rtol=1e-5):
        raise InputError(f"{RIVALS} is not of the present configuration: run the target `league`")
