"""A Result: the states of a solved Problem at every point of its sweeps."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from gaseqpy.calculation import performance
from gaseqpy.calculation.quantities import FIGURES, Output
from gaseqpy.calculation.result_state import ResultState
from gaseqpy.calculation.warnings import all_cautions
from gaseqpy.calculation.warnings.caution import Caution, Solved
from gaseqpy.problem.editing import with_inputs
from gaseqpy.problem.model import Problem
from gaseqpy.problem.ratios import mixture_ratios, oxidizer_is_air
from gaseqpy.problem.reactants import MixedReactants
from gaseqpy.processes.outcome import Outcome
from gaseqpy.values import Flags, Floats

_FIGURE_KEYS = {one.key for one in FIGURES}


class Result:
    """Every number in it has been verified. A point that failed has NaN from the failing state on, and an error."""

    def __init__(
        self, problem: Problem, inputs: dict[str, Floats], mixed: MixedReactants, outcomes: list[Outcome]
    ) -> None:
        self.problem = problem
        self.inputs = inputs  # the swept inputs by their paths, one value per point
        self.shape = tuple(sweep.size for sweep in problem.sweeps)
        self.size = len(mixed.mass)
        self._mixed = mixed
        self._outcomes = outcomes
        states: list[ResultState] = []
        for outcome in outcomes:
            states.append(ResultState(outcome, mixed.mass, states[-1] if states else None))
        self.states = tuple(states)  # the reactants first

    def __repr__(self) -> str:
        return f"<Result: {len(self.states)} states, {int(self.solved.sum())} of {self.size} point(s) solved>"

    @cached_property
    def solved(self) -> Flags:
        """Whether each point has all its states."""
        solved: Flags = np.logical_and.reduce([outcome.states.solved for outcome in self._outcomes])
        return solved

    @cached_property
    def errors(self) -> tuple[str | None, ...]:
        """For each point None, or why it failed."""
        errors: list[str | None] = [None] * self.size
        for point in np.flatnonzero(~self.solved):
            failures = (outcome.states.errors[point] for outcome in self._outcomes)
            errors[point] = str(next(filter(None, failures), "no solution."))
        return tuple(errors)

    @cached_property
    def cautions(self) -> list[Caution]:
        """The warnings and remarks, each with the points that it concerns and any cure."""
        return all_cautions(Solved(self.problem, self._mixed, self._outcomes))

    @property
    def warnings(self) -> tuple[str, ...]:
        """The warnings of all points, each once."""
        return tuple(one.text for one in self.cautions if one.is_warning)

    def cautions_at(self, point: int) -> list[Caution]:
        return [one for one in self.cautions if one.points[point]]

    def warnings_at(self, point: int) -> list[str]:
        return [one.text for one in self.cautions_at(point) if one.is_warning]

    @cached_property
    def _ratios(self) -> dict[str, Floats]:
        return mixture_ratios(self._mixed)

    @property
    def has_phi(self) -> bool:
        """Whether φ is among the `figures`, which take far longer to work out."""
        return bool(np.isfinite(self._ratios.get("phi", np.nan)).any())

    @cached_property
    def figures(self) -> dict[str, Floats]:
        """Those of `quantities.FIGURES` that have a meaning for this problem."""
        found = self._ratios | performance.of_heat_release(self.problem.catalog, self._mixed)
        found |= performance.of_cycle(self.problem, self._mixed, self.states, found)
        return {one.key: found[one.key] for one in FIGURES if one.key in found and np.isfinite(found[one.key]).any()}

    @cached_property
    def oxidizer_is_air(self) -> bool:
        return oxidizer_is_air(self._mixed)

    def values(self, output: Output) -> Floats:
        """One value per point. A species that the state does not list has none of it."""
        if output.key in _FIGURE_KEYS:
            return self.figures.get(output.key, np.full(self.size, np.nan))
        state = self.states[output.state]
        if output.species is not None:
            return state.by_species(output.key).get(output.species, np.where(np.isnan(state.T), np.nan, 0.0))
        values: Floats = getattr(state, output.key)
        return values

    def problem_at(self, point: int) -> Problem:
        """The problem without its sweeps, and with their inputs as at this point."""
        inputs = {variable: float(values[point]) for variable, values in self.inputs.items()}
        return with_inputs(replace(self.problem, sweeps=()), inputs)

    def stands_alone(self, point: int) -> bool:
        """Whether this point is as it would be without the sweep, which lists the species of all its points."""
        return bool(self.solved[point] and (self._mixed.states.moles[point] > 0).all())

    def alone(self, point: int, problem: Problem) -> "Result":
        """A point that `stands_alone`, as the result of its own problem."""
        rows = slice(point, point + 1)
        result = Result(problem, {}, self._mixed.take(rows), [outcome.take(rows) for outcome in self._outcomes])
        if not self.cautions_at(point):
            result.cautions = []  # any others are worded anew, for this point
        return result
