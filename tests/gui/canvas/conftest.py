import pytest
from PySide6.QtWidgets import QApplication

from gui.canvas import own_presets
from tests.engine.hub.test_equipment import built


@pytest.fixture(autouse=True)
def preset_folder(tmp_path, monkeypatch, qapp):
    monkeypatch.setattr(own_presets, "folder", lambda: tmp_path / "presets")
    yield tmp_path / "presets"
    QApplication.clipboard().clear()


@pytest.fixture
def page(operator):
    """A grid, a load and a gas boiler with its gas main, laid out automatically."""
    operator.open_hub(built("grid", "electricity_load", "gas_boiler"))
    return operator.page("hub")
