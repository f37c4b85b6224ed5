"""A table of T and cp, as typed or pasted from a spreadsheet."""

import csv
import re

from gaseqpy.errors import InputError
from gaseqpy.spelling import plain_characters
from gaseqpy.units import parse_number

_STARTS_AS_A_NUMBER = re.compile(r"[-+.,]?\d")
# "T (°C)" or "Temp/F" in a heading, or a row of units that starts with such a scale.
_OTHER_SCALE = re.compile(
    r"(?:\b[Tt](?i:emp\w*)?\W+(?:in\W+)?|^\W*(?=°|deg))(?:deg\w*\W*)?(?:°\s*|o)?([CFR]|(?i:celsius|fahrenheit|rankine))\b"
)
_POINT_BEFORE_THREE_DIGITS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_DECIMAL_COMMA = re.compile(r"\d+,\d+")


def _cells(line: str) -> list[str]:
    """Those that are not empty. A comma parts two cells only where nothing else does."""
    if '"' in line and not re.search("[\t;]", line):
        cells = next(csv.reader([line], skipinitialspace=True))
    elif re.search("[\t;]", line):
        cells = re.split("[\t;]", line.replace('"', ""))
    else:
        cells = re.split(r",?\s+", line.strip())
        if len(cells) == 1:
            cells = line.split(",")
    return [cell.strip() for cell in cells if cell.strip()]


def _point(cells: list[str]) -> tuple[float, float]:
    if len(cells) != 2:
        raise InputError("write two numbers, T and cp, such as 300 29.1.")
    T, cp = cells
    if _POINT_BEFORE_THREE_DIGITS.fullmatch(T) and _DECIMAL_COMMA.fullmatch(cp):
        raise InputError(f"'{T}' is unclear beside a decimal comma. Write it without its point.")
    return parse_number(T), parse_number(cp)


def parse_cp_table(text: str) -> list[tuple[float, float]]:
    """Pairs of T and cp, one to a line. Titles and headings above the first pair are passed over."""
    points: list[tuple[float, float]] = []
    for number, line in enumerate(plain_characters(text).splitlines(), 1):
        try:
            cells = _cells(line)
            if cells and (points or _STARTS_AS_A_NUMBER.match(cells[0])):
                points.append(_point(cells))
            elif _OTHER_SCALE.search(line):
                raise InputError("the temperatures must be in K. Convert them, and change or remove this heading.")
        except csv.Error:
            raise InputError("this line is too long.", f"line {number}") from None
        except InputError as error:
            raise error.inside(f"line {number}") from None
    return points
