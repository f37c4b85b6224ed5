"""One state of a Result, with a value of each quantity per point. Most are worked out when first asked for."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

import numpy as np

from gaseqpy.calculation.quantities import FLOW_QUANTITIES, STATE_QUANTITIES
from gaseqpy.equilibrium.batch import StateBatch
from gaseqpy.equilibrium.derivatives import Slopes
from gaseqpy.numerics.progress import checkpoint
from gaseqpy.processes.outcome import Outcome
from gaseqpy.real_gas.batch import RealBatch
from gaseqpy.real_gas.derivatives import slopes_in_equilibrium
from gaseqpy.thermo.constants import AVOGADRO, R
from gaseqpy.thermo.table import CP
from gaseqpy.values import Floats

_FLOW_KEYS = {one.key for one in FLOW_QUANTITIES}
_KEYS = {one.key for one in STATE_QUANTITIES}
_BLOCK = 2048  # points at a time, so that a long sweep needs no second copy


class BySpecies(Mapping[str, Floats]):
    """Species name -> one value per point."""

    def __init__(self, states: StateBatch, per_species: Floats | float, per_point: Floats) -> None:
        self._moles = states.moles
        self._columns = {name: column for column, name in enumerate(states.table.names)}
        self._per_species = np.full(len(states.table), per_species)
        self._per_point = per_point

    def __getitem__(self, name: str) -> Floats:
        column = self._columns[name]
        values: Floats = self._moles[:, column] * self._per_species[column] * self._per_point
        return values

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def highest(self) -> dict[str, float]:
        """Every species' highest value at any point, or zero."""
        highest = np.zeros(len(self._columns))
        for start in range(0, len(self._moles), _BLOCK):
            checkpoint()
            values = self._moles[start : start + _BLOCK] * self._per_point[start : start + _BLOCK, None]
            highest = np.fmax(highest, np.fmax.reduce(values) * self._per_species)
        return dict(zip(self._columns, highest.tolist(), strict=True))

    def at(self, point: int) -> dict[str, float]:
        """Every species' value at one point."""
        values = self._moles[point] * self._per_species * self._per_point[point]
        return dict(zip(self._columns, values.tolist(), strict=True))


def _ratio(top: Floats | float, bottom: Floats) -> Floats:
    """NaN where the divisor is zero, as is the volume of a state with no gas."""
    return top / np.where(bottom > 0, bottom, np.nan)


class ResultState:
    """Every key of `quantities.STATE_QUANTITIES` is an attribute: an array in SI, NaN where there is no value."""

    def __init__(self, outcome: Outcome, mass: Floats, before: "ResultState | None") -> None:
        self.label = outcome.label
        self._outcome = outcome
        self._states = outcome.states
        self._mass = mass
        self._before = before
        self._reactants: StateBatch = before._reactants if before else outcome.states
        self._values: dict[str, Floats] = dict(outcome.flow)

    def __repr__(self) -> str:
        return f"<State {self.label!r}, {len(self._states)} point(s)>"

    def __getattr__(self, key: str) -> Floats:
        if key not in _KEYS:
            raise AttributeError(f"a state has no quantity {key!r}")
        if key not in self._values:
            self._values[key] = np.full(len(self._states), np.nan) if key in _FLOW_KEYS else _FORMULAS[key](self)
        return self._values[key]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *_KEYS]

    def has(self, key: str) -> bool:
        """Whether this kind of state has the quantity at all: a flame has no wave speed."""
        if key in ("heat", "flow_work", "piston_work"):
            return self._outcome.heat is not None
        if key in ("cp_equilibrium", "gamma_s", "sound_speed_equilibrium", "conductivity_equilibrium"):
            return self._states.system is not None
        if key == "compressibility":  # an ideal gas has it too, but a row of ones would tell a student nothing
            return isinstance(self._states, RealBatch)
        return key not in _FLOW_KEYS or key in self._outcome.flow

    @cached_property
    def _total_moles(self) -> Floats:
        total: Floats = self._states.moles.sum(axis=1)
        return total

    @cached_property
    def moles(self) -> BySpecies:
        return BySpecies(self._states, 1.0, self._mass)

    @cached_property
    def mole_fractions(self) -> BySpecies:
        return BySpecies(self._states, 1.0, 1 / self._total_moles)

    @cached_property
    def mass_fractions(self) -> BySpecies:
        table = self._states.table
        return BySpecies(self._states, table.molar_masses, 1 / (self._states.moles @ table.molar_masses))

    @cached_property
    def gas_fractions(self) -> BySpecies:
        """Mole fractions in the gas alone; NaN for condensed phases."""
        is_gas = self._states.table.is_gas
        return BySpecies(self._states, np.where(is_gas > 0, 1.0, np.nan), _ratio(1.0, self._states.gas_moles))

    @cached_property
    def has_gas_and_condensed(self) -> bool:
        """Whether at some point both are there, in amounts that a fraction of five digits would show."""
        gas_share = self._states.gas_moles / self._total_moles
        return bool(((gas_share > 0) & (gas_share < 1 - 1e-6)).any())

    @cached_property
    def dry_fractions(self) -> BySpecies:
        """Mole fractions in the gas less its water; NaN for water and for condensed phases."""
        dry = np.array([not one.condensed and not one.is_water for one in self._states.table.species])
        return BySpecies(self._states, np.where(dry, 1.0, np.nan), _ratio(1.0, self._states.moles @ dry.astype(float)))

    def by_species(self, key: str) -> BySpecies:
        """One of `quantities.SPECIES_QUANTITIES`. Parts per million differ from fractions only in their unit."""
        values: BySpecies = getattr(self, {"ppm": "mole_fractions", "dry_ppm": "dry_fractions"}.get(key, key))
        return values

    @property
    def element_potentials(self) -> dict[str, Floats]:
        """Over RT. Empty for a state that is not in equilibrium."""
        system = self._states.system
        return dict(zip(system.conserved, self._states.potentials.T, strict=True)) if system else {}

    @property
    def residuals(self) -> dict[str, Floats]:
        """How far the state is from each condition that it was checked against."""
        keys = ("balance", "held", "potentials", "absent_phases")
        residuals = dict(zip(keys, self._states.residuals.T, strict=True))
        return residuals if self._outcome.jump_residual is None else {**residuals, "jump": self._outcome.jump_residual}

    @cached_property
    def _slopes(self) -> Slopes:
        return slopes_in_equilibrium(self._states)

    @cached_property
    def _transport(self) -> tuple[Floats, Floats, Floats]:
        from gaseqpy.thermo.transport import gas_transport

        values = self._states.by_blocks(lambda part: np.column_stack(gas_transport(part.table, part.T, part.moles)))
        return values[:, 0], values[:, 1], values[:, 2]

    @cached_property
    def _gas_phase(self) -> tuple[Floats, Floats]:
        """Density and frozen cp of the gas alone."""
        states, gas = self._states, slice(0, self._states.table.gas_count)
        mass = states.moles[:, gas] @ states.table.molar_masses[gas]
        cp = states.by_blocks(lambda part: np.vecdot(part.moles[:, gas], part.table.evaluate(part.T, CP)[:, gas]))
        if isinstance(states, RealBatch):
            cp += states.gas_moles * states.fluid().residual_cp
        return _ratio(mass, states.v), _ratio(R * cp, mass)

    def _work(self, energy: str) -> Floats:
        work: Floats = self.heat - (getattr(self, energy) - getattr(self._before or self, energy))
        # What is left of a balance that holds is rounding, not work.
        return np.where(np.abs(work) < 1e-7 * R * self.T * self._total_moles, 0.0, work)


