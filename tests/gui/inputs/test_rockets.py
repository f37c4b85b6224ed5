import pytest
from PySide6.QtWidgets import QComboBox, QToolButton

ARGON = """
reactants = { T = "2000 K", P = "30 bar", mixture = { Ar = 1 } }
steps = [{ type = "nozzle", area_ratios = [3] }]
sweeps = [{ variable = "reactants.T", values = ["2000 K"] }]
"""


def shown(parent, kind, name):
    return next(one for one in parent.findChildren(kind, name) if one.isVisible())


def test_a_rocket_is_built_up_from_the_menu_and_fits_its_panel(user, tmp_path):
    path = tmp_path / "argon.gaseq"
    path.write_text(ARGON, encoding="utf-8")
    user.open(path)
    steps = user.page.inputs.steps
    width = steps.width()
    for text in ("Contraction ratio", "Subsonic", "Ambient", "Thrust", "Frozen after"):
        user.pick(shown(steps, QToolButton, "add_input").menu(), text)
    user.choose(shown(steps, QComboBox, "freeze_at"), "1")
    user.type("steps.1.thrust", "2 kN")
    end = user.page.document.result.states[-2]
    assert end.mass_flow * end.isp_ambient == pytest.approx(2000)
    assert user.problem.steps[0].freeze_at == 1
    assert user.page.headline.captions[0].text() == "Exit: mass flow"
    assert steps.minimumSizeHint().width() <= width


def test_a_nozzle_without_a_chamber_offers_one(user, tmp_path):
    path = tmp_path / "cold.gaseq"
    path.write_text(ARGON.replace("Ar = 1", "H2 = 2, O2 = 1").replace("2000 K", "300 K"), encoding="utf-8")
    user.open(path)
    user.click(user.page.notices.buttons[0])
    assert [step.type for step in user.problem.steps] == ["HP", "nozzle"]
    assert user.document.result.solved.all()
