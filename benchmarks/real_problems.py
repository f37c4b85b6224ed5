"""Seeded problems for the real gas."""

import numpy as np

from gaseqpy import Problem, Reactants, Step
from gaseqpy.thermo.catalog import catalog_of
from gaseqpy.thermo.critical import critical_of

BAR = 1e5
GASES = ("N2", "O2", "Ar", "H2", "He", "CO", "CH4", "CO2", "C2H6", "C3H8", "NH3", "H2O", "N2O", "C2H4", "CH3OH")
GASES += ("H2S", "SO2")


class Dice:
    def __init__(self, seed):
        self._random = np.random.default_rng(seed)

    def between(self, low, high):
        """Evenly in the logarithm."""
        return float(np.exp(self._random.uniform(np.log(low), np.log(high))))

    def pick(self, *options):
        return options[self._random.integers(len(options))]


def _flame(dice):
    streams = {
        "fuel": {dice.pick("H2", "CH4", "CO", "C2H4", "NH3", "C3H8"): 1},
        "oxidizer": dice.pick({"Air": 1}, {"O2": 1}, {"O2": 1, "CO2": 4}),
        "phi": dice.between(0.3, 3),
    }
    return streams | dice.pick(
        {},
        {},
        {"oxidizer_T": dice.between(300, 900)},
        {"egr": dice.between(0.05, 0.4), "egr_T": dice.between(500, 1000)},
        {"relative_humidity": dice.between(0.1, 1), "oxidizer_T": dice.between(280, 360)},
    )


def _mixture(dice):
    names = [dice.pick(*GASES) for _ in range(dice.pick(1, 2, 3))]
    return {"mixture": {name: dice.between(0.1, 1) for name in names}}


def _steps(dice, P, *, burns):
    between, pick = dice.between, dice.pick
    chemistry = pick("frozen", "equilibrium")
    burning = pick("equilibrium", "equilibrium", "complete") if burns else chemistry
    to_pressure, mach = min(P * between(0.02, 5), 1000 * BAR), between(1.5, 6)
    nozzle = {"area_ratios": [between(1.1, 30)], "chemistry": pick("equilibrium", "frozen", "frozen_at_throat")}
    chamber = Step("HP") if burns else Step("HP", chemistry=chemistry)
    if not burns and chemistry == "frozen":
        nozzle["chemistry"] = "frozen"
    # These angles are attached, and above the Mach angle, at any of these Mach numbers.
    angle = pick({"deflection": between(1, 8), "strong": pick(False, True)}, {"wave_angle": between(45, 85)})
    wave = pick(
        Step("shock", mach=mach, reflected=pick(False, True), chemistry="frozen"),
        Step("CJ", chemistry=burning) if burns else Step("shock", mach=mach, chemistry="frozen"),
    )
    oblique = Step("oblique_shock", mach=mach, chemistry="frozen", **angle)
    fast = {"speed": between(5000, 7000)}  # above the detonation speed of these mixtures
    return pick(
        [Step("TP", T=between(200, 3000), P=to_pressure, chemistry=chemistry)],
        [Step("TV", T=between(200, 2000), volume_ratio=between(0.7, 10), chemistry=chemistry)],
        [Step("HP", P=min(to_pressure, P), chemistry=burning)],
        [Step("UV", heat=between(1e4, 1e6), chemistry=burning)],
        [chamber, Step("SP", P=to_pressure, efficiency=pick(1, 0.85), chemistry=chemistry)],
        [Step("UV", chemistry=burning), Step("SV", volume_ratio=between(0.7, 20), chemistry=chemistry)],
        [Step("HP"), Step("ST", T=between(400, 1500), chemistry=chemistry)],
        [wave],
        [pick(oblique, oblique, Step("oblique_shock", wave_angle=between(60, 85), **fast))],
        [chamber, Step("nozzle", **nozzle, **pick({}, {"contraction_ratio": between(1.2, 5)}))],
    )


def random_problem(seed):
    """Every kind of step and of chemistry, from 1 to 1,000 bar and from 200 K up."""
    dice = Dice(seed)
    burns = dice.between(1, 10) < 2.5
    P = dice.between(1, 1000) * BAR
    reactants = Reactants(T=dice.between(250, 1200), P=P, **(_flame(dice) if burns else _mixture(dice)))
    return Problem(reactants, _steps(dice, P, burns=burns), gas="real")


def random_cold_problem(seed):
    """Dense gases, little above their critical temperatures, that are cooled, expanded or shocked."""
    dice = Dice(seed)
    between, pick, mixture = dice.between, dice.pick, _mixture(dice)["mixture"]
    critical = [critical_of(catalog_of().find(name)).T for name in mixture]
    T = max(np.average(critical, weights=list(mixture.values())) * between(1, 1.5), 150)
    P = between(20, 1000) * BAR
    chemistry, to_pressure, mach = pick("frozen", "frozen", "equilibrium"), P * between(0.03, 1), between(2, 4)
    nozzle = {"area_ratios": [between(1.05, 5)], **pick({}, {"contraction_ratio": 2})}
    steps = pick(
        [Step(pick("TP", "TV", "ST"), T=T * between(0.6, 1.1), chemistry=chemistry)],
        [Step(pick("HP", "SP"), P=to_pressure, chemistry=chemistry)],
        [Step(pick("HP", "UV"), heat=-between(1e4, 1e5), chemistry=chemistry)],
        [Step("SV", volume_ratio=between(1, 10), chemistry=chemistry)],
        [Step("shock", mach=mach, chemistry="frozen")],
        [Step("oblique_shock", mach=mach, deflection=between(1, 4), strong=pick(False, True), chemistry="frozen")],
        [Step("HP", chemistry=chemistry), Step("nozzle", chemistry=chemistry, **nozzle)],
    )
    return Problem(Reactants(T=T, P=P, mixture=mixture), steps, gas="real")
