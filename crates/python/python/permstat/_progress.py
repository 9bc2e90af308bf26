"""A progress bar for work that takes longer than a second, on a terminal or in a notebook."""

import sys
import time
from types import TracebackType
from typing import Any, Self

from ._native import Watch

#: The seconds before the bar appears, and between two drawings.
_PATIENCE = 1.0
_INTERVAL = 0.2

_WIDTH = 30


class Progress:
    """Shows what a `Watch` has heard, each time that it is asked to `draw`, and clears itself at the end."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._start = time.monotonic()
        self._due = self._start + _PATIENCE
        #: The length of the line on a terminal, and the display in a notebook, once there is one.
        self._length = 0
        self._display: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: TracebackType | None) -> None:
        if self._length:
            self._write("")
        if self._display is not None:
            self._display.update({"text/html": "", "text/plain": ""}, raw=True)

    def draw(self) -> None:
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + _INTERVAL
        task, share = self._watch.progress()
        figures = f"{share:4.0%}  {now - self._start:.0f}s"
        if _is_notebook():
            html = f'{task} <progress value="{share}"></progress> {figures}'
            self._show({"text/html": html, "text/plain": f"{task} {figures}"})
        elif sys.stderr is not None and sys.stderr.isatty():
            self._write(f"{task} [{'#' * round(share * _WIDTH):{_WIDTH}}] {figures}")

    def _write(self, line: str) -> None:
        sys.stderr.write(f"\r{line:{self._length}}\r")
        sys.stderr.flush()
        self._length = len(line)

    def _show(self, forms: dict[str, str]) -> None:
        if self._display is None:
            self._display = sys.modules["IPython.display"].display(forms, raw=True, display_id=True)
        else:
            self._display.update(forms, raw=True)


def _is_notebook() -> bool:
    return "IPython.display" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")
