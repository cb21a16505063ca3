"""`python -m bimatch` becomes the command, whose signals and exit status are then its own."""

import os
import signal
import sys
from pathlib import Path

if __name__ == "__main__":
    # Python ignores these, and a program that it starts would go on ignoring them.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    os.execv(Path(__file__).parent / "_bin" / "bimatch", ["bimatch", *sys.argv[1:]])
