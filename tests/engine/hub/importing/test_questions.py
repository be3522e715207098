"""What a file leaves open is asked, and the answer gives the right numbers."""

import datetime as dt

import openpyxl
import pytest

from engine.errors import InputError
from engine.hub.edit import new_hub, slots, with_entry
from engine.hub.importing.asks import device_offers
from engine.hub.importing.targets import AsSeries
from engine.hub.series import Series
from engine.series.template import write_template
from tests.engine.hub.importing.desk import DAY, clock_rows, park, rows
from tests.hubs import connection, hub, load, source


def slot(desk, device, key):
    return next(each for each in slots(desk.hub) if (each.device, each.key) == (device, key))


def test_a_clean_file_needs_no_answer(desk):
    desk.read(rows([value / 1000 for value in DAY]), "time,电负荷(MW)").commit()
    assert desk.planned() == pytest.approx(DAY)
    assert desk.hub.devices["park"].demand == "电负荷"


@pytest.mark.parametrize(("unit", "factor"), [("kW", 1), ("MW", 1000), ("万kW", 1e4), ("kWh", 4)])
def test_a_column_without_a_unit_is_asked_for_one(desk, unit, factor):
    desk.read([f"2026-01-15 {at // 4:02}:{at % 4 * 15:02},5" for at in range(96)], "time,load")
    assert not desk.outcome.ready
    assert "no unit for “load”" in desk.question
    assert desk.answer(unit).commit().planned() == [5 * factor] * 24


@pytest.mark.parametrize(("unit", "key", "other"), [("kW", "forecast", "profile"), ("p.u.", "profile", "forecast")])
def test_the_unit_decides_between_a_profile_and_a_forecast(desk, unit, key, other):
    desk.hub = park(wind=source(profile=0.1, capacity=200))
    desk.read(rows([0.5] * 24), "time,wind").answer(unit).commit()
    assert desk.planned("wind", key) == [0.5] * 24
    assert desk.hub.devices["wind"].get(other) is None


def test_a_load_per_unit_needs_its_base(desk):
    desk.read(rows([50] * 24), "time,load (%)")
    assert "1 p.u." in desk.question
    assert desk.answer(800.0).commit().planned() == [400] * 24


def test_a_profile_for_a_source_without_a_capacity_asks_for_one(desk):
    desk.read(rows([0.5] * 24), "time,wind (p.u.)")
    assert "capacity" in desk.question
    assert desk.answer(800.0).commit().hub.devices["wind"].capacity == 800
    assert desk.planned("wind", "profile") == [0.5] * 24


def test_gas_is_converted_by_the_projects_heating_value(desk):
    desk.hub = park(main=connection(0.3, "gas"), kiln=load(1, "gas"))
    desk.read(rows([10] * 24), "time,用气量(m³)")
    assert "9.9 kWh/m³" in desk.outcome.cautions[0]
    assert desk.commit().planned("kiln") == pytest.approx([99] * 24)


def test_grams_of_co2_become_kilograms_and_degrees_do_not(desk):
    desk.read(rows([570] * 24), "time,intensity (°C)")
    assert "°C" in desk.change(desk.draft.with_target(0, slot(desk, "grid", "co2"))).question
    desk.read(rows([570] * 24), "time,intensity (g/kWh)")
    desk.change(desk.draft.with_target(0, slot(desk, "grid", "co2"))).commit()
    assert desk.planned("grid", "co2") == pytest.approx([0.57] * 24)


def test_a_foreign_currency_and_a_profile_in_percent_are_pointed_out(desk):
    assert "Nothing is exchanged" in desk.read(rows([80] * 24), "time,price (€/MWh)").outcome.cautions[0]
    assert "80 times the capacity" in desk.read(rows([80] * 24), "time,wind (p.u.)").answer(9.0).outcome.problems[0]


def test_day_and_month_are_asked_for(desk):
    desk.read([f"02/03/2026 {line}" for line in clock_rows()])
    assert "day or the month" in desk.question
    assert desk.answer("The day").commit().hub.time.start == dt.datetime(2026, 3, 2)


def test_values_without_times_are_asked_for_their_step_and_day(desk):
    assert desk.read(map(str, DAY), "load (kW)").outcome.ready
    desk.read(map(str, range(96)), "load (kW)").answer("15 min (24 h in all)").commit()
    assert desk.planned()[:2] == [1.5, 5.5]
    desk.read(map(str, range(8760)), "load (kW)", "year.csv").answer("60 min (365 days in all)")
    assert desk.answer("New Year's Day, 2026-01-01").commit().planned()[0] == 14 * 24


def test_dates_without_a_year_are_not_taken_for_the_plans_day(desk):
    desk.read([f"1月16日 {line}" for line in clock_rows()])
    assert "no year" in desk.question
    assert desk.answer("2026").commit().hub.time.start == dt.datetime(2026, 1, 16)


def test_a_day_that_begins_at_eight_is_not_taken_to_begin_at_midnight(desk):
    desk.read([f"{(hour + 8) % 24:02}:00,{value}" for hour, value in enumerate(DAY)])
    desk.answer("The plan's day, 2026-01-15").answer("Set to zero").commit()
    assert desk.planned() == [0] * 8 + DAY[:16]


def test_rival_columns_are_asked_about(desk):
    desk.read([f"{line},7" for line in rows()], "time,园区A负荷(kW),园区B负荷(kW)")
    assert desk.draft.used == []
    assert desk.answer("园区B负荷(kW)").commit().planned() == [7] * 24


