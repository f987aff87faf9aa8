"""Starts the paretosum program. It stands outside the package so that no command waits for NumPy to load."""

import os
import signal
import sys
from typing import NoReturn


def main() -> NoReturn:
    program = os.path.join(os.path.dirname(__file__), "paretosum", "bin", "paretosum")
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(program, ["paretosum", *sys.argv[1:]])
