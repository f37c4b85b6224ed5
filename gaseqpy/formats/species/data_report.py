"""What every reader of thermo data hands on: records with their lines, and a report of what it decided."""

import re
from collections import defaultdict
from dataclasses import dataclass

from gaseqpy.errors import InputError
from gaseqpy.thermo.constants import T_STANDARD
from gaseqpy.thermo.species import Species

# A file with this many findings is not thermo data with a few slips, and the report would be of no use.
MAX_FINDINGS = 100_000
CUT_SHORT = "this is not a whole record, and the file ends here. It may have been cut short."
# No fit can be evaluated at 0 K, so a range that is said to start there starts here.
COLDEST_FIT = 1.0
_PHASE_SUFFIX = re.compile(r"\((cr|gr|liq|[a-dls]|i+'?|iv|v|[a-z]+-?[a-z]+)\)", re.IGNORECASE)

Line = tuple[int, str]  # its number in the file, and its text


@dataclass
class Record:
    line: int
    species: Species
    remark: str = ""  # the words that follow the name, which tell isomers apart
    phase: str = ""  # "S" or "L", where the format says which


class Report:
    def __init__(self) -> None:
        self._entries: list[tuple[int, str]] = []
        self._tallies: dict[str, list[int]] = defaultdict(list)
        self.skipped: list[str] = []

    def note(self, line: int, text: str) -> None:
        """Line 0 stands for the whole file."""
        if len(self._entries) >= MAX_FINDINGS:
            raise InputError(f"more than {MAX_FINDINGS:,} of its records are damaged or repeated, which is the limit.")
        self._entries.append((line, f"line {line}: {text}" if line else text))

    def skip(self, line: int, name: str, reason: str) -> None:
        self.note(line, f"{name[:40]} was skipped: {reason}")
        self.skipped.append(self._entries[-1][1])

    def tally(self, line: int, text: str) -> None:
        """A routine decision, reported once however many records it touches."""
        self._tallies[text].append(line)

    def lines(self) -> tuple[str, ...]:
        tallies = [
            (0, f"line {lines[0]}{f' and {len(lines) - 1} more' if len(lines) > 1 else ''}: {text}")
            for text, lines in self._tallies.items()
        ]
        return tuple(text for _, text in sorted([*tallies, *self._entries], key=lambda entry: entry[0]))


def seems_condensed(species: Species) -> bool:
    """For data that do not state the phase. A name alone cannot tell: CH2(S) is a gas, and C(S) is graphite."""
    T = min(max(T_STANDARD, species.T_min), species.T_max)
    if species.properties(T).s < 0.9 * species.translational_entropy(T):
        return True
    spans_a_flame = species.T_min <= 300 and species.T_max >= 2000 and not species.name.lower().endswith("(cr)")
    return not spans_a_flame and bool(_PHASE_SUFFIX.search(species.name))