def test_the_plan_moves_to_the_datas_date_and_step_only_if_wanted(desk):
    desk.read([f"2026-02-01 {at // 4:02}:{at % 4 * 15:02},{at}" for at in range(96)])
    assert (desk.outcome.date_offer, desk.outcome.step_offer) == (dt.date(2026, 2, 1), 15)
    assert desk.change(move_date=False).outcome.hub.time == desk.hub.time
    assert "no value for 2026-01-15" in desk.outcome.problems[0]
    assert desk.change(move_date=True, move_step=True).commit().planned() == list(range(96))


def test_a_forecast_that_starts_in_the_afternoon_offers_its_first_whole_day(desk):
    desk.read(rows(DAY * 2, day=20, leave_out=range(15)))
    assert desk.commit().hub.time.start == dt.datetime(2026, 1, 21)
    desk.read(rows(day=25, leave_out=range(2)))
    assert desk.outcome.date_offer == dt.date(2026, 1, 25)


def test_devices_are_offered_to_a_hub_that_has_none(desk):
    desk.hub = new_hub("", dt.date(2026, 1, 14))
    desk.read([f"{line},0.4,9" for line in rows()], "time,热负荷(kW),光伏(p.u.),温度(°C)")
    for label in ("New load: Heat", "New PV plant"):
        (offer,) = device_offers(desk.hub, 0, desk.draft)
        desk.change(offer.answers[label]())
    assert not list(device_offers(desk.hub, 0, desk.draft))
    devices = desk.answer(250.0).commit().hub.devices
    assert [desk.hub.buses[device.bus].carrier for device in devices.values()] == ["heat", "electricity"]
    assert (devices["PV"].capacity, desk.planned("PV", "profile")) == (250, [0.4] * 24)
    assert len(desk.hub.series) == 2  # none of the presets' made-up ones
    assert desk.open(desk.folder / "load.csv").routine


def test_files_and_sheets_of_several_days_join_in_order_of_time(desk):
    desk.hub = park(72)
    book = openpyxl.Workbook()
    for day in (17, 16):
        sheet = book.create_sheet(f"01{day}")
        for line in [["time", "load (kW)"], *([dt.datetime(2026, 1, day, hour), day] for hour in range(24))]:
            sheet.append(line)
    book.save(desk.folder / "later.xlsx")
    desk.open(desk.folder / "later.xlsx", desk.file(rows([15] * 24))).change(extend=False).commit()
    assert desk.planned() == [15] * 24 + [16] * 24 + [17] * 24


def test_two_files_for_the_same_field_and_day_are_refused(desk):
    desk.open(desk.file(rows(), name="a.csv"), desk.file(rows(), name="b.csv"))
    assert not desk.outcome.ready
    assert "Two columns" in desk.outcome.errors[0]


def test_dates_from_another_century_are_refused(desk):
    desk.read([line.replace("2026", "1850") for line in rows()])
    assert not desk.outcome.ready
    assert "year 1850" in desk.outcome.errors[0]


def test_a_series_that_is_shared_or_scaled_is_not_overwritten(desk):
    series = {"shape": {"values": [0.5] * 24}, "big": {"values": [1] * 24, "scale": 900}}
    desk.hub = hub(24, series=series, wind=source("shape"), pv=source("shape"), park=load("big"))
    desk.read([f"{line},7" for line in rows()], "time,load (kW),wind (kW)").commit()
    assert [desk.planned(), desk.planned("wind", "forecast")] == [DAY, [7] * 24]
    assert desk.planned("pv", "forecast") == [0.5] * 24


def test_a_column_can_be_kept_as_a_series_beside_one_of_its_name(desk):
    desk.hub = with_entry(desk.hub, "series", "air", Series(values=[1]))
    desk.read(rows([-3] * 24), "time,air (°C)")
    desk.change(desk.draft.with_target(0, AsSeries())).commit()
    assert {name: one.values.array[0] for name, one in desk.hub.series.items()} == {"air": 1, "air 2": -3}


def test_a_tariff_in_words_becomes_the_grids_periods(desk):
    desk.read(["峰时段（08:00-22:00）,900", "谷时段（22:00-次日08:00）,300"], "时段,电价（元/MWh）").commit()
    assert desk.planned("grid", "buy") == pytest.approx([0.3] * 8 + [0.9] * 14 + [0.3] * 2)
    assert desk.series("grid", "buy").periods


def test_a_filled_template_finds_its_fields(desk):
    desk.hub = park(a=load(1), b=load(2), c=source(3))
    write_template(desk.hub, path := desk.folder / "template.xlsx")
    book = openpyxl.load_workbook(path)
    for line in book.worksheets[0].iter_rows(min_row=book.worksheets[0].max_row - 23):
        for cell, value in zip(line[-3:], (10, 20, 30), strict=True):
            cell.value = value
    book.save(path)
    desk.open(path).commit()
    assert [desk.planned("a")[0], desk.planned("b")[0], desk.planned("c", "forecast")[0]] == [10, 20, 30]


def test_every_file_that_cannot_be_opened_is_named(desk):
    bad = desk.folder / "gone.csv", desk.file([], "", "empty.csv")
    with pytest.raises(InputError, match=r"(?s)gone\.csv.*empty\.csv"):
        desk.open(*bad)
    gone, empty = desk.open(bad[0], desk.file(rows()), bad[1]).state.draft.refusals
    assert ("gone.csv" in gone, "empty.csv" in empty, desk.commit().planned()) == (True, True, DAY)
