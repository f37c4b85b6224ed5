"""A result as one line of JSON, in SI units."""

import json
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from gaseqpy.calculation.quantities import FLOW_QUANTITIES, STATE_QUANTITIES
from gaseqpy.calculation.result import Result
from gaseqpy.calculation.result_state import ResultState
from gaseqpy.report.table import Table


def _number(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _state(state: ResultState, keys: Sequence[str], point: int) -> dict[str, Any]:
    return {
        "label": state.label,
        **{key: _number(getattr(state, key)[point]) for key in keys},
        "mole_fractions": state.mole_fractions.at(point),
        "mass_fractions": state.mass_fractions.at(point),
    }


def _points(result: Result) -> Iterator[dict[str, Any]]:
    keys = [
        [q.key for q in STATE_QUANTITIES if q not in FLOW_QUANTITIES or state.has(q.key)] for state in result.states
    ]
    for point in range(result.size):
        states = []
        for state, its_keys in zip(result.states, keys, strict=True):
            if math.isnan(state.T[point]):
                break
            states.append(_state(state, its_keys, point))
        yield {
            "inputs": {variable: float(values[point]) for variable, values in result.inputs.items()},
            "error": result.errors[point],
            "warnings": result.warnings_at(point),
            "remarks": [one.text for one in result.cautions_at(point) if not one.is_warning],
            "states": states,
            "figures": {key: _number(values[point]) for key, values in result.figures.items()},
        }


def _table(table: Table) -> dict[str, Any]:
    columns = [
        {
            "label": column.label,
            "unit": column.dimension.si,
            "values": list(map(_number, column.values))
            if isinstance(column.values, np.ndarray)
            else list(column.values),
        }
        for column in table.columns
    ]
    return {"title": table.title, "columns": columns, "notes": list(table.notes)}


def json_pieces(
    title: str, error: str | None, warnings: Sequence[str], result: Result | None, tables: Sequence[Table] = ()
) -> Iterator[str]:
    """The line in pieces, so that a long sweep is never held as one text."""
    head = {"title": title, "error": error, "warnings": list(warnings), "tables": [_table(table) for table in tables]}
    yield json.dumps(head, allow_nan=False).removesuffix("}") + ', "points": ['
    for index, point in enumerate(_points(result) if result else ()):
        yield (", " if index else "") + json.dumps(point, allow_nan=False)
    yield "]}\n"
