"""Equilibrium with a real gas, by successive substitution around the ideal solver.

A real gas's chemical potential is the ideal one plus RT ln φ, and its enthalpy the ideal one plus a departure. With
those corrections taken as constants, the problem is an ideal one, phases and all. So the two alternate:

1. the ideal solver finds the composition, given the corrections;
2. that composition, frozen, gives the real temperature, and with it new corrections.

The answer is verified on the corrections of its own state: what they differ by from those that were used is added to
the ideal solver's residuals.
"""

from typing import NamedTuple

import numpy as np

from gaseqpy.equilibrium.batch import ABSENT_PHASES, HELD, POTENTIALS, StateBatch
from gaseqpy.equilibrium.failures import Failure
from gaseqpy.equilibrium.frozen import freeze
from gaseqpy.equilibrium.solver import equilibrate
from gaseqpy.equilibrium.system import Feed, Held, System
from gaseqpy.equilibrium.verify import TOLERANCES, held_mismatch
from gaseqpy.numerics.progress import blocks, checkpoint
from gaseqpy.real_gas.batch import RealBatch, departures, fluid_holding
from gaseqpy.real_gas.failures import RealGasFailure
from gaseqpy.real_gas.frozen import freeze_real, frozen_mismatch, frozen_temperature
from gaseqpy.real_gas.peng_robinson import Blend, Fluid
from gaseqpy.real_gas.stability import condensing_failures
from gaseqpy.thermo.constants import BAR, R
from gaseqpy.thermo.table import G
from gaseqpy.values import Flags, Floats, Indices

_PATIENCE = 8  # a point whose error has not halved in this many iterations is given up
_MAX_ITERATIONS = 15 * _PATIENCE
# The iteration stops well inside the tolerances, since the searches of shocks and nozzles need smooth functions.
_SETTLED_POTENTIAL, _SETTLED_HELD = 1e-9, 3e-11
_SHORT_STEP, _ROUGHLY = 0.02, 1e-4  # in ln T
_SOFT = 0.1  # a gas less stiff than this is near its spinodal or its critical point
_BUBBLE_ROUNDS, _LEAST_PRESSURE = 50, 1e-6  # Pa
_EXTREME_PRESSURE = 1e5 * BAR
_BLOCK_LENGTH = 4096
_ABSENT = -1e4  # the potential of an element of which there is none
# Limits on the secant's weight: it may go on for several more steps of the same size, or damp an oscillation.
_MOST_AHEAD, _MOST_BACK = -5.0, 0.8


class _Corrections(NamedTuple):
    """What turns the ideal problem into the real one."""

    offsets: Floats  # [point, gas]: added to g/RT
    departure: Floats  # of the energy or entropy held, per kg


def _offsets(ideal: StateBatch, fluid: Fluid, held: Held, used: Floats) -> Floats:
    """At a held pressure they are ln φ; at a held volume, the residual potentials."""
    offsets = fluid.log_fugacity_coefficients() if held.mechanical == "P" else fluid.residual_potentials()
    if len(rows := np.flatnonzero(ideal.gas_moles == 0)) and ideal.table.gas_count:
        offsets[rows] = _of_first_bubble(ideal.take(rows), used[rows]) if held.mechanical == "P" else 0
    return offsets


def _of_first_bubble(states: StateBatch, used: Floats) -> Floats:
    """With no gas, ln φ of the vapour that the solids and liquids would have, at that vapour's own pressure.

    If that pressure is below the one held, the state is right whatever offsets were used, and so they are kept.
    """
    table, gas, offsets = states.table, slice(0, states.table.gas_count), used
    assert states.system
    activities = np.nan_to_num(states.potentials, nan=_ABSENT) @ states.system.atoms[gas].T
    log_fugacities = activities - table.evaluate(states.T, G)[:, gas]
    for _ in range(_BUBBLE_ROUNDS):
        log_pressures = log_fugacities - offsets
        log_P = np.logaddexp.reduce(log_pressures, axis=1)
        vapour = Blend(table, np.exp(log_pressures - log_P[:, None]), states.T)
        P = np.clip(BAR * np.exp(log_P), _LEAST_PRESSURE, states.P)
        offsets, earlier = vapour.at_pressure(P).log_fugacity_coefficients(), offsets
        if not (np.abs(offsets - earlier) > _SETTLED_POTENTIAL).any():
            break
    return np.where((states.P > P)[:, None], used, offsets)


def _ideal_held(held: Held, corrections: _Corrections) -> Held:
    return Held(held.thermal, held.target - corrections.departure, held.mechanical, held.value, corrections.offsets)


