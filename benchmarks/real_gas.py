"""The real gas: its reliability, its errors against CoolProp and Cantera, and its cost.

python -m benchmarks.real_gas [NUMBER OF PROBLEMS]
"""

import sys
import time
from collections import Counter
from dataclasses import replace
from unittest.mock import patch

import numpy as np

import gaseqpy
from benchmarks.real_checker import faults
from benchmarks.real_problems import random_cold_problem, random_problem
from benchmarks.real_splitting import MARGIN, margin_of_state
from gaseqpy import Problem, Products, Reactants, Step, Sweep
from gaseqpy.thermo.catalog import catalog_of
from gaseqpy.thermo.critical import critical_of

BAR = 1e5
FLUIDS = {"N2": "Nitrogen", "H2": "Hydrogen", "He": "Helium", "CH4": "Methane", "CO2": "CO2", "NH3": "Ammonia"}
FLUIDS |= {"H2O": "Water"}
CONFIRMED = "solved, and confirmed"
SPLITS = "refused as condensing, and confirmed"
SPLITS_IF_WARMER = "refused as condensing with no gas state at all; confirmed for the nearest warmer one"


def without_the_test_for_splits(problem):
    with patch("gaseqpy.real_gas.stability.condensing_failures", lambda states, _: [None] * len(states)):
        return gaseqpy.solve(problem)


def nearest_warmer_answer(problem):
    """Two ever finer sweeps of the reactants' temperature. None if even four times that has no answer."""
    low, high = problem.reactants.T, 4 * problem.reactants.T
    for _ in range(2):
        T = np.geomspace(low, high, 25)
        result = without_the_test_for_splits(replace(problem, sweeps=[Sweep("reactants.T", values=list(T))]))
        if not result.solved.any():
            return None
        first = result.solved.argmax()
        low, high = T[first - 1], T[first]
    return without_the_test_for_splits(result.problem_at(first))


def verdict_on_refusal(problem, error):
    """Deep in the region of two phases, the equation has no answer with one phase that could be judged."""

    def splits(result):
        # Water that is frozen as a gas is let through, with a warning, for as long as the equation has such a gas.
        margins = (margin_of_state(problem.catalog, one, any_liquid="H2O would" in error) for one in result.states)
        return min(margins) < MARGIN

    if splits(result := without_the_test_for_splits(problem)):
        return SPLITS
    warmer = not result.solved[0] and nearest_warmer_answer(problem)
    return SPLITS_IF_WARMER if warmer and splits(warmer) else "NOT CONFIRMED"


def verdict(problem):
    """A word in capitals is a fault."""
    result = gaseqpy.solve(problem)
    if next(faults(result), None):
        return "WRONG"
    if min(margin_of_state(problem.catalog, state) for state in result.states) < -MARGIN:
        return "SPLIT MISSED"
    (error,) = result.errors
    if not error:
        return CONFIRMED
    if "would condense" in error:
        return verdict_on_refusal(problem, error)
    ideal = gaseqpy.solve(replace(problem, gas="ideal")).errors[0]
    return "refused as the ideal gas is" if ideal == error else "UNEXPLAINED"


def reliability(posed_by, count):
    print(f"\n{posed_by.__doc__}")
    tally = Counter()
    for seed in range(count):
        tally[word := verdict(posed_by(seed))] += 1
        if word.isupper():
            print("seed", seed, word, flush=True)
    print(*(f"{number} {word}" for word, number in tally.most_common()), sep="\n")


def errors_against_coolprop():
    """Gas states only: above the critical temperature, or below the saturation pressure."""
    from CoolProp.CoolProp import PropsSI

    keys = {"density": "D", "cp_frozen": "C", "sound_speed_frozen": "A"}
    print("\n| Gas | Ideal density | Density | cp | Sound speed |\n|---|---|---|---|---|")
    for name, fluid in FLUIDS.items():
        found = []
        for T in (300, 400, 500, 700, 1000):
            for P in np.array([10, 30, 100, 300, 1000]) * BAR:
                reduced_T = T / PropsSI("Tcrit", fluid)
                if reduced_T > 1.1 or (reduced_T < 1 and 0.9 * PropsSI("P", "T", T, "Q", 1, fluid) > P):
                    problem = Problem(Reactants(T=T, P=P, mixture={name: 1}))
                    ideal, real = (gaseqpy.solve(replace(problem, gas=gas)).states[0] for gas in ("ideal", "real"))
                    true = {key: PropsSI(code, "T", T, "P", P, fluid) for key, code in keys.items()}
                    found.append([ideal.density[0] / true["density"], *(getattr(real, k)[0] / true[k] for k in keys)])
        errors = 100 * np.abs(np.array(found) - 1)
        cells = (f"{mean:.1f} ({most:.0f})" for mean, most in zip(errors.mean(axis=0), errors.max(axis=0), strict=True))
        print(f"| {name} | {' | '.join(cells)} |")


def boiling_points():
    from CoolProp.CoolProp import PropsSI

    print()
    for P in (10, 30, 50, 100):
        problem = Problem(Reactants(T=300, P=P * BAR, mixture={"H2O(L)": 1}), [Step("HP", heat=2e6)], gas="real")
        excess = gaseqpy.solve(problem).states[1].T[0] - PropsSI("T", "P", P * BAR, "Q", 0, "Water")
        print(f"At {P} bar water boils {excess:.1f} K too hot.")


