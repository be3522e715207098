"""Set Hubwright up if it is not, and run it.

python3 installer/start.py                      open the window
python3 installer/start.py ARGS                 run `hubwright ARGS`
python3 installer/start.py test [PYTEST ARGS]   run the tests, with no display
python3 installer/start.py check                check style, types and import rules
python3 installer/start.py bundle [--help]      build the application that needs no Python, in dist/
"""

# An old Python must be able to read this file, or it could not say that it is too old. So: no f-strings here.
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)


def main() -> int:
    if sys.version_info[:2] < OLDEST_PYTHON:
        found = ".".join(map(str, sys.version_info[:2]))
        sys.exit("Hubwright needs Python 3.11 or later, and this is " + found + ". Run this again with a newer Python.")

    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    from installer.commands import start

    return start(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
