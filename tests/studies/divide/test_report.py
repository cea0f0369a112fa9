"""The tables and findings, from results that are small enough to work out on paper."""

import numpy as np
import pandas as pd

from vqtsp.studies.divide import report


def test_the_table_and_findings_of_divide_and_conquer(lines):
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
        "gap of the median start, % | 2-opt: optimum found | 2-opt: gap of the median start, %"
    )
    assert eight == (
        "8 | 3 | 4 | 81.2 | 1 of 2 | 1.56 (0.00 to 3.13) | 3.13 | 6.0 (4.0 to 8.0) | "
        "2 of 2 | 3.5 (3.0 to 4.0)"
    )
    assert nine.startswith("9 | 3 | 4 | 0 | 0 of 1 |")
    findings = report.divide_findings(results, control)
    assert "a tour on 2 of 3 instances and an optimal one on 1. The worst is 3.1% too" in findings
    assert "6.0% too long on average." in findings
    assert "600 evaluations each, 2-opt solves 2 of 3 instances" in findings
    assert "its median start is 5.0% too long" in findings
    assert "at n = 8, behind, −2.5 (−4.0 to −1.0); at n = 9, unresolved" in findings
