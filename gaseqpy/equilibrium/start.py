"""A start that needs no guess: the answer if mixing had no entropy, which is a linear programme.

Stand-in gases, one per conserved quantity and far too costly to form, come before the real species. With them
every problem is feasible and of full rank; one that is left in the answer shows that the products cannot hold
that element.
"""

from typing import NamedTuple

import numpy as np

from gaseqpy.equilibrium.system import Held, System
from gaseqpy.numerics.linear import Vertex, cheapest_vertex
from gaseqpy.thermo.constants import BAR, R
from gaseqpy.thermo.table import G
from gaseqpy.values import Floats

_OUT_OF_RANGE = 1e9  # the g/RT of a phase that cannot form at this T: above even a stand-in's
# A stand-in's g/RT is this much more than this multiple of any species', so that no reaction can pay for it.
_STAND_IN_MARGIN, _STAND_IN_FACTOR = 1000, 4
_ATOMS_PER_MOLECULE = 2  # a guess, for the pressure in a closed vessel
# Moles per atom, so that a start with no gas still has a volume. Where T is sought, heat may boil the phases: from a
# mere trace of gas, Newton's method would need too many steps to get there.
_LEAST_GAS, _LEAST_GAS_IF_HEATED = 1e-12, 0.1


class Start(NamedTuple):
    gibbs: Floats  # [point, stand-in or species], over RT
    vertex: Vertex
    log_volume: Floats  # ln(v × 1 bar / RT): a gas's amount is exp(log_volume) times its pressure in bar


def linear_start(system: System, totals: Floats, held: Held, T: Floats) -> Start:
    first, last = system.stand_in_count, system.gas_end  # the columns of the real gases
    gibbs = np.empty((len(T), system.with_stand_ins.shape[1]))
    gibbs[:, first:] = held.offset_gibbs(system.table.evaluate(T, G))
    gibbs[:, :first] = _STAND_IN_MARGIN + _STAND_IN_FACTOR * np.abs(gibbs[:, first:]).max(
        axis=1, keepdims=True, initial=0
    )
    gibbs[:, last:][~system.table.in_range(T, system.condensed)] = _OUT_OF_RANGE
    atoms = np.abs(totals).sum(axis=1)
    pressure = held.value if held.mechanical == "P" else atoms / _ATOMS_PER_MOLECULE * R * T / held.value
    log_pressure = np.log(pressure / BAR)
    costs = gibbs.copy()
    costs[:, :last] += log_pressure[:, None]
    vertex = cheapest_vertex(system.with_stand_ins, costs, system.nudged(totals))
    if held.mechanical == "v":
        return Start(gibbs, vertex, np.log(held.value * BAR / (R * T)))
    gas = np.vecdot(vertex.amounts, vertex.basis < last)
    least = _LEAST_GAS if held.thermal == "T" else _LEAST_GAS_IF_HEATED
    return Start(gibbs, vertex, np.log(np.maximum(gas, least * atoms)) - log_pressure)
