"""`vqtsp verify`: the audit, and some cells trained again. A cell is a circuit on an instance."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import fisher_exact, ks_2samp

from vqtsp.audit.multiverse.successes import angles_of, successes
from vqtsp.audit.multiverse.surveys import NAMING_COLUMNS
from vqtsp.audit.sensitivity import circuit_label
from vqtsp.problem.generate import numbered_instance
from vqtsp.problem.tours import all_lengths
from vqtsp.settings.multiverse import Setting
from vqtsp.settings.training import Task
from vqtsp.tasks.compare import run_task
from vqtsp.tasks.scoring import CELL
from vqtsp.tasks.storage import read_csv
from vqtsp.verify.data import ROUNDING, Planned
from vqtsp.verify.folder import audit_folder, has_data, plan_of
from vqtsp.verify.rerun import repeat_seeds
from vqtsp.workflow.keep import tour_text
from vqtsp.workflow.packing import TrainingJob

EXACT, WITHIN_ERROR, DIFFERENT = "exactly", "within sampling error", "DIFFERS"
FALSE_ALARM = 0.001  # the chance that sound data fail on another CPU, over all the cells tried
LONGEST_CELL = 1.5  # seconds, by the planner's rough costs. Longer ones are left out


class Retrained(NamedTuple):
    """A cell's stored successes and its new ones. `p` is the chance of so large a difference."""

    cell: str
    runs: int
    stored: int
    again: int
    is_exact: bool
    p: float

    def outcome(self, cells_tried: int) -> str:
        if self.is_exact:
            return EXACT
        return WITHIN_ERROR if self.p >= FALSE_ALARM / cells_tried else DIFFERENT


def retrain_sample(planned: Planned, seed: int, cells: int) -> Iterator[Retrained]:
    """Train so many cells of each file of rates, which the seed picks."""
    rng = np.random.default_rng(seed)
    for study, tasks in planned.tasks.items():
        rates = read_csv(planned.rates_file(study))
        quick = {
            (task.variant, task.ansatz, task.n, task.depth): task
            for task in tasks
            if TrainingJob([task.but(count=1)]).seconds <= LONGEST_CELL
        }
        circuits = [tuple(circuit) for *circuit, _ in rates[CELL].to_numpy()]
        rows = [row for row, circuit in enumerate(circuits) if circuit in quick]
        for row in rng.permutation(rows)[:cells]:
            yield retrain_cell(planned, study, quick[circuits[row]], rates, row)
    for path in sorted(planned.data.glob("multiverse/*.csv")):
        table = read_csv(path)
        numbers = rng.choice(table.columns.drop(NAMING_COLUMNS), len(table))
        for row in rng.permutation(len(table))[:cells]:
            yield retrain_setting(planned, path.name, table, row, int(numbers[row]))
    if tables := sorted(planned.data.glob("nmr/*.seeds.csv")):
        yield from repeat_nmr_seeds(tables[rng.integers(len(tables))], rng, cells)


def repeat_nmr_seeds(table: Path, rng: np.random.Generator, count: int) -> Iterator[Retrained]:
    """A seed has a run for each mitigation, which succeeds if it ends mostly on an optimal tour."""
    again, matches = repeat_seeds(table.parents[1], table.name.removesuffix(".seeds.csv"))
    stored, final = read_csv(table), "final_true_target_probability"
    # Where other bits have shifted the stream of noise, only the seeds' distribution can be held.
    p = 0.0 if matches.mean() > 0.5 else ks_2samp(stored[final], again[final]).pvalue
    for seed in rng.permutation(len(matches))[:count]:
        before, now = (rows.loc[rows["seed"] == seed, final] > 0.5 for rows in (stored, again))
        name = f"data/nmr/{table.name}, emulated seed {seed}"
        yield Retrained(name, len(now), int(before.sum()), int(now.sum()), bool(matches[seed]), p)


