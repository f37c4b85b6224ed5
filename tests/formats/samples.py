"""Small files of each format, written for these tests. The species are ideal, with numbers that are easy to check."""

UPPER = (3.0, 1.0e-3, -2.0e-7, 3.0e-11, -1.0e-15, -1000.0, 5.0)
# Equal to the upper fit at 1000 K, with a constant heat capacity below it.
LOWER = (3.829, 0.0, 0.0, 0.0, 0.0, -1388.36666667, 0.18315481)


def chemkin(
    name="XO2",
    formula="O   2",
    phase="G",
    temperatures="   300.000  5000.000 1000.00",
    upper=UPPER,
    lower=LOWER,
    date="T 1/20",
):
    numbers = [f"{value:15.8E}" for value in (*upper, *lower)]
    lines = [f"{name:18}{date:6}{formula:20}{phase}{temperatures}", *("".join(numbers[i : i + 5]) for i in (0, 5, 10))]
    return "".join(f"{line:79}{mark}\n" for mark, line in enumerate(lines, 1))


def constant(cp, h=0.0, s=5.0):
    """Both ranges of a species with constant cp/R."""
    return dict.fromkeys(("upper", "lower"), (cp, 0, 0, 0, 0, h, s))


def argon(name):
    """Argon's own record, in which cp is 5/2 R."""
    return chemkin(name, "AR  1", **constant(2.5, -745.375, 4.366))


def with_a_broken_record(record):
    """A file in which that record is followed, on line 6, by one that is cut short."""
    cut_short = "".join(argon("BROKEN").splitlines(keepends=True)[:2])
    return f"THERMO\n{record}{cut_short}END\n"


def nasa9(name, formula, mass, ranges, phase=0, enthalpy=0.0):
    """`formula` is pairs of symbol and count; each range is T_min, T_max and nine coefficients."""
    elements = "".join(f"{symbol:2}{count:6.2f}" for symbol, count in [*formula, *[("", 0)] * 5][:5])
    text = f"{name:18}Made up.\n{len(ranges):2} t 1/20 {elements}{phase:2}{mass:13.7f}{enthalpy:15.3f}\n"
    for T_min, T_max, *row in ranges:
        a = [f"{value:16.9E}".replace("E", "D") for value in row]
        text += f"{T_min:11.3f}{T_max:11.3f}7 -2.0 -1.0  0.0  1.0  2.0  3.0  4.0  0.0{0:17.3f}\n"
        text += f"{''.join(a[:5])}\n{a[5]}{a[6]}{'':16}{a[7]}{a[8]}\n"
    return text if ranges else f"{text}{90.0:11.3f}{0:11.4f}{'  0.0' * 8}{0:17.3f}\n"


NINE = (2.0e4, -300.0, 4.0, 1.0e-3, -2.0e-7, 3.0e-11, -1.0e-15, 500.0, -2.0)

CHEMKIN = (
    "THERMO ALL\n   300.000  1000.000  5000.000\n"
    + chemkin()
    + chemkin("XCO", "C   1O   1")
    + chemkin("XC(S)", "C   1", "S", **constant(2.5, s=-13.0))
    + "END\n"
)


NASA9 = (
    "thermo\n    200.00   1000.00   6000.00  20000.   1/1/2020\n"
    + nasa9("XO2", [("O", 2)], 31.9988, [(200, 1000, *NINE), (1000, 6000, *NINE)])
    + nasa9("XCL(cr)", [("CL", 1)], 35.453, [(200, 500, *NINE)], phase=1)
    + "END PRODUCTS\n"
    + nasa9("XO2(L)", [("O", 2)], 31.9988, [], phase=1, enthalpy=-12000)
    + "END REACTANTS\n"
)

TRANSPORT = """\
! name, geometry, well depth, diameter, dipole, polarizability, rotational relaxation
XO2     1   100.0   3.5   0.0   1.5   4.0
xco     1    90.0   3.6   0.1   2.0   1.8  ! a comment
"""

