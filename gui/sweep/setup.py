"""What to sweep: the study, and one or two things to vary."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QSpinBox, QWidget

from engine.errors import InputError
from engine.studies.sweep_axes import STUDIES, checked
from engine.studies.sweep_result import Axis, Study, count_points
from gui.sweep.axis_row import AxisRow
from gui.widgets.basics import Choice, button, label, row, say, tip
from projects.project import Project
from resources.translations import tr

USUAL_DAYS = 12


class Setup(QFrame):
    def __init__(self, parent: QWidget, project: Project, run: Callable[[], object]) -> None:
        super().__init__(parent)
        self.setProperty("role", "card")
        self._project, self._quiet = project, False
        self.study = Choice()
        self.study.addItems([tr(name) for name in STUDIES.values()])
        self.study.setAccessibleName(tr("Study to repeat"))
        self.on_days = QCheckBox(tr("On typical days found from the year"))
        self.on_days.setToolTip(tip(tr("Faster. The sizes are then run over the whole year.")))
        self.days = QSpinBox(minimum=1, maximum=365, suffix=f" {tr('days')}")
        self.days.setEnabled(False)
        self.days.setValue(USUAL_DAYS)
        self.days.setAccessibleName(self.on_days.text())
        self.rows = [AxisRow(project, optional=False), AxisRow(project, optional=True)]
        self.study.setFixedWidth(self.rows[0].owner.maximumWidth())
        self.count, self.complaint = label(role="muted"), label(role="error", wrap=True)
        self.run_button = button(tr("Run the sweep"), run, "play", primary=True)
        grid = QGridLayout(self)
        grid.setContentsMargins(12, 8, 12, 8)
        grid.setVerticalSpacing(6)
        for at, text in enumerate((tr("Repeat"), tr("Vary"), tr("And vary"))):
            grid.addWidget(label(text, "heading"), at, 0)
        grid.addLayout(row(self.study, self.on_days, self.days, None, self.count, self.run_button), 0, 1)
        for at, axis_row in enumerate(self.rows, 1):
            grid.addWidget(axis_row, at, 1)
            axis_row.changed.connect(self._judge)
            axis_row.entered.connect(run)
        grid.addWidget(self.complaint, 3, 1)
        self.study.activated.connect(lambda: self.follow(self._project))
        self.on_days.toggled.connect(self.days.setEnabled)

    @property
    def _study(self) -> Study:
        return list(STUDIES)[self.study.currentIndex()]

    def show_sweep(
        self, project: Project, study: Study, axes: Sequence[Axis | None], typical_days: int | None = None
    ) -> None:
        self.study.setCurrentIndex(list(STUDIES).index(study))
        self.on_days.setChecked(typical_days is not None)
        self.days.setValue(typical_days or USUAL_DAYS)
        self.follow(project)
        for axis_row, axis in zip(self.rows, [*axes, None], strict=False):
            axis_row.show_axis(axis)

    def follow(self, project: Project) -> None:
        self._project, self._quiet = project, True
        for axis_row in self.rows:
            axis_row.follow(project, self._study)
        time = project.hub.time
        has_days_to_find = self._study == "size" and (time.steps or 0) * time.step_minutes > 2 * 24 * 60
        for widget in (self.on_days, self.days):
            widget.setVisible(has_days_to_find)
        self._quiet = False
        self._judge()

    def settings(self) -> dict[str, Any] | None:
        """For `sweep`. None, with a complaint shown, where they are at fault."""
        try:
            axes = checked(self._project.hub, self._study, list(filter(None, (one.axis() for one in self.rows))))
        except InputError as error:
            say(self.complaint, str(error))
            return None
        say(self.complaint, "")
        days = self.days.value() if self.on_days.isChecked() and not self.on_days.isHidden() else None
        return {"repeat": self._study, "axes": axes, "typical_days": days, "units": self._project.units}

    def _judge(self) -> None:
        if not self._quiet:
            settings = self.settings()
            self.count.setText(tr("{count} points in all", count=count_points(settings["axes"])) if settings else "")
