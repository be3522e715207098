import pytest
from PySide6.QtWidgets import QApplication

from gui.canvas import own_presets
from tests.gui.canvas.hands import double_click, new_project


@pytest.fixture(autouse=True)
def preset_folder(tmp_path, monkeypatch, qapp):
    monkeypatch.setattr(own_presets, "folder", lambda: tmp_path / "presets")
    yield tmp_path / "presets"
    QApplication.clipboard().clear()


@pytest.fixture
def page(operator):
    """A grid, a load and a gas boiler with its gas main, laid out automatically."""
    page = new_project(operator)
    for key in ("grid", "electricity_load", "gas_boiler"):
        double_click(operator, key)
    return page
