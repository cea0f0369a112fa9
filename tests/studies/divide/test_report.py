"""The tables, from results that are small enough to work out on paper."""

import numpy as np
import pandas as pd

from vqtsp.studies.divide import report


def test_the_table_of_divide_and_conquer(lines):
    results = pd.DataFrame(
        {"n": [8, 8, 9], "instance": [0, 1, 0], "qubits": 3, "starts": 4, "valid": [1, 0.625, 0]}
        | {"gap": [1e-12, 3.126, np.nan], "median_gap": [4, 8, np.nan]}
    )
    control = results[["n", "instance"]].assign(
        evaluations=600, gap=[0, 0, 2], median_gap=[3, 4, 8]
    )
    header, eight, nine = lines(report.divide_table(results, control))
    assert header == (
        "n | qubits a circuit | starts | valid starts, % | optimum found | gap, % | worst gap, % | "
        "gap of the median start, % | 2-opt: optimum found | 2-opt: gap of the median start, % | "
        "lead of the median start, points"
    )
    assert eight == (
        "8 | 3 | 4 | 81.2 | 1 of 2 | 1.56 (0.00 to 3.13) | 3.13 | 6.0 (4.0 to 8.0) | "
        "2 of 2 | 3.5 (3.0 to 4.0) | −2.5 (−4.0 to −1.0)"
    )
    assert nine.startswith("9 | 3 | 4 | 0 | 0 of 1 |")
