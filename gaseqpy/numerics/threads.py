"""Keeps BLAS on one thread during a sweep.

The solver's matrix products take well under a millisecond each. Shared among threads they gain nothing on an idle
machine, and on a busy one each waits for a core, which made sweeps 2.6 times as slow.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

# The limit is the whole process's, so the first solve to start sets it, and the last to end lifts it.
_lock = threading.Lock()
_limit = ExitStack()
_users = 0


@cache
def find_blas() -> Any:
    """This looks at every library that has been loaded, so it is quickest before Qt brings its hundred."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    global _users
    with _lock:
        if not _users:
            _limit.enter_context(find_blas().limit(limits=1, user_api="blas"))
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _limit.close()
