"""Why a real gas has no answer."""

from gaseqpy.equilibrium.failures import FailureCode


class RealGasFailure(FailureCode):
    SPLITS = (
        "the gas would condense, wholly or in part, to a liquid of mostly {gas.name}. The data lack that liquid "
        "here, and there is only one gas phase. Choose warmer conditions or a lower pressure."
    )
    GIVEN_AS_GAS = (
        "the {gas.name} would condense to a liquid, but it is given as a gas. "
        "Choose its liquid, warmer conditions or a lower pressure."
    )
    FROZEN_AS_GAS = (
        "the {gas.name} would condense to a liquid, but this chemistry keeps it a gas. "
        "Choose equilibrium chemistry, or warmer conditions."
    )
    TOO_DENSE = "the molecules would not fit in this volume. Compress less."
    BEYOND_THE_EQUATION = (
        "the search for an answer reached {bar:,.0f} bar, far beyond what the real-gas equation describes, "
        "and found none there. Lower the pressure, or the speed of the wave."
    )
    NOT_CONVERGED = "no real-gas answer could be verified here. Try slightly different inputs, or the ideal gas."
