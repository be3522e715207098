"""Choose what schemes may change."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QListWidgetItem, QWidget

from engine.hub.places import Place, field_at, owner_label, owners
from engine.hub.scheme_rows import rows_of
from engine.hub.schemes import changeable
from gui.canvas.looks import icon_name
from gui.theme import icon
from gui.widgets.basics import button, column, label, row, tip
from projects.project import Project
from resources.translations import tr

ICONS = {"series": "chart-line", "buses": "minus-thick"}


class ChangePicker(QDialog):
    """Ticks are kept from one device to the next. With none, the highlighted line is chosen."""

    def __init__(self, parent: QWidget, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Add change"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(720, 480)
        self._project, self._owners = project, owners(project.hub)
        self._offered: list[Place] = []
        self._ticked: dict[Place, bool] = {}
        self.search = QLineEdit(placeholderText=tr("Find a device, series or bus"), clearButtonEnabled=True)
        self.owners, self.settings = QListWidget(), QListWidget()
        self.owners.setIconSize(QSize(18, 18))
        self.owners.setFixedWidth(260)
        self.search.setFixedWidth(260)
        for owner in self._owners:
            section = owner[0] if owner else ""
            picture = (
                icon_name(project.hub, owner[1]) if section == "devices" else ICONS.get(section, "sitemap-outline")
            )
            QListWidgetItem(icon(picture), owner_label(owner), self.owners)
        self.ok = button(tr("OK"), self.accept, primary=True)
        self.ok.setDefault(True)
        cancel = button(tr("Cancel"), self.reject)
        self._count = label(role="muted")
        lead = label(tr("Tick what differs between the schemes. Each becomes a row of the grid."), wrap=True)
        lists = row(column(self.search, self.owners), self.settings)
        self.setLayout(column(lead, lists, row(self._count, None, cancel, self.ok), margin=12))
        self.search.textChanged.connect(self._filter)
        self.owners.currentRowChanged.connect(self._show_settings)
        self.settings.itemChanged.connect(self._tick)
        self.settings.itemDoubleClicked.connect(self._take)
        self.owners.setCurrentRow(0)

    def places(self) -> list[Place]:
        at = self.settings.currentRow()
        return [place for place, ticked in self._ticked.items() if ticked] or self._offered[at : at + 1]

    def _filter(self, text: str) -> None:
        fits = [text.strip().casefold() in owner_label(owner).casefold() for owner in self._owners]
        for at, fit in enumerate(fits):
            self.owners.setRowHidden(at, not fit)
        self.owners.setCurrentRow(fits.index(True) if any(fits) else -1)

    def _show_settings(self, at: int) -> None:
        hub, units = self._project.hub, self._project.units
        self._offered = [setting.place for setting in changeable(hub, self._owners[at])] if at >= 0 else []
        rows = {each.place: each for each in rows_of(hub, self._offered, units)}
        self.settings.clear()
        for place in self._offered:
            field, each = field_at(hub, place, units), rows[place]
            name = tr("On or off") if each.is_switch else field.label
            item = QListWidgetItem(tr("{name}: {what}", name=name, what=each.text(each.own)))
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 10))
            item.setToolTip(tip(field.help))
            item.setCheckState(Qt.CheckState.Checked if self._ticked.get(place) else Qt.CheckState.Unchecked)
            self.settings.addItem(item)
        self.settings.setCurrentRow(0)

    def _tick(self, item: QListWidgetItem) -> None:
        self._ticked[self._offered[self.settings.row(item)]] = item.checkState() == Qt.CheckState.Checked
        self._count.setText(tr("{count} ticked", count=sum(self._ticked.values())))

    def _take(self, item: QListWidgetItem) -> None:
        item.setCheckState(Qt.CheckState.Checked)
        self.accept()
