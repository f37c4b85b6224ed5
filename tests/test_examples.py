"""The Examples menu has what the manual promises."""

import pytest

import gaseqpy
from gaseqpy.formats.problems.opening import example_files
from gaseqpy.formats.problems.problem_file import parse_problem, problem_text
from gaseqpy.processes.kinds import KINDS


@pytest.fixture(scope="module")
def steps():
    return [step for path in example_files() for step in gaseqpy.load(path).steps]


def test_every_type_of_step_has_an_example(steps):
    assert {step.type for step in steps} == set(KINDS)


def test_every_chemistry_has_an_example(steps):
    assert {step.chemistry for step in steps} == {one for kind in KINDS.values() for one in kind.chemistries}


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_examples_solve_and_survive_saving(path):
    problem = gaseqpy.load(path)
    assert gaseqpy.solve(problem).solved.all()
    assert parse_problem(problem_text(problem)).problem == problem
