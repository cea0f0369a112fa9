"""From bytes to text, and from text to rows of cells."""

import codecs
import csv
import io
import re

from vqtsp.errors import InputError
from vqtsp.problem.readers.grid import MAX_ROWS, Reading, Row, rows_of, too_many
from vqtsp.problem.readers.numbers import is_number, is_text

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_WORD = re.compile(r'"([^"]*)"|(\S+)')
SAMPLE_LINES = 40


def decode(data: bytes, reading: Reading) -> str:
    encoding = reading.options.encoding or _detect(data, reading)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"--encoding {encoding!r} is unknown") from None
    except UnicodeError:
        raise InputError(f"it is not {encoding} text: name its encoding with --encoding") from None
    if "\0" in text:
        raise InputError("it is no text, .npy or .xlsx file")
    return re.sub(r"\r+\n|\r", "\n", re.sub("[\ufeff\u200b\x1a]", "", text))


def _detect(data: bytes, reading: Reading) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if data.count(0) > len(data) / 4:  # digits in UTF-16 are half zeros
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeError:
        reading.notes.append(
            "not UTF-8, so read as Windows-1252; if names look wrong, use --encoding"
        )
        return "latin-1" if set(data) & {0x81, 0x8D, 0x8F, 0x90, 0x9D} else "cp1252"
    return "utf-8"


def split(text: str) -> tuple[list[Row], str]:
    """The rows, and the separator: a space stands for any run of white space."""
    lines = [line for line in text.split("\n") if line.strip(" \t,;")]
    if len(lines) > MAX_ROWS:
        raise too_many(len(lines) - 1, at_least=True)
    if declared := re.match(r'\s*"?sep=(.)"?\n', text, re.IGNORECASE):
        separator, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        separator = _separator([line[:2000] for line in lines[-SAMPLE_LINES:]])
    if separator == " ":
        return rows_of(map(_words, text.split("\n")), "line"), separator
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    table: list[list[str]] = []
    try:
        for cells in reader:  # a quoted cell may span lines
            table += [cells] + [[]] * (reader.line_num - len(table) - 1)
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None
    return rows_of(table, "line"), separator


def _separator(lines: list[str]) -> str:
    def numbers(separator: str | None) -> int:
        return sum(is_number(cell.strip(' "')) for line in lines for cell in line.split(separator))

    lines = [line for line in lines if re.search(r"\d", line) and line[0] != "#"]
    loose, commas = numbers(None), numbers(",")
    for separator in "\t;|":
        common = 2 * sum(separator in line.strip(" \t") for line in lines) >= len(lines)
        spaces_too = separator == "\t" and any(
            re.search(r"(^|\t) *[\d.]+ +[\d.]", x) for x in lines
        )
        if common and not spaces_too and 2 * numbers(separator) >= max(loose, commas, 1):
            return separator
    outside_quotes = [re.sub(r'"[^"]*"', "", line) for line in lines]
    quoted_cells = any(re.search(r'",|,"', line) for line in lines)
    has_commas = any("," in line for line in outside_quotes)
    return "," if has_commas and (commas > loose or quoted_cells or not loose) else " "


def _words(line: str) -> list[str]:
    """Words before a row's numbers are one name, as in `New York 40.7 -74.0`."""
    words = [quoted or bare for quoted, bare in _WORD.findall(line)]
    first = next((i for i, word in enumerate(words) if not is_text(word)), 0)
    return [" ".join(words[:first]), *words[first:]] if first else words
