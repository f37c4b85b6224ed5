"""Seeded damage to a text, for the tests of the readers."""

from hypothesis import settings
from hypothesis import strategies as st

PIECES = [
    *"\n\t\r\x00 ,.;:-+&*!'\"[]{}#%/=?|01459EDGLSe²٣é",
    *("1e999", "1E-320", "9" * 40, "nan", "0.0", "-1", "END", "N/A", "\n- ", "[Reactants]\n", "\nHeat 1\n", "<<: "),
    *(piece * 300 for piece in (" ", "1", "1.", "1 ", "C 1", "[", "1,")),
]


EDITS = st.lists(
    st.tuples(st.integers(0, 9999), st.sampled_from([0, 1, 1, 2, 5, 15, 81, 9999]), st.sampled_from(["", *PIECES])),
    min_size=1,
    max_size=5,
)


seeded = settings(derandomize=True, max_examples=100, deadline=None, database=None)


def mutated(text, edits):
    for where, length, piece in edits:
        start = where * 7919 % (len(text) + 1)
        text = text[:start] + piece + text[start + length :]
    return text
