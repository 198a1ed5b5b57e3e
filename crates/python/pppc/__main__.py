"""The `pppc` command."""

import contextlib
import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line, and returns its exit status."""
    # The command handles Ctrl-C itself.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # What a user's script prints must not land in output such as a resolved manifest.
    with contextlib.redirect_stdout(sys.stderr):
        return _native.main(["pppc", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
