"""The `permstat` command."""

import signal
import sys
from typing import NoReturn

from . import _native


def main() -> NoReturn:
    """Run the command line of this process."""
    # Python would only note a Ctrl-C, and act on it after the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(sys.argv[1:]))
