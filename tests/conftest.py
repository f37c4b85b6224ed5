from uuid import uuid4

import pytest


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    """No test reads or changes the settings and the library of whoever runs it. The folder is not made here."""
    monkeypatch.setenv("GASEQPY_HOME", str(tmp_path_factory.getbasetemp() / f"home-{uuid4().hex[:8]}"))
