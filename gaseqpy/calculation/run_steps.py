"""Runs a problem's steps, each from the state before it, for one batch of points."""

from dataclasses import dataclass

import numpy as np

from gaseqpy.equilibrium.batch import StateBatch
from gaseqpy.equilibrium.system import Feed, System
from gaseqpy.errors import InputError
from gaseqpy.problem.inputs import InputPath, Swept
from gaseqpy.problem.model import Problem
from gaseqpy.problem.products import product_system, require_holders
from gaseqpy.problem.steps import Step
from gaseqpy.processes.chemistry import Chemistry, Equilibrium, Frozen
from gaseqpy.processes.complete import burn_completely
from gaseqpy.processes.kind import Conditions
from gaseqpy.processes.melting import chemistry_of_burnt
from gaseqpy.processes.outcome import Outcome
from gaseqpy.real_gas.batch import RealBatch
from gaseqpy.real_gas.stability import fail_where_condensing
from gaseqpy.values import Floats


@dataclass
class StepRun:
    """One step, with what it needs of the problem."""

    problem: Problem
    number: int
    step: Step
    swept: Swept
    reactants: StateBatch
    mass: Floats

    def _value(self, key: str, given: float, item: str | None = None) -> Floats:
        """An input at each point: as swept, else as given."""
        return np.full(len(self.mass), self.swept.get(InputPath(key, self.number, item=item), given), dtype=float)

    def equilibrium(self) -> Equilibrium:
        table = self.reactants.table
        system = product_system(self.problem, table.elements)
        require_holders(system, table, self.reactants.moles)
        feed = Feed(table.atoms_of(system.conserved), self.reactants.moles)
        return self._constrained(system, feed) if self.step.fixed or self.step.mole_ratio else Equilibrium(system, feed)

    def _constrained(self, system: System, feed: Feed) -> Equilibrium:
        """A constraint is one more conserved quantity, with a reactant of its own that supplies it."""
        constraints: dict[str, tuple[Floats, Floats]] = {}
        for name, moles in self.step.fixed.items():
            place = f"steps.{self.number}.fixed.{name}"
            try:
                found = self.problem.catalog.find(name, as_product=True).name
            except InputError as error:
                raise error.inside(place) from None
            if found not in system.table.names or f"fixed {found}" in constraints:
                raise InputError(f"{found} is not among the products, or is fixed twice. Correct either list.", place)
            holders = np.array([one == found for one in system.table.names], dtype=float)
            constraints[f"fixed {found}"] = holders, self._value("fixed", moles, name) / self.mass
        if self.step.mole_ratio:
            ratio = self._value("mole_ratio", self.step.mole_ratio)
            constraints["mole ratio"] = np.ones(len(system.table)), ratio * feed.moles.sum(axis=1)
        holders_of, amounts = zip(*constraints.values(), strict=True)
        count = len(constraints)
        atoms = np.pad(feed.atoms, ((0, count), (0, count)))
        atoms[-count:, -count:] = np.eye(count)
        wider = System(system.table, (*system.conserved, *constraints), np.column_stack([system.atoms, *holders_of]))
        return Equilibrium(wider, Feed(atoms, np.column_stack([feed.moles, *amounts])))

    def chemistry(self, before: StateBatch) -> Chemistry:
        if self.step.chemistry == "frozen":
            return Frozen.of(before)
        if self.step.chemistry != "complete":
            chemistry = self.equilibrium()
            moles = np.where(before.solved[:, None], chemistry.feed.moles, np.nan)
            return Equilibrium(chemistry.system, Feed(chemistry.feed.atoms, moles), self.problem.has_real_gas)
        try:
            burnt = burn_completely(self.problem.catalog, before.table, before.moles)
        except InputError as error:
            raise error.inside(f"steps.{self.number}.chemistry") from None
        return chemistry_of_burnt(self.problem.catalog, *burnt, real=self.problem.has_real_gas)

    def _conditions(self, last: Outcome) -> Conditions:
        numbers, lists, switches = {}, {}, set()
        for key, given in self.step.given.items():
            if isinstance(given, float):
                numbers[key] = self._value(key, given)
            elif isinstance(given, tuple):
                lists[key] = [self._value(key, one, str(place)) for place, one in enumerate(given, 1)]
            elif given is True:
                switches.add(key)
        in_a_stream = self.number > 1 and self.problem.steps[self.number - 2].kind.leaves_a_stream
        return Conditions(
            last.states,
            self.reactants,
            self.chemistry(last.states),
            self.step.chemistry,
            numbers,
            lists,
            frozenset(switches),
            stream_speed=last.flow["gas_speed"] if in_a_stream else None,
        )

    def _label(self, own: str) -> str:
        steps = self.problem.steps
        if own:
            repeated = sum(step.type == self.step.type for step in steps) > 1
            return f"{own} (step {self.number})" if repeated else own
        if self.number == len(steps) - 1 and steps[-1].kind.label_of_state_before:
            return steps[-1].kind.label_of_state_before
        return "Products" if len(steps) == 1 else f"Step {self.number} ({self.step.type})"

    def labelled_outcomes(self, last: Outcome) -> list[Outcome]:
        """The states that the step adds, with its number on their errors."""
        outcomes = self.step.kind.run(self._conditions(last))
        for outcome in outcomes:
            outcome.label = self._label(outcome.label)
            if isinstance(outcome.states, RealBatch):
                fail_where_condensing(outcome.states, self.problem.catalog)
            if not (solved := outcome.states.solved).all():
                outcome.states.place_failures(f"step {self.number}")
                outcome.flow = {key: np.where(solved, values, np.nan) for key, values in outcome.flow.items()}
        return outcomes


@np.errstate(all="ignore")
def run_steps(problem: Problem, swept: Swept, reactants: StateBatch, mass: Floats) -> list[Outcome]:
    outcomes: list[Outcome] = []
    for number, step in enumerate(problem.steps, 1):
        last = outcomes[-1] if outcomes else Outcome(reactants)
        outcomes += StepRun(problem, number, step, swept, reactants, mass).labelled_outcomes(last)
    return outcomes
