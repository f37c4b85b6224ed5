import subprocess
import sys

# The other tests import pyqtgraph in the usual way, so the window is drawn once here as the command imports it.
SCRIPT = """
import sys
from gaseqpy.gui import app
status = app.run([sys.argv[1]], sys.argv[2])
import pyqtgraph
from PySide6 import QtWidgets
assert "QCalendarWidget" in dir(QtWidgets) and "QCalendarWidget" not in vars(pyqtgraph.QtWidgets)
assert pyqtgraph.QtWidgets.QCalendarWidget is QtWidgets.QCalendarWidget
assert not {"pyqtgraph.parametertree", "pyqtgraph.graphicsItems.ROI"} & sys.modules.keys()
assert __import__.__name__ != "__feature_import__"
sys.exit(status)
"""
HEAT_MAP = """
reactants = { T = "300 K", P = "1 atm", fuel = { H2 = 1 }, oxidizer = { O2 = 1 }, phi = 1 }
steps = [{ type = "HP" }]
sweeps = [
  { variable = "reactants.T", from = "300 K", to = "900 K", points = 13 },
  { variable = "reactants.phi", from = 0.5, to = 2, points = 5 },
]
"""


def test_a_heat_map_is_drawn_without_the_unused_parts_of_pyqtgraph(tmp_path):
    problem, picture = tmp_path / "map.gaseq", tmp_path / "map.png"
    problem.write_text(HEAT_MAP, encoding="utf-8")
    ran = subprocess.run([sys.executable, "-c", SCRIPT, problem, picture], capture_output=True, text=True, timeout=120)
    assert ran.returncode == 0 and "Traceback" not in ran.stderr, ran.stderr
    assert picture.stat().st_size > 20_000
