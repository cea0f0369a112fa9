"""The tables, from results that are small enough to work out on paper."""

import pandas as pd

from vqtsp.studies.scaling import report


def test_the_scaling_tables(lines, sized_rates, outcome_cells):
    header, first = outcome_cells
    slopes = pd.DataFrame({"n": [4, 4, 8, 8], "depth": 3, "variance": [0.03, 0.05, 0.001, 0.003]})
    guessing = pd.DataFrame(
        {"n": [6, 6, 7, 7], "instance": [0, 1] * 2, "guesses": 500, "success": [70, 80, 5, 10]}
    )
    assert lines(report.scaling_table(sized_rates.head(2), guessing)) == [
        f"ansatz | n | depth | {header} | best random tour, % | lead, points",
        f"swap | 6 | 5 | {first} | 75.0 (70.0 to 80.0) | −25.0 (−30.0 to −20.0)",
    ]
    assert lines(report.variance_table(slopes)) == [
        "n | L = 3",
        "4 | 40.000 (30.000 to 50.000)",
        "8 | 2.000 (1.000 to 3.000)",
    ]
