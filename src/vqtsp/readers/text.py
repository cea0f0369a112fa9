"""From bytes to text, and from text to rows of cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice, pairwise

from vqtsp.errors import InputError
from vqtsp.files import as_text
from vqtsp.readers.grid import MAX_CITIES, MAX_WIDTH, Reading, Row, rows_of, too_many
from vqtsp.readers.numbers import DIAGONAL_MARKS, DURATION, as_pair, is_number, is_text
from vqtsp.readers.vocabulary import UNITS

_WORD = re.compile(r'"(?P<quoted>[^"]*)"|(?P<bare>\S+)')
# The line below a Markdown table's header, such as |---|--:|. A row of single dashes is data.
_MARKDOWN_RULE = re.compile(r"^(?=.*\|)(?=.*(--|:-|-:|\|-\|-\|))[ \t|:+-]+$", re.MULTILINE)
# What copying leaves behind: marks of no width, and the pieces of a PDF's tall brackets.
_INVISIBLE = re.compile("[\ufeff\u200b\x1a⎛-⎭]")
_ROAD = re.compile(r"(.{1,80}?) (?:<?->|→|to|--?|–) (\D.{0,80}?)\s*[:= ]\s*(\d[^:=]*)")
# Two numbers or two words, as in `1 2: 4.5`, `1 -> 2 = 4.5` or `A,B: 4.5`.
_PAIR = re.compile(
    r"\(?(\d+(?=\W+\d)|[^\W\d]\w*(?=\W+[^\W\d]))[^\w.]+(\w+)\)? *[:=]\s*(\d.*?)[!;]*"
)
_LABELLED = re.compile(r'(?m)^([^:,;|"#\t\n]{1,80}):(?:[ \t]+|(?<!\d:))(-?\d[^:\n]*?)[!; ]*$')
SAMPLE_LINES, SAMPLE_CHARACTERS = 40, 2000  # enough to tell the separator


def decode(data: bytes, reading: Reading) -> str:
    encoding = reading.options.encoding
    try:
        text, is_certain = (data.decode(encoding), True) if encoding else as_text(data)
    except LookupError:
        raise InputError(f"--encoding {encoding!r} is unknown") from None
    except UnicodeError:
        raise InputError(f"it is not {encoding} text: name its encoding with --encoding") from None
    if not is_certain:
        reading.notes.append("not UTF-8, so read as Windows-1252: if names are off, use --encoding")
    if "\0" in text:
        raise InputError("it is no text, .npy or .xlsx file")
    text = re.sub(r"\r{1,9}\n|\r", "\n", _INVISIBLE.sub("", text))
    return re.sub(r"(?m)^```\w*$", "", text)  # the fence around what was pasted from Markdown


def split(text: str) -> tuple[list[Row], str]:
    """The rows, and the separator: a space stands for any run of white space."""
    lines = text.split("\n")
    if _MARKDOWN_RULE.search(text):
        return rows_of(map(_markdown_cells, lines), "line"), "|"
    filled = [line for line in lines if line.strip(" \t,;")]
    if len(filled) > MAX_CITIES**2 + MAX_WIDTH:  # more than a list of every road has
        raise too_many(f"{len(filled):,} lines")
    sample = [line[:SAMPLE_CHARACTERS] for line in filled[-SAMPLE_LINES:]]
    if 2 * sum(map(bool, map(_spelt_road, sample))) > len(sample):
        cells = (_spelt_road(line) or re.split(r"(?<=\d) +(?=\d+ *$)", line) for line in lines)
        return rows_of(cells, "line"), "\t"
    values = [found[2] for found in map(_LABELLED.match, sample) if found]
    if declared := re.match(r'\s*"?sep=(.)"?\n', text, re.IGNORECASE):
        separator, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    elif 2 * len(values) > len(sample):  # as in `Name: x; y`, where the colon ends a cell too
        separator = _separator(values)
        text = _LABELLED.sub(rf'"\1"{separator}\2', text)
    else:
        separator = _separator(sample)
    if separator == " ":
        marks = _marks(list(map(str.split, sample)))
        return rows_of((_words(line, marks) for line in text.split("\n")), "line"), separator
    return rows_of(separated_cells(text, separator), "line"), separator


def _spelt_road(line: str) -> list[str]:
    """The cells of `A to B = 5`, `A -> B 5`, `A - B: 5 km` or `1 2: 5`, or else none."""
    road = _PAIR.fullmatch(line.strip()) or _ROAD.fullmatch(line.strip())
    is_named = road and (road.re is _PAIR or not all(map(is_number, road[2].split()[-1:])))
    return list(road.groups()) if road and is_named and is_number(road[3]) else []


def separated_cells(text: str, separator: str) -> Iterator[list[str]]:
    """One list for each line, so that the lines keep their numbers if a quoted cell spans some."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    lines_done = 0
    try:
        for cells in reader:
            yield cells
            yield from [[]] * (reader.line_num - lines_done - 1)
            lines_done = reader.line_num
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None


