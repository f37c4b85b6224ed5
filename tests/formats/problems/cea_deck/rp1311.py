"""The 14 examples of NASA RP-1311, part II (McBride and Gordon, 1996), posed as decks.

Long lists of omitted species, which served to save CEA time, are left out.
"""

from tests.formats.problems.cea_deck.decks import deck

HYDROGEN_PRODUCTS = "only H2O H2 O2 OH H O HO2 O3 N2 N NO NH HNO HNO2 HNO3 N2O3 Ar CO2 CO C"


GASOLINE_AND_AIR = "fuel C8H18(L),n-octa wt=60 t=298.15\n fuel C7H8(L) wt=40 t=298.15\n oxid Air wt=100 t=700"


PROPELLANT = """name NH4CLO4(I) wt=72.06 t=298.15
 name AL(cr) wt=9 t=298.15
 name binder wt=18.58 t=298.15 h,cal=-2999.082 C 1 H 1.86955 O 0.031256 S 0.008415
 name MgO(cr) wt=0.2 t=298.15
 name H2O(L) wt=0.16 t=298.15"""


HYDROLOX = "rocket eq p=53.3172 o/f=5.55157 pip=10 100 1000 supar=25 50 75"


LIQUIDS = "oxid O2(L) t=90.17\n fuel H2(L) t=20.27"


DECKS = {
    1: deck("tp r=1 1.5 p,atm=1 0.1 0.01 t=3000 2000", "fuel H2 mol=1\n oxid Air mol=1", HYDROGEN_PRODUCTS),
    2: deck("tv phi=1 t=3000 rho=9.1864e-5 8.0877e-6 6.6054e-7", "fuel H2\n oxid Air", HYDROGEN_PRODUCTS),
    3: deck("hp o/f=17 p=100 10 1", GASOLINE_AND_AIR, "omit H2O(L)"),
    4: deck("uv o/f=17 rho,kg=14.428 u/r=-45.1343", GASOLINE_AND_AIR, "omit H2O(L)"),
    5: deck("hp p,psi=500 250 125 50 5", PROPELLANT, "omit H2O(L)"),
    6: deck("det r=1 t=298.15 500 p=1 20", "fuel H2\n oxid O2"),
    7: deck(
        "shock inc ref eq t=300 p,mmhg=10 u1=1100 1200 1250 1300 1350 1400",
        "name Ar mol=0.9\n name H2 mol=0.05\n name O2 mol=0.05",
    ),
    8: deck(f"{HYDROLOX} subar=1.58", LIQUIDS),
    9: deck(f"{HYDROLOX} fac ac/at=1.58", LIQUIDS),
    10: deck(f"{HYDROLOX} fac mdot=1333.9", LIQUIDS),
    11: deck(
        "rocket eq ions p,psi=1000 pip=68.0457 subar=10 supar=10 20 100",
        "fuel Li(cr) mol=1 t=298.15\n oxid F2(L) mol=0.5556",
    ),
    12: deck(
        "rocket fr nfz=2 o/f=2.5 p,psi=1000 pip=68.0457 supar=5 10 25 50 75 100 150 200",
        "fuel CH6N2(L)\n oxid N2O4(L)",
        "only N2 H2O CO2 CO H2 O2 OH H O N NO NO2 N2O HO2 H2O2\n HNO HNO2 HCO NH NH2 NH3 CH4 C(gr) H2O(L)",
    ),
    13: deck(
        "rocket eq %fuel=67 p,psi=3000 pip=3 10 30 300",
        "fuel Be(a) wt=20 t=298.15\n fuel N2H4(L) wt=80 t=298.15\n oxid H2O2(L) t=298.15",
        "insert BeO(L)",
    ),
    14: deck("tp p,atm=0.05 t=1000 500 350 305 304.3 304.2 304 300", "name O2(L) mol=60\n name H2(L) mol=100"),
}
