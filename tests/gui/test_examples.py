import pytest
from PySide6.QtWidgets import QDialog

from gaseqpy.formats.problems.opening import example_files


@pytest.mark.parametrize("title", ["Hydrogen dissociating in a sealed vessel", "Expanding burnt gas to a temperature"])
def test_a_step_to_a_temperature_that_leaves_the_pressure_free_plots_it(user, title):
    user.example(title)
    assert user.plots.main.chart.y.label.startswith("Pressure")


def test_the_examples_are_grouped_by_their_folders(user):
    user.pick(user.window.menus, "Examples", "Cycles and expansions", "Otto cycle")
    assert [step.type for step in user.problem.steps] == ["SV", "UV", "SV"]


def test_every_example_opens_solved_and_plotted(user):
    for path in example_files():
        user.window.filing.open_example(path)
        user.wait()
        assert not user.document.stale and user.plots.main.chart.curves, path.name
        assert user.window.minimumSizeHint().width() <= 1280
        wants_tool = bool(user.problem.reactions or user.problem.species_tables)
        assert wants_tool == any(one.isWindow() and one.isVisible() for one in user.page.findChildren(QDialog))
