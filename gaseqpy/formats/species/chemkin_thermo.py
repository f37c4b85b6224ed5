"""Chemkin thermo data: four-line records of NASA's seven-coefficient fits, alone or inside a mechanism."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace

from gaseqpy.errors import InputError
from gaseqpy.formats.species.chemkin_header import Formula, Header, read_header
from gaseqpy.formats.species.data_report import COLDEST_FIT, CUT_SHORT, Line, Record, Report, seems_condensed
from gaseqpy.formats.species.fortran import fortran_number
from gaseqpy.thermo.constants import ATM
from gaseqpy.thermo.elements import ELECTRON, molar_mass, parse_formula
from gaseqpy.thermo.species import Fit, Species

# Numbers may touch, so an exponent takes a third digit only if no number can start with that digit.
_COEFFICIENT = re.compile(
    r"([-+]?+(?:\d++\.\d*+|\.\d++|\d(?=[EeDd])|0(?!\S))(?: *+[EeDd][-+ ]?+\d\d?+(?:\d(?![\d.]))?+)?+)", re.ASCII
)
# Loose enough to know a damaged line of coefficients, strict enough to pass over prose.
_LIKE_COEFFICIENTS = re.compile(
    r"\s*+\S?(?:[-+\s]*+\d*+\.\d++\s*+[EeDd][-+ ]?\d\d|\s*+-?0\.0*+\s){2}|.*?(\.\d{6,}+[EeDd][-+ ]\d.*?){3}"
)
_ONLY_NUMBERS = re.compile(r"[-+\s\d.EeDd]++")
_DEFAULT_TEMPERATURES = re.compile(r"\s*+\d++\.?\d*+\s++(\d++\.?\d*+)\s++\d++\.?\d*+\s*+")
_KEYWORD = re.compile(
    r"\s*+(?:THER(?:MO?)?(?:\s++(?:ALL|NASA9))*+|(?P<end>END)(?:OFDATA)?"
    r"|(?P<reactions>REAC)(?:TIONS?)?(?:\s++[A-Z/]++)*+|(?P<transport>TRAN)(?:SPORT)?(?:\s++ALL)?)\s*+",
    re.IGNORECASE,
)
_USUAL_MIDDLE = 1000.0
_LONGEST_LINE = 400


def uncommented_lines(text: str) -> list[Line]:
    lines = enumerate(text.split("\n"), 1)
    return [(number, kept) for number, line in lines if (kept := line.partition("!")[0][:_LONGEST_LINE].rstrip())]


def split_mechanism(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """The lines that may hold thermo data, and those of a TRANSPORT block. Reactions are left out."""
    thermo: list[Line] = []
    transport: list[Line] = []
    block = thermo
    for line in lines:
        if keyword := _KEYWORD.fullmatch(line[1]):
            block = [] if keyword["reactions"] else transport if keyword["transport"] else thermo
        elif block is not thermo and line[1][79:80] == "1" and read_header(line[1]):
            block = thermo
        block.append(line)
    return thermo, transport


def read_chemkin_thermo(lines: list[Line], source: str, masses: Mapping[str, float], report: Report) -> list[Record]:
    records = []
    is_row = [_is_row(text) for _, text in lines] + [False]
    default_middle = _USUAL_MIDDLE
    ended = False
    position = 0
    while position < len(lines):
        number, text = lines[position]
        if keyword := _KEYWORD.fullmatch(text):
            ended = bool(keyword["end"])
            position += 1
            continue
        if defaults := _DEFAULT_TEMPERATURES.fullmatch(text):
            if position == 0 or _KEYWORD.fullmatch(lines[position - 1][1]):
                default_middle = float(defaults[1])
            position += 1
            continue
        # A record is its first line, any lines of elements that continue that, and three rows of coefficients.
        if not is_row[position]:
            position += 1
        start = position
        while lines[position - 1][1].endswith("&") and position < len(lines) and not is_row[position]:
            position += 1
        extra_elements = " ".join(line for _, line in lines[start:position])
        first_row = position
        while is_row[position] and position < first_row + 3:
            position += 1
        rows = lines[first_row:position]
        if rows and rows[0][0] == number:
            report.skip(number, "a record", "these coefficients have no first line, with a name and a formula.")
            continue
        try:
            header = read_header(text, extra_elements)
            if header and (rows or header.in_columns):
                records.append(_record(number, header, rows, default_middle, source, masses, report))
                if ended:
                    report.tally(number, "a record that comes after END was read all the same.")
            elif rows:
                raise InputError("its first line does not give a formula, a phase and two temperatures.")
            elif position == len(lines) and records and not ended and is_row[start - 2]:
                report.note(number, CUT_SHORT)
        except InputError as error:
            report.skip(number, text.split()[0], error.reason)
    return records


def _is_row(text: str) -> bool:
    if _ONLY_NUMBERS.fullmatch(text):
        return text.count(".") >= 4 or (
            len(_COEFFICIENT.findall(text)) >= 2 and not _DEFAULT_TEMPERATURES.fullmatch(text)
        )
    return bool(_LIKE_COEFFICIENTS.match(text))


def _coefficients(rows: list[Line]) -> list[float]:
    """The upper range's seven, then the lower range's."""
    if len(rows) < 3:
        raise InputError(f"it is cut short: it has {len(rows)} of its 3 lines of coefficients.")
    found: list[str] = []
    for (number, text), mark, needed in zip(rows, "234", (5, 5, 4), strict=True):
        parts = _COEFFICIENT.split(text)
        numbers, ending = parts[1::2], parts[-1].replace("N/A", "").split()
        if stray := "".join(parts[:-1:2]).strip():
            raise InputError(f"line {number} has '{stray[:20]}' among its numbers.")
        # The fifteenth number is not part of the fit, so a slip in it does no harm.
        if ending and ending[-1 if len(numbers) > needed else 0] != mark:
            raise InputError(f"line {number} ends in '{ending[0][:20]}', but should be line {mark} of the record.")
        if not needed <= len(numbers) <= 5:
            raise InputError(f"line {number} has {len(numbers)} numbers, but needs {needed}.")
        if not ending and len(numbers) == needed and _is_cut(numbers):
            raise InputError(f"line {number} is cut short in its last number.")
        found += numbers[:needed]
    try:
        return [float(number) for number in found]
    except ValueError:
        return [fortran_number(number) for number in found]


def _is_cut(numbers: list[str]) -> bool:
    """Whether the last number lacks the two-digit exponent that the one before it has."""
    before, last = (bool(re.search(r"[EeDd][-+ ]\d\d", number)) for number in numbers[-2:])
    return before and not last


def _record(
    line: int,
    header: Header,
    rows: list[Line],
    default_middle: float,
    source: str,
    masses: Mapping[str, float],
    report: Report,
) -> Record:
    if not any(header.formulas):
        raise InputError("its first line gives no formula.")
    coefficients = _coefficients(rows)
    upper, lower = (0.0, 0.0, *coefficients[:7]), (0.0, 0.0, *coefficients[7:])
    formula = header.formulas[0] if header.in_columns else _likeliest_formula(header, upper)
    grams = molar_mass(formula, masses) * 1000
    if header.T_middle and math.isclose(header.T_middle, grams, rel_tol=2e-4):
        header = replace(header, T_middle=None, molar_mass=grams)
    species = Species(
        name=header.name,
        composition=formula,
        condensed=header.phase in ("S", "L", "C"),
        fits=_fits(line, header, lower, upper, default_middle, report),
        reference_pressure=ATM,
        note=" ".join(header.note.split()),
        atomic_masses=masses,
        source=source,
    )
    if not header.in_columns:
        report.note(line, f"{header.name} is out of its columns. Check its formula, read as {species.formula}.")
    if header.phase not in ("G", "S", "L", "C"):
        if seems_condensed(species):
            species = replace(species, condensed=True)
            report.note(line, f"{header.name} has no phase letter. By its name or entropy it was taken as condensed.")
        else:
            report.tally(line, "a record with no phase letter was taken as a gas.")
    doubt = ""
    if not math.isclose(header.molar_mass or grams, grams, rel_tol=0.005) and _spelled_by(header.name) != formula:
        doubt = f"states {header.molar_mass:g} g/mol, but its formula {species.formula} has {grams:.5g}"
    elif "N/A" in rows[2][1] or "NO HF" in species.note.upper():
        doubt = "gives no heat of formation"
    if doubt:
        species = replace(species, reactant_only=True)
        report.note(line, f"{header.name} {doubt}, so it is never a product. Check it before using it as a reactant.")
    return Record(line, species, header.remark, header.phase if header.phase in ("S", "L") else "")


def _spelled_by(name: str) -> Formula:
    stem = re.split(r"[-+,*]|\([A-Za-z]+\)$", name)[0]
    try:
        return parse_formula(re.sub("[AC]L|SI|BR|AR|HE", lambda symbol: symbol[0].capitalize(), stem))
    except InputError:
        return {}


def _likeliest_formula(header: Header, upper: tuple[float, ...]) -> Formula:
    """The reading that the name spells, or else the first whose number of atoms suits the heat capacity."""
    named = _spelled_by(header.name)
    hot_cp = Fit(0, 0, upper).evaluate(min(header.T_max, 3000.0))[0]

    def unlikeliness(formula: Formula) -> tuple[bool, bool]:
        atoms = {symbol: count for symbol, count in formula.items() if symbol != ELECTRON}
        classical_cp = 3 * sum(atoms.values()) - 2
        return not named or atoms != named, not 0.7 * classical_cp - 2 < hot_cp < 1.2 * classical_cp + 2

    return min(header.formulas, key=unlikeliness)


def _fits(
    line: int, header: Header, lower: tuple[float, ...], upper: tuple[float, ...], default: float, report: Report
) -> tuple[Fit, ...]:
    T_min, T_max, middle = header.T_min or COLDEST_FIT, header.T_max, header.T_middle
    if not T_min < T_max:
        raise InputError(f"its temperature range, {T_min:g} to {T_max:g} K, is not a range.")
    if middle is None:
        middle = _USUAL_MIDDLE if header.molar_mass else default
        found = "its molar mass in place of a" if header.molar_mass else "no"
        report.tally(line, f"a record with {found} middle temperature was given {middle:g} K.")
    has_lower, has_upper = any(lower[:7]), any(upper[:7])
    if has_lower and has_upper:
        if T_min < middle < T_max:
            return Fit(T_min, middle, lower), Fit(middle, T_max, upper)
        if lower != upper and not T_min <= middle <= T_max:
            report.tally(line, "a record whose middle temperature is outside its range uses the one fit that applies.")
        return (Fit(T_min, T_max, upper if middle <= T_min else lower),)
    if not has_lower and not has_upper:
        raise InputError("its heat capacity is zero in both ranges.")
    # A fit is trusted a little past the middle temperature, which is often a nominal 1000 K.
    if T_min < middle < T_max and (T_max > 1.1 * middle if has_lower else T_min < 0.9 * middle):
        T_min, T_max = (T_min, middle) if has_lower else (middle, T_max)
        report.note(line, f"{header.name} has zeros for one range, so it holds from {T_min:g} to {T_max:g} K only.")
    else:
        report.tally(line, "a record with zeros for one range uses its other fit throughout.")
    return (Fit(T_min, T_max, lower if has_lower else upper),)
