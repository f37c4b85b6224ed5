"""An answer depends on the problem alone."""

import numpy as np
import pytest

import gaseqpy
from gaseqpy import Step, Sweep
from gaseqpy.equilibrium import newton, solver
from tests.solving import flame, last, posed


def assert_same(one, other, point=0):
    assert one.T[point] == pytest.approx(other.T[0], rel=1e-9)
    first, second = one.mole_fractions.at(point), other.mole_fractions.at(0)
    for name in first.keys() | second.keys():
        assert first.get(name, 0) == pytest.approx(second.get(name, 0), rel=2e-6, abs=1e-100), name


def test_order_of_the_lists():
    names = ["C(gr)", "CO", "H2O(L)", "CO2", "H2", "H2O", "CH4", "O2"]
    step = Step("TP", T=330)
    assert_same(
        last(posed({"CO": 2, "H2": 3}, step, species=names)), last(posed({"H2": 3, "CO": 2}, step, species=names[::-1]))
    )


@pytest.mark.parametrize("T", [300, 500, 1200, 3000])
def test_form_in_which_the_elements_came(T):
    step = Step("TP", T=T, P=1e3)
    assert_same(last(posed({"C3H8": 0.7, "O2": 3.5}, step)), last(posed({"CO2": 3, "H2O": 4}, step)))


SWEEPS = {
    "into soot": flame(sweeps=[Sweep("reactants.phi", 0, 6, 301)]),
    "closed vessel": flame("UV", fuel="C2H4", sweeps=[Sweep("reactants.phi", 0.1, 8, 150)]),
    "cooling": flame("HP", Step("TP", T=300), sweeps=[Sweep("steps.2.T", 210, 2000, 200)]),
    "melting and boiling": posed({"H2O(cr)": 1}, "HP", T=250, sweeps=[Sweep("steps.1.heat", 0, 3.5e6, 100)]),
    "aluminium": posed({"AL(cr)": 1, "O2": 1, "N2": 4}, "HP", sweeps=[Sweep("reactants.mixture.AL(cr)", 0, 6, 120)]),
    "plasma": posed({"Air": 1}, "TP", ions=True, sweeps=[Sweep("steps.1.T", 300, 20000, 200)]),
    "melting alumina": posed(
        {"AL(cr)": 1, "O2": 2, "N2": 7.52}, "HP", sweeps=[Sweep("reactants.mixture.AL(cr)", 0.85, 1, 100)]
    ),
    "boiling alumina": posed({"AL(cr)": 3, "O2": 2}, "HP", sweeps=[Sweep("reactants.mixture.AL(cr)", 2, 6, 100)]),
    "cold and stoichiometric": flame(Step("TP", T=300), sweeps=[Sweep("steps.1.T", 150, 1200, 100)]),
    "stoichiometric, cooled": flame(Step("HP", heat=0), sweeps=[Sweep("steps.1.heat", -2.6e6, -1e6, 100)]),
    "grid": flame(sweeps=[Sweep("reactants.T", 300, 900, 9), Sweep("reactants.phi", 0.4, 4, 37)]),
    "expansion": flame("HP", Step("SP", P=1), phi=3.5, sweeps=[Sweep("steps.2.P", 1e5, 10, 90, spacing="log")]),
}


@pytest.mark.parametrize("name", SWEEPS)
def test_a_point_alone_or_in_a_sweep(name):
    result = gaseqpy.solve(SWEEPS[name])
    assert result.solved.all()
    for point in np.linspace(0, result.size - 1, 12).astype(int):
        assert_same(result.states[-1], last(result.problem_at(point)), point)


@pytest.mark.parametrize(
    "name", ["melting alumina", "boiling alumina", "cold and stoichiometric", "stoichiometric, cooled"]
)
def test_the_fast_path_and_the_safeguarded_one_agree(name, monkeypatch):
    points = [0, 30, 50, 99]
    with monkeypatch.context() as patch:
        patch.delattr(solver, "_safeguarded")
        result = gaseqpy.solve(SWEEPS[name])
    monkeypatch.setattr(newton, "_MAX_ITERATIONS", 0)
    for point in points:
        assert_same(result.states[-1], last(result.problem_at(point)), point)


def test_earlier_solves_leave_no_trace():
    first = last(flame()).T[0]
    last(flame(phi=4))
    assert last(flame()).T[0] == first


def test_a_sweep_solved_in_several_batches_is_one_smooth_curve():
    result = gaseqpy.solve(
        flame(Step("TP", T=2000), species="classic ten", sweeps=[Sweep("reactants.phi", 0.5, 0.9, 20_000)])
    )
    assert_same(result.states[-1], last(result.problem_at(19_999)), 19_999)
    assert result.states[-1].heat == pytest.approx(result.states[1].h - result.states[0].h)
    assert (np.diff(result.states[-1].mole_fractions["CO2"]) > 0).all()
