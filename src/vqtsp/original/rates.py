"""Their successes on each instance."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

import pandas as pd
from pydantic import BeforeValidator, model_validator

from vqtsp.original.rows import CsvRow, read_csv_rows, require_each, require_once
from vqtsp.readers.grid import listed
from vqtsp.readers.many import number_in
from vqtsp.settings.base import Count, Whole
from vqtsp.settings.instances import Size
from vqtsp.tasks.storage import write_csv

CELL = ["ansatz", "n", "depth", "instance"]


def _in_one_word(name: str) -> str:
    return re.sub("[-_ ]", "", name.casefold())


class RateRow(CsvRow):
    ansatz: Annotated[Literal["swap", "onehot"], BeforeValidator(_in_one_word)]
    n: Size
    depth: Whole = 0
    instance: str
    runs: Count
    successes: Whole

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.successes > self.runs:
            raise ValueError(f"{self.name()} has {self.successes} successes in {self.runs} runs")
        if (self.ansatz == "swap") != (self.depth > 0):
            raise ValueError("swap needs a depth of at least 1, and onehot a blank or 0")
        return self

    def name(self) -> str:
        depth = f", depth {self.depth}" if self.depth else ""
        return f"{self.ansatz}, n = {self.n}{depth}, instance {self.instance}"


def read_rates(path: Path, titles: dict[int, list[str]]) -> pd.DataFrame:
    """Their rows, with the instances numbered from 0 as ours are, beside their own `label`.

    `titles` has those of their matrices by size, and is empty if they gave no matrices.
    """
    rows = read_csv_rows(path, RateRow)
    require_once(rows)
    numbered = []
    for n in dict.fromkeys(row.n for row in rows):
        own = [row for row in rows if row.n == n]
        if titles and n not in titles:
            raise own[0].fault(f"original.instances has no matrix of {n} cities")
        labels = _labels(own, titles.get(n))
        for row in own:
            if row.instance not in labels:
                raise row.fault(f"{row.name()} is none of the matrices, which are {listed(labels)}")
            numbered.append(dict(row, instance=labels.index(row.instance), label=row.instance))
        require_each(path, own, "instance", labels)  # a whole circuit may be left out
    return pd.DataFrame(numbered)[[*CELL, "runs", "successes", "label"]].sort_values(CELL)


def _labels(rows: list[RateRow], titles: list[str] | None) -> list[str]:
    """What the rows call the matrices: by title, by the title's number, or by place from 0 or 1."""
    used = list(dict.fromkeys(row.instance for row in rows))
    if titles is None:
        return used
    ways = [
        titles,
        list(map(number_in, titles)),
        [str(place) for place in range(len(titles))],
        [str(place + 1) for place in range(len(titles))],
    ]
    distinct = [labels for labels in ways if len(set(labels)) == len(titles)]
    return max(distinct, key=lambda labels: len(set(labels) & set(used)))


def run(rates: Path, titles: dict[int, list[str]], table: Path) -> None:
    write_csv(table, read_rates(rates, titles))
