"""The true peak of a swept output, which lies between the points of the sweep."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gaseqpy.calculation.quantities import Output
from gaseqpy.calculation.result import Result
from gaseqpy.calculation.solve import solve
from gaseqpy.problem.sweeps import Sweep
from gaseqpy.values import Floats

_ZOOM_POINTS = 33
_SEARCHED = 2001  # places on a polynomial
_MOST_ZOOMS = 10
_RESOLUTION = 1e-4  # of the input, relative: the label gives four figures


class Peak(NamedTuple):
    input: float
    output: float


def _highest(values: Floats) -> int:
    return int(np.nan_to_num(values, nan=-np.inf).argmax())


def _falls_on_both_sides(y: Floats, top: int) -> bool:
    margin = max(1e-6 * abs(y[top]), 0.005 * (y[top] - np.fmin.reduce(y)))
    return bool((y[:top] < y[top] - margin).any() and (y[top:] < y[top] - margin).any())


def _smooth_peak(x: Floats, y: Floats, top: int) -> Peak | None:
    """The top of a quintic, if one fits the nine points about the highest. At a corner none does."""
    about = slice(top - 4, top + 5)
    if not (4 <= top < len(x) - 4 and np.isfinite(y[about]).all()):
        return None
    span = x[top + 4] - x[top - 4]
    powers = np.vander((x[about] - x[top]) / span, 6)
    coefficients = np.linalg.lstsq(powers, y[about])[0]
    miss = np.abs(powers @ coefficients - y[about]).max()
    shift = span * max(miss / np.ptp(y[about]), 1 / _SEARCHED)  # by about this much it could misplace the top
    if miss > _RESOLUTION / 10 * abs(y[top]) or shift > _RESOLUTION * abs(x[top]):
        return None
    places = np.linspace(x[top - 1], x[top + 1], _SEARCHED)
    heights = np.polyval(coefficients, (places - x[top]) / span)
    return Peak(float(places[heights.argmax()]), float(heights.max()))


def find_peak(result: Result, output: Output) -> Peak | None:
    """The highest point of a result with one sweep, if the curve falls on both sides of it.

    The stretch around the highest point is solved again on finer grids, until the peak is known closely enough.
    """
    (sweep,) = result.problem.sweeps
    x, first_places = np.unique(sweep.array(), return_index=True)
    y = result.values(output)[first_places]
    top = _highest(y)
    if not _falls_on_both_sides(y, top):
        return None
    for _ in range(_MOST_ZOOMS):
        if x[top + 1] - x[top - 1] <= 2 * _RESOLUTION * abs(x[top]):
            break
        if peak := _smooth_peak(x, y, top):
            return peak
        # The highest point is kept, since it may be a corner, such as that of complete combustion at φ = 1.
        x = np.interp(np.linspace(top - 1, top + 1, _ZOOM_POINTS), np.arange(len(x)), x)
        y = solve(replace(result.problem, sweeps=(Sweep(sweep.variable, values=tuple(x.tolist())),))).values(output)
        top = 1 + _highest(y[1:-1])
    return Peak(float(x[top]), float(y[top]))
