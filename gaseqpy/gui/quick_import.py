"""Spares the start-up the parts of pyqtgraph and PySide6 that the window never uses, which would take a quarter of it.

PySide6 builds each of its classes when it is first asked for. pyqtgraph asks for them all, to copy them into three
empty modules of its own (`_copy_attrs` in pyqtgraph/Qt/__init__.py). Here those modules are supplied ready-made, and
fetch each name when it is first used. pyqtgraph also imports all its widgets and items, for its users' convenience.
Here each of those is imported when it is first asked for.
"""

import builtins
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

from PySide6 import QtCore, QtGui, QtWidgets

_MIRRORED = {"QtCore": QtCore, "QtGui": QtGui, "QtWidgets": QtWidgets}
_PUT_OFF = ("graphicsItems.", "widgets.", "imageview")


def drop_feature_hook() -> None:
    """PySide6 reads the source of every module imported after it, for the sake of `__feature__`, which is not used."""
    hooks = vars(builtins)
    if hooks["__import__"] is hooks.get("__feature_import__") and "__orig_import__" in hooks:
        hooks["__import__"] = hooks["__orig_import__"]


def _mirror(name: str, source: ModuleType) -> ModuleType:
    mirror = ModuleType(name)

    def fetch(key: str) -> object:
        return vars(mirror).setdefault(key, getattr(source, key))

    vars(mirror)["__getattr__"] = fetch
    return mirror


def _has_empty_mirrors(spec: ModuleSpec) -> bool:
    """False for a pyqtgraph that is arranged in another way, which is then imported as usual."""
    files = [Path(spec.origin or "").parent / "Qt" / name / "__init__.py" for name in _MIRRORED]
    return all(file.is_file() and not file.stat().st_size for file in files)


def _run_without_conveniences(package: ModuleType, run: Callable[[ModuleType], None]) -> None:
    """Runs the package's own file. Only the imports written in that file are put off, so every module stays whole."""
    homes: dict[str, str] = {}  # by class: its module, which has the same name

    def import_or_put_off(name: str, scope: Any, _: Any, wanted: Sequence[str] | None, level: int) -> object:
        if not (level and name.startswith(_PUT_OFF)):
            return builtins.__import__(name, scope, None, wanted or (), level)
        homes[name.rpartition(".")[2]] = f"pyqtgraph.{name}"
        return SimpleNamespace(__all__=(), **dict.fromkeys(wanted or ()))

    def fetch(key: str) -> object:
        if key not in homes:
            raise AttributeError(f"module 'pyqtgraph' has no attribute {key!r}")
        return vars(package).setdefault(key, getattr(import_module(homes[key]), key))

    vars(package)["__builtins__"] = vars(builtins) | {"__import__": import_or_put_off}
    run(package)
    for key in homes:
        vars(package).pop(key, None)
    vars(package)["__getattr__"] = fetch
    fetch("ViewBox")  # the package's own handler of exit uses it, as a global name


def import_pyqtgraph() -> None:
    spec = find_spec("pyqtgraph")
    if "pyqtgraph" in sys.modules or not (spec and spec.loader and _has_empty_mirrors(spec)):
        return
    for name, source in _MIRRORED.items():
        sys.modules[f"pyqtgraph.Qt.{name}"] = _mirror(f"pyqtgraph.Qt.{name}", source)
        vars(source)["__dir__"] = list  # for now it lists no names, so none is copied
    package = sys.modules["pyqtgraph"] = module_from_spec(spec)
    try:
        _run_without_conveniences(package, spec.loader.exec_module)
    finally:
        for source in _MIRRORED.values():
            del vars(source)["__dir__"]
