from gaseqpy.gui.plots.sweep_dialog import SweepDialog


def test_a_typed_list_is_swept_and_is_there_when_the_dialog_opens_again(user):
    user.page.ask_sweep("reactants.P")
    dialog = user.dialog(SweepDialog)
    user.type(dialog.listed, "5")
    assert "at least two" in dialog.message.text() and not dialog.start.isEnabled()
    user.type(dialog.listed, "1, 2, 10")
    assert user.problem.sweeps[0].values == (101325, 202650, 1013250)
    user.page.ask_sweep("reactants.P")
    dialog = user.dialog(SweepDialog)
    assert dialog.listed.text() == "1 atm; 2 atm; 10 atm"
    user.type(dialog.listed, "")
    assert user.problem.sweeps[0].array().tolist() == [101325, 557287.5, 1013250]
