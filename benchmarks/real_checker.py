"""Judges a real-gas result from its T, volume and amounts, by differentiating the Helmholtz energy numerically.

It takes the species' fits and critical constants from gaseqpy, and none of its formulas.
"""

import numpy as np

from gaseqpy.thermo.critical import critical_of

R, BAR = 8.314462618, 1e5
STEP = 1e-30  # a complex step gives a derivative with no rounding
NUDGE = 1e-5  # relative; a second derivative is a central difference of those
TOLERANCE = 1e-6


def size_and_attraction(species, T):
    if not (point := critical_of(species)):
        atoms = {symbol: count for symbol, count in species.composition.items() if symbol != "E"}
        return sum(count * (4e-6 if symbol in "HD" else 11e-6) for symbol, count in atoms.items()), 0.0
    y = 1 + (0.37464 + 1.54226 * point.acentric - 0.26992 * point.acentric**2) * (1 - np.sqrt(T / point.T))
    y = y if y.real > 0.2 else 0.2 * np.exp(y / 0.2 - 1)
    return 0.07780 * R * point.T / point.P, np.sqrt(0.45724 / point.P) * R * point.T * y


class Gases:
    """The residual Helmholtz energy of some gases at a temperature. Amounts are [..., gas]."""

    def __init__(self, species, T):
        self.species, self.T = species, T
        self.b, self.root_a = np.array([size_and_attraction(one, T) for one in species]).T

    def helmholtz(self, moles, V):
        B, root_a = moles @ self.b, moles @ self.root_a
        spread = np.log((V + (1 + 2**0.5) * B) / (V + (1 - 2**0.5) * B))
        return -moles.sum(axis=-1) * R * self.T * np.log(1 - B / V) - root_a**2 / (8**0.5 * B) * spread

    def pressure(self, moles, V):
        return moles.sum() * R * self.T / V - self.helmholtz(moles, V + 1j * STEP).imag / STEP

    def entropy(self, moles, V):
        return -Gases(self.species, self.T + 1j * STEP).helmholtz(moles, V).imag / STEP

    def potentials(self, moles, V):
        """Over RT."""
        return self.helmholtz(moles + 1j * STEP * np.eye(len(moles)), V).imag / STEP / (R * self.T)


def amounts_of(catalog, state, point):
    """Moles per kg, by species."""
    found = (catalog.find(name) for name in state.mole_fractions)
    return {one: state.mole_fractions[one.name][point] / state.molar_mass[point] for one in found}


def frozen_cp_and_sound_speed(gases, moles, V, ideal_cp):
    T, (colder, warmer) = gases.T, (Gases(gases.species, gases.T * (1 + side * NUDGE)) for side in (-1, 1))
    cv = ideal_cp - R * moles.sum() + (warmer.entropy(moles, V) - colder.entropy(moles, V)) / (2 * NUDGE)
    by_T = (warmer.pressure(moles, V) - colder.pressure(moles, V)) / (2 * NUDGE * T)
    by_V = (gases.pressure(moles, V * (1 + NUDGE)) - gases.pressure(moles, V * (1 - NUDGE))) / (2 * NUDGE * V)
    cp = cv - T * by_T**2 / by_V
    return cp, V * np.sqrt(-by_V * cp / cv)


