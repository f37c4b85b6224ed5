"""What a step hands back for each state that it adds."""

from collections.abc import Callable
from dataclasses import dataclass, field

from gaseqpy.equilibrium.batch import StateBatch
from gaseqpy.equilibrium.system import Rows
from gaseqpy.values import Flags, Floats

# The largest relative mismatch allowed in the conditions of a wave or a nozzle.
JUMP_TOLERANCE = 1e-7


@dataclass
class Outcome:
    states: StateBatch
    label: str = ""
    flow: dict[str, Floats] = field(default_factory=dict)  # speeds and nozzle figures, by their keys
    # Heat added per kg, worked out when asked for. Waves and nozzles have no such account.
    heat: Callable[[], Floats] | None = None
    warnings: dict[str, Flags] = field(default_factory=dict)  # each with the points that it concerns
    jump_residual: Floats | None = None  # the worst mismatch in mass, momentum, energy and the sonic condition

    def take(self, rows: Rows) -> "Outcome":
        heat = self.heat
        return Outcome(
            self.states.take(rows),
            self.label,
            {key: values[rows] for key, values in self.flow.items()},
            (lambda: heat()[rows]) if heat else None,
            {text: points[rows] for text, points in self.warnings.items()},
            None if self.jump_residual is None else self.jump_residual[rows],
        )
