"""Files, as users' scripts read and write them. The readers load on first use, to keep the import quick."""

import warnings
from os import PathLike
from pathlib import Path

from gaseqpy.errors import InputError
from gaseqpy.problem.inputs import INPUTS
from gaseqpy.problem.model import Problem
from gaseqpy.thermo.database import Database


def load(path: str | PathLike[str], page: int = 1) -> Problem:
    """The problem in a problem file, or the one numbered `page` in a GASEQ file or a CEA deck.

    Remarks on the file become Python warnings.
    """
    from gaseqpy.formats.problems.opening import open_problems

    pages = open_problems(Path(path))
    if not 1 <= page <= len(pages):
        raise InputError(f"there is no page {page}: the file has {len(pages)}.", str(path))
    for note in pages[page - 1].notes:
        warnings.warn(note, stacklevel=2)
    return pages[page - 1].problem


def save(problem: Problem, path: str | PathLike[str]) -> None:
    """Writes a problem file atomically. If one is there already, its comments are kept."""
    from gaseqpy.formats.problems.cea_deck.recognition import looks_like_cea
    from gaseqpy.formats.problems.gaseq_pages import looks_like_gaseq
    from gaseqpy.formats.problems.problem_file import MAX_BYTES, write_problem
    from gaseqpy.formats.text import read_text

    target = Path(path)
    previous = read_text(target, MAX_BYTES) if target.is_file() and target.stat().st_size else ""
    if looks_like_gaseq(previous):
        raise InputError(
            "this is one of GASEQ's own files, which are never overwritten. Choose another name.", str(path)
        )
    if looks_like_cea(previous):
        raise InputError("this is a CEA deck or listing, which is never overwritten. Choose another name.", str(path))
    write_problem(target, problem, previous)


def read_database(path: str | PathLike[str], reference_pressure: float | str | None = None) -> Database:
    """A Chemkin, NASA or Cantera data file, for Problem(databases=...). Its `report` lists what was skipped."""
    from gaseqpy.formats.species import data_files

    pressure = None if reference_pressure is None else INPUTS["P"].checked(reference_pressure, "reference_pressure")
    return data_files.read_database(Path(path).absolute(), pressure)
