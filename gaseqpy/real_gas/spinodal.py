"""The spinodal: the coldest that a vapour can be at a given pressure. Any colder, the equation has only a liquid.

There ∂P/∂V is zero. With β = b/V and q = 1 + 2β − β², that and the equation of state give

    Pb²/a = β²(1 − 2β − β²)/q²,        bRT/a = 2β(1 + β)(1 − β)²/q²,

which is one curve for every gas. Both sides rise with β as far as the critical point.
"""

import numpy as np

from gaseqpy.equilibrium.system import T_CEILING
from gaseqpy.numerics.roots import find_roots
from gaseqpy.real_gas.peng_robinson import CRITICAL_BETA, Blend, Fluid
from gaseqpy.thermo.constants import R
from gaseqpy.thermo.table import SpeciesTable
from gaseqpy.values import Floats, Indices

_T_GUESS = 250.0  # K
_LOG_BETA = np.linspace(np.log(1e-7), np.log(CRITICAL_BETA), 8000)
_BETA = np.exp(_LOG_BETA)
_Q = 1 + 2 * _BETA - _BETA**2
_LOG_PRESSURE = np.log(_BETA**2 * (1 - 2 * _BETA - _BETA**2) / _Q**2)
_LOG_TEMPERATURE = np.log(2 * _BETA * (1 + _BETA) * (1 - _BETA) ** 2 / _Q**2)


def coldest_vapour(table: SpeciesTable, fractions: Floats, P: Floats) -> Fluid:
    """Its volume is NaN above the critical pressure, where a gas turns into a liquid with no jump."""

    def mismatch(log_T: Floats, rows: Indices) -> tuple[Floats, Floats]:
        blend = Blend(table, fractions[rows], np.exp(log_T))
        root_a, slope, _ = blend.root_a
        on_curve = np.interp(np.log(P[rows] * (blend.b / root_a) ** 2), _LOG_PRESSURE, _LOG_TEMPERATURE)
        # Along the curve, T goes as a to a power between a half and one.
        return np.log(blend.b * R * blend.T / root_a**2) - on_curve, 1 - 1.5 * slope / root_a

    log_T = find_roots(mismatch, np.full(len(P), np.log(_T_GUESS)), 0, np.log(T_CEILING), tolerance=1e-7, secant=True)
    blend = Blend(table, fractions, np.exp(log_T))
    log_beta = np.interp(np.log(P * (blend.b / blend.root_a[0]) ** 2), _LOG_PRESSURE, _LOG_BETA, np.nan, np.nan)
    return blend.at_volume(blend.b / np.exp(log_beta))
