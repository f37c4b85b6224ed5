"""Species made from what a user knows of them: a heat of formation, a fuel analysis, or a table of cp."""

import math
from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np

from gaseqpy.errors import InputError, did_you_mean
from gaseqpy.thermo.catalog import catalog_of
from gaseqpy.thermo.constants import BAR, T_STANDARD, R
from gaseqpy.thermo.database import OWN_SOURCE
from gaseqpy.thermo.elements import atomic_masses, parse_formula
from gaseqpy.thermo.species import AssignedEnthalpy, Species
from gaseqpy.tools.cp_spline import spline_fits
from gaseqpy.values import Floats

ANALYSIS_ELEMENTS = ("C", "H", "O", "N", "S", "Cl")
AS_RECEIVED, DRY, DRY_ASH_FREE = ANALYSIS_BASES = ("as received", "dry", "dry, ash-free")
MAX_CP_POINTS = 100

_ASH, _LIQUID_WATER = "SiO2(a-qz)", "H2O(L)"
_SUM_TOLERANCE = 1.0  # percentage points: rounding in a laboratory's report
# Channiwala and Parikh's correlation of the higher heating value (Fuel 81, 1051, 2002), in MJ/kg for each percent.
_HEATING_VALUES = {"C": 0.3491, "H": 1.1783, "S": 0.1005, "O": -0.1034, "N": -0.0151, "ash": -0.0211}


def reactant_from_formula(
    name: str, formula: str, enthalpy: float, *, condensed: bool = False, T: float = T_STANDARD
) -> Species:
    """A reactant with its heat of formation in J/mol. At another T, give its enthalpy there on the same scale."""
    _require_finite(enthalpy, "heat of formation")
    _require_positive(T, "temperature")
    return Species(
        _checked_name(name or formula),
        _composition(formula),
        condensed,
        assigned=AssignedEnthalpy(T, enthalpy),
        note="From its formula and heat of formation.",
        source=OWN_SOURCE,
    )


def _estimated_heating_value(percentages: Mapping[str, float], ash: float) -> float:
    """The higher one, in J/kg on the basis of the percentages."""
    estimate = 1e6 * sum(_HEATING_VALUES.get(part, 0.0) * share for part, share in {**percentages, "ash": ash}.items())
    if estimate <= 0:
        raise InputError("the heating value cannot be estimated from this analysis. Enter it.")
    return estimate


def reactant_from_analysis(
    name: str,
    percentages: Mapping[str, float],
    heating_value: float | None,
    *,
    higher: bool,
    moisture: float = 0.0,
    ash: float = 0.0,
    basis: str = AS_RECEIVED,
) -> Species:
    """A fuel as received, from its elements in percent by mass and its heating value in J/kg, both on `basis`.

    Moisture is a percentage of the fuel as received. So is ash, unless the basis is dry. Moisture enters as liquid
    water and ash as silica, so that both take up heat. One mole holds one mole of carbon, if there is any.
    A heating value of None is estimated from the analysis.
    """
    name = _checked_name(name)
    _check_analysis(percentages, moisture, ash, basis)
    counted = {AS_RECEIVED: moisture + ash, DRY: ash, DRY_ASH_FREE: 0.0}[basis]
    total = sum(percentages.values()) + counted
    if abs(total - 100) > _SUM_TOLERANCE:
        parts = {AS_RECEIVED: "elements, moisture and ash", DRY: "elements and ash", DRY_ASH_FREE: "elements"}[basis]
        raise InputError(f"on this basis the {parts} must add up to 100%, not {total:.4g}%.", "percentages")
    kind = "higher" if higher else "lower"
    if heating_value is None:
        heating_value = _estimated_heating_value(percentages, 0.0 if basis == DRY_ASH_FREE else ash)
        higher, kind = True, "estimated higher"
    _require_positive(heating_value, "heating value")

    # All that follows is for one kilogram as received.
    wet = moisture / 100
    mineral = ash / 100 * (1 - wet if basis == DRY else 1)
    combustible = 1 - wet - mineral
    if combustible <= 0 or not any(percentages.values()):
        raise InputError("moisture and ash leave nothing to burn.", "percentages")
    per_percent = combustible / sum(percentages.values())
    atoms = {
        symbol: percentages.get(symbol, 0.0) * per_percent / atomic_masses()[symbol] for symbol in ANALYSIS_ELEMENTS
    }
    water, silica = (catalog_of().find(part) for part in (_LIQUID_WATER, _ASH))
    water_moles, silica_moles = wet / water.molar_mass, mineral / silica.molar_mass

    product_water = _LIQUID_WATER if higher else "H2O"
    enthalpy = (
        heating_value * {AS_RECEIVED: 1, DRY: 1 - wet, DRY_ASH_FREE: combustible}[basis]
        + _enthalpy_of_products(atoms, product_water)
        # A lower heating value as received has already paid for evaporating the moisture.
        + water_moles * _formation(product_water if basis == AS_RECEIVED else _LIQUID_WATER)
        + silica_moles * _formation(_ASH)
    )
    for part, moles in ((water, water_moles), (silica, silica_moles)):
        for symbol, count in part.composition.items():
            atoms[symbol] = atoms.get(symbol, 0.0) + count * moles
    fuel_moles = atoms["C"] or sum(atoms.values())
    analysis = ", ".join(f"{symbol} {share:g}%" for symbol, share in percentages.items() if share)
    return Species(
        name,
        {symbol: moles / fuel_moles for symbol, moles in atoms.items()},
        condensed=True,
        assigned=AssignedEnthalpy(T_STANDARD, enthalpy / fuel_moles),
        note=f"{analysis}, {kind} heating value {heating_value / 1e6:g} MJ/kg ({basis}); "
        f"moisture {moisture:g}%, ash {ash:g}%.",
        source=OWN_SOURCE,
    )


