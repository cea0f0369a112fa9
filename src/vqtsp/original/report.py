"""The figures and tables of the target `original`. Each says whose data it shows."""

import json

import pandas as pd
from matplotlib.figure import Figure

from vqtsp.audit.verdicts.base import Verdict
from vqtsp.audit.verdicts.sets import pool_of
from vqtsp.original import readings
from vqtsp.original.compare import pooled, rates_of, side_by_side
from vqtsp.original.instances import optimum_table
from vqtsp.original.numbers import best_setting, judge_numbers, our_pools
from vqtsp.original.rates import CELL
from vqtsp.paper.device_runs.recordings import Curve, plot_curves
from vqtsp.paper.device_runs.tables import PROCESSING
from vqtsp.paper.success.plots import plot_comparison, plot_depth
from vqtsp.publishing.publisher import Publisher
from vqtsp.publishing.style import ansatz_name, panels, series

SHOWN_DIGITS = 3  # of a p


class TheirData:
    """The tables that the workflow made of their files, by the stems of their names."""

    def __init__(self, out: Publisher, files: list[str], whose: str) -> None:
        self.out, self.whose = out, whose
        self.setting = ""  # a sentence on what our sweep was trained with
        self._tallies: list[tuple[str, int, int, int]] = []
        self.tables = {name.split("/")[-1].removesuffix(".csv"): out.read(name) for name in files}

    def starting_with(self, prefix: str) -> list[pd.DataFrame]:
        return [table for name, table in self.tables.items() if name.startswith(prefix)]

    def publish(self, name: str, table: pd.DataFrame, what: str, caption: str) -> None:
        """Write a table of verdicts on `what`, and count them for the summary."""
        self.out.table(name, _rounded(table), f"The data of {self.whose}. {caption}")
        self.tally(table, what)

    def tally(self, table: pd.DataFrame, what: str) -> None:
        checked = table["verdict"] != Verdict.NOT_CHECKABLE
        differing = table["verdict"] == Verdict.DIFFERS
        self._tallies.append((what, len(table), checked.sum(), differing.sum()))

    def publish_summary(self) -> None:
        table = pd.DataFrame(self._tallies, columns=["what", "rows", "checked", "differ"])
        caption = f"The data of {self.whose}. How much of it differs from ours. {self.setting}"
        self.out.table("original_summary", table, caption.strip())


def _rounded(table: pd.DataFrame) -> pd.DataFrame:
    tails = table.filter(["p", "adjusted p"]).map(lambda p: float(f"{p:.{SHOWN_DIGITS}g}"))
    return table.assign(**tails)


def publish_optima(data: TheirData) -> None:
    tables = [("simulation", table) for table in data.starting_with("instances")]
    tables += [("NMR", table) for table in data.starting_with("nmr_instance")]
    if tables:
        caption = "The optimal length that is stated for each matrix, and the one that we find."
        data.publish("original_optima", optimum_table(tables), "optima", caption)


def publish_simulations(data: TheirData) -> pd.DataFrame | None:
    """Judge their rates and the paper's numbers. This gives the rows of original.csv."""
    theirs, pools = data.tables.get("theirs"), our_pools(data.starting_with("ours"))
    if theirs is None and not pools:
        return None
    pool, ours, title = {}, None, f"The rates of {data.whose}"
    if pools:
        setting = best_setting(pools, theirs)
        pool, title = pools[setting], f"Our sweep on the matrices of {data.whose}"
        ours = rates_of(pool)
        choices = ", ".join(each for each in setting.phrases() if not each.endswith("weights"))
        how = f"which fit best of {len(pools)} possible settings" if len(pools) > 1 else "as stated"
        data.setting = f"Our sweep on their matrices uses {choices}, {how}."
    rows = side_by_side(theirs, ours)
    rows.insert(len(CELL), "known to them as", _their_names(data, rows))
    data.out.data("original", _rounded(rows).assign(**{"data of": data.whose}))
    data.tally(rows, "rates on single instances")
    if pools and theirs is not None:
        caption = "Their successes and ours, over all instances and depths."
        data.publish("original_pooled", pooled(rows), "pooled rates", caption)
        data.out.figure("original/rates", plot_rates(rows, data.whose))
    numbers = judge_numbers(pool, {} if theirs is None else pool_of(theirs))
    caption = "The paper's numbers. From low to high lie 95% of repeats with other starts."
    data.publish("original_claims", numbers, "statistical claims of the paper", caption)
    shown = (theirs if ours is None else ours).assign(mean_p_optimal=float("nan"))  # type: ignore[union-attr]
    shown = shown.sort_values("ansatz", ascending=False, kind="stable")  # swap first, as ever
    for name, plot in (("fig2_depth", plot_depth), ("fig3_comparison", plot_comparison)):
        figure = plot(shown)
        figure.suptitle(title, parse_math=False)
        data.out.figure(f"original/{name}", figure)
    return rows


def _their_names(data: TheirData, rows: pd.DataFrame) -> list[str]:
    """We count instances from 0. They know each by its label in their rates, or by its title."""
    names = {}
    for table in data.starting_with("instances"):
        for row in table.itertuples():
            names[len(json.loads(row.distance_matrix)), row.instance] = row.title
    for table in data.starting_with("theirs"):
        names |= {(row.n, row.instance): row.label for row in table.itertuples()}
    return [names[row.n, row.instance] for row in rows.itertuples()]


def plot_rates(rows: pd.DataFrame, whose: str) -> Figure:
    """Their rate against ours, with a point for each circuit and instance."""
    figure, (axes,) = panels(size=(4.2, 4))
    axes.axline((100, 100), slope=1, color="0.6", linewidth=0.8)
    for index, (ansatz, own) in enumerate(rows[::-1].groupby("ansatz", sort=False)):
        look = series(index, linestyle="none", alpha=0.5, label=ansatz_name(str(ansatz)))
        axes.plot(own["ours, %"], own["theirs, %"], **look)
    odd = rows[rows["verdict"] == Verdict.DIFFERS]
    axes.plot(odd["ours, %"], odd["theirs, %"], "kx", markersize=7, label="differs")
    lowest = rows[["ours, %", "theirs, %"]].min(axis=None)
    shown = min(lowest, 95) - 1, 101
    axes.set(xlabel="Our success rate (%)", ylabel="Their success rate (%)", xlim=shown, ylim=shown)
    axes.set_title(f"The data of {whose}", parse_math=False)
    axes.legend()
    return figure


def publish_trajectories(data: TheirData, devices: dict[str, dict[str, str]]) -> None:
    """Figs. 4 and 5 and Table 2. `devices` has the `title` and the `figure` of each."""
    if (points := data.tables.get("nmr")) is None:
        return
    optima = [table["optimal_length"].item() for table in data.starting_with("nmr_instance")]
    for device, own in points.groupby("device"):
        curves = [
            Curve(f"{PROCESSING[processing]}: {source}", rows, *optima)
            for (source, processing), rows in own.groupby(["source", "processing"], sort=False)
        ]
        title = f"{devices[device]['title']}: the data of {data.whose}"
        data.out.figure(f"original/{devices[device]['figure']}", plot_curves(curves, title))
    caption = "Table 2: the final loss and target probability P, beside the paper's."
    data.publish("original_table_2", readings.final_values(points), "rows of Table 2", caption)
