"""One name for each species of a file: the first of a repeated name wins, while isomers and phases stay apart."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

from gaseqpy.formats.species.data_report import Record, Report
from gaseqpy.thermo.species import Species

# Differences of enthalpy (J/mol) and entropy (J/(mol K)) at 298 K between records of one molecule.
_SAME_DATA = 200.0, 0.3
_SAME_STATE = 5e3, 3.0
_OTHER_AUTHORS = 25e3, 25.0
# An isomer or excited state with this much more enthalpy (J/mol) is never what the bare formula means.
_UNSTABLE = 100e3
# Burcat gives some molecules twice, by two methods.
_METHOD = re.compile(r"(\* )?(RRHO|anharm\w*)", re.IGNORECASE)
# More than this under one first word are not compared with each other, which would take too long.
_MOST_COMPARED = 100


def with_distinct_names(records: list[Record], report: Report) -> list[Record]:
    by_word: dict[str, list[Record]] = defaultdict(list)
    _drop_idle_remarks(records)
    for record in _without_repeats(records, report):
        by_word[record.species.name].append(record)
    qualified = {word.partition(",")[0] for word in by_word if "," in word}
    taken = Counter(by_word.keys())
    for word, group in by_word.items():
        if len(group) > 1 or (group[0].remark and word in qualified):
            _name_apart(group, taken, report)
    kept = sorted((record for group in by_word.values() for record in group), key=lambda record: record.line)
    _demote_small_twins(kept, report)
    return kept


def _demote_small_twins(records: list[Record], report: Report) -> None:
    """Mechanisms keep O2(t) beside O2, or an old OH beside the new. Molecules this small have no close isomers."""
    by_formula: dict[Mapping[str, float], list[Record]] = defaultdict(list)
    for record in sorted(records, key=lambda record: len(record.species.name)):
        species = record.species
        if sum(species.composition.values()) <= 3 and not species.reactant_only:
            earlier = by_formula[species.composition]
            twins = (one for one in earlier[:_MOST_COMPARED] if _agree(species, one.species, _SAME_STATE))
            if twin := next(twins, None):
                _demote(record, twin, report)
            else:
                earlier.append(record)


def _demote(record: Record, twin: Record, report: Report) -> None:
    record.species = replace(record.species, reactant_only=True)
    report.note(
        record.line,
        f"{_label(record)} is the same molecule as {_label(twin)} (line {twin.line}). "
        "Only that one is a product, so that it is not counted twice.",
    )


def _label(record: Record) -> str:
    return f"{record.species.name.removesuffix(f' {record.remark}')} {record.remark}".strip()


def _drop_idle_remarks(records: list[Record]) -> None:
    """In a mechanism's file, where remarks are rare, 'C16H10 Pyrene' and 'C16H10' are one name given twice."""
    remarked = [record for record in records if record.remark]
    if len(records) >= 30 and len(remarked) < len(records) / 3:
        plain = {record.species.name: record.species for record in records if not record.remark}
        for record in remarked:
            if (other := plain.get(record.species.name)) and _agree(record.species, other, _OTHER_AUTHORS):
                record.remark = ""


def _without_repeats(records: list[Record], report: Report) -> list[Record]:
    by_label: dict[str, list[Record]] = defaultdict(list)
    for record in records:
        earlier = by_label[_label(record).casefold()]
        if first := next((one for one in earlier[:_MOST_COMPARED] if _repeats(record, one)), None):
            same = (first.species.fits, first.species.assigned) == (record.species.fits, record.species.assigned)
            report.note(
                record.line,
                f"{_label(record)} repeats the name of line {first.line} with {'the same' if same else 'different'} "
                "data. The first is used.",
            )
        elif first := next((one for one in earlier[:_MOST_COMPARED] if _continues(record, one)), None):
            first.species = replace(first.species, fits=first.species.fits + record.species.fits)
            report.note(
                record.line, f"{_label(record)} continues the range of line {first.line}, and was joined to it."
            )
        else:
            earlier.append(record)
    return [record for group in by_label.values() for record in group]


def _repeats(later: Record, first: Record) -> bool:
    one, other = later.species, first.species
    if one.condensed != other.condensed or (one.name != other.name and one.composition != other.composition):
        return False
    if {later.phase, first.phase} == {"S", "L"} or _continues(later, first):
        return False
    if later.remark and one.fits != other.fits:
        return False  # isomers, whose descriptions were cut to the same 18 characters
    return not (one.condensed and one.fits) or min(one.T_max, other.T_max) - max(one.T_min, other.T_min) > 1


def _continues(later: Record, first: Record) -> bool:
    one, other = later.species, first.species
    return (
        bool(one.fits and other.fits)
        and one.T_min == other.T_max
        and (one.composition, one.condensed, one.reference_pressure)
        == (other.composition, other.condensed, other.reference_pressure)
        and {later.phase, first.phase} != {"S", "L"}
    )


def _same_molecule(one: Record, other: Record) -> bool:
    if _METHOD.fullmatch(one.remark) and _METHOD.fullmatch(other.remark):
        return _agree(one.species, other.species, _OTHER_AUTHORS)
    generic = any(not remark or remark.upper().startswith("EQUIL") for remark in (one.remark, other.remark))
    return generic and _agree(one.species, other.species, _SAME_DATA)


def _agree(one: Species, other: Species, limits: tuple[float, float]) -> bool:
    if one.composition != other.composition or one.condensed or other.condensed:
        return False
    (_, h, s), (_, other_h, other_s) = one.properties(), other.properties()
    return abs(h - other_h) < limits[0] and abs(s - other_s) < limits[1]


def _owner_of_the_word(records: list[Record]) -> Record | None:
    """The record that the bare first word means, if that is beyond doubt. Otherwise a user must choose."""
    gases = [record for record in records if not record.species.condensed]
    if plain := [record for record in gases or records if not record.remark]:
        return plain[0]
    lowest = min((record.species.properties().h for record in gases), default=0.0)
    stable = [record for record in gases if record.species.properties().h < lowest + _UNSTABLE]
    return stable[0] if len(stable) == 1 else None


def _name_apart(group: list[Record], taken: Counter[str], report: Report) -> None:
    word = group[0].species.name
    distinct: list[Record] = []
    for record in sorted(group, key=lambda record: bool(record.remark)):
        if twin := next((one for one in distinct[:_MOST_COMPARED] if _same_molecule(record, one)), None):
            _demote(record, twin, report)
        else:
            distinct.append(record)
    owner = _owner_of_the_word(distinct) if len(group) > 1 else None
    for record in group:
        if record is owner:
            if record.remark:
                report.note(record.line, f"{_label(record)}, the most stable of its name, is named '{word}'.")
            continue
        marks_phase = record.species.condensed and not record.remark and not word.endswith(")")
        name = f"{word}({record.phase or 'condensed'})" if marks_phase else _label(record)
        taken[name] += 1
        if taken[name] > 1:
            name = f"{name} #{taken[name]}"
        record.species = replace(record.species, name=name)
        report.note(record.line, f"{word} is the first word of several species, so this one is named '{name}'.")
