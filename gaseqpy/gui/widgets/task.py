"""Work done off the window's thread."""

import math
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache, partial
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt, Signal
from shiboken6 import isValid

from gaseqpy.errors import InputError
from gaseqpy.numerics.progress import Progress, watched

T = TypeVar("T")
_REPORT_INTERVAL = 0.05  # s


class _Cancelled(BaseException):
    """Not an Exception, so that no handler inside a job can swallow it."""


class _Courier(QObject):
    """Carries calls to the window's thread. It outlives every Task, so a job may end after its window has gone."""

    posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _deliver(self, call: Callable[[], None]) -> None:
        call()


@cache
def _courier() -> _Courier:
    return _Courier()


class _Tickets:
    """Which jobs are still wanted. Jobs are numbered as they are started."""

    newest = 0
    cancelled = 0

    def cancel(self) -> None:
        self.cancelled = self.newest


class Task(QObject):
    """Runs one job at a time in the background; the newest wins.

    A job that a newer one overtakes is stopped, unless it ends within `patience` seconds: then its answer is still
    delivered, so that a stream of quick edits is answered while it lasts.

    While jobs end within `brief` seconds, the window waits for each before it paints. An edit and its answer are then
    painted together, and the two threads do not take turns at the interpreter, which slows both.
    """

    busy_changed = Signal(bool)
    progressed = Signal(float)

    def __init__(self, parent: QObject, patience: float = 0.0, brief: float = 0.0) -> None:
        super().__init__(parent)
        self.busy = False
        self._patience, self._brief = patience, brief
        self._last_duration = math.inf
        self._tickets = tickets = _Tickets()
        self._pool = pool = ThreadPoolExecutor(1, "gaseqpy")
        self._post = _courier().posted.emit

        def end() -> None:
            tickets.cancel()
            pool.shutdown(wait=False, cancel_futures=True)

        self.destroyed.connect(end)

    def start(
        self, job: Callable[[Progress], T], done: Callable[[T], object], failed: Callable[[InputError], object]
    ) -> None:
        """`job(progress)` must not touch widgets. `done` or `failed` is called on the window's thread."""
        self._tickets.newest += 1
        running = self._pool.submit(self._run, self._tickets.newest, job, done, failed)
        self._set_busy(True)
        if self._last_duration < self._brief:
            self._post(partial(self._wait_for, running))  # Qt delivers calls before it paints

    def _wait_for(self, running: Future[None]) -> None:
        if not wait([running], self._brief).not_done:
            QCoreApplication.sendPostedEvents(_courier(), QEvent.Type.MetaCall)

    def cancel(self) -> None:
        self._tickets.cancel()
        self._set_busy(False)

    def _set_busy(self, busy: bool) -> None:
        if busy != self.busy:
            self.busy = busy
            self.busy_changed.emit(busy)

    def _run(
        self,
        number: int,
        job: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[InputError], object],
    ) -> None:
        tickets = self._tickets
        started = reported = time.monotonic()

        def check() -> None:
            overtaken = number < tickets.newest and time.monotonic() - started >= self._patience
            if overtaken or number <= tickets.cancelled:
                raise _Cancelled

        def progress(fraction: float) -> None:
            nonlocal reported
            check()
            if time.monotonic() - reported > _REPORT_INTERVAL:
                reported = time.monotonic()
                self._post(partial(self._report, fraction))

        if number < tickets.newest or number <= tickets.cancelled:
            return
        outcome: Callable[[], object]
        try:
            with watched(check):
                outcome, late_too = partial(done, job(progress)), self._patience > 0
        except _Cancelled:
            return
        except InputError as error:
            outcome, late_too = partial(failed, error.with_traceback(None)), False
        except Exception as error:
            outcome, late_too = partial(_fail_unexpectedly, failed, error), False
        finally:
            self._last_duration = time.monotonic() - started
        self._post(partial(self._finish, number, outcome, late_too))

    def _report(self, fraction: float) -> None:
        if isValid(self):
            self.progressed.emit(fraction)

    def _finish(self, number: int, outcome: Callable[[], object], late_too: bool) -> None:
        newest = number == self._tickets.newest
        if isValid(self) and number > self._tickets.cancelled and (newest or late_too):
            if newest:
                self._set_busy(False)
            outcome()


def _fail_unexpectedly(failed: Callable[[InputError], object], error: Exception) -> None:
    if isinstance(error, MemoryError):
        failed(InputError("there is not enough memory for this. Use fewer points or fewer species."))
        return
    failed(InputError("the program met an unexpected error."))
    raise error
