"""The labels that depend on the problem: whether its oxidizer is air, and whether its products are all gas."""

from gaseqpy.calculation.quantities import QUANTITIES, SPECIES_QUANTITIES
from gaseqpy.calculation.result import Result

LABELS_WITH_AIR = {
    "of_ratio": "Air/fuel ratio (O/F)",
    "of_ratio_stoichiometric": "Air/fuel ratio, stoichiometric",
    "excess_air": "Excess air",
}
GAS_ALONE = "gas_fractions"
COUNTING_CONDENSED = ("mole_fractions", "mass_fractions", "ppm")


def has_condensed_products(result: Result) -> bool:
    """Whether a solid or liquid lies beside a gas, after some step and at some point."""
    return any(state.has_gas_and_condensed for state in result.states[1:])


def species_keys(result: Result) -> list[str]:
    """The ways to measure a species. The gas alone is among them only where it differs from the whole."""
    return [one.key for one in SPECIES_QUANTITIES if one.key != GAS_ALONE or has_condensed_products(result)]


def label_of(result: Result, key: str) -> str:
    return LABELS_WITH_AIR[key] if key in LABELS_WITH_AIR and result.oxidizer_is_air else QUANTITIES[key].label


def phases_counted(result: Result, key: str, state: int) -> str:
    """What follows the name of a plot's axis, if it is a fraction that counts some solid or liquid."""
    return ", all phases" if key in COUNTING_CONDENSED and result.states[state].has_gas_and_condensed else ""


def condensed_note(result: Result) -> tuple[str, ...]:
    """For a table of fractions."""
    return ("Mole and mass fractions count the solids and liquids too.",) if has_condensed_products(result) else ()
