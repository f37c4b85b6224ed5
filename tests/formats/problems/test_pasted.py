import pytest

from gaseqpy.errors import InputError
from gaseqpy.formats.problems.pasted import parse_reactants, pasted_basis, pasted_notes
from tests.formats.samples import PASTED


def amounts(text):
    return [(name, entry.amount) for name, entry in parse_reactants(text)]


@pytest.mark.parametrize(
    "text",
    [
        "CH4\t0.2\r\nO2\t0.8\r\n",
        "CH4,0.2\nO2,0.8",
        "CH4;0,2\n;\nO2;0,8",
        "  CH4   0,2\n\n  O2    .8",
        'CH4,"0,2"\n"O2","0,8"',
        "CH4:0.2, O2:0.8",
        "CH4:0,2,O2:0,8",
        "CH4 0,2; O2 0,8",
        "{ CH4 = 2e-1, O2 = 4/5 }",
        "0.2 CH4 + 0.8 O2",
        "CH4 20%\nO2 80,000 %\nTotal 100%",
        "CH4 20%, O2 80",
        "CH4 0.2, O2 800000 ppm",
        "CH4\tO2\n0.2\t0.8",
        "Run 12\t\nCH4\t0.2\nO2\t0.8\n\t1.0",
        "Run 12\nSpecies Mole fraction\nCH4 0.2\nO2 0.8",
        "No.\tName\tFormula\tMolar mass\tMole fraction\n1\tMarsh gas\tCH4\t16\t0.2\n2\tOxygen\tO2\t32\t0.8",
        "| Species | Amount |\n|---|---|\n| CH4 | 0.2 |\n| O2 | 0.8 |",
        "CH4  2.0e-01  20.0\nO2  8.0e-01  80.0",
    ],
)
def test_layouts(text):
    assert amounts(text) == [("CH4", 0.2), ("O2", 0.8)]


@pytest.mark.parametrize("name", ["C2H2,acetylene", "carbon dioxide", "1,3-butadiene", "C4H8,1-butene", "RP-1", "NO+"])
@pytest.mark.parametrize(
    "layout", ["{}\t2\nO2\t1", "{} 2\nO2 1", "{},2\nO2,1", "{}:2, O2:1", "Species,Moles\n{},2\nO2,1"]
)
def test_names_with_commas_spaces_and_digits(name, layout):
    assert amounts(layout.format(name)) == [(name, 2), ("O2", 1)]


@pytest.mark.parametrize(
    "text",
    [
        "CH4\t1\t400\nO2\t2",
        "CH4 1 126,85 °C\nO2 2",
        "CH4,1,400 K\nO2,2",
        "CH4:1 at 400K, O2:2",
        "Species,Amount,Temperature (°C)\nCH4,1,126.85\nO2,2,",
        "Species\tT/K\tMoles\nCH4\t400\t1\nO2\t\t2",
    ],
)
def test_temperatures(text):
    assert [(entry.amount, entry.T) for _, entry in parse_reactants(text)] == [(1, pytest.approx(400)), (2, None)]


def test_headings_give_the_basis():
    assert amounts(PASTED) == [("CH4", 90.5), ("C2H2,acetylene", 9.5)]
    assert [pasted_basis(text) for text in (PASTED, "Species;Mass %\nCH4;1", "CH4 5 wt%", "CH4 1")] == [
        "mole",
        "mass",
        "mass",
        None,
    ]


@pytest.mark.parametrize("headings", ['"Species","Mass fraction","T (°C)"', 'Species,"Mass fraction, wet",T (°C)'])
def test_quoted_headings_still_give_the_basis_and_the_unit(headings):
    text = f'{headings}\n"CH4","0.2","226.85"\n"O2","0.8","226.85"'
    assert [(entry.amount, entry.T) for _, entry in parse_reactants(text)] == [(0.2, 500), (0.8, 500)]
    assert pasted_basis(text) == "mass"


