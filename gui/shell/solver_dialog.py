"""The solver, the gap and the time limit."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QDoubleSpinBox, QFormLayout, QSpinBox, QWidget

from engine.studies.options import SOLVERS, Options
from gui import settings
from gui.widgets.basics import Choice, column, label
from resources.translations import tr


class SolverDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Solver settings"))
        options = settings.solver_options()
        self.solver = Choice()
        for key, name in {"": tr("Automatic"), **SOLVERS}.items():
            self.solver.addItem(name, key)
        self.solver.setCurrentIndex(max(self.solver.findData(settings.text("solver")), 0))
        self.gap = QDoubleSpinBox(decimals=4, maximum=50, singleStep=0.01, suffix=" %")
        self.gap.setValue(options.gap * 100)
        self.time_limit = QSpinBox(maximum=86_400, suffix=" s")
        self.time_limit.setSpecialValueText(tr("No limit"))
        self.time_limit.setValue(round(options.time_limit or 0))
        form = QFormLayout()
        for name, editor, meaning in (
            (
                tr("Solver"),
                self.solver,
                tr("Automatic is CBC for one plan and HiGHS for many. If one fails, the other is tried."),
            ),
            (tr("Gap"), self.gap, tr("The search ends once no plan can be more than this much better.")),
            (tr("Time limit"), self.time_limit, tr("At the limit, the best plan so far is shown.")),
        ):
            form.addRow(name, editor)
            form.addRow("", label(meaning, "muted", wrap=True))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)
        self.setLayout(column(form, buttons, margin=16))

    def accept(self) -> None:
        solver = self.solver.currentData()
        settings.set_solver_options(Options(solver, self.gap.value() / 100, self.time_limit.value() or None))
        super().accept()
