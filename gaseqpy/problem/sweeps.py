"""A sweep: the values that one input runs through."""

import math
from dataclasses import dataclass, field

import numpy as np

from gaseqpy.errors import InputError
from gaseqpy.problem import checks
from gaseqpy.problem.inputs import InputPath
from gaseqpy.problem.numeric_input import Input
from gaseqpy.values import Floats

MAX_POINTS = 999_999


def check_size(points: float, place: str) -> None:
    if points > MAX_POINTS:
        raise InputError(f"{points:,.0f} points are too many. The limit is {MAX_POINTS:,}; use fewer.", place)


def _evenly_spaced(start: float, stop: float, count: int) -> Floats:
    """A value that is a round number but for rounding is that number, as if it had been typed.

    At φ = 1.0000000000000002 a cold mixture has other traces than at 1.
    """
    values, size = np.linspace(start, stop, count), max(abs(start), abs(stop))
    if size > 1e-12:
        inner = values[1:-1]
        rounded = inner.round(8 - math.floor(math.log10(size)))
        inner[:] = np.where(np.abs(rounded - inner) < 1e-15 * size, rounded, inner)
    return values


@dataclass(frozen=True)
class Sweep:
    """Sweep("reactants.phi", 0.5, 2, 151), or Sweep("steps.1.P", values=["1 atm", "10 atm"])."""

    variable: str
    start: float | None = None
    stop: float | None = None
    points: int | None = None
    spacing: str = field(default="linear", kw_only=True)
    values: tuple[float, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        try:
            check = InputPath.parse(checks.text(self.variable, "")).input.checked
        except InputError as error:
            raise error.inside("variable") from None
        checks.put(self, "spacing", checks.choice(self.spacing, ("linear", "log"), "spacing"))
        checks.put(self, "values", checks.sequence(self.values, check, "values"))
        limits = (self.start, self.stop, self.points)
        if self.values and limits == (None, None, None):
            return
        if self.values or None in limits:
            raise InputError("a sweep needs from, to and points; or, in their place, values.")
        start, stop = check(self.start, "from"), check(self.stop, "to")
        points = Input("number of points", lowest=1, highest=1e300).checked(self.points, "points")
        check_size(points, "points")
        if not points.is_integer():
            raise InputError("the number of points must be a whole number.", "points")
        if self.spacing == "log" and min(start, stop) <= 0:
            raise InputError("a logarithmic sweep must stay above zero.", "from" if start <= 0 else "to")
        for key, value in (("start", start), ("stop", stop), ("points", int(points))):
            checks.put(self, key, value)

    @property
    def path(self) -> InputPath:
        return InputPath.parse(self.variable)

    @property
    def size(self) -> int:
        return self.points or len(self.values)

    def array(self) -> Floats:
        if self.start is None or self.stop is None:
            return np.array(self.values, dtype=float)
        if self.spacing == "log":
            return np.geomspace(float(self.start), float(self.stop), self.size)
        return _evenly_spaced(float(self.start), float(self.stop), self.size)
