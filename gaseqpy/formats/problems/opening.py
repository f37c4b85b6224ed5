"""Opens any file that holds problems, by its content."""

from pathlib import Path

from gaseqpy.errors import InputError
from gaseqpy.formats.problems.cea_deck.recognition import looks_like_cea
from gaseqpy.formats.problems.gaseq_pages import looks_like_gaseq
from gaseqpy.formats.problems.problem_file import MAX_BYTES, SUFFIX, Opened, parse_problem
from gaseqpy.formats.text import read_text
from gaseqpy.locations import bundled
from gaseqpy.thermo.database import Database


class OpenedCase(Opened):
    """A problem from a CEA deck, which may make hundreds."""


def is_cea_deck(path: Path) -> bool:
    try:
        text = read_text(path, MAX_BYTES)
    except InputError:
        return False
    return not looks_like_gaseq(text) and looks_like_cea(text)


def open_problems(path: Path, databases: tuple[str | Database, ...] = ()) -> list[Opened]:
    """One problem from a problem file; one or more from a GASEQ file or a CEA deck.

    Those two have no `text`, and are never saved over.
    """
    text = read_text(path, MAX_BYTES)
    if looks_like_gaseq(text):
        from gaseqpy.formats.problems.gaseq_eq import read_gaseq

        imported = read_gaseq(path, databases or ("nasa",))
        return [
            Opened(problem, "", tuple(imported.notes), imported.notes_of(index), tuple(imported.faults))
            for index, problem in enumerate(imported.problems)
        ]
    if path.suffix.lower() != SUFFIX and looks_like_cea(text):
        from gaseqpy.formats.problems.cea_deck.cases import read_deck

        deck = read_deck(text, path.stem, databases or ("nasa",))
        return [OpenedCase(problem, "", notes, left_out=tuple(deck.faults)) for problem, notes in deck.problems]
    try:
        return [parse_problem(text, path.parent, databases)]
    except InputError:
        if path.suffix.lower() != ".inp":
            raise
    cure = "If it holds species data, use it as a database."
    raise InputError(f"this is no CEA deck, which has lines that start with prob and reac. {cure}", str(path))


def example_files() -> list[Path]:
    """In the order of the Examples menu. The first is the problem that the window opens on."""
    folder = bundled("resources", "examples")
    return [*sorted(folder.glob(f"*{SUFFIX}")), *sorted(folder.glob(f"*/*{SUFFIX}"))]


def example_group(path: Path) -> str:
    """'Fixed states' for an example in the folder 2-fixed-states, and nothing for one that is in no such folder."""
    return " ".join(path.parent.name.split("-")[1:]).capitalize()
