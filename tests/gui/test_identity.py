import shutil
from importlib.util import find_spec
from pathlib import Path

import pytest
from PySide6.QtGui import QFontDatabase

from gui import identity

# Any font that no system has can stand in for the bundle's.
STAND_IN = next((Path(find_spec("qtawesome").origin).parent / "fonts").glob("codicon*.ttf"))


@pytest.mark.parametrize(("chinese_fonts", "is_used"), [([], True), (["Some Hei"], False)])
def test_the_bundles_font_is_used_only_where_the_system_has_no_chinese(
    qapp, monkeypatch, tmp_path, chinese_fonts, is_used
):
    chosen = []
    shutil.copy(STAND_IN, tmp_path)
    monkeypatch.setattr(identity, "FONTS", tmp_path)
    monkeypatch.setattr(QFontDatabase, "families", lambda system: chinese_fonts)
    monkeypatch.setattr(qapp, "setFont", lambda font: chosen.append(font.family()))
    monkeypatch.setattr(qapp, "setApplicationName", lambda name: None)
    identity.introduce(qapp)
    assert chosen == ["codicon"] * is_used
    assert not qapp.windowIcon().pixmap(32).isNull()
