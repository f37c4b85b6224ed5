"""Real states of a fixed composition."""

import numpy as np

from gaseqpy.equilibrium.batch import HELD, StateBatch
from gaseqpy.equilibrium.failures import Failure
from gaseqpy.equilibrium.frozen import freeze
from gaseqpy.equilibrium.system import T_CEILING, T_FLOOR, Held
from gaseqpy.equilibrium.verify import OUT_OF_REACH, TOLERANCES, held_mismatch
from gaseqpy.numerics.roots import find_roots
from gaseqpy.real_gas.batch import RealBatch, departures, fluid_holding
from gaseqpy.real_gas.failures import RealGasFailure
from gaseqpy.real_gas.peng_robinson import Fluid, constants_of
from gaseqpy.real_gas.spinodal import coldest_vapour
from gaseqpy.real_gas.stability import condensing_failures
from gaseqpy.thermo.constants import R
from gaseqpy.thermo.table import SpeciesTable
from gaseqpy.values import Flags, Floats, Indices

_T_GUESS = 1000.0  # K; from the hot side, the search meets the gas before any liquid
_LONGEST_STEP = 0.5  # in ln T
# At a dead end much of the gas would condense. The first drop may be of a gas rarer than this, but not the liquid.
_MAIN_GAS = 0.02
_JUST_ABOVE = 1 + 1e-5  # keeps a dead end on its warm side; the spinodal is known more closely than this


def made_real(ideal: StateBatch, held: Held) -> RealBatch:
    return RealBatch.of(ideal, fluid_holding(ideal, held, ideal.T), held)


def _excess(ideal: StateBatch, fluid: Fluid, held: Held) -> Floats:
    return np.asarray(
        getattr(ideal, held.thermal) + departures(fluid, ideal.gas_moles, held)[held.thermal] - held.target
    )


def frozen_mismatch(ideal: StateBatch, fluid: Fluid, held: Held) -> tuple[Floats, Floats]:
    """By how much the real energy or entropy exceeds that held, and its rise per ln T at this composition."""
    gas = ideal.gas_moles
    added = fluid.residual_cp if held.mechanical == "P" else fluid.residual_cv - 1
    capacity = ideal.cp_frozen() + np.where(gas == 0, 0, R * gas * added)
    return _excess(ideal, fluid, held), capacity if held.thermal == "s" else capacity * ideal.T


def _dead_ends(table: SpeciesTable, moles: Floats, held: Held) -> Floats:
    """Where a search with no root would end, after some forty halvings; NaN for the points that have a root.

    What is held may be less than there is at the lowest temperature. Or, at a held pressure, it may lie in the jump
    from the coldest vapour to its liquid.
    """
    lowest = np.full(len(held), T_FLOOR)
    ideal = freeze(table, moles, held.at(lowest))
    fluid = fluid_holding(ideal, held, lowest)
    ends = np.where(_excess(ideal, fluid, held) > 0, T_FLOOR, np.nan)
    if held.mechanical == "P" and (held.value < constants_of(table).P_critical.max()).any():
        vapour = coldest_vapour(table, fluid.blend.fractions, held.value)
        liquid = vapour.blend.at_pressure(held.value, as_liquid=True)
        ideal = freeze(table, moles, held.at(vapour.blend.T))
        in_jump = (_excess(ideal, liquid, held) < 0) & (_excess(ideal, vapour, held) > 0)
        ends[in_jump] = np.maximum(ideal.T[in_jump], T_FLOOR)
    return ends * _JUST_ABOVE


def frozen_temperature(
    table: SpeciesTable, moles: Floats, held: Held, T_guess: Floats, tolerance: float
) -> tuple[Floats, Flags]:
    """Where the real mixture has the energy or entropy held; and the points that meet a dead end instead."""
    dead_ends: Floats | None = None  # worked out only once a trial is a liquid, which few searches meet

    def mismatch(log_T: Floats, rows: Indices) -> tuple[Floats, Floats]:
        nonlocal dead_ends
        part, T = held.take(rows), np.exp(log_T)
        ideal = freeze(table, moles[rows], part.at(T))
        fluid = fluid_holding(ideal, part, T)
        excess, slope = frozen_mismatch(ideal, fluid, part)
        if dead_ends is None and fluid.is_liquid.any():
            dead_ends = np.full(len(held), np.nan)
            dead_ends[rows] = _dead_ends(table, moles[rows], part)
            excess[np.isfinite(dead_ends[rows])] = np.nan  # which stops their search
        return excess, slope

    limits = np.log(T_FLOOR), np.log(T_CEILING)
    T = np.exp(find_roots(mismatch, np.log(T_guess), *limits, tolerance=tolerance, longest_step=_LONGEST_STEP))
    if dead_ends is None:
        return T, np.zeros(len(T), dtype=bool)
    return np.fmax(T, dead_ends), np.isfinite(dead_ends)


@np.errstate(all="ignore")
def freeze_real(table: SpeciesTable, moles: Floats, held: Held, T_guess: Floats | None = None) -> RealBatch:
    """The real states of these amounts with these properties held. Whether the gas is stable is checked elsewhere."""
    posed = np.isfinite(held.target + held.value + moles[:, 0])
    T = held.target
    if held.thermal != "T":
        start = _T_GUESS if T_guess is None else np.where(T_guess > 0, T_guess, _T_GUESS)
        T, _ = frozen_temperature(table, moles, held, np.where(posed, start, np.nan), tolerance=1e-12)
    ideal = freeze(table, moles, held.at(T))
    states = made_real(ideal, held)
    if len(missed := np.flatnonzero(held_mismatch(states, held) > TOLERANCES[HELD])):
        _close_gaps(states, ideal, held, missed)
    states.residuals[:, HELD] = held_mismatch(states, held)
    if held.mechanical == "v":
        sizes = moles[:, : table.gas_count] @ constants_of(table).b
        states.fail(posed & (sizes >= held.value), RealGasFailure.TOO_DENSE)
    return states


def _close_gaps(states: RealBatch, ideal: StateBatch, held: Held, rows: Indices) -> None:
    """The search found no root. The ideal solver deals with a jump between two fits; any other end is a failure."""
    part, ended, closed = held.take(rows), states.take(rows), states.take(rows)
    if np.isclose(ended.T[:, None], states.table.edges, rtol=1e-9).any():
        departure = getattr(ended, held.thermal) - getattr(ideal, held.thermal)[rows]
        ideal_held = Held(held.thermal, part.target - departure, held.mechanical, part.value)
        closed = made_real(freeze(states.table, ended.moles, ideal_held, ended.T), part)
    if len(still := np.flatnonzero(~(held_mismatch(closed, part) <= TOLERANCES[HELD]))):
        closed.fail(still, _reasons_for_dead_ends(ended.take(still), part.take(still)))
    states.put(rows, closed)


def _reasons_for_dead_ends(ended: RealBatch, held: Held) -> list[Failure]:
    """Near the critical point a drop is too like its vapour to be found; but just past the end, all is liquid."""
    reasons = condensing_failures(ended, least=_MAIN_GAS)
    if not all(reasons):
        past = held.at(ended.T / _JUST_ABOVE**2)
        colder = condensing_failures(made_real(freeze(ended.table, ended.moles, past), past))
        reasons = [first or second for first, second in zip(reasons, colder, strict=True)]
    return [reason or OUT_OF_REACH for reason in reasons]
