import queue
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from gaseqpy import hand_over as module
from gaseqpy.hand_over import Reception, address_for, hand_over

FILES = [Path("my flames", "Übung φ.gaseq")]


@pytest.fixture
def address(tmp_path):
    return address_for(tmp_path)


@pytest.fixture
def callers(address):
    arrived = queue.Queue()
    reception = Reception(address, arrived.put)
    reception.starting = False
    assert reception.listen()
    return arrived


def test_the_window_gets_whole_paths_since_its_folder_is_another(address, callers):
    with ThreadPoolExecutor() as pool:
        taken = pool.submit(hand_over, address, FILES)
        caller = callers.get(timeout=20)
        caller.ask_to_wait()
        assert caller.release()
        assert taken.result()
    assert caller.paths == [Path.cwd() / FILES[0]]


def test_with_no_window_nothing_is_taken(address):
    assert not hand_over(address, FILES)


def test_only_one_window_listens(address, callers):
    assert not Reception(address, print).listen()


def test_each_home_and_each_screen_has_its_own_window(tmp_path, monkeypatch, address):
    assert address_for(tmp_path / "other" / "..") == address != address_for(tmp_path / "other")
    monkeypatch.setenv("DISPLAY", "another")
    assert address_for(tmp_path) != address


def test_a_hung_window_leaves_the_file_to_the_caller_and_does_not_open_it_later(address, callers, monkeypatch):
    monkeypatch.setattr(module, "_PATIENCE", 0.5)
    assert not hand_over(address, FILES)
    assert not callers.get(timeout=20).release()


def test_a_window_that_dies_loses_no_file_and_the_next_takes_its_place(address):
    code = (
        "import os, sys, time; from gaseqpy.hand_over import Reception;"
        "print(Reception(sys.argv[1], lambda caller: os._exit(9)).listen(), flush=True); time.sleep(60)"
    )
    with subprocess.Popen([sys.executable, "-c", code, address], stdout=subprocess.PIPE, text=True) as window:
        assert window.stdout.readline() == "True\n"
        assert not hand_over(address, FILES)
    assert window.returncode == 9
    assert Reception(address, lambda caller: caller.release()).listen()
    assert hand_over(address, FILES)


def test_a_garbled_call_does_not_stop_the_next(address):
    assert Reception(address, lambda caller: caller.release()).listen()
    with module.Client(address) as window:
        window.recv_bytes()
        window.send_bytes(b"\xff not a list")
    assert hand_over(address, FILES)


@pytest.mark.skipif(sys.platform == "win32", reason="a named pipe is in no folder")
def test_a_folder_that_others_can_enter_is_not_used(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    Path(address_for(tmp_path)).parent.chmod(0o777)
    assert address_for(tmp_path) is None
