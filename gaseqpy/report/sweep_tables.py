"""The table of a sweep, with a row for each point."""

from collections.abc import Sequence

import numpy as np

from gaseqpy.calculation.quantities import STATE_QUANTITIES, Output
from gaseqpy.calculation.result import Result
from gaseqpy.calculation.wording import COUNTING_CONDENSED, GAS_ALONE, condensed_note, has_condensed_products, label_of
from gaseqpy.problem.inputs import InputPath
from gaseqpy.report.point_tables import DEFAULT_THRESHOLD
from gaseqpy.report.table import Column, Table
from gaseqpy.values import Floats


def major_species(result: Result, state: int = -1, threshold: float = DEFAULT_THRESHOLD) -> list[str]:
    """Those whose mole fraction reaches the threshold at some point, the highest first."""
    peaks = result.states[state].mole_fractions.highest()
    return sorted((name for name, peak in peaks.items() if peak >= threshold), key=lambda name: -peaks[name])


def available_outputs(result: Result, state: int = -1) -> list[Output]:
    """Every output of one state, and the figures; species aside."""
    keys = [one.key for one in STATE_QUANTITIES if result.states[state].has(one.key)]
    return [Output(key, state) for key in keys] + [Output(key) for key in result.figures]


def default_outputs(result: Result) -> list[Output]:
    """A sweep's columns when the user has chosen none: T and P of each step's states, and all of the last one."""
    earlier = [Output(key, state) for state in range(1, len(result.states) - 1) for key in ("T", "P")]
    names = major_species(result)
    fractions = [Output("mole_fractions", species=name) for name in names]
    if has_condensed_products(result):
        in_gas = result.states[-1].gas_fractions
        fractions += [Output(GAS_ALONE, species=name) for name in names if np.isfinite(in_gas[name]).any()]
    swept = {InputPath.parse(path).key for path in result.inputs if path.startswith("reactants.")} - {"T", "P"}
    return earlier + [output for output in available_outputs(result) if output.key not in swept] + fractions


def output_label(result: Result, output: Output) -> str:
    """'Temperature', 'Mole fraction NO'. The state is named unless it is the last."""
    label = f"{output.quantity.label} {output.species}" if output.species else label_of(result, output.key)
    state = result.states[output.state]
    return label if state is result.states[-1] else f"{state.label}: {label}"


def output_column(result: Result, output: Output) -> Column:
    return Column(output_label(result, output), result.values(output), output.quantity.dimension)


def input_column(variable: str, values: Floats, basis: str) -> Column:
    path = InputPath.parse(variable)
    return Column(path.label_on(basis), values, path.input.dimension)


def sweep_table(result: Result, outputs: Sequence[Output] | None = None) -> Table:
    """A row per point: the swept inputs, the outputs, and the reason for any point that failed."""
    basis = result.problem.reactants.basis
    columns = [input_column(variable, values, basis) for variable, values in result.inputs.items()]
    outputs = default_outputs(result) if outputs is None else outputs
    columns += [output_column(result, output) for output in outputs]
    if not result.solved.all():
        columns.append(Column("Error", [error or "" for error in result.errors]))
    has_fractions = any(output.key in COUNTING_CONDENSED for output in outputs)
    return Table("Sweep", tuple(columns), condensed_note(result) if has_fractions else ())
