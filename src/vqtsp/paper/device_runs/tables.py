"""Tables of the NMR experiment. A `Results` holds each device's raw results, by its name."""

import json
from collections.abc import Iterator
from itertools import permutations
from statistics import mode
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from vqtsp.paper.claims import find_claims, quoted
from vqtsp.paper.device_runs.bands import (
    BAND_PARTS,
    NO_TOUR,
    QUANTITIES,
    TOUR_COLUMNS,
    Tables,
    band,
    leads,
    merit,
    own_statistics,
)
from vqtsp.publishing.intervals import percent_with_interval
from vqtsp.publishing.publisher import Publisher
from vqtsp.settings.config import load_config

Results = dict[str, dict[str, Any]]
PROCESSING = {"raw": "raw", "ibu": "IBU", "inversion": "inversion", "noise-free": "noise-free"}
LABELS = {"emulator": "emulated", "device": "device"}
STARTS = {"warm": "warm start from the known optimum", "random": "random start"}
CRITERIA = {"target_probability": "final P", "loss": "final loss"}  # the others keep their names


def load_devices(out: Publisher, names: list[str] | None) -> Results:
    """Read the results of the named devices, or of those in the default configuration.

    Each gains the `bands` and `seeds` of its repeats, and the statistics of its `own` trajectories.
    """
    results = {}
    for name in names or load_config().nmr.devices:
        found = out.read(f"nmr/{name}.json")
        for kind in ("bands", "seeds"):
            table = out.read(f"nmr/{name}.{kind}.csv")
            found[kind] = dict(list(table.groupby("processing", sort=False)))
        results[name] = found | {"own": own_statistics(found)}
    return results


def shown_seeds(found: dict[str, Any]) -> Tables:
    """Give what tables show: a recording as it is, and the emulator over its seeds."""
    return found["own"] if found["recorded"] else found["seeds"]


def origin_note(results: Results) -> str:
    """The words that open each caption, to say what was measured and what emulated."""
    measured = [found["title"] for found in results.values() if found["origin"] == "device"]
    return f"Measured on {' and '.join(measured)}, else emulated" if measured else "Emulated"


def _trajectories(results: Results) -> Iterator[tuple[dict[str, str], dict[str, Any]]]:
    for device, found in results.items():
        for processing, one in found["trajectories"].items():
            start = found["experiment"]["method"]["start"]
            data = LABELS[one["origin"]]
            yield {"device": device, "processing": processing, "data": data, "start": start}, one


def final_values(results: Results) -> pd.DataFrame:
    """Make Table 2: the final loss and target probability, beside the paper's.

    An emulated device has medians over its seeds, the ranges that hold 95% of them, and the
    commonest tour. A recording has its own values, and no range.
    """
    rows = []
    for identity, _ in _trajectories(results):
        where = {key: identity[key] for key in ("device", "processing")}
        found = results[where["device"]]
        seeds = shown_seeds(found)[where["processing"]]
        tour = mode(map(tuple, seeds[TOUR_COLUMNS].to_numpy().tolist()))
        row: dict[str, Any] = {"tour": "infeasible" if tour == NO_TOUR else json.dumps(tour)}
        ranges: dict[str, str | None] = {}
        for of, name, digits in (("loss", "loss", 2), ("target_probability", "P", 3)):
            for quantity, column in ((of, name), (f"true_{of}", f"true {name}")):
                median, low, high = band(seeds[f"final_{quantity}"].to_numpy())
                row[column] = None if np.isnan(median) else f"{median:.{digits}f}"
                span = f"{low:.{digits}f} to {high:.{digits}f}"
                ranges[f"{column} range"] = None if found["recorded"] else span
            row[f"paper {name}"] = quoted("device_value", **where, of=of, at="final")
        rows.append(identity | row | ranges | {"seeds": len(seeds)})
    return pd.DataFrame(rows)


def all_bands(results: Results) -> pd.DataFrame:
    """Give the median and the band over seeds, at each point of each emulated device."""
    identities = ["device", "processing", "data", "start", "stage", "iteration", "seeds"]
    values = [f"{quantity}_{part}" for quantity in QUANTITIES for part in BAND_PARTS]
    rows = []
    for identity, trajectory in _trajectories(results):
        found = results[identity["device"]]
        if found["recorded"]:
            continue
        seeds = {"seeds": len(found["seeds"][identity["processing"]])}
        bands = found["bands"][identity["processing"]].to_dict("records")
        for point, numbers in zip(trajectory["points"], bands, strict=True):
            rows.append(identity | point | seeds | numbers)
    return pd.DataFrame(rows, columns=identities + values)


def all_points(results: Results) -> pd.DataFrame:
    """A row for each point of each trajectory."""
    rows = [who | point for who, one in _trajectories(results) for point in one["points"]]
    return pd.DataFrame(rows).round(6)


def calibrations(results: Results) -> pd.DataFrame:
    """A row for each basis state that was prepared before each trajectory."""
    states = ["00", "01", "10", "11"]
    return pd.DataFrame(
        {key: identity[key] for key in ("device", "processing", "data")}
        | {"prepared": f"|{prepared}>"}
        | {f"read {state}": round(p, 4) for state, p in zip(states, row, strict=True)}
        for identity, trajectory in _trajectories(results)
        for prepared, row in zip(states, trajectory["calibration"] or [], strict=False)
    )


def setup_table(results: Results) -> pd.DataFrame:
    """The instance and the settings. Devices share a column unless their settings differ."""
    columns = {device: _setup(found) for device, found in results.items()}
    first = next(iter(columns.values()))
    if all(column == first for column in columns.values()):
        columns = {"value": first}
    return pd.DataFrame(columns).rename_axis("setting").reset_index()


