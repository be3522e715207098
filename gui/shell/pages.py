"""The pages of an open project: their names and icons, in order."""

from resources.translations import later

PAGES = {
    "hub": (later("Hub"), "sitemap-outline"),
    "data": (later("Data"), "table-large"),
    "tariffs": (later("Tariffs"), "cash-clock"),
    "day": (later("Day"), "calendar-clock-outline"),
    "dispatch": (later("Dispatch"), "chart-areaspline"),
    "replay": (later("Replay"), "calendar-range-outline"),
    "schemes": (later("Schemes"), "source-branch"),
    "runs": (later("Runs"), "history"),
}
