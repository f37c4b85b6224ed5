import numpy as np
import pytest

from tests.solving import argon_deflection

ARGON = """
reactants = { T = "300 K", P = "100 kPa", mixture = { Ar = 1 } }
steps = [{ type = "oblique_shock", chemistry = "frozen", mach = 3, deflection = 20 }]
"""


def test_the_polar_has_both_branches_and_a_click_picks_either(user, tmp_path):
    path = tmp_path / "wedge.gaseq"
    path.write_text(ARGON, encoding="utf-8")
    user.open(path)
    chart = user.plots.main.chart
    (curve,) = chart.curves
    assert (chart.x.label, chart.y.label) == ("Deflection", "Pressure")
    assert (curve.x[-1], curve.y[-1]) == pytest.approx((0, 1100))  # the normal shock
    assert np.nanmin(curve.y) == pytest.approx(100, rel=0.07)
    assert chart.notes[0].x == pytest.approx(argon_deflection(3, np.linspace(20, 90, 701)).max(), abs=0.05)
    assert not user.plots.remarks_button.isVisible()
    for wave_angle in (78, 41):
        kilopascals = 100 * (5 * (3 * np.sin(np.radians(wave_angle))) ** 2 - 1) / 4
        user.plots.main.picked.emit(argon_deflection(3, wave_angle), kilopascals)
        user.wait()
        assert user.problem.steps[0].wave_angle == pytest.approx(wave_angle, abs=0.3)


def test_the_menu_ticks_what_the_x_axis_shows(user):
    def ticked():
        menu = user.plots.input_button.menu()
        menu.aboutToShow.emit()
        return [action.text() for action in menu.actions() if action.isChecked()]

    user.example("Shock polar")
    assert ticked() == ["Deflection, along the polar"]
    user.pick(user.plots.input_button.menu(), "Wave angle")
    assert ticked() == [user.plots.main.chart.x.label] == ["Wave angle"]
