"""On which thread a call is run.

Python acts on Ctrl-C only in its main thread, and only while that runs Python. So the main thread leaves the work to
another, and waits. That costs more than a small test does, so a thread whose last call was brief tries the next itself.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from . import _native
from ._call import Call
from ._native import Document, Watch
from ._progress import Progress

_T = TypeVar("_T")

#: A call with more values than this could be busy for long before it first asks whether to go on.
FEW_CELLS = 2_000

#: The seconds between two looks at the work.
_GLANCE = 0.1


class _History(threading.local):
    was_brief = True


_history = _History()


def is_small(call: Call) -> bool:
    # An attempt that is given up is made again, which reading a file, or a pipe, does not bear.
    return call.folder is None and call.cells() <= FEW_CELLS


def answer(call: Call, threads: int | None, *, may_be_brief: bool) -> Document:
    document = None
    if may_be_brief and threads in (None, 1) and _history.was_brief:
        document, _history.was_brief = _native.run_briefly(call)
    if document is None:
        document, _history.was_brief = interruptibly(lambda watch: _native.run(call, threads, watch, False))
    return document


def interruptibly(work: Callable[[Watch], _T]) -> _T:
    """Do the `work`, with a progress bar. Ctrl-C does not wait for it to notice that it has been cancelled."""
    watch = Watch()
    if threading.current_thread() is not threading.main_thread():
        return work(watch)
    future: Future[_T] = Future()

    def serve() -> None:
        try:
            future.set_result(work(watch))
        except BaseException as error:
            future.set_exception(error)

    try:
        threading.Thread(target=serve, name="permstat", daemon=True).start()
        with Progress(watch) as progress:
            while not wait([future], _GLANCE).done:
                progress.draw()
    finally:
        watch.cancel()
    if error := future.exception():
        # The frames of the other thread would only bury the message.
        raise error.with_traceback(None)
    return future.result()
