"""The tables and findings, from results that are small enough to work out on paper."""

import pandas as pd

from vqtsp.studies.scaling import report


def test_the_scaling_tables_and_findings(lines, sized_rates, outcome_cells):
    header, first = outcome_cells
    slopes = pd.DataFrame({"n": [4, 4, 8, 8], "depth": 3, "variance": [0.03, 0.05, 0.001, 0.003]})
    assert lines(report.scaling_table(sized_rates.head(2))) == [
        f"ansatz | n | depth | {header}",
        f"swap | 6 | 5 | {first}",
    ]
    assert lines(report.variance_table(slopes)) == [
        "n | L = 3",
        "4 | 40.000 (30.000 to 50.000)",
        "8 | 2.000 (1.000 to 3.000)",
    ]
    assert report.scaling_findings(sized_rates, slopes) == (
        "At the best of these depths, mean success is 50% at n = 6, 20% at n = 7. From n = 4 to 8, "
        "the variance of the gradient falls 20 times at L = 3."
    )
