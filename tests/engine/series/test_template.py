"""The blank workbook, once filled in, comes back into the fields that it was made for."""

import pytest
from openpyxl import load_workbook

from engine.errors import InputError
from engine.hub.importing import series_from
from engine.hub.sampling import sample
from engine.series.template import header_for, slot_for, template_slots, write_template
from engine.sheets import quantity, read_sheet
from engine.time.timeline import timeline_of
from resources.translations import set_language
from tests.hubs import connection, day, hub, load, source


def plant(**time):
    return hub(
        **time,
        grid=connection("fees"),
        gas=connection("bands", bus="gas"),
        **{"=town (MW)": load(5), "pv": source(profile=0.5, capacity=10)},
        series={
            "spot": {"values": [1] * (time.get("steps") or 48)},
            "fees": {"of": "spot", "offset": 0.1},
            "bands": {"periods": [{"price": 1}]},
        },
    )


TIMES = {
    "a day": {"steps": 96, "minutes": 15},
    "autumn": {"steps": 25, "start": "2025-10-26T00:00", "timezone": "Europe/Berlin"},
    "from one": {"steps": 24, "start": "2026-01-15T01:00"},
    "typical days": {"days": [day("2026-01-15"), day("2026-07-15")]},
}


@pytest.fixture(params=["en", "zh"])
def language(request):
    set_language(request.param)
    yield
    set_language("en")


@pytest.mark.parametrize("time", TIMES.values(), ids=TIMES)
def test_a_filled_template_reads_back(tmp_path, language, time):
    made, path = plant(**time), tmp_path / "template.xlsx"
    write_template(made, path)
    book = load_workbook(path)
    for number, row in enumerate(book.active.iter_rows(min_row=2, min_col=2)):
        for cell in row:
            cell.value = number + cell.column / 8
    book.save(path)
    set_language("en")
    columns, timeline = read_sheet(path).columns, timeline_of(made.time)
    assert [slot_for(made, column.name) for column in columns] == template_slots(made)
    assert "with fees" in header_for(made, template_slots(made)[0])
    assert [quantity(column) for column in columns] == ["price", "power", "share"]
    back = sample(series_from(columns[1], "", 60), timeline)
    assert back.tolist() == [number + 3 / 8 for number in range(len(timeline))]


def test_a_hub_without_loads_has_no_template(tmp_path):
    with pytest.raises(InputError, match="no load or source"):
        write_template(hub(grid=connection(1)), tmp_path / "template.xlsx")
    assert not list(tmp_path.iterdir())
