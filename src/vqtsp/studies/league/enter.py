"""Enter one ansatz of a user's: tune and score it alone, beside the published rivals."""

import sys
import warnings
from collections.abc import Callable, Sequence
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import numpy as np
import pandas as pd
import torch

from vqtsp.ansatz.base import find_ansatz
from vqtsp.ansatz.check import NEARLY_ALL, require_every_angle
from vqtsp.errors import InputError
from vqtsp.files import write_text
from vqtsp.plugins import naming_the_line
from vqtsp.problem.generate import numbered_instance
from vqtsp.problem.instance import Instance
from vqtsp.project import PROJECT
from vqtsp.publishing import tables
from vqtsp.publishing.intervals import interval_text, mean_with_interval, paired_lead, standing
from vqtsp.publishing.style import ansatz_name, save_figure
from vqtsp.settings.base import read_yaml
from vqtsp.settings.config import load_config
from vqtsp.settings.instances import Draw
from vqtsp.studies.league.compete import scores_on, trials_on
from vqtsp.studies.league.plan import Contestant, League, Setting, plan
from vqtsp.studies.league.report import plot_league
from vqtsp.tasks.compare import build_ansatz
from vqtsp.tasks.storage import read_csv, write_csv
from vqtsp.tasks.work import check_depths

RIVALS = PROJECT / "supplementary/data/extensions/league.csv"
QUICK_SIZES = 4, 5, 6
CAPTION = (
    "{name} against the league, each at its tuned depth, simulated without noise. Leads are its "
    "own, paired by instance, in points of P(optimal), with 95% intervals that are not corrected "
    "for the number of rows. CX gates are those of build_lean, which is build unless defined. "
    "Feasible is the share of shots that are tours."
)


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
    try:
        with naming_the_line():
            spec.loader.exec_module(sys.modules[name])
    except SyntaxError as error:
        raise InputError(f"{error.filename}, line {error.lineno}: {error.msg}") from None
    return name


def read_settings(file: Path) -> list[Setting]:
    """The settings to try, written as in config/studies/league.yaml."""
    settings = read_yaml(file)
    if not (settings and isinstance(settings, list)):
        raise InputError(f"{file} must be a list, with lines such as - {{learning_rate: 0.1}}")
    return settings


@naming_the_line()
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
        fewest, most = rivals["n"].min(), rivals["n"].max()
        raise InputError(f"the rivals have played at {fewest} to {most} cities")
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
        if (share := scores[-1].query("tuned_depth")["p_feasible"].mean()) < NEARLY_ALL:
            encoding = find_ansatz(ansatz).encoding_type.__name__
            leak = f"{1 - share:.1%} of its shots are no tour in {encoding}, and count as misses"
            warnings.warn(f"At {n} cities, {leak}.", stacklevel=1)
    together = pd.concat([rivals[rivals["n"].isin(sizes)], *scores], ignore_index=True)
    _require_the_same_instances(together)
    return pd.concat(trials, ignore_index=True), together


def _drawn(draw: Draw, n: int) -> dict[int, Instance]:
    numbers = range(draw.first, draw.first + draw.count)
    return {i: numbered_instance(n, i, draw.seed, draw.weights) for i in numbers}


def _refuse_at_once(entry: Contestant, instances: list[Instance]) -> None:
    """Try every option, and the largest circuits, so that none fails after minutes of training."""
    smallest, *_ = instances
    for setting in entry.settings:
        build_ansatz(entry.task(smallest.n, min(entry.depths), setting), smallest)
    for instance in reversed(instances):
        task = entry.task(instance.n, max(entry.depths), entry.settings[0])
        ansatz = build_ansatz(task, instance)
        require_every_angle(ansatz, torch.float32)
        ansatz.circuit(lean=True)


def _could_share_batches(entry: Contestant, instances: dict[int, Instance]) -> bool:
    first, second, *_ = instances.values()
    task = entry.task(first.n, min(entry.depths), entry.settings[0])
    one, other = build_ansatz(task, first), build_ansatz(task, second)
    angles = np.ones(one.num_parameters)
    is_comparable = one.reads_distances and one.num_parameters == other.num_parameters
    return is_comparable and one.circuit(angles) == other.circuit(angles)


def _require_the_same_instances(scores: pd.DataFrame) -> None:
    """A guess's mean length is a fingerprint of each instance."""
    fingerprints = scores.groupby(["n", "instance"])["guess_ratio"]
    if not np.allclose(fingerprints.min(), fingerprints.max(), rtol=1e-5):
        raise InputError(f"{RIVALS} is not of the present configuration: run the target `league`")


def entry_table(name: str, scores: pd.DataFrame) -> pd.DataFrame:
    """At each size, the entrant and then every rival, from the best down."""
    rows = []
    for n, one_size in scores[scores["tuned_depth"]].groupby("n"):
        circuits = dict(list(one_size.groupby("ansatz")))
        own = circuits.pop(name)
        guess = own.assign(ansatz="a uniform guess", p_optimal=own["guess"], depth=0, cx=None)
        guess["p_feasible"] = 1
        rivals = sorted([*circuits.values(), guess], key=lambda each: -each["p_optimal"].mean())
        rows.append({"n": n} | _cells(own))
        for rival in rivals:
            lead = paired_lead(own, rival, "p_optimal")
            comparison = {f"lead of {name}": interval_text(lead), f"{name} is": standing(lead)}
            rows.append({"n": n} | _cells(rival) | comparison)
    return pd.DataFrame(rows)


def _cells(circuit: pd.DataFrame) -> dict[str, object]:
    first = circuit.iloc[0]
    return {
        "ansatz": ansatz_name(first["ansatz"]),
        "depth": first["depth"] or None,
        "CX": first["cx"],
        "P(optimal)": mean_with_interval(circuit["p_optimal"], 3),
        "feasible": f"{circuit['p_feasible'].mean():.3f}",
    }


def write_report(
    name: str, trials: pd.DataFrame, scores: pd.DataFrame, folder: Path, caveat: str = ""
) -> str:
    """Write the numbers first, then the table and the figure. Return the table in Markdown."""
    write_csv(folder / "tuning.csv", trials)
    write_csv(folder / "scores.csv", scores)
    table, caption = entry_table(name, scores), f"{CAPTION.format(name=name)} {caveat}".strip()
    rows = tables.cells(table)
    text = tables.as_markdown(rows, caption)
    with_caveat = tables.cells(table.assign(caveat=caveat)) if caveat else rows
    write_text(folder / "league.csv", tables.as_csv(with_caveat))
    write_text(folder / "league.md", text)
    write_text(folder / "league.tex", tables.as_latex(rows, caption))
    figure = plot_league(scores, featured=name)
    for suffix in ("pdf", "png"):
        save_figure(figure, folder / f"league.{suffix}")
    return text