def fitted_species(
    name: str,
    formula: str,
    enthalpy: float,
    entropy: float,
    heat_capacities: Iterable[tuple[float, float]],
    *,
    condensed: bool = False,
    reference_pressure: float = BAR,
) -> Species:
    """A full species from its heat of formation and entropy at 298.15 K and pairs of T and cp, all molar."""
    name, composition = _checked_name(name or formula), _composition(formula)
    _require_finite(enthalpy, "heat of formation")
    _require_positive(entropy, "entropy")
    T, cp = _checked_points(heat_capacities, condensed)
    return Species(
        name,
        composition,
        condensed,
        fits=spline_fits(T, cp, enthalpy, entropy),
        reference_pressure=reference_pressure,
        note=f"Fitted to its heat of formation, entropy and {len(T)} values of cp.",
        source=OWN_SOURCE,
    )


def _checked_name(name: str) -> str:
    if not name.strip():
        raise InputError("give the species a name.", "name")
    return " ".join(name.split())


def _composition(formula: str) -> dict[str, float]:
    try:
        return parse_formula(formula)
    except InputError as error:
        raise error.inside("formula") from None


def _require_finite(value: float, place: str) -> None:
    if not math.isfinite(value):
        raise InputError("this must be a number.", place)


def _require_positive(value: float, place: str) -> None:
    if not 0 < value < math.inf:
        raise InputError("this must be a number above zero.", place)


def _check_analysis(percentages: Mapping[str, float], moisture: float, ash: float, basis: str) -> None:
    if basis not in ANALYSIS_BASES:
        raise InputError(f"unknown basis. {did_you_mean(basis, ANALYSIS_BASES)}", "basis")
    for symbol in percentages:
        if symbol not in ANALYSIS_ELEMENTS:
            raise InputError(f"an analysis cannot hold this. {did_you_mean(symbol, ANALYSIS_ELEMENTS)}", symbol)
    for place, share in {**percentages, "moisture": moisture, "ash": ash}.items():
        if not 0 <= share <= 100:
            raise InputError("this must be a percentage from 0 to 100.", place)


def _formation(name: str) -> float:
    return catalog_of().find(name).properties().h


def _enthalpy_of_products(atoms: Mapping[str, float], water: str) -> float:
    """At 298.15 K, after complete combustion. Oxygen, nitrogen and spare chlorine end as elements, and add nothing."""
    chloride = min(atoms["Cl"], atoms["H"])
    products = {"CO2": atoms["C"], "SO2": atoms["S"], "HCL": chloride, water: (atoms["H"] - chloride) / 2}
    return sum(moles * _formation(name) for name, moles in products.items())


def _checked_points(heat_capacities: Iterable[tuple[float, float]], condensed: bool) -> tuple[Floats, Floats]:
    points = sorted(set(heat_capacities))
    if not 2 <= len(points) <= MAX_CP_POINTS:
        raise InputError(f"give cp at 2 to {MAX_CP_POINTS} temperatures.", "cp")
    for T, cp in points:
        if not (0 < T <= 1e6 and 0 < cp <= 1e9):
            raise InputError(f"T and cp must be above zero and within reason, unlike the row at {T:g} K.", "cp")
        if not condensed and cp < 2.49 * R:
            raise InputError(f"at {T:g} K this is below 5R/2, the least that a gas can have. Check its unit.", "cp")
    for (T, _), (following, _) in pairwise(points):
        if following - T < 1e-3 * T:
            raise InputError(f"there are two values at about {T:g} K. Keep one.", "cp")
    if points[0][0] > 300 or points[-1][0] < T_STANDARD:
        raise InputError("the values must reach to 298 or 300 K, where the enthalpy and entropy are given.", "cp")
    T_values, cp_values = np.array(points, dtype=float).T
    return T_values, cp_values
