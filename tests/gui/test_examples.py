import pytest


@pytest.mark.parametrize("title", ["Hydrogen dissociating in a sealed vessel", "Expanding burnt gas to a temperature"])
def test_a_step_to_a_temperature_that_leaves_the_pressure_free_plots_it(user, title):
    user.example(title)
    assert user.plots.main.chart.y.label.startswith("Pressure")


def test_the_examples_are_grouped_by_their_folders(user):
    user.pick(user.window.menus, "Examples", "Cycles and expansions", "Otto cycle")
    assert [step.type for step in user.problem.steps] == ["SV", "UV", "SV"]
