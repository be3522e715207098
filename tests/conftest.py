import os
import uuid

import pytest

from engine.folders import HOME_VARIABLE
from resources.translations import set_language

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True)
def english():
    set_language("en")
    yield
    set_language("en")


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Each test has data and log folders of its own. They are made only if they are used."""
    folder = tmp_path_factory.getbasetemp() / f"home-{uuid.uuid4().hex[:8]}"
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    return folder
