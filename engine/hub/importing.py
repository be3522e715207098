"""Turn a sheet's column into a series that holds its values."""

from engine.hub.series import Period, Series
from engine.sheets import Column, bands_in_hub_units, to_hub_units


def series_from(column: Column, file_name: str, step_minutes: int) -> Series:
    """`step_minutes` is the hub's; it turns energy into power where the sheet has no times."""
    values = to_hub_units(column, step_minutes)
    origin = f"{file_name}: {column.name}"
    if column.periods:
        periods = tuple(Period(price=band.price).changed(**band._asdict()) for band in bands_in_hub_units(column))
        return Series(periods=periods, origin=origin)
    series = Series(origin=origin).changed(values=values, step_minutes=column.step_minutes, start=column.start)
    return series.changed(clock_changes=column.clock_changes or None)
