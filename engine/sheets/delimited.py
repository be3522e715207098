"""Split text into cells."""

import csv
import io
import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from engine.errors import InputError
from engine.sheets.grid import Grid, columns_of
from engine.sheets.hints import Answer, Hints, Question
from engine.sheets.limits import check_cells
from engine.sheets.numerals import split_number
from engine.sheets.stamps import parse_stamp
from resources.translations import tr

# The comma comes late, as it also occurs inside numbers.
_SEPARATORS = "\t;|；,，"
_DECLARED = re.compile(r'"?sep=(.)"?\r?\n', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_COMMA_NUMBER = re.compile(r"\s*[-+]?(\d[\d. \xa0]*(,\d+([eE][-+]?\d+)?)?|\d{1,3}(,\d{3})+(\.\d+)?)\s*")
_SPACINGS = [r"\s{2,}", r"\s+(?![(\[\s]|\d\d?:\d\d)", r"\s+(?![(\[\s])"]


def text_grid(text: str, file: str, sheet: str, hints: Hints) -> Grid:
    if declared := _DECLARED.match(text):
        separator, text = declared[1], "\n" + text[declared.end() :]
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_cells(text.count("\n"), file)
    sample = _sample(text)
    if not declared:
        separator = _separator(sample, file, hints)
    check_cells(text.count(separator), file)
    rows = _spaced_rows(text, sample, file) if separator == " " else _rows(text, separator, file)
    return Grid(file, sheet, columns_of(rows, file), separator=separator)


def _sample(text: str) -> list[str]:
    return [line for line in text[: 1 << 18].split("\n", 400)[:400] if line.strip()]


def _separator(sample: list[str], file: str, hints: Hints) -> str:
    """The sign between cells; a line break where there is only one column."""
    bare = [_QUOTED.sub("0", line) for line in sample if not line.startswith("#")]
    lines = [line for line in bare if re.search(r"\d\W*$|^\W*\d", line)] or bare
    counts = {sign: sum(sign in line for line in lines) for sign in _SEPARATORS}
    separator = next((sign for sign, count in counts.items() if count and count >= 0.6 * max(counts.values())), " ")
    if separator != " " and counts[separator] < 0.3 * len(lines) and "," not in separator:
        return " "
    if separator == ",":
        if _commas_are_in_numbers(sample, file, hints):
            return "\n"
        if counts[","] < 0.3 * len(lines) or all(re.search(r"\d +-?\d+,\d+\s*$", line) for line in lines[1:] or [""]):
            return " "
    return separator


def _commas_are_in_numbers(sample: list[str], file: str, hints: Hints) -> bool:
    """Tell one column of `12,5` from two columns of whole numbers."""
    first = next((index for index, line in enumerate(sample) if _COMMA_NUMBER.fullmatch(line)), None)
    if first is None:
        return False
    numbers = [line for line in sample[first:] if _COMMA_NUMBER.fullmatch(line)]
    if len(numbers) < 0.8 * len(sample[first:]) or not all(map(split_number, numbers)):
        return False
    if first:
        return "," not in re.sub(r'\(.*\)|".*"', "", sample[first - 1])
    if hints.decimal:
        return hints.decimal == ","
    if not all("," in line for line in numbers) or any(re.search(r",0\d", line) for line in numbers):
        return True
    leads = [line.partition(",")[0].strip() for line in numbers]
    if any("." in lead for lead in leads) or all(a.isdigit() and b == str(int(a) + 1) for a, b in pairwise(leads)):
        return False
    text = tr('{file}: "{text}" may be one number or two. Add a header row.', file=file, text=numbers[0].strip())
    answers = [
        Answer(tr("One number, with a decimal comma"), replace(hints, decimal=",")),
        Answer(tr("Two columns"), replace(hints, decimal=".")),
    ]
    raise Question(text, tr('Is "{text}" one number or two?', text=numbers[0].strip()), answers)


def _rows(text: str, separator: str, file: str) -> list[list[str]]:
    if separator == "\n":
        return [[line.strip('"')] for line in text.split("\n")]
    try:
        return list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        pass
    # A stray quote would swallow the rows after it, so take each line by itself.
    try:
        return [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in text.split("\n")]
    except csv.Error as error:
        raise InputError(tr("{file} has a cell too long for a table.", file=file)) from error


def _spaced_rows(text: str, sample: list[str], file: str) -> list[list[str]]:
    """Split at white space, in the way that gives the header as many cells as the data."""
    first = next((index for index, line in enumerate(sample) if _is_data(line)), len(sample))
    data = [line.strip() for line in sample[first:] if _is_data(line)]
    header = sample[first - 1].strip().removeprefix("#").strip() if first else ""
    if all(len(line.split()) == 1 for line in data):
        return _rows(text, "\n", file)
    check_cells(text.count(" ") // 8, file)
    for spacing in map(re.compile, _SPACINGS):
        width = Counter(len(spacing.split(line)) for line in data).most_common(1)[0][0]
        if width > 1 and (not header or len(spacing.split(header)) == width):
            lines = (line.strip().removeprefix("#").strip() for line in text.split("\n"))
            return [[cell.strip('"') for cell in spacing.split(line)] for line in lines]
    if all(map(split_number, data)):  # spaces between thousands
        return _rows(text, "\n", file)
    raise InputError(tr("{file}: the headers do not line up with the values. Separate cells by tabs.", file=file))


def _is_data(line: str) -> bool:
    words = line.replace('"', "").split()
    return 2 * sum(bool(split_number(word) or parse_stamp(word)) for word in words) > len(words)
