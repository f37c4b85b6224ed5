"""The lines of a deck as CEA sees them, whether from the deck itself or from the echo in a listing."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gaseqpy.errors import InputError
from gaseqpy.formats.problems.cea_deck.notes import fault
from gaseqpy.formats.text import with_plain_typography

MAX_LINES = 500_000
_ECHO_WIDTH = 80  # after one blank; the rest of a longer line is printed on the next
_ECHO_START = re.compile(r"\s*(?:prob|problem|reac|react|reactants?|outp|output|only|omit|inse|insert)(?:[\s=]|$)")
_OWN_LINE = re.compile(r" \s*(?:[#!]|(?:prob|reac|outp|only|omit|inse|end)|(?:fuel|oxid|name)[ =])")
_MESSAGE = re.compile(r"\s*(?:WARNING!!|NOTE!|FATAL ERROR|REACTANT \w+ MISSING|MOLES AND WEIGHT)")


class Line(NamedTuple):
    number: int
    text: str


def deck_lines(text: str) -> list[Line]:
    if text.count("\n") > MAX_LINES:
        raise InputError(f"it has more than {MAX_LINES:,} lines, which is the limit for a CEA deck or listing.")
    plain = with_plain_typography(text)
    lines = [Line(number, line) for number, line in enumerate(plain.split("\n"), 1) if line.strip()]
    for line in lines:
        if line.text.startswith(("<<<<<<< ", ">>>>>>> ")):
            raise fault(line.number, "this marks a merge conflict. Keep one of the two versions, and delete the marks.")
    return lines


def echoed_lines(lines: list[Line]) -> Iterator[Line]:
    """Those of a listing that repeat the deck: from each first keyword to its `end`, without CEA's messages."""
    echo: list[Line] = []
    wrapped = False
    for line in lines:
        if (not echo and not _ECHO_START.match(line.text)) or _MESSAGE.match(line.text):
            continue
        if wrapped and line.number == echo[-1].number + 1 and not _OWN_LINE.match(line.text):
            echo[-1] = Line(echo[-1].number, echo[-1].text + line.text[1:])
        else:
            echo.append(Line(line.number, line.text.removeprefix(" ")))
        wrapped = len(line.text) == _ECHO_WIDTH + 1
        if echo[-1].text.lstrip().startswith("end"):
            yield from echo
            echo, wrapped = [], False
    yield from echo
