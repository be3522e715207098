"""The pages of an open project: their names and icons, in order."""

from resources.translations import later

PAGES = {
    "hub": (later("Hub"), "sitemap-outline"),
    "data": (later("Data"), "table-large"),
    "tariffs": (later("Tariffs"), "cash-clock"),
    "day": (later("Day"), "calendar-clock-outline"),
    "dispatch": (later("Dispatch"), "chart-areaspline"),
    "schemes": (later("Schemes"), "source-branch"),
    "sizing": (later("Sizing"), "ruler-square"),
    "payback": (later("Payback"), "cash-refund"),
    "runs": (later("Runs"), "history"),
    "replay": (later("Replay"), "calendar-range-outline"),
    "sweep": (later("Sweep"), "chart-bell-curve-cumulative"),
    "uncertainty": (later("Uncertainty"), "arrow-expand-vertical"),
    "tradeoffs": (later("Trade-offs"), "scale-balance"),
    "flexibility": (later("Flexibility"), "tune-vertical"),
    "trading": (later("Trading"), "swap-horizontal"),
    "market": (later("Market"), "storefront-outline"),
}
MORE = tuple(PAGES)[list(PAGES).index("replay") :]
