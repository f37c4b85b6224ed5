"""Judges whether a state is one gas under Peng-Robinson, by another route than gaseqpy's.

At a given T the Helmholtz energy per volume is a function of the concentrations. A state is stable if that function
lies nowhere below its tangent plane there. SciPy looks for the lowest point, from the pure gases and from the mixture,
each both thin and dense. No cubic is solved, and no estimate decides where to look.
"""

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, logit, softmax

from benchmarks.real_checker import NUDGE, Gases, R, amounts_of
from gaseqpy.thermo.critical import critical_of

TRACE = 1e-6  # the manual's rule: a rarer gas makes no liquid
MARGIN = 1e-4  # in RT per mole; a state this near to the boundary may be called either way
PACKINGS = (0.02, 0.45, 0.85)  # b/V
CRITICAL_PACKING = 0.2531


def lowest_distance(gases, moles, V, allowed):
    """From the tangent plane, in RT per mole of a trial phase of the gases allowed, leaving out the state itself."""
    tangent = (np.log(moles / V) + gases.potentials(moles, V))[allowed]
    P, trial = gases.pressure(moles, V), Gases([gases.species[i] for i in np.flatnonzero(allowed)], gases.T)
    nudges = 1e-30j * np.eye(len(tangent) + 1)

    def distance(unknowns):
        """They are ln xᵢ and the logit of b/V, each nudged in turn to give the gradient."""
        nudged = unknowns + nudges
        x = np.exp(nudged[:, :-1] - unknowns[:-1].max())
        x /= x.sum(axis=1, keepdims=True)
        volume = x @ trial.b * (1 + np.exp(-nudged[:, -1]))
        ideal = (x * (np.log(x / volume[:, None]) - 1 - tangent)).sum(axis=1)
        values = ideal + (trial.helmholtz(x, volume) + P * volume) / (R * gases.T)
        return values[0].real, values.imag / 1e-30

    own = moles[allowed] / moles[allowed].sum()
    starts = [np.append(np.log(x), logit(one)) for x in (own, *(np.eye(len(own)) + 0.02)) for one in PACKINGS]
    bounds = [(-60, 10)] * len(own) + [(-25, 6)]
    lowest = np.inf
    for start in starts:
        found = minimize(distance, start, jac=True, bounds=bounds, options={"ftol": 1e-13, "gtol": 1e-8})
        x, packing = softmax(found.x[:-1]), expit(found.x[-1])
        if np.abs(x * packing / (x @ trial.b) - moles[allowed] / V).sum() > 1e-2 * moles.sum() / V:
            lowest = min(lowest, found.fun)
    return lowest


def is_liquid(gases, moles, V):
    """Dense, and on an isotherm that has a loop: one on which P somewhere rises with V."""
    size = moles @ gases.b
    pressures = gases.pressure(moles, size / np.linspace(0.05, 0.6, 200))
    return size / V > CRITICAL_PACKING and (np.diff(pressures) < 0).any()


def liquid_is_in_the_data(catalog, gas, T):
    phases = (one for one in catalog.products(list(gas.composition)) if one.condensed)
    return any(one.composition == gas.composition and one.T_max >= T for one in phases)


def margin_of_state(catalog, state, *, any_liquid=False):
    """Below zero if its gas is a liquid, or would split off one: any one, or one that the data lack."""
    T, V = state.T[0], state.specific_volume[0]
    if np.isnan(V):
        return np.inf
    amounts = {one: moles for one, moles in amounts_of(catalog, state, 0).items() if not one.condensed}
    total = sum(amounts.values())
    species = [one for one, moles in amounts.items() if moles > 1e-12 * total]
    gases, moles = Gases(species, T), np.array([amounts[one] for one in species])
    if not 0 < gases.pressure(moles, V * (1 + NUDGE)) < gases.pressure(moles, V) or is_liquid(gases, moles, V):
        return -np.inf
    allowed = np.array([bool(critical_of(one)) and amounts[one] > TRACE * total for one in species])
    if not any_liquid:
        allowed &= [not liquid_is_in_the_data(catalog, one, T) for one in species]
    # Above every critical temperature there is no liquid.
    if not any(critical_of(species[i]).T > T for i in np.flatnonzero(allowed)):
        return np.inf
    return lowest_distance(gases, moles, V, allowed)
