"""Checks of the fits in a user's file, for faults that would otherwise give wrong numbers silently."""

from dataclasses import replace
from itertools import pairwise

from gaseqpy.formats.species.data_report import Record, Report
from gaseqpy.thermo.constants import R
from gaseqpy.thermo.species import Fit

# A jump counts if it is more than this share of cp (for cp and s), or of cp T (for h: 1 K in 1000 K).
_CP_JUMP = 0.01
_JUMP = 0.001
# A jump of h/RT or s/R this large puts a gas's amount out by a factor of seven, so one of its fits is not its own.
_GROSS_JUMP = 2.0
_CP_SAMPLES = 60


def keep_to_sound_range(record: Record, report: Report) -> None:
    """Some files state a nominal range, such as liquid water to 1000 K, in part of which the fit runs wild."""
    species = record.species
    gas_is_sound = not species.condensed and all(fit.evaluate(T)[0] >= 0 for fit in species.fits for T in fit[:2])
    if gas_is_sound or not species.fits:
        return
    step = (species.T_max - species.T_min) / _CP_SAMPLES
    temperatures = [species.T_min + step * index for index in range(_CP_SAMPLES)] + [species.T_max]
    cp = [species.properties(T).cp for T in temperatures]
    if min(cp) >= 0:
        return
    first = next((index for index, value in enumerate(cp) if value > 0), 0)
    last = next((index for index in range(first, len(cp)) if cp[index] <= 0), None)
    # The fit goes wrong before it reaches zero: a real phase does not lose much of its heat capacity on warming.
    while last is not None and last > first and cp[last] < 0.8 * cp[first]:
        last -= 1
    low, high = temperatures[first], temperatures[-1 if last is None else last]
    if low < high:
        fits = (Fit(max(low, fit.T_min), min(high, fit.T_max), fit.coefficients) for fit in species.fits)
        record.species = replace(species, fits=tuple(fit for fit in fits if fit.T_min < fit.T_max))
        outcome = f"it is used from {low:.0f} to {high:.0f} K only"
    else:
        record.species = replace(species, reactant_only=True)
        outcome = "it is never a product"
    report.note(record.line, f"the fit of {species.name} gives a negative heat capacity in its range, so {outcome}.")


def flag_jumps(record: Record, report: Report) -> None:
    for lower, upper in pairwise(record.species.fits):
        T = lower.T_max
        below, above = lower.evaluate(T), upper.evaluate(T)
        cp, h, s = (after - before for before, after in zip(below, above, strict=True))
        scale = max(abs(below[0]), 1.0)
        jumps = []
        # The heat capacity of a solid does jump, at a lambda transition.
        if abs(cp) > _CP_JUMP * scale and not record.species.condensed:
            jumps.append(f"cp by {cp * R:.3g} J/(mol K)")
        if abs(h) > _JUMP * scale:
            jumps.append(f"h by {h * R * T / 1000:.3g} kJ/mol")
        if abs(s) > _CP_JUMP * scale:
            jumps.append(f"s by {s * R:.3g} J/(mol K)")
        if not jumps:
            continue
        text = f"the fit of {record.species.name} jumps at {T:g} K: {', '.join(jumps)}."
        if not record.species.condensed and max(abs(h), abs(s)) > max(_GROSS_JUMP, _CP_JUMP * scale):
            record.species = replace(record.species, reactant_only=True)
            text += " That is too much to trust, so it is never a product."
        report.note(record.line, text)
