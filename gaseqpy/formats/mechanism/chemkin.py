"""A Chemkin mechanism file: its species, its reactions, and its own thermo data if it has any."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from gaseqpy.errors import InputError
from gaseqpy.formats.mechanism.equations import Names
from gaseqpy.formats.mechanism.rates import RateUnits, read_reaction
from gaseqpy.formats.species.cantera_yaml import looks_like_cantera
from gaseqpy.formats.species.data_files import MAX_BYTES, parse_database, read_database
from gaseqpy.formats.text import read_text, with_plain_typography
from gaseqpy.thermo.database import Database
from gaseqpy.tools.mechanism import Mechanism

MAX_REACTIONS = 100_000
_BLOCK = re.compile(
    r"(ELEM(?:ENTS?)?|SPEC(?:IES)?|THER(?:MO?)?|REAC(?:TIONS?)?|TRAN(?:SPORT)?|END)(?!\S)(.*)", re.IGNORECASE
)
_LIST_END = re.compile(r"(?<!\S)END(?!\S)", re.IGNORECASE)


@dataclass
class _Entry:
    line: int
    text: str
    units: RateUnits
    below: list[str] = field(default_factory=list)


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """The lines without their comments. One that ends in & goes on in the next."""
    parts: list[str] = []
    for number, line in enumerate([*text.split("\n"), ""], 1):
        parts.append(line.partition("!")[0].strip())
        if not parts[-1].endswith("&"):
            if joined := " ".join(part.rstrip("&") for part in parts).strip():
                yield number - len(parts) + 1, joined
            parts = []


def _scan(text: str, notes: list[str]) -> tuple[list[str], list[_Entry], bool]:
    """The species declared, the reactions, and whether there is a THERMO block."""
    species: list[str] = []
    entries: list[_Entry] = []
    block, units, has_thermo, strays = "", RateUnits(), False, []
    for number, line in _statements(text):
        if keyword := _BLOCK.match(line):
            block, line = keyword[1][:4].upper(), keyword[2]
            has_thermo |= block == "THER"
        if block == "SPEC":
            names, *after = _LIST_END.split(line, 1)
            species += names.split()
            block = "" if after else block
        elif block == "REAC" and keyword:
            try:
                units = RateUnits().changed_by(line)
            except InputError as error:
                raise InputError(f"{error.reason}.", f"line {number}") from None
        elif block == "REAC" and "=" in line:
            entries.append(_Entry(number, line, units))
            if len(entries) > MAX_REACTIONS:
                raise InputError(f"it has more than {MAX_REACTIONS:,} reactions, which is the limit.")
        elif block == "REAC" and entries and ("/" in line or line.upper().startswith("DUP")):
            entries[-1].below.append(line)
        elif block == "REAC" or (block == "END" and entries and "=" in line):
            strays.append(number)
        elif line.upper().startswith(("SITE/", "SITE ", "SITE\t")) and block in ("", "END"):
            raise InputError("this is a surface mechanism. Only reactions among gases can be read.", f"line {number}")
    if strays:
        more = f" and {len(strays) - 1} more" if strays[1:] else ""
        notes.append(f"Line {strays[0]}{more}: text that is no reaction, or that comes after END, was passed over.")
    if block == "REAC":
        notes.append("The reactions have no END, so the file may have been cut short.")
    return species, entries, has_thermo


def parse_mechanism(text: str, name: str) -> Mechanism:
    if looks_like_cantera(text):
        raise InputError("this is a Cantera file. Turn it into a Chemkin mechanism with Cantera's yaml2ck.")
    notes: list[str] = []
    species, entries, has_thermo = _scan(with_plain_typography(text), notes)
    if not entries:
        raise InputError("no reactions were found. Choose the file of a Chemkin mechanism that has a REACTIONS block.")
    thermo = None
    if has_thermo:
        try:
            thermo = parse_database(text, name)
        except InputError as error:
            notes.append(f"Its THERMO block is not used: {error.reason}")
    names = Names(species)
    reactions = [read_reaction(one.line, one.text, " ".join(one.below), names, one.units) for one in entries]
    return Mechanism(name, reactions, thermo if thermo and thermo.species else None, tuple(notes))


def read_mechanism(path: Path) -> Mechanism:
    text = read_text(path, MAX_BYTES)
    try:
        return parse_mechanism(text, str(path))
    except InputError as error:
        raise error.in_file(path) from None


def read_thermo(path: Path) -> Database:
    """The thermo file that goes with a mechanism."""
    database = read_database(path)
    if not database.species:
        raise InputError("these are transport data. Choose the mechanism's thermo file.", str(path))
    return database
