"""Success rates over instances, beside the paper's."""

import pandas as pd

from vqtsp.report.claims import quoted

PUBLISHED_COLUMNS = ["ansatz", "n", "depth", "instance", "runs", "successes", "mean_p_optimal"]


def published_rates(rates: pd.DataFrame) -> pd.DataFrame:
    return rates[PUBLISHED_COLUMNS].round({"mean_p_optimal": 6})


def by_depth(rates: pd.DataFrame) -> pd.DataFrame:
    """Mean, minimum and maximum success over the instances in percent, and the mean P(optimal)."""
    return (
        rates.assign(success=100 * rates["successes"] / rates["runs"])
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
    """The depth with the highest mean success, and of those the shallowest."""
    depths = by_depth(rates)
    return depths.loc[depths.groupby(["ansatz", "n"], sort=False)["mean"].idxmax()]


def headline(rates: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "ansatz": row.ansatz,
            "n": row.n,
            "best depth": row.depth or None,
            "success, %": f"{row.mean:.1f}",
            "paper, %": quoted("success", ansatz=row.ansatz, n=row.n, depth="best", of="mean"),
            "worst instance, %": round(row.min, 1),
            "paper's worst, %": quoted(
                "success", ansatz=row.ansatz, n=row.n, depth="best", of="min"
            ),
            "P(optimal)": f"{row.p_optimal:.2f}",
        }
        for row in at_best_depth(rates).itertuples()
    )


def depth_findings(rates: pd.DataFrame) -> str:
    lines = []
    for (ansatz, n), rows in by_depth(rates).query("depth > 0").groupby(["ansatz", "n"]):
        first, last = rows.iloc[0], rows.iloc[-1]
        lines.append(
            f"- {ansatz}, n = {n}: mean success goes from {first['mean']:.1f}% at "
            f"L = {first.depth} to {last['mean']:.1f}% at L = {last.depth}, the worst instance "
            f"from {first['min']:.0f}% to {last['min']:.0f}%, and P(optimal) from "
            f"{first.p_optimal:.2f} to {last.p_optimal:.2f}."
        )
    return "\n".join(lines)


def widest_gap(rates: pd.DataFrame) -> str:
    depths = by_depth(rates)
    row = depths.loc[(depths["mean"] - 100 * depths["p_optimal"]).idxmax()]
    return (
        f"The two are furthest apart for {row.ansatz} at n = {row.n}, L = {row.depth}: "
        f"{row['mean']:.1f}% success, with P(optimal) = {row.p_optimal:.2f}."
    )
