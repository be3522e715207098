import pytest
from PySide6.QtCore import QSettings

from gui import settings
from gui.inspector.form import Fold
from tests.gui.driver import Operator


@pytest.fixture
def operator(qtbot, tmp_path):
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    settings.remember("language", "en")
    settings.remember("folder", str(tmp_path))
    Fold.opened.clear()
    user = Operator(qtbot)
    yield user
    user.quit()
