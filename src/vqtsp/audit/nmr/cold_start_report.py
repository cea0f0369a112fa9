"""The table of the study of cold starts."""

import pandas as pd

from vqtsp.publishing.intervals import mean_with_interval, percent_with_interval


def cold_start_table(outcomes: pd.DataFrame) -> pd.DataFrame:
    """How often each method ends on an optimal tour. A guess has its exact chance."""
    rows = []
    for (method, starts, jobs), own in outcomes.groupby(["method", "starts", "jobs"], sort=False):
        optimal = own["optimal"]
        share = percent_with_interval(optimal) if jobs else mean_with_interval(100 * optimal)
        row = {"method": method, "data": "emulated" if jobs else "exact", "best of": starts}
        rows.append(row | {"device jobs": jobs, "instances": len(own), "optimal, %": share})
    return pd.DataFrame(rows)
