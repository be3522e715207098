"""Opens a weather file, and asks what the file leaves open."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from engine.series.weather_data import weather_in_file
from engine.sheets import Answer, Hints, Reading, inspect_sheet
from engine.time.horizon import Horizon
from gui import dialogs
from gui.background import in_background
from gui.widgets.basics import Choice, button, column, label, say
from resources.translations import tr


class WeatherFile(QWidget):
    opened = Signal(list)  # of Weather

    def __init__(self, time: Horizon) -> None:
        super().__init__()
        self._time, self._path = time, Path()
        self._answers: tuple[Answer, ...] = ()
        self.warnings: list[str] = []
        self.button = button(tr("Open a weather file…"), self._choose, "folder-open-outline")
        self.question, self.answer = label(role="warning", wrap=True), Choice()
        self.answer.activated.connect(lambda index: self._read(self._answers[index].hints))
        self.setLayout(column(self.button, self.question, self.answer, spacing=4))
        self._ask("")

    def read(self, path: Path) -> None:
        self._path = path
        self._ask("")
        self._read(Hints(timezone=self._time.timezone))

    def _choose(self) -> None:
        kinds = f"{tr('Weather files')} (*.epw *.csv *.txt *.xlsx *.xlsm *.xls *.ods)"
        for path in dialogs.files_to_open(self, tr("Weather to power"), kinds):
            self.read(path)

    def _read(self, hints: Hints) -> None:
        path = self._path
        self.button.setEnabled(False)
        in_background(
            self, lambda: inspect_sheet(path, hints), self._show, lambda cause: self._show(Reading([], [cause]))
        )

    def _show(self, reading: Reading) -> None:
        self.button.setEnabled(True)
        self.warnings = reading.warnings[:3]
        for question in reading.questions[:1]:
            self._ask(question.question, question.answers)
            self.answer.setCurrentIndex(-1 if question.guess is None else question.guess)
        self.opened.emit(weather_in_file(reading, self._time.step_minutes))

    def _ask(self, question: str, answers: tuple[Answer, ...] = ()) -> None:
        self._answers = answers
        say(self.question, question)
        self.answer.setAccessibleName(question)
        self.answer.setVisible(bool(answers))
        self.answer.clear()
        self.answer.addItems([answer.label for answer in answers])