def cantera_gas(names):
    """Cantera's own Peng-Robinson phase, with its copy of NASA's data and our critical constants."""
    import cantera

    known = {one.name: one for one in cantera.Species.list_from_file("nasa_gas.yaml")}
    species = []
    for name in names:
        point, data = critical_of(catalog_of().find(name)), known[name].input_data
        data["thermo"]["reference-pressure"] = BAR
        constants = {"critical-temperature": point.T, "critical-pressure": point.P, "acentric-factor": point.acentric}
        species.append(cantera.Species.from_dict({**data, "critical-parameters": constants}))
    return cantera.Solution(thermo="Peng-Robinson", species=species)


def errors_against_cantera():
    print("\n| Equilibrium | Product | Ideal | Real | Cantera |\n|---|---|---|---|---|")
    for mixture, T, P, others in (
        ({"N2": 1, "H2": 3}, 723.15, 303.975, ["NH3"]),
        ({"N2": 1, "H2": 3}, 773.15, 1000, ["NH3"]),
        ({"CO": 1, "H2": 2}, 573.15, 200, ["CH3OH"]),
        ({"CH4": 1, "H2O": 3}, 1000, 200, ["H2", "CO", "CO2"]),
    ):
        names = [*mixture, *others]
        gas = cantera_gas(names)
        gas.TPX = T, P * BAR, mixture
        gas.equilibrate("TP", solver="vcs")  # its "gibbs" solver gives no methanol, and does not say that it failed
        problem = Problem(Reactants(T=T, P=P * BAR, mixture=mixture), [Step("TP")], products=Products(names))
        ours = (gaseqpy.solve(replace(problem, gas=one)).states[1] for one in ("ideal", "real"))
        values = [*(state.mole_fractions[others[0]][0] for state in ours), gas[others[0]].X[0]]
        print(f"| {' + '.join(mixture)}, {T:.0f} K, {P:.0f} bar | {others[0]} |", *(f"{x:.4f} |" for x in values))


def speed():
    def flame(P, *steps):
        reactants = Reactants(T=700, P=P * BAR, fuel={"CH4": 1}, oxidizer={"Air": 1}, phi=1)
        return Problem(reactants, steps, sweeps=[Sweep("reactants.phi", 0.5, 2, 200)])

    def swept(mixture, T, P, step, sweep):
        return Problem(Reactants(T=T, P=P * BAR, mixture=mixture), [step], sweeps=[Sweep(*sweep, 200)])

    works = {
        "Flames at 100 bar, all species": flame(100, Step("HP")),
        "The same at constant volume": flame(100, Step("UV")),
        "Detonations at 30 bar": flame(30, Step("CJ")),
        "Rockets at 200 bar": flame(200, Step("HP"), Step("nozzle", area_ratios=[20])),
        "Ammonia at 300 bar, 500 to 900 K": swept({"N2": 1, "H2": 3}, 500, 300, Step("TP"), ("reactants.T", 500, 900)),
        "Steam turbines from 80 bar": swept({"H2O": 1}, 773, 80, Step("SP", P=BAR), ("steps.1.P", 1e4, 70 * BAR)),
        "Frozen CO₂ from 300 bar": swept(
            {"CO2": 1}, 900, 300, Step("SP", P=BAR, chemistry="frozen"), ("steps.1.P", 30 * BAR, 290 * BAR)
        ),
    }
    for chemistry in ("frozen", "equilibrium"):
        throttle, cooler = Step("HP", P=BAR, chemistry=chemistry), Step("UV", chemistry=chemistry)
        works |= {
            f"CO₂ throttled into two phases, {chemistry}": swept(
                {"CO2": 1}, 320, 200, throttle, ("steps.1.P", 10 * BAR, 190 * BAR)
            ),
            f"CO₂ cooled at constant volume, {chemistry}": swept(
                {"CO2": 1}, 387, 311, cooler, ("steps.1.heat", -4e5, 0)
            ),
        }
    wedge = Step("oblique_shock", mach=3, deflection=5, chemistry="frozen")
    for T, P in ((300, 100), (160, 900)):
        title = f"A wedge past detachment in N₂ at {T} K and {P} bar"
        works[title] = swept({"N2": 1}, T, P, wedge, ("steps.1.deflection", 1, 45))
    print("\n| 200 points | Refused | Ideal | Real | Times as long |\n|---|---|---|---|---|")
    for title, problem in works.items():
        times = {"ideal": [], "real": []}
        for gas in [*times] * 6:
            start = time.process_time()
            result = gaseqpy.solve(replace(problem, gas=gas))
            times[gas].append(time.process_time() - start)
        ideal, real = map(min, times.values())
        refused = (~result.solved).sum()
        print(f"| {title} | {refused} | {1000 * ideal:.1f} ms | {1000 * real:.1f} ms | {real / ideal:.1f} |")


if __name__ == "__main__":
    speed()
    errors_against_coolprop()
    errors_against_cantera()
    boiling_points()
    for posed_by in (random_problem, random_cold_problem):
        reliability(posed_by, int(sys.argv[1]) if sys.argv[1:] else 1000)
