import numpy as np
import pytest

from gaseqpy.thermo.catalog import catalog_of
from gaseqpy.thermo.critical import critical_of
from gaseqpy.thermo.phase_names import phase_word
from gaseqpy.thermo.phases import condensed_phases, phases_of, saturation_pressure
from gaseqpy.thermo.water import water_vapour_pressure

NASA = catalog_of()


def names(species):
    return [one.name for one in species]


@pytest.mark.parametrize(
    ("name", "family"),
    [
        ("ice", ["H2O", "H2O(L)", "H2O(cr)"]),
        ("C", ["C", "C(gr)"]),
        ("isooctane", ["C8H18,isooctane", "C8H18(L),isooct"]),
        ("liquid ethanol", ["C2H5OH", "C2H5OH(L)"]),
        ("C2H2,vinylidene", ["C2H2,vinylidene"]),
        ("polyethylene", ["(CH2)x(cr)"]),
        ("kerosene", ["Jet-A(g)", "Jet-A(L)"]),
        ("limestone", ["CaCO3(L)", "CaCO3(cr)"]),
    ],
)
def test_phases_are_those_of_one_isomer(name, family):
    assert names(phases_of(NASA, NASA.find(name))) == family


def test_a_solid_does_not_answer_to_the_name_of_a_liquid():
    assert NASA.get("liquid paraffin") is not NASA.find("Paraffin")
    assert NASA.get("liquid RP-1") is NASA.find("RP-1")


def test_the_gases_of_an_element_share_its_solids():
    assert "S(a)" in names(condensed_phases(NASA, NASA.find("S8")))


def test_every_bundled_species_is_known_as_gas_liquid_or_solid():
    assert [one.name for one in NASA.species if phase_word(one) == "condensed"] == []
    words = [phase_word(NASA.find(name)) for name in ("Ca(OH)2", "Ca(OH)2(L)", "Cr2O3(I')", "RP-1", "Paraffin")]
    assert words == ["gas", "liquid", "solid", "liquid", "solid"]


@pytest.mark.parametrize(
    ("name", "T", "pressure", "within"),
    [
        ("H2O", 298.15, 3170, 0.01),  # IAPWS
        ("H2O", 250, 76.0, 0.01),  # over ice
        ("H2O", 550, 61.2e5, 0.03),
        ("CO2", 280, 41.6e5, 0.01),  # Span and Wagner
        ("CO2", 194.7, 101325, 0.05),  # dry ice
        ("O2", 90.19, 101325, 0.03),
        ("I2", 298.15, 41, 0.05),  # JANAF
    ],
)
def test_saturation_pressures(name, T, pressure, within):
    assert saturation_pressure(NASA, NASA.find(name), np.array([T]))[0] == pytest.approx(pressure, rel=within)


@pytest.mark.parametrize(("name", "T"), [("CO2", 305.0), ("H2O2", 800.0), ("OH", 100.0)])
def test_nothing_condenses_above_its_critical_point_or_without_data(name, T):
    assert saturation_pressure(NASA, NASA.find(name), np.array([T]))[0] == np.inf


def test_critical_constants_tell_isomers_apart_in_any_database():
    assert critical_of(NASA.find("isobutane")).name == "isobutane"
    assert critical_of(NASA.find("DME")).name == "dimethyl ether"
    assert critical_of(catalog_of(("gri30",)).find("C2H2")).name == "acetylene"
    assert critical_of(NASA.find("C2H2,vinylidene")) is None


def test_saturation_pressure_over_ice_and_water():
    chemicals = pytest.importorskip("chemicals")
    T = np.array([200, 250, 273.15, 273.2, 300, 373.15, 500, 640])
    expected = [(chemicals.iapws.iapws11_Psub if t < 273.16 else chemicals.iapws.iapws95_Psat)(t) for t in T]
    assert water_vapour_pressure(T) == pytest.approx(expected, rel=1e-4)
