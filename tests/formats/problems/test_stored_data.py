import shutil
from pathlib import Path

import pytest

import gaseqpy
from gaseqpy import Problem, Reactants, Step, Sweep
from gaseqpy.formats.problems.opening import open_problems
from gaseqpy.formats.problems.problem_file import problem_text
from tests.solving import AIR, flame, last


@pytest.mark.parametrize(
    ("humidity", "sweeps"), [(0.5, []), (None, [Sweep("reactants.relative_humidity", values=[0.2, 0.8])])]
)
def test_the_stored_records_cover_the_water_of_humid_air(tmp_path, humidity, sweeps):
    cantera = pytest.importorskip("cantera")
    data = Path(shutil.copy(Path(cantera.__file__).parent / "data" / "gri30.yaml", tmp_path))
    reactants = Reactants(fuel={"CO": 1}, oxidizer=AIR, phi=1, relative_humidity=humidity)
    problem = Problem(reactants, [Step("HP")], sweeps=sweeps, databases=[gaseqpy.read_database(data)])
    gaseqpy.save(problem, tmp_path / "a.gaseq")
    data.unlink()
    with pytest.warns(UserWarning, match="stored"):
        assert last(gaseqpy.load(tmp_path / "a.gaseq")).T.tolist() == last(problem).T.tolist()


@pytest.fixture
def saved_with_own_data(tmp_path):
    cantera = pytest.importorskip("cantera")
    (tmp_path / "mine").mkdir()
    shutil.copy(Path(cantera.__file__).parent / "data" / "gri30.yaml", tmp_path / "mine" / "data.yaml")
    problem = flame(databases=[gaseqpy.read_database(tmp_path / "mine" / "data.yaml", reference_pressure="1 bar")])
    gaseqpy.save(problem, tmp_path / "mine" / "a.gaseq")
    return tmp_path / "mine" / "a.gaseq", last(problem)


def test_a_mailed_problem_gives_the_same_answer(saved_with_own_data, tmp_path):
    path, expected = saved_with_own_data
    assert open_problems(path)[0].notes == ()
    mailed = open_problems(Path(shutil.copy(path, tmp_path)))[0]
    assert "stored" in mailed.notes[0]
    assert (last(mailed.problem).T[0], last(mailed.problem).viscosity[0]) == (expected.T[0], expected.viscosity[0])
    assert problem_text(mailed.problem, tmp_path, mailed.text) == mailed.text


def test_another_file_of_the_same_name_does_not_change_the_answer(saved_with_own_data):
    path, expected = saved_with_own_data
    data = path.parent / "data.yaml"
    data.write_text(data.read_text(encoding="utf-8").replace("-1.02466476e+04", "-2.02466476e+04"), encoding="utf-8")
    with pytest.warns(UserWarning, match="differs"):
        assert last(gaseqpy.load(path)).T[0] == expected.T[0]
