"""The typical days that were found: what was repaired, which day stands for which, and how well they fit."""

from collections import Counter

from engine.hub.references import mentions
from engine.reports.saving import joined
from engine.reports.sizing.view import SizingView
from engine.reports.table import Amount, Entry, Table
from engine.reports.wording import with_unit
from engine.typical.found import FoundDays
from engine.units import Unit, number_text, title
from resources import colours
from resources.translations import later, tr

MOST_OUTLIERS = 100
REASONS = {
    "cluster": later("The middle of a group of like days"),
    "peak": later("It holds a load's peak"),
    "added": later("Added: the first sizes could not serve it"),
}


def estimate_text(view: SizingView) -> str:
    if (estimate := view.result.estimate) is None:
        return tr("Typical days could not hold what this year needs, so the sizes were chosen on the whole year.")
    total = view.chosen.total
    sentences = [
        tr(
            "On the typical days the yearly cost is {estimate}. On the whole year it is {cost}.",
            estimate=view.sum_text(estimate),
            cost=view.sum_text(total),
        )
    ]
    if total:
        error = number_text(100 * abs(estimate - total) / abs(total), 2)
        sentences.append(tr("The estimate is off by {percent} %.", percent=error))
    return joined(sentences)


def _fills(found: FoundDays) -> list[str]:
    """Pale, so that a number can be read on each."""
    strong = colours.device_colours(map(str, found.chosen)).values()
    return ["#" + "".join(f"{(part + 255) // 2:02X}" for part in bytes.fromhex(colour[1:])) for colour in strong]


def days_table(found: FoundDays) -> Table:
    counts = Counter(found.sequence)
    rows: list[list[Entry]] = [
        [str(at + 1), str(found.dates[day]), tr(REASONS[reason]), Amount(counts[at], 0)]
        for at, (day, reason) in enumerate(zip(found.chosen, found.reasons, strict=True))
    ]
    headers = [tr("Typical day"), tr("Date"), tr("Why it was taken"), tr("Days that it stands for")]
    kinds = Counter[str](found.reasons)
    note = tr("Groups: {cluster}. Peak days: {peak}. Days added: {added}.", **{kind: kinds[kind] for kind in REASONS})
    return Table(tr("Typical days"), headers, rows, note, fills={(at, 0): c for at, c in enumerate(_fills(found))})


def calendar_table(found: FoundDays) -> Table:
    """A row for each month, and a column for each of its days."""
    months = {month: at for at, month in enumerate(dict.fromkeys(f"{date:%Y-%m}" for date in found.dates))}
    rows: list[list[Entry]] = [[month, *[""] * 31] for month in months]
    fills, shades = {}, _fills(found)
    for index, (date, typical) in enumerate(zip(found.dates, found.sequence, strict=True)):
        row = months[f"{date:%Y-%m}"]
        rows[row][date.day] = f"{typical + 1}{'*' * (index == found.chosen[typical])}"
        fills[row, date.day] = shades[typical]
    note = tr("Each day shows the number of the typical day that stands for it. A star marks that day itself.")
    return Table(tr("Calendar"), [tr("Month"), *map(str, range(1, 32))], rows, note, fills=fills)


def series_unit(view: SizingView, name: str) -> str:
    unit = next(m.about.unit for m in mentions(view.inputs.hub) if (m.kind, m.name) == ("series", name))
    return (Unit.PER_UNIT if unit is Unit.SHARE else unit).label(view.hub.currency)


def fits_table(found: FoundDays) -> Table:
    rows: list[list[Entry]] = [
        [title(fit.series), Amount(100 * fit.error, 1), Amount(100 * fit.duration_error, 1)] for fit in found.fits
    ]
    headers = [tr("Series"), with_unit(tr("Error, step by step"), "%"), with_unit(tr("Error, sorted by size"), "%")]
    note = tr("Root mean square errors, as shares of each series' span. More typical days make them smaller.")
    return Table(tr("How well they fit"), headers, rows, note)


def outliers_table(view: SizingView, found: FoundDays) -> Table:
    rows: list[list[Entry]] = [
        [
            with_unit(title(one.series), series_unit(view, one.series)),
            f"{one.when:%Y-%m-%d %H:%M}",
            Amount.of(one.value),
            Amount.of(one.repaired),
        ]
        for one in found.outliers[:MOST_OUTLIERS]
    ]
    notes = [
        tr("Lone spikes were smoothed to find the typical days. The whole year was run on the data as it is.")
        if rows
        else tr("No lone spikes were found in the loads and the sources.")
    ]
    if len(rows) < len(found.outliers):
        notes.append(tr("These are the first {shown} of {count}.", shown=len(rows), count=len(found.outliers)))
    headers = [tr("Series"), tr("Start of step"), tr("In the data"), tr("Repaired to")]
    return Table(tr("Outliers repaired"), headers, rows, joined(notes))
