"""The tables, from results that are small enough to work out on paper."""

import pandas as pd
import pytest

from vqtsp.studies.shots import report


def shot_curves():
    held = {  # for each instance, after 64, 256 and 1024 evaluations
        "energy": [[0.1, 0.8, 1], [0.3, 0.8, 1]],
        "gibbs": [[0.1, 0.5, 0.7], [0.1, 0.7, 0.9]],
        "untrained": [[0.1, 0.2, 0.8], [0.1, 0.4, 0.8]],
        "redrawn": [[0.2, 0.9, 1], [0.2, 1, 1]],
        "random tours": [[0.2, 0.9, 0.96], [0.2, 0.9, 0.98]],
        "2-opt": [[0.9, 1, 1], [1, 1, 1]],
    }
    likeliest = {"energy": [0.2, 0.4], "gibbs": [0.5, 0.7], "untrained": [0, 0.1]}
    return pd.DataFrame(
        {"n": 6, "method": method, "setting": "s", "instance": instance, "evaluations": total}
        | {"held": chance, "likeliest": likeliest.get(method, [0, 0])[instance] * total / 1024}
        for method, instances in held.items()
        for instance, chances in enumerate(instances)
        for total, chance in zip([64, 256, 1024], chances, strict=True)
    )


def test_evaluations_are_interpolated_on_a_log_scale():
    rows = pd.DataFrame({"evaluations": [1, 4, 16, 64], "held": [0.1, 0.8, 1, 1]})
    assert report.evaluations_needed(rows) == pytest.approx(8)
    assert pd.isna(report.evaluations_needed(rows[:2]))
    assert report.evaluations_needed(rows[:2].assign(held=[0.1, 0.9])) == pytest.approx(4)


def test_the_shots_table_has_the_control_and_the_best_random_tour(lines):
    random = "97.0 (96.0 to 98.0)"
    assert lines(report.shots_table(shot_curves())) == [
        "n | method | setting | data | held after 256, % | evaluations for 90% | "
        "likeliest at the end, % | best of as many random tours, %",
        "6 | energy | s | emulated shots | 80.0 (80.0 to 80.0) | 512 | "
        f"30.0 (20.0 to 40.0) | {random}",
        f"6 | gibbs | s | emulated shots | 60.0 (50.0 to 70.0) |  | 60.0 (50.0 to 70.0) | {random}",
        "6 | untrained | s | exact chances | 30.0 (20.0 to 40.0) |  | "
        f"5.0 (0.0 to 10.0) | {random}",
        "6 | redrawn | s | exact chances | 95.0 (90.0 to 100.0) | 233 | "
        f"0.0 (0.0 to 0.0) | {random}",
        "6 | random tours | s | classical | 90.0 (90.0 to 90.0) | 256 |  | ",
        "6 | 2-opt | s | classical | 100.0 (100.0 to 100.0) | 64 |  | ",
    ]


def test_each_lead_is_taken_where_its_rival_reaches_nine_in_ten(lines):
    assert lines(report.leads_table(shot_curves())) == [
        "n | rival | data | after | energy | gibbs",
        "6 | 2-opt | emulated | 64 | −75.0 (−80.0 to −70.0) | −85.0 (−90.0 to −80.0)",
        "6 | random tours | emulated | 256 | −10.0 (−10.0 to −10.0) | −30.0 (−40.0 to −20.0)",
        "6 | untrained angles drawn anew | emulated | 256 | −15.0 (−20.0 to −10.0) | "
        "−35.0 (−40.0 to −30.0)",
        "6 | untrained angles left frozen | emulated | 1024 | 20.0 (20.0 to 20.0) | "
        "0.0 (−10.0 to 10.0)",
    ]
