"""A batch of states of one set of species, and their frozen properties. SI, per kg."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from gaseqpy.equilibrium.failures import Failure, FailureCode
from gaseqpy.equilibrium.system import SMALLEST_AMOUNT, TINY, Rows, System
from gaseqpy.numerics.progress import blocks
from gaseqpy.thermo.constants import BAR, R
from gaseqpy.thermo.table import CP, SpeciesTable
from gaseqpy.values import Flags, Floats

# The columns of StateBatch.residuals.
BALANCE, HELD, POTENTIALS, ABSENT_PHASES = CONDITIONS = range(4)
# Properties are worked out for this many points at a time, to bound the temporary arrays.
BLOCK_LENGTH = 1024
# Fits that are meant to meet do so within this share of nRT. A state in a wider gap counts as pinned.
NOTABLE_JUMP = 1e-3


@dataclass
class StateBatch:
    """A point without an answer has NaN for every number, and a reason unless its input was NaN too."""

    table: SpeciesTable
    system: System | None  # None when no point is in equilibrium
    T: Floats
    P: Floats
    moles: Floats  # [point, species]
    h: Floats
    s: Floats
    potentials: Floats  # [point, conserved], over RT
    residuals: Floats  # [point, condition]; NaN for a condition that does not apply
    shifting: Flags  # in equilibrium, as opposed to frozen
    pinned: Flags  # held at a temperature where the data jump
    errors: NDArray[Any]  # Failure or None

    # The fields that have a row for each point. A subclass may add numbers.
    NUMBERS: ClassVar[tuple[str, ...]] = ("T", "P", "moles", "h", "s", "potentials", "residuals")
    MARKS: ClassVar[tuple[str, ...]] = ("shifting", "pinned", "errors")

    @classmethod
    def unsolved(cls, table: SpeciesTable, system: System | None, size: int) -> "StateBatch":
        T, P, h, s = np.full((4, size), np.nan)
        moles, potentials, residuals = (
            np.full((size, width), np.nan)
            for width in (len(table), len(system.conserved) if system else 0, len(CONDITIONS))
        )
        shifting, pinned = np.zeros((2, size), dtype=bool)
        return cls(table, system, T, P, moles, h, s, potentials, residuals, shifting, pinned, np.full(size, None))

    def __len__(self) -> int:
        return len(self.T)

    def take(self, rows: Rows) -> Self:
        return replace(self, **{name: getattr(self, name)[rows] for name in self.NUMBERS + self.MARKS})

    def room_for(self, size: int) -> Self:
        """Space for this many states like these, to be filled by `put`. No memory is touched until then."""
        arrays = {name: getattr(self, name) for name in self.NUMBERS + self.MARKS}
        empty: dict[str, Any] = {name: np.empty((size, *one.shape[1:]), one.dtype) for name, one in arrays.items()}
        return replace(self, **empty)

    def put(self, rows: Rows, other: "StateBatch") -> None:
        for name in self.NUMBERS + self.MARKS:
            if name != "potentials" or other.system:
                getattr(self, name)[rows] = getattr(other, name)

    def fail(self, rows: Rows, reason: Failure | FailureCode | Sequence[Failure]) -> None:
        for name in self.NUMBERS:
            getattr(self, name)[rows] = np.nan
        self.shifting[rows] = self.pinned[rows] = False
        self.errors[rows] = Failure(reason) if isinstance(reason, FailureCode) else reason

    def failed_with(self, *codes: FailureCode) -> Flags:
        return np.array([error is not None and error.code in codes for error in self.errors], dtype=bool)

    def place_failures(self, place: str) -> None:
        """Says where in the problem the failures arose."""
        for point in np.flatnonzero(self.errors.astype(bool)):
            self.errors[point] = Failure(self.errors[point].code, self.errors[point].details, place)

    def by_blocks(self, compute: Callable[[Self], Floats]) -> Floats:
        """`compute` of every point, without temporary arrays of the whole batch's size."""
        if len(self) <= BLOCK_LENGTH:
            return compute(self)
        return np.concatenate([compute(self.take(rows)) for rows in blocks(len(self), BLOCK_LENGTH)])

    @property
    def solved(self) -> Flags:
        return np.isfinite(self.T)

    @property
    def gas_moles(self) -> Floats:
        return np.where(self.solved, self.moles @ self.table.is_gas, np.nan)

    @property
    def compressibility(self) -> Floats:
        """PV/nRT of the gas."""
        return np.where(self.solved, 1.0, np.nan)

    @property
    def v(self) -> Floats:
        """Condensed phases take up no volume, so this is zero where there is no gas."""
        return self.gas_moles * R * self.T / self.P

    @property
    def density(self) -> Floats:
        """NaN where there is no gas."""
        v = self.v
        return 1 / np.where(v > 0, v, np.nan)

    @property
    def u(self) -> Floats:
        return self.h - self.gas_moles * R * self.T

    def cp_frozen(self) -> Floats:
        cp = R * self.by_blocks(lambda part: np.vecdot(part.moles, part.table.evaluate(part.T, CP)))
        for _, points in self.not_liquid():
            cp[points] = np.nan
        return without_unfitted(cp, self.table, self.moles)

    def not_liquid(self) -> list[tuple[str, Flags]]:
        """Each liquefied gas, and the points that hold it outside its range, where it has an enthalpy but no cp."""
        return [
            (one.name, (self.moles[:, column] > 0) & ~((one.T_lowest <= self.T) & (one.T_max >= self.T)))
            for column, one in enumerate(self.table.species[self.table.gas_count :], self.table.gas_count)
            if one.liquefied
        ]

    def cv_frozen(self) -> Floats:
        return self.cp_frozen() - R * self.gas_moles

    def gamma_frozen(self) -> Floats:
        cp, gas = self.cp_frozen(), self.gas_moles
        return np.where(gas > 0, cp / (cp - R * gas), np.nan)

    def sound_speed(self, gamma: Floats) -> Floats:
        """From the isentropic exponent (∂ ln P / ∂ ln ρ), frozen or in equilibrium. NaN where there is no gas."""
        return np.sqrt(gamma * self.P / self.density)

    def sound_speed_frozen(self) -> Floats:
        return self.sound_speed(self.exponents_frozen()[0])

    def exponents_frozen(self) -> tuple[Floats, Floats]:
        """The isentropic exponent, and the Grüneisen parameter v (∂P/∂u) at constant v."""
        gamma = self.gamma_frozen()
        return gamma, gamma - 1


def without_unfitted(values: Floats, table: SpeciesTable, moles: Floats) -> Floats:
    """NaN wherever a species is present of which only the enthalpy is known."""
    return values if table.fitted.all() else np.where(moles[:, ~table.fitted].any(axis=1), np.nan, values)


def log_partial_pressures(gas: Floats, P: Floats) -> Floats:
    """ln(p / 1 bar) of each gas species. That of an absent one is merely very low, so that n ln p is zero."""
    per_mole = P / BAR / np.maximum(gas.sum(axis=1), SMALLEST_AMOUNT)
    logs: Floats = np.log(np.maximum(gas, TINY))
    logs += np.log(per_mole)[:, None]
    return logs


def mixing_entropy(table: SpeciesTable, moles: Floats, P: Floats) -> Floats:
    """What pressure and mixing add to the species' standard entropies."""
    gas = moles[:, : table.gas_count]
    entropy: Floats = -R * np.vecdot(gas, log_partial_pressures(gas, P))
    return entropy
