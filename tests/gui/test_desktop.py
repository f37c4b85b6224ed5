"""The window among other programs: second starts, macOS's events, locked files, a missing home folder."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from PySide6.QtWidgets import QFileDialog, QMessageBox

from gaseqpy.formats.problems.opening import example_files
from gaseqpy.gui.app import arguments_for_qt
from gaseqpy.gui.arrivals import Arrivals
from gaseqpy.gui.widgets import settings
from gaseqpy.gui.widgets.text import tell
from gaseqpy.hand_over import address_for, hand_over


@pytest.fixture
def listening(user):
    arrivals = Arrivals(user.window)
    assert not arrivals.pass_on([])
    arrivals.wanted.connect(user.window.filing.open)
    arrivals.open_in(user.window)
    return user


@pytest.fixture
def file(tmp_path):
    return shutil.copy(example_files()[1], tmp_path / "Übung φ 2.gaseq")


def test_a_second_start_opens_a_tab_in_the_running_window_and_ends(listening, qtbot, file):
    listening.type("reactants.T", "400 K")
    second = subprocess.Popen([sys.executable, "-m", "gaseqpy", file])
    try:
        qtbot.waitUntil(lambda: second.poll() is not None and listening.document.path == file, timeout=60_000)
    finally:
        second.kill()
    assert (second.returncode, len(listening.window.pages)) == (0, 2)


def test_a_file_waits_for_a_dialog_to_close(listening, qtbot, file):
    tell(listening.window, "In the way")
    box = listening.dialog(QMessageBox)
    with ThreadPoolExecutor() as pool:
        taken = pool.submit(hand_over, address_for(settings.home()), [file])
        qtbot.wait(500)
        waited = not taken.done() and listening.document.path is None
        box.accept()
        qtbot.waitUntil(lambda: listening.document.path == file, timeout=20_000)
    assert waited and taken.result()


def test_on_macos_qt_is_told_every_word_of_the_command(monkeypatch):
    words = ["-P", "-m", "gaseqpy", "flame.gaseq"]
    monkeypatch.setattr(sys, "orig_argv", ["python", *words])
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        assert arguments_for_qt()[1:] == words


@pytest.mark.parametrize("command", ["Open", "Save"])
def test_open_and_save_need_no_home_folder(user, tmp_path, monkeypatch, command):
    for name in ("HOME", "USERPROFILE", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "gone"))
    shown = []
    user.answer(QFileDialog, lambda dialog: (shown.append(dialog.directory().exists()), dialog.reject()))
    user.command(command)
    assert shown == [True]


def test_saving_over_a_file_that_another_program_has_locked_says_so(start, file, monkeypatch):
    def locked(*_):
        raise PermissionError

    user = start(file)
    monkeypatch.setattr("gaseqpy.formats.text._read_bytes", locked)
    said = []
    user.answer(QMessageBox, lambda box: (said.append(box.text()), box.button(box.StandardButton.Cancel).click()))
    user.command("Save")
    assert "another program holds it" in said[0]


def test_the_screenshot_option(homework, tmp_path):
    def run(file):
        command = [sys.executable, "-m", "gaseqpy", file, "--screenshot", tmp_path / "shot.png"]
        return subprocess.run(command, capture_output=True, text=True, timeout=60)

    failed = run(tmp_path / "absent.gaseq")
    assert failed.returncode == 1 and "absent.gaseq" in failed.stderr and "Traceback" not in failed.stderr
    assert run(homework).returncode == 0
    assert (tmp_path / "shot.png").stat().st_size > 30_000
