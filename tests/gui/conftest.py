import pytest
from PySide6.QtCore import QSettings

from gui import settings
from gui.canvas import own_presets
from gui.inspector.layout import Fold
from gui.shell.session import Session
from tests.gui.driver import Operator


@pytest.fixture
def operator(qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(own_presets, "folder", lambda: tmp_path / "presets")
    monkeypatch.setattr(Session, "_warm_up", lambda session: None)  # a worker starts when a test first runs
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    settings.remember("language", "en")
    settings.remember("folder", str(tmp_path))
    Fold.opened.clear()
    user = Operator(qtbot)
    yield user
    user.quit()
