"""Tables S1 to S3 as a reader wants them: matrices as matrices, and one tour added up.

The Markdown and the LaTeX are made from the CSV's cells alone, so that the audit can check them.
"""

import json
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from vqtsp.publishing.publisher import Publisher
from vqtsp.publishing.tables import Rows, latex_text, longtable, markdown_text

DIGITS = 6  # of a distance that is no whole number; the CSV has them all
MOST_TOURS = 24  # that are listed; the CSV has them all
MARKDOWN_HEADING = "## Instance "


class WrittenInstance(NamedTuple):
    """One instance as text. `sum` adds up the edges of its first optimal tour."""

    instance: str
    seed: str
    names: list[str]
    matrix: list[list[str]]
    length: str
    tours: str
    sum: str


def entries(rows: Rows) -> list[WrittenInstance]:
    """Write out each row of a table of instances, whose header comes first."""
    header, *body = rows
    return [written_out(**dict(zip(header, row, strict=True))) for row in body]


def written_out(
    distance_matrix: str,
    optimal_length: str,
    optimal_tours: str,
    instance: str = "",
    seed: str = "",
    city_names: str = "[]",
    title: str = "",
) -> WrittenInstance:
    """Write out one instance. The arguments are its cells, with lists as JSON."""
    matrix, tours = json.loads(distance_matrix), json.loads(optimal_tours)
    listed = ", ".join("–".join(map(str, tour)) for tour in tours[:MOST_TOURS])
    if len(tours) > MOST_TOURS:
        listed += f", and {len(tours) - MOST_TOURS:,} more"
    closed = [*tours[0], 0]
    edges = [matrix[here][there] for here, there in pairwise(closed)]
    sign = "=" if all(float(_number(edge)) == edge for edge in edges) else "≈"
    added = f"{' + '.join(map(_number, edges))} {sign} {_number(sum(edges))}"
    return WrittenInstance(
        f"{instance}: {title}" if title else instance,
        seed,
        json.loads(city_names),
        [list(map(_number, row)) for row in matrix],
        _number(json.loads(optimal_length)),
        listed,
        f"{' → '.join(map(str, closed))}: {added}",
    )


def _number(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:.{DIGITS}g}"


def _sentences(each: WrittenInstance) -> list[str]:
    sentences = [f"Seed: {each.seed}"] if each.seed else []
    if each.names:
        numbered = (f"{city}: {name}" for city, name in enumerate(each.names))
        sentences.append(f"Cities: {'; '.join(numbered)}")
    return [*sentences, f"Optimal length: {each.length}", f"Optimal tours: {each.tours}", each.sum]


def markdown_sections(rows: Rows) -> list[str]:
    """A section for each instance, with its matrix as a table."""
    sections = []
    for each in entries(rows):
        cities = range(len(each.matrix))
        lines = [MARKDOWN_HEADING + markdown_text(each.instance), ""]
        lines.append(f"| from \\ to | {' | '.join(map(str, cities))} |")
        lines.append("|---|" + "--:|" * len(cities))
        lines += [f"| **{city}** | {' | '.join(each.matrix[city])} |" for city in cities]
        lines += ["", *(f"- {markdown_text(sentence)}" for sentence in _sentences(each))]
        sections.append("\n".join(lines))
    return sections


def as_markdown(rows: Rows, caption: str) -> str:
    return "\n\n".join([markdown_text(caption), *markdown_sections(rows)]) + "\n"


def latex_rows(rows: Rows) -> list[str]:
    """A line for the header, and one for each instance."""
    lines = [r"instance & distances & optimum \\"]
    for each in entries(rows):
        body = r" \\ ".join(" & ".join(row) for row in each.matrix)
        columns = "r" * len(each.matrix)
        matrix = rf"$\left(\begin{{array}}{{{columns}}} {body} \end{{array}}\right)$"
        text = r" \newline ".join(map(latex_text, _sentences(each)))
        lines.append(rf"\addlinespace {latex_text(each.instance)} & {matrix} & {text} \\")
    return lines


def as_latex(rows: Rows, caption: str) -> str:
    """Write a longtable with each matrix beside its optimum."""
    columns = r"ll>{\raggedright\arraybackslash}m{0.45\linewidth}"
    return longtable(latex_rows(rows), columns, caption)


def read_tables(out: Publisher, sizes: list[int]) -> dict[int, pd.DataFrame]:
    """Read the table of each number of cities, with every cell as text."""
    return {n: out.read(f"instances/n{n}.csv", dtype=str, keep_default_na=False) for n in sizes}


def publish_instances(out: Publisher, tables: dict[int, pd.DataFrame]) -> None:
    """Publish one table of instances for each number of cities, numbered from S1."""
    for number, (n, table) in enumerate(tables.items(), start=1):
        whose = f"This reproduction's own instances of {n} cities, not the paper's"
        if "city_names" in table:
            whose = f"The instances of {n} cities in the configured files"
        caption = f"Table S{number}. {whose}, with every optimal tour from city 0."
        out.table(f"table_s{number}", table, caption, as_markdown, as_latex)
