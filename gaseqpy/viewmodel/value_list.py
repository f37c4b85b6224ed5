"""A sweep's own values, as they are typed on one line."""

import re
from collections.abc import Iterable

from gaseqpy.errors import InputError
from gaseqpy.problem.numeric_input import Input
from gaseqpy.units import Unit, UnitSystem, format_input, unit_of

# The first of these that a line holds parts its values, so that '1,5; 2' and '1,5 2' have a decimal comma.
_SEPARATORS = (r"[;\t\n]", r",\s", r"\s(?=[-+−–]?[.,]?\d)", ",")


def list_text(values: Iterable[float], kind: Input, units: UnitSystem) -> str:
    return "; ".join(format_input(value, kind.dimension, units) for value in values)


def _parts(text: str) -> list[str]:
    text = text.strip().strip("[],")
    separator = next((one for one in _SEPARATORS if re.search(one, text)), ";")
    parts = [part.strip() for part in re.split(separator, text) if part.strip()]
    if any(re.match(r"0\d\d", part) for part in parts):  # the end of 1 000 or 1,000
        raise InputError("put semicolons between the values, so that it is clear where each ends.")
    return parts


def parse_list(text: str, kind: Input, unit: Unit) -> tuple[float, ...]:
    """In SI and in rising order. A bare number has the unit of the next value that has one, or else `unit`."""
    values = set()
    for part in reversed(_parts(text)):
        value = kind.parsed(part, kind.dimension, unit)
        unit = unit_of(value, kind.dimension)
        values.add(kind.checked(value, ""))
    if len(values) < 2:
        raise InputError("list at least two different values, with semicolons between them.")
    return tuple(sorted(values))
