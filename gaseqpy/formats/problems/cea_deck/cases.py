"""Reads a whole deck. A case that cannot be read does not keep the others from opening."""

from dataclasses import replace
from typing import NamedTuple

from gaseqpy.errors import InputError
from gaseqpy.formats.problems.cea_deck.datasets import Case, cases_of
from gaseqpy.formats.problems.cea_deck.kinds import posed_problems
from gaseqpy.formats.problems.cea_deck.library import library_of
from gaseqpy.formats.problems.cea_deck.lines import deck_lines, echoed_lines
from gaseqpy.formats.problems.cea_deck.notes import Notes, fault
from gaseqpy.formats.problems.cea_deck.output import view_of
from gaseqpy.formats.problems.cea_deck.posing import Posing
from gaseqpy.formats.problems.cea_deck.reactant_lines import read_reactants
from gaseqpy.formats.problems.cea_deck.recognition import is_listing
from gaseqpy.formats.problems.cea_deck.settings import read_settings
from gaseqpy.problem.model import Problem
from gaseqpy.thermo.database import Database

MAX_PROBLEMS = 1000
_MOST_FAULTS_SHOWN = 3


class Imported(NamedTuple):
    problem: Problem
    notes: tuple[str, ...]


class Deck(NamedTuple):
    problems: list[Imported]
    faults: list[InputError]  # of the cases that were left out


def _name(given: str, fallback: str) -> str:
    """CEARUN pads a name with underscores, and adds a number."""
    name = " ".join(given.replace("_", " ").split()).strip(",")
    return f"Case {name}" if name.isdecimal() else name or fallback


def _read_case(case: Case, fallback_name: str, databases: tuple[str | Database, ...]) -> list[Imported]:
    for keyword in ("prob", "reac"):
        if keyword not in case.datasets:
            raise fault(case.line, f"this case has no {keyword} dataset before its end.")
    notes = Notes()
    notes.include(case.notes)
    for dataset in case.datasets.values():
        notes.include(dataset.notes)
    settings = read_settings(case.datasets["prob"], notes)
    reactants = read_reactants(case.datasets["reac"], notes)
    posed = posed_problems(Posing(case, settings, reactants, library_of(databases, case.species), notes))
    view, name = view_of(case.datasets.get("outp"), notes), _name(settings.name, fallback_name)
    return [Imported(replace(problem, title=f"{name}: {what}", view=view), notes.texts()) for problem, what in posed]


def _about_faults(faults: list[InputError]) -> tuple[str, ...]:
    notes = [f"another case of this deck was not opened. {one.place.capitalize()}: {one.reason}" for one in faults]
    if len(faults) > _MOST_FAULTS_SHOWN:
        notes[_MOST_FAULTS_SHOWN:] = [f"{len(faults) - _MOST_FAULTS_SHOWN} more cases were not opened."]
    return tuple(notes)


def read_deck(text: str, name: str, databases: tuple[str | Database, ...] = ("nasa",)) -> Deck:
    """The problems of a deck, or of a listing that echoes one. `name` is for cases that have none."""
    lines = deck_lines(text)
    cases = cases_of(echoed_lines(lines) if is_listing(text) else lines)
    if not cases:
        raise InputError("this is from CEA, but it does not repeat the input deck. Open the deck itself.")
    imported: list[Imported] = []
    faults: list[InputError] = []
    for number, case in enumerate(cases, 1):
        try:
            imported += _read_case(case, f"{name} {number}" if len(cases) > 1 else name, databases)
        except InputError as error:
            faults.append(error if error.place.startswith("line ") else fault(case.line, error.reason))
        if len(imported) > MAX_PROBLEMS:
            raise fault(case.line, f"the deck makes more than {MAX_PROBLEMS:,} problems, which is the limit. Split it.")
    if not imported:
        raise faults[0]
    return Deck([Imported(problem, (*notes, *_about_faults(faults))) for problem, notes in imported], faults)
