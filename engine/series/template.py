"""A blank workbook with a column for each field of the hub that follows a list of values."""

import re
from datetime import datetime
from pathlib import Path

from engine.devices import Load, Source
from engine.errors import InputError
from engine.files import replacing
from engine.hub.edit import Slot, all_slots, slots
from engine.hub.model import Hub
from engine.tariffs.uses import chain
from engine.time.clock import DAY
from engine.time.timeline import Timeline, moment_of, timeline_of
from engine.units import Unit, money_label, title
from resources.translations import LANGUAGES, catalogue, tr


def template_slots(hub: Hub) -> list[Slot]:
    """Each load and source, and whatever else follows a list of values. Tariffs in periods stay as they are."""

    def is_wanted(slot: Slot) -> bool:
        value, device = slot.value(hub), hub.devices[slot.device]
        if isinstance(device, Load | Source) and slot.key in ("demand", "profile", "forecast"):
            return value is not None or (slot.key == "forecast" and device.get("profile") is None)
        return isinstance(value, str) and any(hub.series[name].values for name in chain(hub, value))

    return [slot for slot in slots(hub) if hub.is_on(slot.device) and is_wanted(slot)]


def header_for(hub: Hub, slot: Slot) -> str:
    unit = slot.about.unit
    written = "p.u." if unit in (Unit.SHARE, Unit.PER_UNIT, Unit.NONE) else unit.label(hub.currency)
    if unit is Unit.PER_KWH and not re.fullmatch(r"CNY|EUR|USD|GBP|元", money_label(hub.currency)):
        written = "/kWh"  # the reader may not know the currency
    followed = slot.value(hub)
    if unit is Unit.PER_KWH and isinstance(followed, str) and chain(hub, followed)[1:]:
        written = f"{tr('with fees')}, {written}"  # the column takes the place of the whole price
    return f"{_words(slot, tr(slot.about.label))} ({written})"


def slot_for(hub: Hub, header: str) -> Slot | None:
    """The field that a template's header stands for, in either language and whatever its unit."""
    wanted = _key(re.sub(r"[(（][^(（]*[)）]\s*$", "", header))
    for slot in all_slots(hub):
        labels = (catalogue(code).get(slot.about.label, slot.about.label) for code in LANGUAGES)
        if any(_key(_words(slot, label)) == wanted for label in labels):
            return slot
    return None


def _words(slot: Slot, label: str) -> str:
    return f"{title(slot.device)}: {label}" + (f" - {title(slot.bus)}" if slot.bus else "")


def _key(text: str) -> str:
    return "".join(text.replace("：", ":").split()).casefold()


def write_template(hub: Hub, path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    if problem := next(hub.time.problems(), None):
        raise InputError(problem.text)
    if not (wanted := template_slots(hub)):
        raise InputError(tr("The hub has no load or source yet. Draw the plant first."))
    times = _times(timeline_of(hub.time))
    book = Workbook(write_only=True)
    sheet = book.create_sheet(tr("Data"))
    headers = []
    for number, text in enumerate([tr("Start time"), *(header_for(hub, slot) for slot in wanted)], 1):
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("", text))
        cell.data_type = "s"  # a name that begins with = is no formula
        cell.font, cell.fill = Font(name="Calibri", bold=True, color="FFFFFF"), PatternFill("solid", fgColor="0B66B2")
        cell.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
        sheet.column_dimensions[get_column_letter(number)].width = 20
        headers.append(cell)
    sheet.row_dimensions[1].height = 48
    sheet.freeze_panes = "B2"
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    only_numbers = DataValidation("decimal", "-1E+15", "1E+15", showErrorMessage=True, allow_blank=True)
    only_numbers.error = tr("Enter the mean value over the step that starts at this time.")
    only_numbers.add(f"B2:{get_column_letter(len(headers))}{len(times) + 1}")
    sheet.data_validations.append(only_numbers)
    sheet.append(headers)
    for time in times:
        cell = WriteOnlyCell(sheet, time)
        cell.number_format, cell.alignment = "yyyy-mm-dd hh:mm", Alignment(horizontal="center")
        sheet.append([cell])
    with replacing(path) as draft:
        book.save(draft)


def _times(timeline: Timeline) -> list[str | datetime]:
    """Typical days are taken in order, so they get only times of day."""
    if timeline.typical:
        return ["{:02}:{:02}".format(*divmod(start % DAY, 60)) for start in timeline.starts.tolist()]
    return list(map(moment_of, timeline.starts.tolist()))
