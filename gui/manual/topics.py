"""Where F1 leads from each page of the window, as a link of the English manual."""

from PySide6.QtWidgets import QWidget

CONTENTS = "index.md"
FIRST_PLAN = "first-plan.md"
IMPORT_VIEW = "importing.md"
_NAMED_OTHERWISE = {
    "data": "series.md",
    "dispatch": "results.md",
    "runs": "schemes.md#runs",
    "replay": "day.md#replay-a-month-or-a-year",
    "tradeoffs": "trade-offs.md",
}


def of_page(key: str) -> str:
    return _NAMED_OTHERWISE.get(key, f"{key}.md")


def show(asker: QWidget, link: str) -> None:
    from gui.manual.window import open_manual  # few sittings need it

    open_manual(asker, link)
