"""The Peng-Robinson equation of state (Ind. Eng. Chem. Fundam. 15, 59, 1976), for a mixture of gases.

    P = RT/(V − b) − a/(V² + 2bV − b²),   with b = Σ xᵢbᵢ and √a = Σ xᵢ√aᵢ,

where V is the molar volume, b the volume that the molecules take up, and a their attraction. For each species,

    bᵢ = 0.07780 RTc/Pc,   √aᵢ = √(0.45724/Pc) RTc y,   y = 1 + κ(1 − √(T/Tc)),   κ = 0.37464 + 1.54226ω − 0.26992ω².

Every property follows from the Helmholtz energy less the ideal gas's at the same T and volume. With β = b/V and
σ = √(a/RTV) it is, for N moles and over RT,

    F = −N ln(1 − β) − σ² g(β),   g = ln[(1 + (1 + √2)β) / (1 + (1 − √2)β)] / (2√2 β).

N, β and σ are each a sum over the species. So a chemical potential, ∂F/∂nᵢ, needs only F's three derivatives.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from gaseqpy.thermo.constants import R
from gaseqpy.thermo.critical import critical_of
from gaseqpy.thermo.elements import ELECTRON
from gaseqpy.thermo.species import Species
from gaseqpy.thermo.table import SpeciesTable
from gaseqpy.values import Flags, Floats, Indices

_OMEGA_A, _OMEGA_B, _CRITICAL_Z = 0.45724, 0.07780, 0.3074
CRITICAL_BETA = _OMEGA_B / _CRITICAL_Z
_ROOT_2 = np.sqrt(2)
# As published, y passes through zero at several times Tc, so that a grows again in a flame. Below this value it
# decays exponentially instead, with the same slope at the joint.
_TAIL = 0.2
# A gas with no critical constants has no attraction, and this b for each atom (m³/mol). The rule gives the b of N2,
# O2, H2O and CH4 within 12%, and those of CO2 and the alkanes within 25%.
_HYDROGEN_SIZE, _ATOM_SIZE = 4e-6, 11e-6
_LEAST_SIZE = 1e-30  # keeps β above zero where there is no gas, or one of electrons alone


class Constants(NamedTuple):
    b: Floats  # of every gas of a table
    listed: Indices  # the columns of those with critical constants, which the other arrays are for
    root_a_critical: Floats
    kappa: Floats
    T_critical: Floats
    P_critical: Floats
    acentric: Floats

    def saturation_pressures(self, T: Floats) -> Floats:
        """[point, listed gas]: Wilson's estimate."""
        return np.asarray(self.P_critical * np.exp(5.373 * (1 + self.acentric) * (1 - self.T_critical / T[:, None])))


def size_by_atoms(gas: Species) -> float:
    sizes = {"H": _HYDROGEN_SIZE, "D": _HYDROGEN_SIZE, ELECTRON: 0.0}
    return sum(count * sizes.get(symbol, _ATOM_SIZE) for symbol, count in gas.composition.items())


@lru_cache(maxsize=64)
def constants_of(table: SpeciesTable) -> Constants:
    gases = table.species[: table.gas_count]
    points = {column: point for column, gas in enumerate(gases) if (point := critical_of(gas))}
    listed = np.array(list(points), dtype=np.intp)
    T, P, acentric = (np.array([getattr(one, key) for one in points.values()]) for key in ("T", "P", "acentric"))
    b = np.array([size_by_atoms(gas) for gas in gases])
    b[listed] = _OMEGA_B * R * T / P
    kappa = 0.37464 + 1.54226 * acentric - 0.26992 * acentric**2
    return Constants(b, listed, np.sqrt(_OMEGA_A / P) * R * T, kappa, T, P, acentric)


