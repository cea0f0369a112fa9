"""The tables and findings, from results that are small enough to work out on paper."""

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


def test_the_shots_findings_follow_the_results():
    assert list(filter(None, report.shots_findings(shot_curves()).splitlines())) == [
        "**Against 2-opt:** at n = 6, training is behind with every objective.",
        "**Against random tours:** at n = 6, training is behind with every objective.",
        "**Against untrained angles drawn anew:** at n = 6, training is behind with every "
        "objective.",
        "**Against untrained angles left frozen:** at n = 6, training is ahead with energy.",
        "- n = 6:",
        "  - Evaluations for a 90% chance of seeing an optimal tour: 512 (energy), over 1,024 "
        "(gibbs), over 1,024 (untrained), 233 (redrawn), 256 (random tours), 64 (2-opt).",
        "  - Lead over 2-opt after 64, in points: energy is behind, −75.0 (−80.0 to −70.0); "
        "gibbs is behind, −85.0 (−90.0 to −80.0).",
        "  - Lead over random tours after 256, in points: energy is behind, −10.0 (−10.0 to "
        "−10.0); gibbs is behind, −30.0 (−40.0 to −20.0).",
        "  - Lead over untrained angles drawn anew after 256, in points: energy is behind, −15.0 "
        "(−20.0 to −10.0); gibbs is behind, −35.0 (−40.0 to −30.0).",
        "  - Lead over untrained angles left frozen after 1,024, in points: energy is ahead, 20.0 "
        "(20.0 to 20.0); gibbs is unresolved, 0.0 (−10.0 to 10.0).",
        "  - After 1,024 shots, the likeliest tour is optimal in 60.0% of runs with the best "
        "objective (gibbs), and in 5.0% untrained. The best of as many random tours is optimal in "
        "97.0%. Against that, training is behind, −37.0 (−46.0 to −28.0) points.",
    ]
    weaker = report.shots_findings(shot_curves().query("method != 'energy'"))
    assert "left frozen:** at n = 6, no objective is shown to be ahead." in weaker
