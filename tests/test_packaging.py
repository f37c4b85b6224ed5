"""The choices that the recipes make. The application itself is tried by packaging/smoke_test.py."""

import configparser
import importlib
import sys
import tomllib
from importlib.metadata import EntryPoint
from pathlib import Path
from xml.etree import ElementTree

import numpy
import pytest

from gaseqpy.formats.problems.opening import SUFFIX

RECIPES = Path(__file__).resolve().parent.parent / "packaging"


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(RECIPES)
    return importlib.import_module


def from_wheel(path):
    return (path, f"/venv/site-packages/{path}", "BINARY")


@pytest.mark.parametrize(
    ("path", "unused"),
    [
        ("PySide6/Qt/plugins/platforms/libqwayland.so", False),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", False),
        ("PySide6/plugins/platforms/qwindows.dll", False),
        ("PySide6/plugins/styles/qmodernwindowsstyle.dll", False),
        ("PySide6/plugins/imageformats/qsvg.dll", False),
        ("gaseqpy/bundled/docs/install.md", False),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", True),
        ("PySide6/Qt/plugins/platforminputcontexts/libqtvirtualkeyboardplugin.so", True),
        ("PySide6/Qt/translations/qtbase_de.qm", True),
        ("PySide6/opengl32sw.dll", True),
    ],
)
def test_unused_parts_of_qt(script, path, unused):
    assert script("contents").is_unused(from_wheel(path)) == unused


def test_libraries_are_kept_only_for_what_is_kept_and_the_desktops_own_stay_out(script, monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    links = {
        "libqxcb.so": ["libQt6Gui.so.6", "libxcb-cursor.so.0", "libc.so.6"],
        "libqvnc.so": ["libQt6Network.so.6"],
        "libqgtk3.so": ["libgtk-3.so.0"],
        "libQt6Gui.so.6": ["libfontconfig.so.1"],
        "libfontconfig.so.1": ["libexpat.so.1"],
    }
    qt = ["plugins/platforms/libqxcb.so", "plugins/platforms/libqvnc.so", "plugins/platformthemes/libqgtk3.so"]
    qt += ["lib/libQt6Gui.so.6", "lib/libQt6Network.so.6"]
    system = ["libxcb-cursor.so.0", "libgtk-3.so.0", "libfontconfig.so.1", "libexpat.so.1", "libpython3.11.so.1.0"]
    found = [from_wheel(f"PySide6/Qt/{path}") for path in qt] + [(name, f"/lib/{name}", "BINARY") for name in system]
    kept = script("contents").needed_binaries(found, lambda file: links.get(Path(file).name, []))
    expected = {"libqxcb.so", "libqgtk3.so", "libQt6Gui.so.6", "libxcb-cursor.so.0", "libpython3.11.so.1.0"}
    assert {Path(entry[0]).name for entry in kept} == expected


def test_only_modules_that_the_program_would_miss_stop_the_build(script):
    warnings = """\
missing module named 'collections.abc' - imported by typing (top-level), gaseqpy.units (top-level)
missing module named winreg - imported by platform (delayed, optional)
excluded module named 'scipy.stats' - imported by scipy (delayed), gaseqpy.tools.arrhenius (delayed)
missing module named yaml - imported by gaseqpy (delayed)
"""
    assert script("contents").absent_modules(warnings) == ["scipy.stats", "yaml"]


def test_licences_are_those_of_what_is_bundled(script, tmp_path, monkeypatch):
    notices = script("notices")
    # Some distributions keep Python's licence elsewhere, and this test must pass with those too.
    monkeypatch.setattr(notices, "_python_licence", lambda: RECIPES.parent / "LICENSE")
    notices.write_notices(tmp_path, [("numpy", numpy.__file__, "PYMODULE")])
    assert "NumPy Developers" in (tmp_path / f"numpy-{numpy.__version__}/LICENSE.txt").read_text(encoding="utf-8")
    assert "LESSER GENERAL PUBLIC LICENSE" in (tmp_path / "Qt/LGPL-3.0.txt").read_text(encoding="utf-8")
    assert not list(tmp_path.glob("pytest*"))


@pytest.mark.skipif(sys.platform == "win32", reason="needs symbolic links")
def test_the_smoke_test_does_not_take_the_systems_python_for_the_applications(script, tmp_path):
    for name in ("opt/gaseqpy", "bin/python", "venv/gaseqpy", "venv/python"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "bin/gaseqpy").symlink_to(tmp_path / "opt/gaseqpy")
    own_python = script("smoke_test").own_python
    assert own_python(tmp_path / "bin/gaseqpy") is None
    assert own_python(tmp_path / "venv/gaseqpy").samefile(tmp_path / "venv/python")


def test_the_menu_entry_opens_the_type_of_our_files():
    desktop = configparser.ConfigParser(interpolation=None)
    desktop.read(RECIPES / "linux/gaseqpy.desktop")
    (declared,) = ElementTree.parse(RECIPES / "linux/gaseqpy.xml").getroot()
    assert declared.get("type") in desktop["Desktop Entry"]["MimeType"].split(";")
    assert declared.find("{*}glob").get("pattern") == f"*{SUFFIX}"


def test_the_installed_command_names_a_function():
    project = tomllib.loads((RECIPES.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert callable(EntryPoint("gaseqpy", project["scripts"]["gaseqpy"], "console_scripts").load())
