import threading
import time

from PySide6.QtCore import QCoreApplication, QObject

from gaseqpy.gui.widgets.task import Task


def test_a_newer_job_stops_the_one_running(qtbot):
    owner, running, answers = QObject(), threading.Event(), []

    def endless(progress):
        while True:
            running.set()
            progress(0)

    task = Task(owner)
    task.start(endless, answers.append, answers.append)
    assert running.wait(10)
    task.start(lambda _: "overtaken", answers.append, answers.append)
    task.start(lambda _: "newest", answers.append, answers.append)
    qtbot.waitUntil(lambda: not task.busy)
    assert answers == ["newest"]


def test_a_brief_job_is_answered_before_the_window_paints(qtbot):
    owner, answers = QObject(), []
    task = Task(owner, brief=60)
    task.start(lambda _: "first", answers.append, answers.append)
    qtbot.waitUntil(lambda: not task.busy)
    task.start(lambda _: time.sleep(0.05) or "second", answers.append, answers.append)
    QCoreApplication.sendPostedEvents()
    assert answers == ["first", "second"]