def _frozen_T(ideal: StateBatch, fluid: Fluid, held: Held, going: Flags) -> tuple[Floats, Flags]:
    """Where this composition would have the energy or entropy held, and which points meet a dead end instead.

    One Newton step serves if it is short. For a soft gas, whose cp changes quickly, it must be very short.
    """
    excess, slope = frozen_mismatch(ideal, fluid, held)
    step = -excess / slope
    T, at_dead_end = ideal.T * np.exp(step), np.zeros(len(held), dtype=bool)
    longest = np.where(fluid.stiffness < _SOFT, _ROUGHLY, _SHORT_STEP)
    if len(far := np.flatnonzero(going & (np.abs(step) > longest))):
        T[far], at_dead_end[far] = frozen_temperature(
            ideal.table, ideal.moles[far], held.take(far), ideal.T[far], _ROUGHLY
        )
    # Inside a jump of the data the state is a blend, which no frozen temperature describes.
    kept = ideal.pinned | ~np.isfinite(T) | (ideal.gas_moles == 0)
    return np.where(kept, ideal.T, T), at_dead_end & ~kept


def _departure(states: StateBatch, fluid: Fluid, held: Held, stuck: Flags) -> Floats:
    """For a soft gas, or at a dead end, it is whatever takes the ideal solver to the fluid's T.

    A soft gas's own departure would magnify any error in that T. At a dead end, the composition may yet change.
    """
    departure = departures(fluid, states.gas_moles, held)[held.thermal]
    if (steered := stuck | ((fluid.stiffness < _SOFT) & ~states.pinned)).any():
        ideal = freeze(states.table, states.moles, held.at(fluid.blend.T))
        departure[steered] = (held.target - getattr(ideal, held.thermal))[steered]
    return departure


def _corrections_at(T: Floats, states: StateBatch, held: Held, used: Floats, stuck: Flags) -> _Corrections:
    """Those of this composition at this temperature."""
    fluid = fluid_holding(states, held, T)
    offsets = _offsets(states, fluid, held, used)
    if held.thermal == "T":
        return _Corrections(offsets, np.zeros(len(held)))
    departure = _departure(states, fluid, held, stuck)
    if held.thermal == "s":  # to the ideal solver an offset is a lower entropy
        departure += R * np.vecdot(states.moles[:, : states.table.gas_count], offsets)
    return _Corrections(offsets, departure)


def _first_corrections(system: System, held: Held, near: StateBatch | None) -> _Corrections:
    """From an earlier state, if there is one. A dense gas's departure is too large to start without."""
    offsets, departure = np.zeros((len(held), system.table.gas_count)), np.zeros(len(held))
    if not isinstance(near, RealBatch) or not near.solved.any():
        return _Corrections(offsets, departure)
    T, stuck = held.target, np.zeros(len(held), dtype=bool)
    if held.thermal != "T":
        ideal = freeze(near.table, near.moles, held.at(near.T))
        T, stuck = _frozen_T(ideal, fluid_holding(ideal, held, ideal.T), held, near.solved)
    if near.system is system:
        offsets, departure = _corrections_at(T, near, held, offsets, stuck)
    elif held.thermal != "T":
        departure = _departure(near, fluid_holding(near, held, T), held, stuck)
    return _Corrections(np.nan_to_num(offsets), np.nan_to_num(departure))


def _good_start(near: StateBatch | None, held: Held) -> StateBatch | None:
    """None where water is boiling: Newton's matrix is singular there, and the solver is several times quicker afresh.

    At a held enthalpy it needs its bracket on T either way, and an earlier state shortens that.
    """
    if near is None or held.thermal == "h":
        return near
    condensed = near.table.species[near.table.gas_count :]
    water = [column for column, one in enumerate(condensed, near.table.gas_count) if one.is_water]
    return None if (near.moles[:, water] > 0).any() else near


class _Secant:
    """Speeds the iteration x → g(x) by a secant through its last two steps (Anderson's method of depth one)."""

    def __init__(self, size: int, width: int) -> None:
        self._found, self._step = np.full((2, size, width), np.nan)

    def following(self, rows: Indices, used: Floats, found: Floats) -> Floats:
        step = found - used
        change = step - self._step[rows]
        weight = np.nan_to_num(np.vecdot(step, change) / np.vecdot(change, change))
        # Going ahead is safe only while the steps shrink.
        shrinking = np.vecdot(step, step) < np.vecdot(self._step[rows], self._step[rows])
        weight = np.clip(weight, np.where(shrinking, _MOST_AHEAD, 0), _MOST_BACK)
        following: Floats = found - weight[:, None] * np.nan_to_num(found - self._found[rows])
        self._found[rows], self._step[rows] = found, step
        return following


