"""Pasted lines as rows of cells, whether tabs, semicolons, commas or only spaces part them."""

import csv
import re
from typing import NamedTuple

from gaseqpy.errors import InputError
from gaseqpy.formats.problems.pasted.headings import (
    AMOUNT_HEADING,
    INLET_WORDS,
    NAME_HEADING,
    is_temperature,
    is_unit,
)
from gaseqpy.spelling import plain_characters

_PUNCTUATION = str.maketrans("|", "\t", '"{}')
_POWER_OF_TEN = re.compile(r"(?<=\d) ?[x×*·] ?10\^([-+]?\d+)")
_SHARE = r"(?: ?(?:mol|vol|wt|mass)?\.? ?%| ?ppm[vw]?| ?mol(?:es?)?\b)"
DEGREES = r"(?: ?(?:° ?|o|deg(?:rees?)?\.? ?)?(?:[KCFR]|celsius|centigrade|fahrenheit|kelvins?|rankine)\b)"
VALUE = r"[-+]?(?:\d++(?:[.,]\d++)*+\.?|\.\d++)(?:[eE][-+]?\d++)?+"
_GROUPED = r"[1-9]\d{0,2}(?:[ ']\d{3})++(?:[.,]\d++)?"
NUMBER_CELL = re.compile(rf"({_GROUPED}|{VALUE}(?:/\d++)?)({_SHARE})?|(?:{_GROUPED}|{VALUE}){DEGREES}", re.IGNORECASE)
# A number stands apart from its neighbours: the 1 of 1-butene and the 2 of CO2 belong to names.
_FREE_NUMBER = re.compile(
    rf"(?<![^\s,;:=@])({VALUE}(?:/\d++)?(?:{_SHARE}|{DEGREES}(?! *+[:=]))?)"
    r"(?![^\s;,])",
    re.IGNORECASE,
)
_SPACED_HEADING = re.compile(
    rf"(?:(?:{INLET_WORDS}) (?=t))?\S++(?: (?:fraction|mass|weight|point|%))?"
    rf"(?: [(\[][^)\]]*+.|(?: in)?(?= ){DEGREES})?",
    re.IGNORECASE,
)
FORMULA = re.compile(r"(?:[A-Z][a-z]?\d*+)++")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def numeric(self) -> list[int]:
        return [index for index, cell in enumerate(self.cells) if NUMBER_CELL.fullmatch(cell)]

    def cell(self, index: int | None) -> str:
        return self.cells[index] if index is not None and index < len(self.cells) else ""


def is_heading(row: Row) -> bool:
    if any(cell[:1].isdigit() for cell in row.cells):
        return False
    words = [cell for cell in row.cells if cell]
    return (
        not row.numeric
        and len(words) > 1
        and any(AMOUNT_HEADING.search(w) or NAME_HEADING.match(w) or says_temperature(w) for w in words)
    )


def says_temperature(cell: str) -> bool:
    """Ti is a species too."""
    return cell != "Ti" and is_temperature(cell)


def rows_of(lines: list[str]) -> list[Row]:
    rows: list[Row] = []
    width = 0  # of a comma-separated heading, which settles what the commas below it are
    for number, typed in enumerate(lines, 1):
        raw = _POWER_OF_TEN.sub(r"e\1", plain_characters(typed))
        line = raw.translate(_PUNCTUATION).rstrip()
        if not re.search(r"\w", line) or line.lstrip().startswith(("sep=", "# ")):
            continue
        in_pairs = re.search(r"\w\)? ?[:=] ?[-\d.]", line)
        if delimiter := _delimiter(line, raw):
            cells = line.split(delimiter)
            rows.append(Row(number, [cell.strip().rstrip(":") for cell in cells]))
        elif "," in line and ('"' in raw or width) and not in_pairs:
            rows.append(_comma_separated(number, raw, width))
        elif _FREE_NUMBER.search(line):
            rows += [Row(number, cells) for cells in _free_cells(line, number)]
        else:
            rows.append(Row(number, _headings(line)))
        if "," in line and len(rows[-1].cells) == len(_csv_cells(raw)) and is_heading(rows[-1]):
            width = len(rows[-1].cells)
    return [row for row in rows if any(row.cells)]


def _delimiter(line: str, raw: str) -> str | None:
    """A spreadsheet pads even its title line with tabs. Semicolons may part cells, or whole entries."""
    padded_title = raw.endswith("\t") and not FORMULA.fullmatch(line.split()[0].split(":")[0])
    if "\t" in line.strip() or padded_title or ("\t" in line and NUMBER_CELL.fullmatch(line.strip())):
        return "\t"
    cells = [cell.strip() for cell in line.split(";")]
    parts_cells = any(map(NUMBER_CELL.fullmatch, cells)) or not _FREE_NUMBER.search(line)
    return ";" if len(cells) > 1 and parts_cells else None


def _csv_cells(line: str) -> list[str]:
    return [cell.translate(_PUNCTUATION).strip() for cell in next(csv.reader([line], skipinitialspace=True))]


def _comma_separated(number: int, line: str, width: int) -> Row:
    cells = _csv_cells(line)
    # An unquoted C2H2,acetylene or 1,3-butadiene has been cut in two.
    may_be_cut = not line.lstrip().startswith('"') and not is_heading(Row(number, cells))
    while may_be_cut and len(cells) > max(width, 2) and cells[1] and not NUMBER_CELL.fullmatch(cells[1]):
        cells[:2] = [",".join(cells[:2])]
    if width and any(cells[width:]):
        raise InputError("it has more commas than the headings. Use decimal points, or semicolons.", f"line {number}")
    return Row(number, cells)


def _headings(line: str) -> list[str]:
    if re.search(r",|\S {2,}\S", line):
        return [cell.strip() for cell in re.split(r",| {2,}", line.strip())]
    if all(map(is_unit, line.split())):
        return line.split()
    words = _SPACED_HEADING.findall(line)
    return words if NAME_HEADING.match(words[0]) else [line.strip()]


def _free_cells(line: str, number: int) -> list[list[str]]:
    """The rows of a line such as 'CH4 1 300 K', 'CH4:1, O2:2' or '2 O2 + 7.52 N2'."""
    parts = _FREE_NUMBER.split(line)
    names = [re.sub(r"^\s*(\+ |at$|and )|\s\+\s*$", "", part.strip(" \t,;:=@")).strip() for part in parts[::2]]
    rows: list[list[str]] = []
    if not names[0] and all(names[1:]):
        return [[name, value] for name, value in zip(names[1:], parts[1::2], strict=True)]
    for name, gap, value in zip(names, parts[::2], [*parts[1::2], ""], strict=True):
        if name or (value and not rows):
            rows.append([name])
        if value:
            rows[-1] += _comma_split(value, number) if gap.endswith(",") else [value]
    return rows


def _comma_split(value: str, number: int) -> list[str]:
    """Where a comma has just parted two cells, the next one may do so too."""
    if "," not in value or "." in value or value[-1] in "KCFRkcfr":
        return value.split(",")
    raise InputError(
        f"'{value[:40]}' could be one number or two. Use a decimal point, or add headings.", f"line {number}"
    )
