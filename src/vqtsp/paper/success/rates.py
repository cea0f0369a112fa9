"""Success rates over instances, beside the paper's.

A table of `rates` has a row for each variant of the settings, ansatz, number of cities n, depth and
instance. An ansatz without layers has depth 0. Of the row's `runs` from random angles, `successes`
ended with an optimal tour as the likeliest. `mean_p_optimal` is their mean final probability of the
optimal tours, and `mean_length_ratio` the mean of the likeliest tour's length over the optimum.
`mean_p_feasible` is their mean probability of any tour, which is 1 unless the ansatz leaks.
"""

import pandas as pd

from vqtsp.paper.claims import quoted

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
    return (
        with_success(rates)
        .groupby(["ansatz", "n", "depth"], sort=False)
        .agg(
            mean=("success", "mean"),
            min=("success", "min"),
            max=("success", "max"),
            p_optimal=("mean_p_optimal", "mean"),
        )
        .round(9)  # so that equal means tie
        .reset_index()
    )


def at_best_depth(rates: pd.DataFrame) -> pd.DataFrame:
    """Keep the rows of `by_depth` with the highest mean success. The shallowest wins a tie."""
    depths = by_depth(rates)
    return depths.loc[depths.groupby(["ansatz", "n"], sort=False)["mean"].idxmax()]


def headline(rates: pd.DataFrame) -> pd.DataFrame:
    """Set our success at the best depth beside the paper's, for each ansatz and size."""
    return pd.DataFrame(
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


def depth_findings(rates: pd.DataFrame) -> str:
    """Say how success changes from the shallowest circuit to the deepest, at each size."""
    lines = []
    for (ansatz, n), rows in by_depth(rates).query("depth > 0").groupby(["ansatz", "n"]):
        first, last = rows.iloc[0], rows.iloc[-1]
        lines.append(
            f"- With {ansatz} at n = {n}, mean success goes from {first['mean']:.1f}% at "
            f"L = {first.depth} to {last['mean']:.1f}% at L = {last.depth}, the worst instance "
            f"from {first['min']:.0f}% to {last['min']:.0f}%, and P(optimal) from "
            f"{first.p_optimal:.2f} to {last.p_optimal:.2f}."
        )
    return "\n".join(lines) or "No ansatz of this run has a depth to choose."


def widest_gap(rates: pd.DataFrame) -> str:
    """Say where the success rate exceeds P(optimal) the most."""
    depths = by_depth(rates)
    row = depths.loc[(depths["mean"] - 100 * depths["p_optimal"]).idxmax()]
    return (
        f"Success and P(optimal) are furthest apart for {row.ansatz} at n = {row.n}, "
        f"L = {row.depth}: {row['mean']:.1f}% success, with P(optimal) = {row.p_optimal:.2f}."
    )


def comparison_findings(rates: pd.DataFrame) -> str:
    """Say at each size how far apart the two ansätze are on our instances, and on the paper's."""
    best = at_best_depth(rates).pivot(index="n", columns="ansatz", values="mean")
    if not {"swap", "onehot"} <= set(best):
        return "This run lacks one of the paper's two ansätze, so it does not compare them."
    leads = []
    for n, lead in (best["swap"] - best["onehot"]).items():
        papers = paper_best("swap", n, "mean") - paper_best("onehot", n, "mean")
        beside = "" if pd.isna(papers) else f" (the paper: {papers:.1f})"
        leads.append(f"{lead:.1f} at n = {n}{beside}".replace("-", "−"))
    return f"On our instances, the swap ansatz's lead in points is {', '.join(leads)}."
