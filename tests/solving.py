"""Shorthand for the tests that pose and solve problems."""

from dataclasses import replace

import numpy as np

import gaseqpy
from gaseqpy import Problem, Products, Reactants, Step
from gaseqpy.thermo.catalog import catalog_of

AIR = {"O2": 0.21, "N2": 0.79}
R = 8.314462618
R_ARGON = R / 0.039948  # J/(kg K); argon is a perfect gas, with γ = 5/3
OTTO = (Step("SV", compression_ratio=8, chemistry="frozen"), Step("UV"), Step("SV", restore=True))
WAX = {"name": "wax", "composition": {"C": 1, "H": 2}, "condensed": True, "assigned": [298.15, -25000]}


def posed(mixture, *steps, T=300, P=101325, species="all", ions=False, **more):
    steps = [Step(step) if isinstance(step, str) else step for step in steps]
    return Problem(Reactants(T=T, P=P, mixture=mixture), steps, products=Products(species, ions=ions), **more)


def flame(*steps, fuel="CH4", phi=1, T=300, species="all", **more):
    steps = [Step(step) if isinstance(step, str) else step for step in steps or ["HP"]]
    reactants = Reactants(T=T, fuel={fuel: 1}, oxidizer=AIR, phi=phi)
    return Problem(reactants, steps, products=Products(species), **more)


def last(problem):
    """The final state of a problem that must solve at every point."""
    result = gaseqpy.solve(problem)
    assert not any(result.errors), next(filter(None, result.errors))
    return result.states[-1]


def error_of(problem):
    (error,) = gaseqpy.solve(problem).errors
    return error


def own(name, like):
    """A species of the user's own, with the data of a bundled one."""
    return replace(catalog_of().find(like), name=name, source="mine")


def argon_deflection(mach, wave_angle):
    """The θ-β-M relation, NACA Report 1135."""
    beta = np.radians(wave_angle)
    rise = (mach * np.sin(beta)) ** 2 - 1
    return np.degrees(np.arctan(2 * rise / np.tan(beta) / (mach**2 * (5 / 3 + np.cos(2 * beta)) + 2)))
