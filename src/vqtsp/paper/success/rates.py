"""Success rates over instances, beside the paper's.

A table of `rates` has a row for each variant of the settings, ansatz, number of cities n, depth and
instance. An ansatz without layers has depth 0. Of the row's `runs` from random angles, `successes`
ended with an optimal tour as the likeliest. `mean_p_optimal` is their mean final probability of the
optimal tours, and `mean_length_ratio` the mean of the likeliest tour's length over the optimum.
`mean_p_feasible` is their mean probability of any tour, which is 1 unless the ansatz leaks.
"""

from collections.abc import Mapping

import pandas as pd

from vqtsp.paper.claims import quoted

DEFAULT, BEST = "default", "best"
PROBABILITIES = ["mean_p_optimal", "mean_p_feasible"]
PUBLISHED_COLUMNS = ["ansatz", "n", "depth", "instance", "runs", "successes", *PROBABILITIES]


def with_success(rates: pd.DataFrame) -> pd.DataFrame:
    """Add the column `success`: the percentage of a row's runs that succeeded."""
    return rates.assign(success=100 * rates["successes"] / rates["runs"])


def paper_best(ansatz: str, n: int, of: str) -> float:
    """Give the paper's "mean" or "min" success over the instances at the best depth, or NaN."""
    return quoted("success", ansatz=ansatz, n=n, depth="best", of=of)


def published_rates(rates: pd.DataFrame) -> pd.DataFrame:
    """Keep the columns and digits that the supplementary folder lists."""
    return rates[PUBLISHED_COLUMNS].round(dict.fromkeys(PROBABILITIES, 6))


def by_depth(rates: pd.DataFrame) -> pd.DataFrame:
    """Give each circuit's mean, min and max success over the instances, and mean P(optimal)."""
    circuits = with_success(rates).groupby(["ansatz", "n", "depth"], sort=False)
    table = circuits["success"].agg(["mean", "min", "max"])
    table["p_optimal"] = circuits["mean_p_optimal"].mean()
    return table.round(9).reset_index()  # rounded, so that equal means tie


def at_best_depth(rates: pd.DataFrame) -> pd.DataFrame:
    """Keep the rows of `by_depth` with the highest mean success. The shallowest wins a tie."""
    depths = by_depth(rates)
    return depths.loc[depths.groupby(["ansatz", "n"], sort=False)["mean"].idxmax()]


def headline(rates: pd.DataFrame, with_paper: bool = True) -> pd.DataFrame:
    """Set our success at the best depth beside the paper's, for each ansatz and size."""
    table = pd.DataFrame(
        {
            "ansatz": row.ansatz,
            "n": row.n,
            "best depth": row.depth or None,
            "success, %": f"{row.mean:.1f}",
            "paper, %": paper_best(row.ansatz, row.n, "mean"),
            "worst instance, %": round(row.min, 1),
            "paper's worst, %": paper_best(row.ansatz, row.n, "min"),
            "P(optimal)": f"{row.p_optimal:.2f}",
        }
        for row in at_best_depth(rates).itertuples()
    )
    return table if with_paper else table.drop(columns=["paper, %", "paper's worst, %"])


def depth_table(rates: pd.DataFrame) -> pd.DataFrame:
    """The points of Fig. 2, with the digits that are published."""
    table = by_depth(rates).round({"mean": 2, "min": 2, "max": 2, "p_optimal": 4})
    names = {of: f"{of} success, %" for of in ("mean", "min", "max")}
    return table.rename(columns=names | {"p_optimal": "P(optimal)"})


def best_depth_rows(rates: pd.DataFrame) -> pd.DataFrame:
    """Of the rates of one ansatz, size and variant, keep those at its best depth."""
    return rates[rates["depth"] == at_best_depth(rates)["depth"].item()]


def set_ups(rival: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """A rival's default variant and its best, each at its best depth. The default wins a tie."""
    variants = {name: best_depth_rows(rows) for name, rows in rival.groupby("variant", sort=False)}
    best = max([variants[DEFAULT], *variants.values()], key=lambda rows: rows["success"].mean())
    return {DEFAULT: variants[DEFAULT], BEST: best}


def matched_depths(
    layered: pd.DataFrame, rival: pd.DataFrame, budgets: Mapping[str, str]
) -> dict[str, int]:
    """Find the depths that meet the rival's budgets from below and above, as layers are whole.

    Both tables have columns with their circuit's counts, and `budgets` gives each of those its
    name. A side that no depth lies on is left out.
    """
    depths = {}
    for column, name in budgets.items():
        spent, allowed = layered[column], rival[column].iloc[0]
        depths[f"at most equal {name}"] = layered.loc[spent <= allowed, "depth"].max()
        depths[f"at least equal {name}"] = layered.loc[spent >= allowed, "depth"].min()
    return {name: int(depth) for name, depth in depths.items() if pd.notna(depth)}
