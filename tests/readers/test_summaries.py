"""Rows and columns that sum up a table are no cities, whatever they are called."""

import numpy as np
import pandas as pd
import pytest

from vqtsp import InputError, read_instance

NAMES = ["Aue", "Bonn", "Calw", "Diez", "Essen", "Fulda"]
POINTS = pd.DataFrame([[12, 85], [47, 31], [93, 64], [28, 9], [71, 99], [5, 40]], NAMES, ["x", "y"])
RECTANGLE = pd.DataFrame([[0, 0], [3, 0], [3, 4], [0, 4]], NAMES[:4], ["x", "y"])
MATRIX = pd.DataFrame(read_instance(POINTS).matrix.round(), NAMES, NAMES)


def summed_up(frame, *statistics, labels=("Yhteenveto", "Toinen"), digits=2):
    below = frame.agg(list(statistics)).round(digits)
    return pd.concat([frame, below.set_axis(labels[: len(below)])])


@pytest.mark.parametrize(
    ("content", "n"),
    [
        *((summed_up(POINTS, how).to_csv(), 6) for how in ("mean", "median", "min", "max", "std")),
        (summed_up(POINTS, "mean", digits=0).to_csv(), 6),
        (summed_up(POINTS, "mean", labels=[""]).to_csv(), 6),
        (summed_up(POINTS, "mean").to_csv(index=False, header=False), 6),
        (summed_up(POINTS, "mean").to_csv(sep=";", decimal=","), 6),
        (summed_up(POINTS, "mean").iloc[::-1].to_csv(), 6),
        (summed_up(POINTS, "mean").assign(id=range(7)).to_csv(), 6),
        (summed_up(POINTS, "sum", "mean").to_csv(), 6),
        (pd.concat([POINTS, POINTS.describe()]).to_csv(), 6),
        (summed_up(POINTS, "mean").apply("{0.x}, {0.y}".format, axis=1).to_csv(header=False), 6),
        (summed_up(RECTANGLE, "mean").to_csv(), 4),
        (summed_up(RECTANGLE, "sum").to_csv(), 4),
        (summed_up(RECTANGLE[:3] * 3, "mean").to_csv(), 3),
        (summed_up(summed_up(MATRIX, "max").T, "max").to_csv(), 6),
        (
            MATRIX.stack().rename("km").rename_axis(["from", "to"]).to_csv()
            + f"All,All,{MATRIX.sum().sum()}",
            6,
        ),
    ],
    ids=lambda _: "",
)
def test_a_summary_is_asked_about(read, content, n):
    with pytest.raises(InputError, match="--totals"):
        read(content)
    assert sorted(read(content, totals=True).names) in (NAMES[:n], list("012345"))


@pytest.mark.parametrize("statistics", [["mean"], ["median"], ["sum", "mean"]])
def test_margins_on_both_sides_of_a_matrix_are_left_out(read, statistics):
    content = summed_up(summed_up(MATRIX, *statistics).T, *statistics, digits=4).to_csv()
    assert (read(content).matrix == MATRIX).all(axis=None)


def test_ordinary_points_are_not_asked_about(read):
    assert read(RECTANGLE.to_csv() + "Depot,1.5,2").n == 5
    assert read("A,0,0\nB,1,0\nC,0,1\nD,1,1\nE,2,2").n == 5
    random = np.random.default_rng(0)
    for size in [10, 100, 1000] * 30:
        assert (
            read(pd.DataFrame(random.integers(0, size, (6, 2)), NAMES, ["x", "y"]).to_csv()).n == 6
        )
