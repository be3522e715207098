"""Whatever imports this, be it a test or a benchmark, keeps its autosaves and logs out of the user's own folders."""

import atexit
import os
import shutil
import tempfile

from engine.folders import HOME_VARIABLE

if HOME_VARIABLE not in os.environ:
    os.environ[HOME_VARIABLE] = tempfile.mkdtemp(prefix="hubwright-home-")
    atexit.register(shutil.rmtree, os.environ[HOME_VARIABLE], ignore_errors=True)
