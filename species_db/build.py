"""Builds the bundled databases from their sources. NOTICE.md says where to get those.

Usage: python species_db/build.py CEA_DATA_FOLDER GRI30_YAML
"""

import argparse
import json
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import periodictable

from gaseqpy.formats.species.data_files import MAX_BYTES, parse_database, read_database
from gaseqpy.formats.species.fortran import fortran_number
from gaseqpy.formats.text import read_text, write_atomically
from gaseqpy.thermo.records import to_record
from gaseqpy.thermo.species import Species

HERE = Path(__file__).resolve().parent
LEFT_OUT = re.compile(r"line \d+: (Inert\S*|ADN) was skipped")
MONATOMIC_GAS = re.compile(r"^ \d .{7}([A-Z][A-Z ])  1\.00(?:    0\.00){4} 0(.{13})", re.MULTILINE)


def atomic_masses(thermo: str) -> dict[str, float]:
    """g/mol. NASA's own where it has the monatomic gas, so that molar masses are those that its fits assume."""
    masses = {element.symbol: element.mass for element in (*periodictable.elements, periodictable.T) if element.number}
    for symbol, mass in MONATOMIC_GAS.findall(re.sub(r"^Inert.*\n.*", "", thermo, flags=re.MULTILINE)):
        masses[symbol.strip().capitalize()] = fortran_number(mass)
    return masses


def nasa_species(thermo: str) -> list[Species]:
    """The reader checks each stated molar mass against the formula; any record that it skips must be expected."""
    # The range of Br2(cr) is written backwards there; NOTICE.md has the details.
    database = parse_database(thermo.replace("    300.000    265.900", "    200.000    265.900"), "thermo.inp")
    if unexpected := [entry for entry in database.report if "was skipped" in entry and not LEFT_OUT.match(entry)]:
        raise SystemExit("\n".join(unexpected))
    return [
        replace(one, name="n-Butanol(L)") if one.name == "n-Butanol(condensed)" else one for one in database.species
    ]


def transport_fits(text: str) -> list[dict[str, Any]]:
    """Rows of T_min, T_max, A, B, C, D, for ln(value) = A ln T + B/T + C/T² + D in µP and µW/(cm K)."""
    records: list[dict[str, Any]] = []
    for line in text.strip().split("\n")[1:-1]:
        if line.startswith((" V", " C")):
            fields = [*line[2:20].split(), *(line[start : start + 15] for start in range(20, 80, 15))]
            records[-1]["viscosity" if line[1] == "V" else "conductivity"].append(list(map(fortran_number, fields)))
        else:
            records.append({"species": line[:34].split(), "viscosity": [], "conductivity": []})
    return records


def write_records(name: str, records: Iterable[dict[str, Any]]) -> None:
    """One record on each line, so that a change shows plainly in a diff."""
    lines = ",\n".join(json.dumps(record, separators=(",", ":")) for record in records)
    write_atomically(HERE / name, f"[\n{lines}\n]\n".encode())


def main() -> None:
    parser = argparse.ArgumentParser(description="Builds the bundled databases from their sources.")
    parser.add_argument("cea_data", type=Path, help="the folder that holds thermo.inp and trans.inp")
    parser.add_argument("gri30", type=Path, help="gri30.yaml")
    arguments = parser.parse_args()
    thermo = read_text(arguments.cea_data / "thermo.inp", MAX_BYTES)
    # First, since the readers weigh formulas with these masses.
    write_atomically(HERE / "elements.json", f"{json.dumps(atomic_masses(thermo), indent=0)}\n".encode())
    write_records("nasa.json", map(to_record, nasa_species(thermo)))
    write_records("gri30.json", map(to_record, read_database(arguments.gri30).species))
    write_records("transport.json", transport_fits(read_text(arguments.cea_data / "trans.inp", MAX_BYTES)))


if __name__ == "__main__":
    main()