def errors_of_state(catalog, state, point, *, is_blend):
    T, P, V = state.T[point], state.P[point], state.specific_volume[point]
    amounts = amounts_of(catalog, state, point)
    species = [one for one, moles in amounts.items() if not one.condensed and moles > 1e-12]
    if not species:
        return {}
    gases, moles = Gases(species, T), np.array([amounts[one] for one in species])
    ideal_cp, ideal_h, ideal_s = sum(n * np.array(one.properties(T)) for one, n in amounts.items() if n > 0)
    entropy, log_pressures = gases.entropy(moles, V), np.log(moles * R * T / V / BAR)
    h = ideal_h + gases.helmholtz(moles, V) + T * entropy + P * V - moles.sum() * R * T
    s = ideal_s + entropy - R * moles @ log_pressures
    cp, sound_speed = frozen_cp_and_sound_speed(gases, moles, V, ideal_cp)
    scale = R * sum(amounts.values())
    errors = {
        "P": gases.pressure(moles, V) / P - 1,
        "h": (h - state.h[point]) / (scale * T),
        "s": (s - state.s[point]) / scale,
        "cp": cp / state.cp_frozen[point] - 1,
        "sound speed": sound_speed / state.sound_speed_frozen[point] - 1,
    }
    # At a melting point the two fits' Gibbs energies differ a little, so that the answer there is a blend too.
    melting = any(one.condensed and n > 0 and abs(T - one.T_max) < 1e-6 for one, n in amounts.items())
    if np.isfinite(state.gamma_s[point]) and not (is_blend or melting):  # in equilibrium
        mixing = dict(zip(species, log_pressures + gases.potentials(moles, V), strict=True))
        for one in (*species, *(one for one in amounts if one.condensed and one.T_min <= T <= one.T_max)):
            _, h_pure, s_pure = one.properties(T)
            of_atoms = sum(count * state.element_potentials[key][point] for key, count in one.composition.items())
            excess = (h_pure - T * s_pure) / (R * T) + mixing.get(one, 0) - of_atoms
            errors[one.name] = excess if amounts[one] > 0 else min(excess, 0)
    return errors


def errors_of_wave(before, after):
    """Mass, momentum and energy across it; and for an oblique wave, the speed along it."""
    errors = {}
    if np.isfinite(after("wave_angle")):
        wave, turn = np.radians([after("wave_angle"), after("deflection")])
        inflow, outflow = after("wave_mach") * before("sound_speed_frozen"), after("gas_speed") * np.sin(wave - turn)
        errors["speed along"] = after("gas_speed") * np.cos(wave - turn) / (inflow / np.tan(wave)) - 1
    elif after("gas_speed") == 0:  # a reflected wave meets gas that is moving, and leaves it at rest
        inflow, outflow = after("wave_speed") + before("gas_speed"), after("wave_speed")
    else:
        inflow, outflow = after("wave_speed"), after("wave_speed") - after("gas_speed")
    if np.isfinite(after("von_neumann_T")):
        sound_speed = np.nan_to_num(after("sound_speed_equilibrium"), nan=after("sound_speed_frozen"))
        errors["Chapman-Jouguet condition"] = outflow / sound_speed - 1
    flux = before("density") * inflow
    return errors | {
        "mass": after("density") * outflow / flux - 1,
        "momentum": (after("P") - before("P")) / (flux * (inflow - outflow)) - 1,
        "energy": (before("h") - after("h")) / ((outflow**2 - inflow**2) / 2) - 1,
    }


def errors_of_station(chamber, first, station):
    """Energy, entropy and mass in a nozzle, whose first station may be the end of a finite combustor."""
    speed, finite = station("gas_speed"), np.isfinite(station("stagnation_pressure"))
    at_rest = station("stagnation_pressure") if finite else chamber("P")
    return {
        "energy": (chamber("h") - station("h")) / (speed**2 / 2) - 1,
        "entropy": station("s") / (first if finite else chamber)("s") - 1,
        "mass": station("density") * speed * station("area_ratio") * station("c_star") / at_rest - 1,
        "momentum": (first("P") + first("density") * first("gas_speed") ** 2) / chamber("P") - 1 if finite else 0,
    }


def faults(result, point=0):
    """Of the states that were found."""

    def values_of(state):
        return lambda key: getattr(state, key)[point]

    before, first_station = result.states[0], None
    for state in result.states:
        if np.isnan(state.h[point]):
            continue
        # Where the data of a phase end, the answer is a blend of two equilibria, and says so.
        is_blend = any(text.startswith(state.label) and "blend" in text for text in result.warnings_at(point))
        errors = errors_of_state(result.problem.catalog, state, point, is_blend=is_blend)
        if state.has("area_ratio"):
            first_station = first_station or state
            errors |= errors_of_station(*map(values_of, (before, first_station, state)))
        else:
            errors |= errors_of_wave(values_of(before), values_of(state)) if state.has("wave_mach") else {}
            before, first_station = state, None
        for key, error in errors.items():
            if not abs(error) < TOLERANCE:
                yield f"{state.label}: {key} by {error:.1e}"
