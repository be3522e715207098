"""The user's folders, for what Hubwright keeps beside their projects."""

import os
from pathlib import Path

import platformdirs

HOME_VARIABLE = "HUBWRIGHT_HOME"  # one folder for all of it, as on a portable drive


def data_folder() -> Path:
    return Path(os.environ.get(HOME_VARIABLE) or platformdirs.user_data_dir("Hubwright", appauthor=False))


def log_folder() -> Path:
    home = os.environ.get(HOME_VARIABLE)
    return Path(home, "logs") if home else Path(platformdirs.user_log_dir("Hubwright", appauthor=False))
