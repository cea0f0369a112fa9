"""The tables and findings, from results that are small enough to work out on paper."""

import numpy as np
import pandas as pd

from vqtsp.studies.divide import report


def test_the_table_and_findings_of_divide_and_conquer(lines):
    results = pd.DataFrame(
        {"n": [8, 8, 9], "qubits": 3, "starts": 4, "valid": [1, 0.625, 0]}
        | {"gap": [1e-12, 3.126, np.nan], "median_gap": [4, 8, np.nan]}
    )
    header, eight, nine = lines(report.divide_table(results))
    assert header == (
        "n | qubits a circuit | starts | valid starts, % | optimum found | gap, % | worst gap, % | "
        "gap of the median start, %"
    )
    assert eight == "8 | 3 | 4 | 81.2 | 1 of 2 | 1.56 (0.00 to 3.13) | 3.13 | 6.0 (4.0 to 8.0)"
    assert nine.startswith("9 | 3 | 4 | 0 | 0 of 1 |")
    findings = report.divide_findings(results)
    assert "a tour on 2 of 3 instances and an optimal one on 1. The worst is 3.1% too" in findings
    assert findings.endswith("6.0% too long on average.")