def _markdown_cells(line: str) -> list[str]:
    """The prose around a table becomes comments."""
    if _MARKDOWN_RULE.match(line) or not line.strip():
        return []
    if "|" not in line:
        return [f"# {line}"]
    cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"), maxsplit=MAX_WIDTH)
    return [cell.strip().strip("*`").replace("\\|", "|") for cell in cells]


def _separator(lines: list[str]) -> str:
    """The separator that sets the most numbers free."""
    lines = [line for line in lines if re.search(r"\d", line) and not line.startswith("#")]
    loose, commas = _numbers(lines, None), _numbers(lines, ",")
    for separator in "\t;|":
        if _is_usual(separator, lines) and 2 * _numbers(lines, separator) >= max(loose, commas, 1):
            return separator
    has_commas = any("," in re.sub(r'"[^"]*"', "", line) for line in lines)
    spaces_follow = commas == loose and all(", " in line for line in lines)
    commas_free_more = commas > loose or not loose or spaces_follow
    return "," if has_commas and (commas_free_more or _commas_end_words(lines)) else " "


def _numbers(lines: list[str], separator: str | None) -> int:
    """How many numbers stand free, if the lines are cut at the separator or at white space."""
    cells = [cell.strip(' "') for line in lines for cell in line.split(separator)]
    cells = [cell for cell in cells if not cell.endswith(",")]  # "5," is 5 and a separator
    pairs = [cell for cell in cells if as_pair(cell)]
    if separator is None:
        pairs = []  # the comma in "Stop 1,40°N" makes no pair
    elif separator == ",":  # it also stands within a pair, so only degrees are sure
        pairs = [cell for cell in pairs if "°" in cell] * 2
    return sum(map(is_number, cells)) + len(pairs)


def _is_usual(separator: str, lines: list[str]) -> bool:
    """In half of the lines. Tabs that are mixed with spaces are just white space."""
    spaces_too = any(re.search(r"(^|\t) *[\d.]+ +[\d.]", line) for line in lines)
    common = 2 * sum(separator in line.strip(" \t") for line in lines) >= len(lines)
    return common and not (separator == "\t" and spaces_too)


def _commas_end_words(lines: list[str]) -> bool:
    """Then they are no decimal marks: as after a quoted cell, or in `Ulm,48` and `P0,48`."""
    after_quotes = any(re.search(r'",|,"', line) for line in lines)
    return after_quotes or all(
        re.search(r"[^\W\d],-?\d|^[^\W\dNSEW]\w*,([NS] ?|-)?\d", line) for line in lines
    )


def _marks(sample: list[list[str]]) -> set[str]:
    """The placeholders of most lines, and the units of a file that has some. Others are names."""
    usual = {m for m in [*DIAGONAL_MARKS, "X"] if 2 * sum(m in s for s in sample) > len(sample)}
    units = (b for line in sample for a, b in pairwise(line) if b in UNITS and is_number(a))
    return usual | UNITS if any(len(unit) > 1 for unit in units) else usual


def _words(line: str, marks: set[str]) -> list[str]:
    """Words before a row's numbers are one name, as in `New York 40.7 -74.0`."""
    found = islice(_WORD.finditer(line), 2 * MAX_WIDTH + 1)  # each may be followed by a unit
    words = _with_units([word["quoted"] or word["bare"] or "" for word in found], marks)
    first = next((index for index, word in enumerate(words) if not is_text(word)), len(words))
    while first > 1 and words[first - 1] in marks - UNITS:
        first -= 1
    is_one_name = 0 < first < len(words) and '"' not in line  # quotes say where a name ends
    return [" ".join(words[:first]), *words[first:]] if is_one_name else words


def _with_units(words: list[str], marks: set[str]) -> list[str]:
    """Join `12 km`. A single letter that stands once in its line is rather a city's name."""
    joined: list[str] = []
    for word in words:
        is_unit = word in UNITS and (len(word) > 1 or words.count(word) > 1 or word in marks)
        is_side = word in ("N", "S", "E", "W") and "°" in "".join(joined[-1:])
        if joined and (is_unit or is_side) and is_number(f"{joined[-1]} {word}"):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
        if is_unit and DURATION.fullmatch(" ".join(joined[-2:])):  # such as `1 hour 2 mins`
            joined[-2:] = [" ".join(joined[-2:])]
    return joined


def may_have_blank_city(text: str, separator: str) -> bool:
    """Whether it is a square only with a blank row and column, as pandas writes a lone city."""
    rows = [line.split(separator) for line in text.strip("\n").split("\n", MAX_WIDTH)]
    if set(map(len, rows)) != {len(rows)}:
        return False
    return any(not any(rows[i]) and not any(row[i] for row in rows) for i in (0, -1))


def without_brackets(text: str) -> str:
    """Printed matrices among lines of text, with each row on a line of its own."""
    return re.sub(r"\s*(?:array\()?[\[\]][\s\[\],)]*", "\n", text).replace(", ", " ")
