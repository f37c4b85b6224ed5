"""Real states of a fixed composition."""

import numpy as np

from gaseqpy.equilibrium.batch import HELD, StateBatch
from gaseqpy.equilibrium.frozen import freeze
from gaseqpy.equilibrium.system import T_CEILING, T_FLOOR, Held
from gaseqpy.equilibrium.verify import OUT_OF_REACH, TOLERANCES, held_mismatch
from gaseqpy.numerics.roots import find_roots
from gaseqpy.real_gas.batch import RealBatch, departures, fluid_holding
from gaseqpy.real_gas.failures import RealGasFailure
from gaseqpy.real_gas.peng_robinson import Fluid, constants_of
from gaseqpy.real_gas.stability import condensing_failures
from gaseqpy.thermo.constants import R
from gaseqpy.thermo.table import SpeciesTable
from gaseqpy.values import Floats, Indices

_T_GUESS = 1000.0  # K; from the hot side, the search meets the gas before any liquid
_LONGEST_STEP = 0.5  # in ln T


def made_real(ideal: StateBatch, held: Held) -> RealBatch:
    return RealBatch.of(ideal, fluid_holding(ideal, held, ideal.T), held)


def frozen_mismatch(ideal: StateBatch, fluid: Fluid, held: Held) -> tuple[Floats, Floats]:
    """By how much the real energy or entropy exceeds that held, and its rise per ln T at this composition."""
    gas = ideal.gas_moles
    excess = getattr(ideal, held.thermal) + departures(fluid, gas, held)[held.thermal] - held.target
    added = fluid.residual_cp if held.mechanical == "P" else fluid.residual_cv - 1
    capacity = ideal.cp_frozen() + np.where(gas == 0, 0, R * gas * added)
    return excess, capacity if held.thermal == "s" else capacity * ideal.T


def frozen_temperature(table: SpeciesTable, moles: Floats, held: Held, T_guess: Floats, tolerance: float) -> Floats:
    """Where the real mixture has the energy or entropy held. The caller checks it: the gas may turn liquid first."""

    def mismatch(log_T: Floats, rows: Indices) -> tuple[Floats, Floats]:
        part, T = held.take(rows), np.exp(log_T)
        ideal = freeze(table, moles[rows], part.at(T))
        return frozen_mismatch(ideal, fluid_holding(ideal, part, T), part)

    limits = np.log(T_FLOOR), np.log(T_CEILING)
    return np.exp(find_roots(mismatch, np.log(T_guess), *limits, tolerance=tolerance, longest_step=_LONGEST_STEP))


@np.errstate(all="ignore")
def freeze_real(table: SpeciesTable, moles: Floats, held: Held, T_guess: Floats | None = None) -> RealBatch:
    """The real states of these amounts with these properties held. Whether the gas is stable is checked elsewhere."""
    posed = np.isfinite(held.target + held.value + moles[:, 0])
    T = held.target
    if held.thermal != "T":
        start = _T_GUESS if T_guess is None else np.where(T_guess > 0, T_guess, _T_GUESS)
        T = frozen_temperature(table, moles, held, np.where(posed, start, np.nan), tolerance=1e-12)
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
    """The search ended at a jump. The ideal solver deals with one between two fits; any other is to a liquid."""
    part, ended = held.take(rows), states.take(rows)
    departure = getattr(ended, held.thermal) - getattr(ideal, held.thermal)[rows]
    ideal_held = Held(held.thermal, part.target - departure, held.mechanical, part.value)
    closed = made_real(freeze(states.table, ended.moles, ideal_held, ended.T), part)
    still = np.flatnonzero(~(held_mismatch(closed, part) <= TOLERANCES[HELD]))
    reasons = condensing_failures(ended.take(still))
    closed.fail(still, [reason or OUT_OF_REACH for reason in reasons])
    states.put(rows, closed)