def _reasons_to_give_up(last: RealBatch, held: Held) -> list[Failure]:
    """The iteration cycles when the answer lies between a gas and its liquid. The frozen mixture shows that too."""
    frozen = freeze_real(last.table, last.moles, held, last.T)
    reasons = zip(frozen.errors, condensing_failures(frozen), condensing_failures(last), strict=True)
    return [next(filter(None, some), Failure(RealGasFailure.NOT_CONVERGED)) for some in reasons]


def _solve_block(system: System, feed: Feed, held: Held, near: StateBatch | None) -> RealBatch:
    answer, rows = RealBatch.unsolved(system.table, system, len(held)), np.arange(len(held))
    used, secant = _first_corrections(system, held, near), _Secant(len(held), system.table.gas_count + 1)
    # Departures are measured in units of the mixture's nRT at 1000 K, or nR, to be of a size with the offsets.
    unit = R * np.nansum(feed.moles, axis=1) * (1 if held.thermal == "s" else 1000)
    last_error, hopeless = np.full(len(held), np.inf), np.zeros(len(held), dtype=bool)
    for iteration in range(_MAX_ITERATIONS + 1):
        checkpoint()
        part = held.take(rows)
        near = equilibrate(system, feed.take(rows), _ideal_held(part, used), _good_start(near, held))
        near.s += R * np.vecdot(near.moles[:, system.gas], used.offsets)  # which the solver had taken off
        fluid = fluid_holding(near, part, near.T)
        states, offsets = RealBatch.of(near, fluid, part), _offsets(near, fluid, part, used.offsets)
        drift = np.abs(offsets - used.offsets).max(axis=1, initial=0)
        states.residuals[:, [POTENTIALS, ABSENT_PHASES]] += drift[:, None]
        states.residuals[:, HELD] = held_mismatch(states, part)
        settled = (drift < _SETTLED_POTENTIAL) & (states.residuals[:, HELD] < _SETTLED_HELD)
        stalled = np.zeros(len(rows), dtype=bool)
        if iteration % _PATIENCE == 0:
            error = drift + states.residuals[:, HELD]
            stalled = (error > last_error[rows] / 2) | (iteration == _MAX_ITERATIONS)
            last_error[rows] = error
            settled |= stalled & (states.residuals <= TOLERANCES).all(axis=1)
        states.fail(near.solved & np.isnan(states.Z), RealGasFailure.TOO_DENSE)
        if len(lost := np.flatnonzero((stalled | hopeless) & ~settled & states.solved)):
            states.fail(lost, _reasons_to_give_up(states.take(lost), part.take(lost)))
        going = states.solved & ~settled
        answer.put(rows, states)
        if not going.any():
            break
        if held.thermal == "T":
            found, no_gas = _Corrections(offsets[going], used.departure[going]), np.zeros(going.sum(), dtype=bool)
        else:
            T, stuck = (one[going] for one in _frozen_T(near, fluid, part, going))
            found = _corrections_at(T, near.take(going), part.take(going), used.offsets[going], stuck)
            no_gas = stuck | fluid.is_unstable[going]
        rows, near = rows[going], near.take(going)
        before = np.column_stack([used.offsets[going], used.departure[going] / unit[rows]])
        after = np.column_stack([found.offsets, found.departure / unit[rows]])
        # The composition has stopped changing, and still there is no gas that has what is held.
        hopeless = no_gas & (np.abs(after - before).max(axis=1) < _ROUGHLY)
        packed = secant.following(rows, before, after)
        used = _Corrections(packed[:, :-1], packed[:, -1] * unit[rows])
    return answer


def _blame_extreme_pressures(states: RealBatch, P: Floats) -> None:
    """There the iterates stray to absurd states, such as graphite in oxygen at 20 K, whose failures mean nothing."""
    rows = np.flatnonzero((P > _EXTREME_PRESSURE) & states.errors.astype(bool))
    states.fail(rows, [RealGasFailure.BEYOND_THE_EQUATION.with_details(bar=one) for one in np.round(P[rows] / BAR, -3)])


@np.errstate(all="ignore")
def equilibrate_real(system: System, feed: Feed, held: Held, near: StateBatch | None = None) -> RealBatch:
    """As `equilibrate`, for a real gas. Whether that gas would split into two is checked elsewhere."""
    states = RealBatch.unsolved(system.table, system, len(held))
    for rows in blocks(len(held), _BLOCK_LENGTH):
        states.put(rows, _solve_block(system, feed.take(rows), held.take(rows), near and near.take(rows)))
    if held.mechanical == "P" and not states.solved.all():
        _blame_extreme_pressures(states, held.value)
    return states
