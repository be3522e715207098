import pytest

from tests.engine.hub.importing.desk import Desk


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