def _attractions(constants: Constants, T: Floats) -> Floats:
    """√aᵢ, T d√aᵢ/dT and T² d²√aᵢ/dT², as [those three, point, listed gas]."""
    slope = -constants.kappa / 2 * np.sqrt(T[:, None] / constants.T_critical)  # T dy/dT
    y = 1 + constants.kappa + 2 * slope
    bend = -slope / 2
    if (in_tail := y < _TAIL).any():
        decay = np.exp(np.minimum(y / _TAIL - 1, 0))
        bend = decay * (bend + np.where(in_tail, slope**2 / _TAIL, 0))
        y, slope = np.where(in_tail, _TAIL * decay, y), decay * slope
    reduced = np.array([y, slope, bend])
    return np.asarray(reduced * constants.root_a_critical)


def _compressibility(A: Floats, B: Floats, *, as_liquid: bool) -> Floats:
    """The largest root of Z³ − (1 − B)Z² + (A − 3B² − 2B)Z − (AB − B² − B³), or the smallest above B."""
    c2, c1, c0 = B - 1, A - 3 * B**2 - 2 * B, B * (B**2 + B - A)
    # Cardano's formula for one real root, and Viète's for three. NumPy is slow at cubing a negative number.
    p, q = c1 - c2**2 / 3, c2 * (2 * c2**2 / 27 - c1 / 3) + c0
    discriminant = q**2 / 4 + p**2 * p / 27
    root = np.sqrt(discriminant)
    Z: Floats = np.cbrt(root - q / 2) - np.cbrt(root + q / 2) - c2 / 3
    if (has_three := discriminant <= 0).any():
        radius, angle = 2 * np.sqrt(-p / 3), np.arccos(np.clip(1.5 * q / p * np.sqrt(-3 / p), -1, 1)) / 3
        Z = np.where(has_three, radius * np.cos(angle) - c2 / 3, Z)
        if as_liquid:
            smallest = radius * np.cos(angle + 2 * np.pi / 3) - c2 / 3
            Z = np.where(has_three & (smallest > B), smallest, Z)
    # The formulas lose digits by cancellation, which one Newton step restores.
    correction = (((Z + c2) * Z + c1) * Z + c0) / ((3 * Z + 2 * c2) * Z + c1)
    return np.where(np.abs(correction) < 0.1 * Z, Z - correction, Z)


class Blend:
    """A gas of given mole fractions, [point, gas], at a temperature. Its volume is still open."""

    def __init__(self, table: SpeciesTable, fractions: Floats, T: Floats) -> None:
        self.constants, self.fractions, self.T = constants_of(table), fractions, T
        self.attractions = _attractions(self.constants, T)
        self.b = fractions @ self.constants.b + _LEAST_SIZE
        self.root_a = np.vecdot(self.attractions, fractions[:, self.constants.listed])  # with its derivatives

    def at_volume(self, V: Floats) -> "Fluid":
        """NaN where the molecules would not fit."""
        V = np.where(self.b < V, V, np.nan)
        return Fluid(self, V, self.b / V, *(self.root_a / np.sqrt(R * self.T * V)))

    @np.errstate(invalid="ignore", divide="ignore")
    def at_pressure(self, P: Floats, *, as_liquid: bool = False) -> "Fluid":
        """Where the equation has both a vapour and a liquid at this pressure, the vapour, unless asked otherwise."""
        RT = R * self.T
        Z = _compressibility(self.root_a[0] ** 2 * P / RT**2, self.b * P / RT, as_liquid=as_liquid)
        return self.at_volume(Z * RT / P)


