"""The table and finding of the study of cold starts."""

import pandas as pd

from vqtsp.problem.tours import all_tours
from vqtsp.publishing.intervals import mean_with_interval, percent_with_interval
from vqtsp.settings.nmr import CITIES


def cold_start_table(outcomes: pd.DataFrame) -> pd.DataFrame:
    """How often each method ends on an optimal tour. A guess has its exact chance."""
    rows = []
    for (method, starts, jobs), own in outcomes.groupby(["method", "starts", "jobs"], sort=False):
        optimal = own["optimal"]
        share = percent_with_interval(optimal) if jobs else mean_with_interval(100 * optimal)
        row = {"method": method, "data": "emulated" if jobs else "exact", "best of": starts}
        rows.append(row | {"device jobs": jobs, "instances": len(own), "optimal, %": share})
    return pd.DataFrame(rows)


def cold_start_findings(outcomes: pd.DataFrame) -> str:
    """Set the annealed optimiser beside plain SPSA and beside guessing."""
    by_method = outcomes.groupby("method", sort=False)
    share, starts = by_method["optimal"].mean(), by_method["starts"].first()
    many = "a random tour for each state measured"
    return (
        f"On {outcomes['instance'].nunique()} fresh instances, emulated, the best of "
        f"{starts['annealed']} annealed starts is optimal in {share['annealed']:.1%}. Plain SPSA "
        f"reaches {share['SPSA']:.1%}, or {share['SPSA in short starts']:.1%} with as many starts, "
        f"and the best of as many random tours {share['random tours']:.1%}. Five cities have only "
        f"{len(all_tours(CITIES))} tours, and {starts[many]} guesses, one for each state that the "
        f"device measures, reach {share[many]:.1%}. So this is no sign of a quantum advantage."
    )