CANTERA = """\
units: {quantity: mol, energy: cal, pressure: bar}
phases:
- {name: gas, thermo: ideal-gas, species: [NO, nine, shomate, flat]}
- {name: solid, thermo: fixed-stoichiometry, species: [lump]}
species:
- name: NO
  composition: {N: 1, O: 1}
  thermo:
    model: NASA7
    temperature-ranges: [300, 1000, 5000]
    data:
    - [3.829, 0, 0, 0, 0, -1388.36666667, 0.18315481]
    - [3.0, 1.0e-3, -2.0e-7, 3.0e-11, -1.0e-15, -1000.0, 5.0]
  transport: {model: gas, geometry: linear, well-depth: 97.0, diameter: 3.6, polarizability: 1.7}
- name: nine
  composition: {O: 2}
  thermo:
    model: NASA9
    reference-pressure: 1
    temperature-ranges: [200, 6000]
    data: [[2.0e+4, -300.0, 4.0, 1.0e-3, -2.0e-7, 3.0e-11, -1.0e-15, 500.0, -2.0]]
- name: shomate
  composition: {C: 1, O: 1}
  thermo:
    model: Shomate
    reference-pressure: 50 kPa
    temperature-ranges: [298, 1300]
    data: [[25.0, 6.0, 4.0, -2.5, 0.13, -118.0, 227.0]]
- name: flat
  composition: {Ar: 1}
  thermo: {model: constant-cp, T0: 400 K, h0: 500, s0: 160 J/K/mol, cp0: 20800 J/kmol/K, T-min: 200, T-max: 3000}
- name: lump
  composition: {C: 1}
  units: {energy: kJ}
  thermo: {model: constant-cp, h0: 2.0, s0: 0.006, cp0: 0.009}
  equation-of-state: {model: constant-volume, density: 2 g/cm^3}
reactions:
- equation: 2 NO => nine + N2
  rate-constant: {A: 1, b: 0, Ea: 0}
"""

GASEQ = """\
//Lean flame
[Conditions] 1
  Adiabatic T and composition at const P

[Mixtures]
town gas                 No.moles   Mole fraction
CH4                      3.0000e+00  0.75000
H2                       1.0000e+00  0.25000

[Reactants]              No.moles   Mole fraction
Town Gas                 1.0000e+00  0.07692      350 K
air                      1.2000e+01  0.92308

[Products]               No.moles   Mole fraction
N2                       9.0000e+00  0.70000
H2O
CO2
O2
CO
OH
NO
AR

[Properties]             Reactants     Products
Temperature,K               600.       2000.
Pressure,atm                5.         5.
H0,  kJ/mol                 1.000      1.000
----------------------------------------
' Sooty
[Products]           No.moles   Mole fraction
CO
C(S)
"""

PASTED = "Test gas\nSpecies\tMole %\tT (°C)\nCH4\t90,5\t25\nC2H2,acetylene\t9,5\t\nTotal\t100\t\n"

MECHANISM = (
    "ELEMENTS O N END\nSPECIES O O2 O3 N2 END\nTHERMO ALL\n   300.000  1000.000  5000.000\n"
    + chemkin("O", "O   1", **constant(2.5, 29000.0))
    + chemkin("O2")
    + chemkin("O3", "O   3", **constant(6.0, 15000.0, -6.0))
    + chemkin("N2", "N   2")
    + """END
REACTIONS
2O+M=O2+M            1.2E17 -1.0 0.0
  O2/2.4/ O3/0/
O3+O=2O2             1.0 0.0 0.0
  PLOG / 0.1  1.0E12  0.2  2.0 /
  PLOG / 10   3.0E12  0.1  3.0 /
  PLOG / 10  -1.0E10  0.1  3.5 /
O+O2(+M)=O3(+M)      2.0E12  0.1  0.5
  LOW / 4.0E20 -2.0 0.2 /
  O2/1.5/
O3+O3(+M)=3O2(+M)    5.0E10  0.3  1.0
  HIGH / 2.0E5 1.0 1.5 /
END
"""
)
