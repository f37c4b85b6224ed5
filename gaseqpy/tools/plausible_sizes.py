"""Whether the numbers typed for a species are of a size that a real one could have.

A number in the wrong unit is off by a factor of four or a thousand, so wide limits catch it. Each function returns a
question for the user, or "" if all is well. The user may still be right, so none refuses anything.
"""

import math
from collections.abc import Mapping, Sequence
from statistics import median

from gaseqpy import units as u
from gaseqpy.thermo.constants import R
from gaseqpy.thermo.species import Species
from gaseqpy.units import Dimension, Unit

# J/kg. Dulong's estimate of a heating value adds up those of the elements, less the hydrogen that is water already.
_CARBON, _HYDROGEN, _SULPHUR, _EVAPORATION = 32.8e6, 141.8e6, 9.3e6, 2.44e6
_LEAST_HEATING_VALUE = 1e5

# J/mol for each atom. These limits, and those on entropy and cp, hold every neutral species in NASA's data.
_HIGHEST_FORMATION = 900e3
_LOWEST_FORMATION, _LOWEST_FOR_OTHERS = {"C": -30e3, "H": -30e3, "N": -30e3, "O": -300e3}, -700e3

# Below this only light liquids, such as oxygen and methane, serve as reactants.
_CRYOGENIC, _HEAVIEST_CRYOGEN = 150.0, 0.06  # K and kg/mol


def _question(what: str, value: float, typed_in: Unit, dimension: Dimension, low: float, high: float) -> str:
    if low <= value <= high:
        return ""
    number = typed_in.from_si(float(value))
    doubt = f"{what} of {number:g} {typed_in.symbol} is unlikely for this species."
    if fitting := [unit.symbol for unit in dimension.units.values() if low <= unit.to_si(number) <= high]:
        return f"{doubt} Did you mean {number:g} {fitting[0]}?"
    least, most = (u.format_number(typed_in.from_si(limit), 2) for limit in (low, high))
    return f"{doubt} It should lie between {least} and {most} {typed_in.symbol}. Is the unit right?"


def _atoms(species: Species) -> float:
    return sum(species.composition.values())


def about_heating_value(value: float, typed_in: Unit, percentages: Mapping[str, float]) -> str:
    """The percentages are by mass, on the same basis as the value."""
    C, H, oxygen, S = (percentages.get(symbol, 0.0) / 100 for symbol in "CHOS")
    estimate = _CARBON * C + _HYDROGEN * max(H - oxygen / 8, 0) + _SULPHUR * S
    # What is not among the elements may be moisture, whose evaporation a lower heating value has paid for.
    moisture = max(1 - sum(percentages.values()) / 100, 0)
    low = max(0.6 * estimate - _EVAPORATION * moisture, _LEAST_HEATING_VALUE)
    return _question(
        "A heating value", value, typed_in, u.SPECIFIC_ENERGY, low, max(1.6 * estimate, 10 * _LEAST_HEATING_VALUE)
    )


def about_formation(value: float, typed_in: Unit, species: Species) -> str:
    low = sum(count * _LOWEST_FORMATION.get(one, _LOWEST_FOR_OTHERS) for one, count in species.composition.items())
    return _question("A heat of formation", value, typed_in, u.MOLAR_ENERGY, low, _HIGHEST_FORMATION * _atoms(species))


def about_temperature(value: float, typed_in: Unit, species: Species) -> str:
    if species.condensed and species.molar_mass < _HEAVIEST_CRYOGEN:
        return ""
    return _question("A temperature", value, typed_in, u.TEMPERATURE, _CRYOGENIC, math.inf)


def about_entropy(value: float, typed_in: Unit, species: Species) -> str:
    """At 298.15 K."""
    translation = species.translational_entropy()
    low = _atoms(species) if species.condensed else translation - 1
    return _question("An entropy", value, typed_in, u.MOLAR_ENTROPY, low, translation + 70 * _atoms(species))


def about_heat_capacities(values: Sequence[float], typed_in: Unit, species: Species) -> str:
    """The middle value is judged, since cp may have a peak at a change of phase."""
    one_R_each = R * _atoms(species)
    low, high = (0.5 * one_R_each, 10 * one_R_each) if species.condensed else (0, 6 * one_R_each)
    return _question("A cp", median(values), typed_in, u.MOLAR_ENTROPY, low, high)
