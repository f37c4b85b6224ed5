"""Telling when two databases hold one species under different names."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from gaseqpy.thermo.constants import T_STANDARD
from gaseqpy.thermo.species import Species

# Databases name one molecule differently (C2H2, "C2H2,acetylene"). Records of one formula and phase
# that agree this closely at 298 K are taken to be the same, or the molecule would be counted twice.
SAME_ENTHALPY = 12e3  # J/mol
_SAME_ENTROPY = 12.0  # J/(mol K)


def formula_and_phase(species: Species) -> tuple[Mapping[str, float], bool]:
    return species.composition, species.condensed


def without_twins(later: Iterable[Species], earlier: Iterable[Species]) -> list[Species]:
    """Those of `later` that are not a species of `earlier` under another name."""
    kept = list(later)
    by_kind = defaultdict(list)
    for species in kept:
        by_kind[formula_and_phase(species)].append(species)
    twins = set()
    for species in earlier:
        T = min(max(T_STANDARD, species.T_min), species.T_max)
        _, h, s = species.properties(T)
        distances = {
            other.name: max(
                abs(other.properties(T).h - h) / SAME_ENTHALPY, abs(other.properties(T).s - s) / _SAME_ENTROPY
            )
            for other in by_kind.get(formula_and_phase(species), ())
            if not species.condensed or other.covers(min(T + 1, species.T_max))
        }
        if distances and min(distances.values()) < 1:
            twins.add(min(distances, key=distances.__getitem__))
    return [species for species in kept if species.name not in twins]
