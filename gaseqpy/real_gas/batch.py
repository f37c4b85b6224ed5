"""A batch of states whose gas is real, and how ideal states become such."""

from dataclasses import dataclass, fields
from typing import ClassVar

import numpy as np

from gaseqpy.equilibrium.batch import StateBatch
from gaseqpy.equilibrium.derivatives import Slopes
from gaseqpy.equilibrium.system import Held, System
from gaseqpy.real_gas.peng_robinson import Blend, Fluid
from gaseqpy.thermo.constants import R
from gaseqpy.thermo.table import SpeciesTable
from gaseqpy.values import Floats, positive


def blend_of(states: StateBatch, T: Floats) -> Blend:
    """The gas of these states at T; NaN where there is none."""
    gas = states.moles[:, : states.table.gas_count]
    return Blend(states.table, gas / positive(states.gas_moles)[:, None], T)


def fluid_holding(states: StateBatch, held: Held, T: Floats) -> Fluid:
    """The same at the pressure or the volume held."""
    blend = blend_of(states, T)
    return blend.at_pressure(held.value) if held.mechanical == "P" else blend.at_volume(held.value / states.gas_moles)


def departures(fluid: Fluid, gas_moles: Floats, held: Held) -> dict[str, Floats]:
    """The real h, u and s less the ideal, per kg, at the same T and the same pressure or volume held."""
    # At a given pressure the real gas has Z times the ideal volume, and so R ln Z more entropy.
    entropy = fluid.residual_entropy + (np.log(fluid.Z) if held.mechanical == "P" else 0)
    energy, T = fluid.residual_energy, fluid.blend.T
    per_mole = {"h": T * (energy + fluid.Z - 1), "u": T * energy, "s": entropy}
    return {key: np.where(gas_moles == 0, 0, R * gas_moles * value) for key, value in per_mole.items()}


@dataclass
class RealBatch(StateBatch):
    Z: Floats  # the gas's compressibility factor; 1 where there is no gas

    NUMBERS: ClassVar[tuple[str, ...]] = (*StateBatch.NUMBERS, "Z")

    @classmethod
    def unsolved(cls, table: SpeciesTable, system: System | None, size: int) -> "RealBatch":
        return cls._like(StateBatch.unsolved(table, system, size), np.full(size, np.nan))

    @classmethod
    def _like(cls, states: StateBatch, Z: Floats) -> "RealBatch":
        return cls(**{one.name: getattr(states, one.name) for one in fields(StateBatch)}, Z=Z)

    @classmethod
    def of(cls, ideal: StateBatch, fluid: Fluid, held: Held) -> "RealBatch":
        """Ideal states with the departures added. T, the amounts and the pressure or volume held stay as they are."""
        gas = ideal.gas_moles
        real = cls._like(ideal.take(np.arange(len(ideal))), np.where(gas == 0, 1, fluid.Z))
        added = departures(fluid, gas, held)
        real.h += added["h"]
        real.s += added["s"]
        if held.mechanical == "v":
            real.P *= real.Z
        return real

    @property
    def compressibility(self) -> Floats:
        return self.Z

    @property
    def v(self) -> Floats:
        return self.Z * super().v

    @property
    def u(self) -> Floats:
        return self.h - self.Z * self.gas_moles * R * self.T

    def fluid(self) -> Fluid:
        return blend_of(self, self.T).at_volume(self.Z * R * self.T / self.P)

    def _frozen_slopes(self) -> Slopes:
        """Where there is no gas, the heat capacities are those of the solids and liquids."""
        fluid, gas_R, ideal_cp = self.fluid(), R * self.gas_moles, super().cp_frozen()
        cv = ideal_cp + np.where(gas_R == 0, 0, gas_R * (fluid.residual_cv - 1))
        cp = ideal_cp + np.where(gas_R == 0, 0, gas_R * fluid.residual_cp)
        gruneisen = gas_R * fluid.expansion / cv
        return Slopes(cp, cv, (fluid.stiffness + gruneisen * fluid.expansion) / self.Z, gruneisen)

    def cp_frozen(self) -> Floats:
        return self._frozen_slopes().cp

    def cv_frozen(self) -> Floats:
        return self._frozen_slopes().cv

    def gamma_frozen(self) -> Floats:
        slopes = self._frozen_slopes()
        return np.where(self.gas_moles > 0, slopes.cp / slopes.cv, np.nan)

    def exponents_frozen(self) -> tuple[Floats, Floats]:
        """In a real gas the isentropic exponent is not cp/cv."""
        slopes = self._frozen_slopes()
        return slopes.gamma_s, slopes.gruneisen