_FORMULAS: dict[str, Callable[[ResultState], Floats]] = {
    "T": lambda s: s._states.T,
    "P": lambda s: s._states.P,
    "h": lambda s: s._states.h,
    "u": lambda s: s._states.u,
    "s": lambda s: s._states.s,
    "g": lambda s: s.h - s.T * s.s,
    "density": lambda s: s._states.density,
    "compressibility": lambda s: np.where(s._states.gas_moles > 0, s._states.compressibility, np.nan),
    "specific_volume": lambda s: 1 / s.density,
    "molar_mass": lambda s: 1 / s._total_moles,
    "volume_ratio": lambda s: _ratio(s._states.v, s._reactants.v),
    "mole_ratio": lambda s: s._total_moles / s._reactants.moles.sum(axis=1),
    "cp_frozen": lambda s: s._states.cp_frozen(),
    "cp_equilibrium": lambda s: s._slopes.cp,
    "gamma_frozen": lambda s: s._states.gamma_frozen(),
    "gamma_s": lambda s: s._slopes.gamma_s,
    "sound_speed_frozen": lambda s: s._states.sound_speed_frozen(),
    "sound_speed_equilibrium": lambda s: s._states.sound_speed(s.gamma_s),
    "h_molar": lambda s: s.h * s.molar_mass,
    "s_molar": lambda s: s.s * s.molar_mass,
    "cp_molar": lambda s: s.cp_frozen * s.molar_mass,
    "concentration": lambda s: s.density * s._states.gas_moles,
    "molar_volume": lambda s: 1 / s.concentration,
    "number_density": lambda s: s.concentration * AVOGADRO,
    "viscosity": lambda s: s._transport[0],
    "kinematic_viscosity": lambda s: s.viscosity / s._gas_phase[0],
    "conductivity_frozen": lambda s: s._transport[1],
    "conductivity_equilibrium": lambda s: np.where(s._states.shifting, s._transport[1] + s._transport[2], np.nan),
    "thermal_diffusivity": lambda s: _ratio(s.conductivity_frozen, s._gas_phase[0] * s._gas_phase[1]),
    "prandtl": lambda s: s._gas_phase[1] * s.viscosity / s.conductivity_frozen,
    "heat": lambda s: np.where(s._states.solved, s._outcome.heat() if s._outcome.heat else np.nan, np.nan),
    "flow_work": lambda s: s._work("h"),
    "piston_work": lambda s: s._work("u"),
}