def _setup(found: dict[str, Any]) -> dict[str, str]:
    experiment, method = found["experiment"], found["experiment"]["method"]
    repetition, invalid = found["penalties"]
    rows = (", ".join(f"{distance:.10g}" for distance in row) for row in experiment["matrix"])
    return {
        "data": LABELS[found["origin"]],
        "distance matrix": "[" + ", ".join(f"[{row}]" for row in rows) + "]",
        "optimal length": f"{found['optimum']['length']:g}",
        "optimal tours": json.dumps(found["optimum"]["tours"]),
        "partition of the qubits": json.dumps(method["partition"]),
        "penalty lambda": f"{repetition:g}",
        "penalty mu": f"{invalid:g}",
        "start": STARTS[method["start"]],
        **({"optimiser": "annealed"} if method.get("optimiser") == "annealed" else {}),
        "SPSA iterations": str(method["iterations"]),
        "SPSA gains": ", ".join(f"{name} = {gain:g}" for name, gain in method["gains"].items()),
        "unfolding iterations": str(method["unfolding_iterations"]),
        "seed": str(experiment["seed"]),
    }


def flattery(results: Results) -> pd.DataFrame:
    """How far each estimate of the target probability lies from the emulator's truth.

    The figures are over every point of every seed that is shown. A device's truth is unknown.
    """
    rows = []
    for found in results.values():
        for processing, seeds in shown_seeds(found).items():
            error = seeds["mean_above_truth"]
            above = seeds["points_above_truth"] / len(found["trajectories"][processing]["points"])
            if processing != "noise-free" and error.notna().all():
                name = found["title"], PROCESSING[processing], "emulated"
                rows.append((*name, round(error.mean(), 3), round(100 * above.mean())))
    columns = ["estimate less truth", "points above the truth, %"]
    return pd.DataFrame(rows, columns=["device", "processing", "data", *columns])


def random_start_table(runs: pd.DataFrame) -> pd.DataFrame:
    """For each penalty, how often a random start ends on a tour, and on an optimal one."""
    return pd.DataFrame(
        {
            "data": "emulated",
            "lambda / longest edge": penalty,
            "lambda": round(rows["lambda"].iloc[0], 2),
            "starts": len(rows),
            "a tour, %": percent_with_interval(rows["feasible"]),
            "optimal, %": percent_with_interval(rows["optimal"]),
            "mean target probability": round(rows["target_probability"].mean(), 3),
        }
        for penalty, rows in runs.groupby("penalty")
    )


class SeedOutcome(NamedTuple):
    """A result that one experiment may have, whether the paper had it, and which seeds do."""

    by: str
    description: str
    is_papers: bool
    happens: NDArray


def rankings(device: str, seeds: Tables) -> Iterator[SeedOutcome]:
    """Yield every order of the mitigations that the paper ranks, for each of its criteria.

    The final target probability is ranked even where the paper does not rank it.
    """
    ranked = {"target_probability": [name for name in seeds if name != "noise-free"]}
    papers = {}
    for claim in find_claims("device_ranking", device=device):
        if set(claim.ranking) <= set(seeds):
            ranked[claim.where["by"]] = papers[claim.where["by"]] = claim.ranking
    for by, mitigations in ranked.items():
        if len(mitigations) > 1:
            for order in map(list, permutations(mitigations)):
                happens = leads(seeds, order, by).min(axis=0) > 0
                yield SeedOutcome(by, " > ".join(order), order == papers.get(by), happens)


def extremes(device: str, seeds: Tables) -> Iterator[SeedOutcome]:
    """Yield which seeds reach the paper's highest final P, its lowest, both, and their gap."""
    by = "target_probability"
    finals = {
        name: quoted("device_value", device=device, processing=name, of=by, at="final")
        for name in seeds
    }
    paper = {name: value for name, value in finals.items() if not np.isnan(value)}
    if len(paper) < 2:
        return
    worst, *_, best = sorted(paper, key=paper.__getitem__)
    upper, lower = merit(seeds, best, by), merit(seeds, worst, by)
    as_high, as_low = upper >= paper[best], lower <= paper[worst]
    high, low = f"{best} at least {paper[best]:g}", f"{worst} at most {paper[worst]:g}"
    gap = paper[best] - paper[worst]
    yield SeedOutcome(by, high, True, as_high)
    yield SeedOutcome(by, low, True, as_low)
    yield SeedOutcome(by, f"{high} and {low}", True, as_high & as_low)
    yield SeedOutcome(by, f"{best} at least {gap:.3f} above {worst}", True, upper - lower >= gap)


def ranking_table(results: Results) -> pd.DataFrame:
    """Count the emulator's seeds with each outcome, and mark those that the paper reports."""
    rows = []
    for device, found in results.items():
        if found["recorded"]:  # its repeats serve only its verdicts
            continue
        start, seeds = found["experiment"]["method"]["start"], found["seeds"]
        for by, outcome, is_papers, happens in (*rankings(device, seeds), *extremes(device, seeds)):
            what = CRITERIA.get(by, by), outcome, "yes" if is_papers else ""
            how_often = happens.sum(), len(happens), percent_with_interval(happens)
            rows.append((device, "emulated", start, *what, *how_often))
    columns = ["device", "data", "start", "by", "outcome", "paper's", "seeds", "of", "share, %"]
    return pd.DataFrame(rows, columns=columns)
