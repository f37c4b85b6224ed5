"""Whether a real gas would stay one gas, or condense to a liquid.

It would split if a little of some other phase could form with a lower Gibbs energy (Michelsen, Fluid Phase Equilib. 9,
1, 1982). The likeliest such phase has amounts Wᵢ = xᵢ φᵢ(gas) / φᵢ(phase), found by substitution, and it forms if
Σ Wᵢ > 1. It is a drop; or, in a gas so dense that it would itself be the liquid, a bubble.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from gaseqpy.equilibrium.failures import Failure
from gaseqpy.real_gas.batch import RealBatch
from gaseqpy.real_gas.failures import RealGasFailure
from gaseqpy.real_gas.peng_robinson import Blend, constants_of
from gaseqpy.thermo.catalog import Catalog
from gaseqpy.thermo.phases import condensed_phases, forms_as_product
from gaseqpy.thermo.table import SpeciesTable, table_of
from gaseqpy.values import Flags, Floats

_TRACE = 1e-6  # a gas rarer than this makes no liquid worth refusing an answer for
_ROUNDS = 100
_SETTLED = 1e-4  # the change in the amounts W; the error of their sum goes as its square
_FORMS = 1 + 1e-6
# No drop forms where Raoult's law gives Σ W below the first of these, unless b/V is above the second.
_FAR_FROM_DEW, _DENSE = 0.05, 0.03
_LIQUID_LIKE = 0.15  # no bubble forms below this b/V; a pure fluid has 0.25 at its critical point


def _likeliest_phase(
    table: SpeciesTable, fugacities: Floats, T: Floats, P: Floats, start: Floats, *, as_liquid: bool
) -> Floats:
    """[point, gas]: its amounts W. The fugacities are those of the gas, over P."""
    amounts, rows = start.copy(), np.arange(len(T))
    for _ in range(_ROUNDS):
        blend = Blend(table, amounts[rows] / amounts[rows].sum(axis=1, keepdims=True), T[rows])
        phase = blend.at_pressure(P[rows], as_liquid=as_liquid)
        following = fugacities[rows] / np.exp(phase.log_fugacity_coefficients())
        moving = np.abs(following - amounts[rows]).sum(axis=1) > _SETTLED
        amounts[rows] = following
        if not len(rows := rows[moving]):
            break
    return amounts


def _liquid(states: RealBatch, allowed: Flags) -> Floats:
    """[point, listed gas]: the amounts in the liquid that would form, of the gases allowed in it; or zeros."""
    constants, fluid = constants_of(states.table), states.fluid()
    table = table_of(tuple(states.table.species[column] for column in constants.listed))
    whole = fluid.blend.fractions[:, constants.listed]
    x = np.where(allowed, whole, 0)
    fugacities = x * np.exp(fluid.log_fugacity_coefficients()[:, constants.listed])
    # A drop starts by Raoult's law, from the gases that can be liquids. A bubble starts as an ideal gas.
    raoult = np.where(states.T[:, None] < constants.T_critical, x, 0) / constants.saturation_pressures(states.T)
    raoult *= states.P[:, None]
    no_gas = fluid.is_liquid | fluid.is_unstable
    may_split, near_dew = raoult.any(axis=1) & ~no_gas, raoult.sum(axis=1) > _FAR_FROM_DEW
    liquid = np.zeros(x.shape)
    for as_liquid, start, likely in (
        (True, raoult, near_dew | (fluid.beta > _DENSE)),
        (False, fugacities, fluid.beta > _LIQUID_LIKE),
    ):
        if len(rows := np.flatnonzero(may_split & likely & ~liquid.any(axis=1))):
            T, P = states.T[rows], states.P[rows]
            phase = _likeliest_phase(table, fugacities[rows], T, P, start[rows], as_liquid=as_liquid)
            forms = phase.sum(axis=1) > _FORMS
            liquid[rows[forms]] = (phase if as_liquid else x[rows])[forms]
    return np.where(no_gas[:, None], whole, liquid)


@np.errstate(all="ignore")
def condensing_failures(
    states: RealBatch, catalog: Catalog | None = None, *, least: float = _TRACE
) -> list[Failure | None]:
    """That a state would condense, where that is so. With a catalog, its liquids are left to their own data.

    Gases with a mole fraction below `least` are kept out of the liquid.
    """
    failures: list[Failure | None] = [None] * len(states)
    constants = constants_of(states.table)
    present = states.moles[:, constants.listed] > least * states.gas_moles[:, None]
    below_critical = present & (states.T[:, None] < constants.T_critical)
    rows = np.flatnonzero(below_critical.any(axis=1))
    if not len(rows):
        return failures
    cold, allowed = states.take(rows), present[rows]
    gases = [states.table.species[column] for column in constants.listed]
    if catalog:
        for column in np.flatnonzero(below_critical.any(axis=0)):
            allowed[:, column] &= ~forms_as_product(catalog, gases[column], cold.T)
    liquids = np.where(below_critical[rows], _liquid(cold, allowed), 0)
    for index in np.flatnonzero(liquids.any(axis=1)):
        failures[rows[index]] = RealGasFailure.SPLITS.with_details(gas=gases[liquids[index].argmax()], T=cold.T[index])
    return failures


def would_condense(states: RealBatch, catalog: Catalog | None = None) -> Flags:
    return np.array([failure is not None for failure in condensing_failures(states, catalog)], dtype=bool)


def fail_where_condensing(states: RealBatch, catalog: Catalog, *, are_reactants: bool = False) -> None:
    """Also gives these failures, and those of searches that condensing stopped, the advice that fits the data."""
    failures = condensing_failures(states, catalog)
    states.fail(np.flatnonzero([one is not None for one in failures]), [one for one in failures if one])
    if states.solved.all():
        return
    points_by_gas = defaultdict(list)
    for point in np.flatnonzero(states.failed_with(RealGasFailure.SPLITS)):
        points_by_gas[states.errors[point].details["gas"]].append(point)
    for gas, points in points_by_gas.items():
        if are_reactants and condensed_phases(catalog, gas):
            states.errors[points] = [replace(one, code=RealGasFailure.GIVEN_AS_GAS) for one in states.errors[points]]
        elif states.system is None:
            T = np.array([one.details["T"] for one in states.errors[points]])
            for point in np.array(points)[forms_as_product(catalog, gas, T)]:
                states.errors[point] = replace(states.errors[point], code=RealGasFailure.FROZEN_AS_GAS)