def retrain_cell(
    planned: Planned, study: str, task: Task, rates: pd.DataFrame, row: int
) -> Retrained:
    """Train the cell in this row of a study's rates, counted from 0."""
    stored = rates.iloc[row]
    number = int(stored["instance"])
    runs, _ = run_task(task.but(first=number, count=1), {number: planned.instance(task, number)})
    again, chances = int(runs["success"].sum()), runs["p_optimal"]
    is_exact = again == stored["successes"] and _same_runs(planned, study, runs)
    is_exact &= abs(chances.mean() - stored["mean_p_optimal"]) <= ROUNDING
    by_counts = _p_of_counts(stored["successes"], again, len(runs))
    # A probability scatters at most as a coin with its mean does, so its sum is tested as a count.
    stored_sum = round(stored["mean_p_optimal"] * len(runs))
    by_sums = _p_of_counts(stored_sum, round(chances.sum()), len(runs))
    circuit = circuit_label(task.ansatz, task.n, task.depth)
    name = f"data/{study}/rates.csv, row {row + 1} ({circuit}, instance {number})"
    p = 2 * min(by_counts, by_sums)  # for the two tests
    return Retrained(name, len(runs), int(stored["successes"]), again, bool(is_exact), float(p))


def _same_runs(planned: Planned, study: str, runs: pd.DataFrame) -> bool:
    """Whether each run has its stored tour, where the data have a row for each."""
    path = planned.data / study / "runs.csv"
    if not path.is_file():
        return True
    _, *cell = CELL
    stored = read_csv(path).merge(runs[cell].head(1))
    return stored["tour"].tolist() == runs["tour"].map(tour_text).tolist()


def retrain_setting(
    planned: Planned, file: str, table: pd.DataFrame, row: int, number: int
) -> Retrained:
    """Train the instance of this number, as in a row of a table of the multiverse."""
    stored: Any = table.iloc[[row]].to_dict("records")[0]
    setting, config = Setting(*(stored[name] for name in Setting._fields)), planned.config
    ansatz, n, depth, runs = (stored[name] for name in ("ansatz", "n", "depth", "runs"))
    weights = config.instances.weights.but(integer=setting.weights == "integer")
    lengths = all_lengths(numbered_instance(n, number, config.seed, weights))[None]
    theta = angles_of(config.seed, ansatz, n, depth, setting.start, [number], runs)
    (again,) = successes(ansatz, n, depth, [setting], lengths, theta)[setting].tolist()
    circuit, count = circuit_label(ansatz, n, depth), stored[str(number)]
    name = f"data/multiverse/{file}, row {row + 1} ({circuit}, instance {number})"
    return Retrained(name, runs, count, again, again == count, _p_of_counts(count, again, runs))


def _p_of_counts(stored: int, again: int, runs: int) -> float:
    """Fisher's exact test, which holds at 100 of 100 too."""
    if not 0 <= stored <= runs:
        return 0.0
    return float(fisher_exact([[stored, runs - stored], [again, runs - again]]).pvalue)


def verify_folder(folder: Path, seed: int, cells: int) -> dict[str, Any]:
    """The audit's result, a row for each cell that was trained, and the data that gave no cell.

    A cell that trains otherwise is one more problem of the audit.
    """
    found: list[Retrained] = []
    problems = []
    with ThreadPoolExecutor(1) as beside:  # the audit mostly waits for its own processes
        auditing = beside.submit(audit_folder, folder)
        try:
            found += retrain_sample(plan_of(folder), seed, cells) if has_data(folder) else []
        except (OSError, ValueError, LookupError) as error:  # the audit says where the damage is
            problems.append(f"the data could not be trained again ({error})")
        audit = auditing.result()
    rows = []
    for each in found:
        outcome = each.outcome(len(found))
        counts = {"runs": each.runs, "stored": each.stored, "again": each.again}
        rows.append({"cell": each.cell, **counts, "matches": outcome})
        if outcome == DIFFERENT:
            problems.append(f"{each.cell}: it trains otherwise")
    audit.problems += problems
    sampled = {Path(each.cell.partition(",")[0]) for each in found}
    sampled |= {path.with_name("runs.csv") for path in sampled}
    files = (path.relative_to(folder) for path in folder.glob("data/**/*.*"))
    untrained = sorted(path.as_posix() for path in files if path not in sampled)
    return asdict(audit) | {"seed": seed, "trained": rows, "not_trained": untrained}