@dataclass(frozen=True)
class Fluid:
    """A blend at a molar volume. 'Residual' means less the ideal gas's at the same T and volume, per mole of gas."""

    blend: Blend
    V: Floats
    beta: Floats
    sigma: Floats
    sigma_slope: Floats  # σ with T d√a/dT in the place of √a
    sigma_bend: Floats  # and with T² d²√a/dT²

    @cached_property
    def _quadratic(self) -> Floats:
        """(V² + 2bV − b²)/V²"""
        return 1 + 2 * self.beta - self.beta**2

    @cached_property
    def _g(self) -> Floats:
        spread = 2 * _ROOT_2 * self.beta
        return np.asarray(np.log1p(spread / (1 + (1 - _ROOT_2) * self.beta)) / spread)

    @cached_property
    def _g_slope(self) -> Floats:
        return (1 / self._quadratic - self._g) / self.beta

    @cached_property
    def Z(self) -> Floats:
        """The compressibility factor, PV/RT."""
        return 1 / (1 - self.beta) - self.sigma**2 / self._quadratic

    @property
    def P(self) -> Floats:
        return self.Z * R * self.blend.T / self.V

    @property
    def residual_energy(self) -> Floats:
        """u/RT"""
        return (2 * self.sigma_slope - self.sigma) * self.sigma * self._g

    @property
    def residual_entropy(self) -> Floats:
        """s/R"""
        return np.asarray(np.log1p(-self.beta) + 2 * self.sigma * self.sigma_slope * self._g)

    @property
    def residual_cv(self) -> Floats:
        """cv/R"""
        return 2 * (self.sigma_slope**2 + self.sigma * self.sigma_bend) * self._g

    @property
    def residual_cp(self) -> Floats:
        """cp/R"""
        return self.residual_cv + self.expansion**2 / self.stiffness - 1

    @cached_property
    def stiffness(self) -> Floats:
        """−(∂P/∂ ln V) V/RT at constant T and composition, which is 1 for an ideal gas."""
        return 1 / (1 - self.beta) ** 2 - 2 * self.sigma**2 * (1 + self.beta) / self._quadratic**2

    @cached_property
    def expansion(self) -> Floats:
        """(∂P/∂ ln T) V/RT at constant volume and composition, which is 1 for an ideal gas."""
        return 1 / (1 - self.beta) - 2 * self.sigma * self.sigma_slope / self._quadratic

    @property
    def is_liquid(self) -> Flags:
        """Both colder and denser than the critical point that a pure fluid of this a and b would have."""
        return (self.sigma**2 > _OMEGA_A / _OMEGA_B * self.beta) & (self.beta > CRITICAL_BETA)

    @property
    def is_unstable(self) -> Flags:
        """Inside the spinodal, or under tension."""
        return (self.stiffness <= 0) | (self.Z <= 0)

    @cached_property
    def gradient(self) -> Floats:
        """[point, N or β or σ]: F's derivatives."""
        by_beta = 1 / (1 - self.beta) - self.sigma**2 * self._g_slope
        return np.column_stack([-np.log1p(-self.beta), by_beta, -2 * self.sigma * self._g])

    def hessian(self) -> Floats:
        """[point, N or β or σ, N or β or σ]: F's second derivatives."""
        beta, sigma, none = self.beta, self.sigma, np.zeros(len(self.beta))
        g_bend = -2 * ((1 - beta) / self._quadratic**2 + self._g_slope) / beta
        rows = (
            (none, 1 / (1 - beta), none),
            (1 / (1 - beta), 1 / (1 - beta) ** 2 - sigma**2 * g_bend, -2 * sigma * self._g_slope),
            (none, -2 * sigma * self._g_slope, -2 * self._g),
        )
        return np.array(rows).transpose(2, 0, 1)

    def share_of_beta(self) -> Floats:
        """[point, gas]: what one mole of each gas adds to β."""
        return self.blend.constants.b / self.V[:, None]

    def share_of_sigma(self, derivative: int = 0) -> Floats:
        """[point, gas]: the same for σ; or, with `derivative` 1, for `sigma_slope`."""
        blend, shares = self.blend, np.zeros(self.blend.fractions.shape)
        shares[:, blend.constants.listed] = blend.attractions[derivative] / np.sqrt(R * blend.T * self.V)[:, None]
        return shares

    def residual_potentials(self) -> Floats:
        """[point, gas]: μᵢ/RT"""
        by_N, by_beta, by_sigma = self.gradient.T[:, :, None]
        return np.asarray(by_N + by_beta * self.share_of_beta() + by_sigma * self.share_of_sigma())

    def log_fugacity_coefficients(self) -> Floats:
        """[point, gas]: ln φᵢ, which is μᵢ/RT less the ideal gas's at the same T and pressure."""
        return self.residual_potentials() - np.log(self.Z)[:, None]
