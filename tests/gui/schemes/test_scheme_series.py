"""A series that only a scheme follows stays in the project."""

from engine.hub.scheme_series import with_scheme_series
from engine.hub.schemes import Scheme
from tests.engine.hub.test_equipment import built
from tests.gui.canvas.hands import click
from tests.gui.tariffs.hands import open_page, select
from tests.hubs import connection, hub

TARIFF = {"periods": [{"price": 0.6}]}
FOLLOWS = Scheme.of({("devices", "grid", "buy"): "fees"})


def test_it_is_put_back_with_its_base_and_no_other():
    before = hub(series={"base": TARIFF, "fees": {"of": "base"}, "other": TARIFF}, grid=connection(1))
    after = before.changed(series={})
    assert set(with_scheme_series(before, after, [FOLLOWS]).series) == {"base", "fees"}
    assert with_scheme_series(before, after, [Scheme()]) is after


def test_the_tariffs_page_does_not_remove_it(operator):
    page = open_page(operator, series={"fees": TARIFF})
    assert select(page, "Fees").remove_button.isEnabled()
    operator.document.edit("", schemes={"A": FOLLOWS})
    assert not page.pane.remove_button.isEnabled()


def test_it_outlasts_the_device_that_brought_it(operator):
    operator.open_hub(built("grid", "wind", "pv"))
    shape = operator.document.hub.devices["PV"].profile
    operator.document.edit("", schemes={"A": Scheme.of({("devices", "Wind turbine", "profile"): shape})})
    click(operator.page("hub"), "PV")
    operator.press("Del")
    assert "PV" not in operator.document.hub.devices and shape in operator.document.hub.series
