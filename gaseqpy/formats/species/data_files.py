"""Users' thermo and transport files, recognised by their content."""

import math
import re
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from gaseqpy.errors import InputError
from gaseqpy.formats.species.atomic_weights import chemkin_weights, note_own_masses, own_atomic_masses
from gaseqpy.formats.species.cantera_yaml import looks_like_cantera, read_cantera
from gaseqpy.formats.species.chemkin_header import read_header
from gaseqpy.formats.species.chemkin_thermo import read_chemkin_thermo, split_mechanism, uncommented_lines
from gaseqpy.formats.species.chemkin_transport import is_transport_row, read_chemkin_transport
from gaseqpy.formats.species.data_checks import flag_jumps, keep_to_sound_range
from gaseqpy.formats.species.data_names import with_distinct_names
from gaseqpy.formats.species.data_report import Line, Record, Report
from gaseqpy.formats.species.nasa9 import looks_like_nasa9, read_nasa9
from gaseqpy.formats.text import read_text, with_plain_line_ends, with_plain_typography
from gaseqpy.thermo.database import Database
from gaseqpy.thermo.species import LennardJones

MAX_BYTES = 30_000_000
MAX_LINES = 500_000

_BURCAT = re.compile("third millen+ium", re.IGNORECASE)


def read_database(path: Path | str, reference_pressure: float | None = None) -> Database:
    """The data of a file. An unchanged file gives the very same object again. Any thread may call this.

    `reference_pressure` (Pa) overrules that of the format.
    """
    if reference_pressure is not None and not 0 < reference_pressure < math.inf:
        raise InputError("its reference pressure must be positive.", str(path))
    try:
        status = Path(path).stat()
        version = (status.st_ino, status.st_mtime_ns, status.st_ctime_ns, status.st_size)
    except (OSError, ValueError):
        version = None  # reading it will say why
    return _read_version(str(path), version, reference_pressure)


@lru_cache(maxsize=12)
def _read_version(path: str, version: tuple[int, ...] | None, reference_pressure: float | None) -> Database:
    if reference_pressure is not None:
        database = _read_version(path, version, None)
        species = tuple(replace(one, reference_pressure=reference_pressure) for one in database.species)
        return replace(database, species=species, reference_pressure=reference_pressure)
    text = read_text(Path(path), MAX_BYTES)
    try:
        return parse_database(text, path)
    except InputError as error:
        raise error.in_file(path) from None


def parse_pasted_species(text: str) -> Database:
    """Records from the clipboard, whose columns may have become tabs or single spaces."""
    if len(text) > MAX_BYTES:
        raise InputError(f"this text is too long: the limit is {MAX_BYTES / 1e6:g} MB.")
    database = parse_database(with_plain_line_ends(text).replace("\ufeff", ""), "pasted")
    if not database.species:
        raise InputError("these are transport data. Paste the four lines of a Chemkin thermo record.")
    return database


def parse_database(text: str, name: str) -> Database:
    if text.count("\n") > MAX_LINES:
        raise InputError(f"it has more than {MAX_LINES:,} lines, which is the limit.")
    report = Report()
    text = with_plain_typography(text)
    records, transport = _read_any_format(text, Path(name).name, report)
    if not records and not transport:
        raise InputError(_why_nothing(text, report))
    records = with_distinct_names(records, report)
    note_own_masses(records, report)
    for record in records:
        keep_to_sound_range(record, report)
        flag_jumps(record, report)
    return Database(name, tuple(record.species for record in records), transport, report=report.lines())


def _read_any_format(text: str, source: str, report: Report) -> tuple[list[Record], dict[str, LennardJones]]:
    if looks_like_cantera(text):
        return read_cantera(text, source, report), {}
    lines = uncommented_lines(text)
    masses = own_atomic_masses(chemkin_weights(lines), report)
    nine, taken = read_nasa9(text, source, masses, report) if looks_like_nasa9(text) else ([], set())
    thermo, transport = _split_off_transport(*split_mechanism([line for line in lines if line[0] not in taken]))
    if _BURCAT.search(text, 0, 5000):
        report.note(0, "Burcat's data are for 1 bar, but Chemkin files count as 1 atm unless you set the pressure.")
    seven = read_chemkin_thermo(thermo, source, masses, report)
    if seven and nine:
        report.note(0, "Its NASA-9 records count as data for 1 bar, and its Chemkin records for 1 atm.")
    return sorted(nine + seven, key=lambda record: record.line), read_chemkin_transport(transport, report)


def _split_off_transport(thermo: list[Line], transport: list[Line]) -> tuple[list[Line], list[Line]]:
    """A transport file has no keyword, also where it has been joined to a thermo file."""
    rows = [index for index, (_, text) in enumerate(thermo) if is_transport_row(text)]
    if not rows:
        return thermo, transport
    headers = [index for index, (_, text) in enumerate(thermo) if (header := read_header(text)) and header.formulas]
    if not headers and not transport:
        return [], thermo
    first, last = rows[0], rows[-1]
    loose = set(rows if any(first < index < last for index in headers) else range(first, last + 1))
    kept = [line for index, line in enumerate(thermo) if index not in loose]
    return kept, [thermo[index] for index in sorted(loose)] + transport


def _why_nothing(text: str, report: Report) -> str:
    if report.skipped:
        return f"none of its records could be read. At {report.skipped[0]}"
    if re.search(r"^[ \t]*+SPEC(IES)?\b", text, re.MULTILINE | re.IGNORECASE):
        return "this mechanism holds no thermo data. Choose the thermo file that goes with it."
    if re.search(r"<(!doctype )?html", text[:2000], re.IGNORECASE):
        return "this is a web page. Download the raw file that it shows."
    return "no species were found. Chemkin thermo and transport data, NASA thermo.inp and Cantera YAML can be read."