def test_a_plain_decimal_comma_settles_its_neighbours():
    assert amounts("CH4;1,250\nO2;0,5") == [("CH4", 1.25), ("O2", 0.5)]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("CH4\t1,000", "could mean 1000 or 1.000"),
        ("CH4:1,000, O2:2", "could mean 1000 or 1.000"),
        ("CH4,1,000", "one number or two"),
        ("CH4 1 000", "not clear"),
        ("CH4\t1\t16.04\nO2\t2\t32", "not clear"),
        ("Species,Amount\nCH4,0,5", "more commas"),
        ("CH4\nO2 2", "line 1, CH4: a number is needed"),
        ("O2\t2\ngraphite\t5 g", "line 2, graphite"),
        ("O2\t2\n\t5", "line 2"),
        ("CH4\t-1", "negative"),
        ("CH4 5%, O2 3", "one form"),
        ("just words", "no amounts"),
        ("CH4 1\n" * 50_000, "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_unclear_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        parse_reactants(text)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [(heading, "400") for heading in ("T0 (K)", "T₀", "Tin", "T_in", "T in K", "Initial temperature", "Preheat [K]",
                                      "T (inlet)", "Temp.", "Eintrittstemperatur", "Feed T/K")]
    + [(heading, "126.85") for heading in ("Inlet temperature (°C)", "°C", "T1 [degC]", "Temp, ℃", "Température (C)",
                                           "Temperature in degrees Celsius", "θ / °C", "Temperature C")]
    + [("Tin (deg F)", "260.33"), ("Inlet", "126.85 degrees C"), ("T", "4.00×10² K")],
)  # fmt: skip
def test_temperatures_under_any_heading_and_in_either_place(heading, cell):
    for text in (f"Species\tMoles\t{heading}\nCH4\t1\t{cell}", f"Gas;{heading};n\nCH4;{cell};1"):
        assert [(entry.amount, entry.T) for _, entry in parse_reactants(text)] == [(1, pytest.approx(400))]
        assert pasted_notes(text) == []


@pytest.mark.parametrize(
    "text",
    [
        "Species\tAmount\tT\n\tmol\t°C\nCH₄\t1\t−23.15\nO₂\t2\t–",
        "Species Amount T\n[-] [mol] [°C]\nCH4 1 –23.15\nO2 2",
        "Species Moles Inlet temperature (°C)\nCH4 1 -23.15\nO2 2",
        "Species\tCH4\tO2\nMoles\t1\t2\nT0 (K)\t250\t",
        "CH4\t250 K\t1\nO2\t\t2",
        "CH4 1 -23.15 degrees Celsius\nO2 2",
    ],
)
def test_other_layouts_with_temperatures(text):
    found = [(name, entry.amount, entry.T) for name, entry in parse_reactants(text)]
    assert found == [("CH4", 1, pytest.approx(250)), ("O2", 2, None)]


def test_columns_that_are_not_used_are_named():
    text = "Species\tDensity (kg/m3)\tTb (K)\tMoles\tcp (J/K)\tPhase\nCH4\t0.66\t111.7\t1\t35\tgas"
    assert [(entry.amount, entry.T) for _, entry in parse_reactants(text)] == [(1, None)]
    assert pasted_notes(text) == [
        "The pasted amounts are those of 'Moles'. Not used: 'Density (kg/m3)', 'Tb (K)', 'cp (J/K)', 'Phase'."
    ]
    assert "column 3 (liquid" in pasted_notes("H2O\t1\tliquid")[0]


def test_amounts_as_printed():
    assert amounts("NO\t1.5×10⁻³\nN2\t1 200,5") == [("NO", 1.5e-3), ("N2", 1200.5)]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Species\tMoles\tTin\nCH4\t1\t25", "needs a unit"),
        ("Species\tMoles\tT (degrees)\nCH4\t1\t400", "which scale"),
        ("Species\tMoles\tT1 (K)\tT2 (K)\nCH4\t1\t300\t400", "Keep one"),
    ],
)
def test_a_temperature_in_doubt_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        parse_reactants(text)
