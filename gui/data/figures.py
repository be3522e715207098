"""A series in a few figures."""

from PySide6.QtWidgets import QSizePolicy, QWidget

from engine.display import Shown
from engine.series.extent import Extent
from engine.units import number_text
from gui.widgets.basics import column, label, panel, row, tip
from resources.translations import tr


class Figures(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._cards = [(label(role="muted"), label(role="figure")) for _ in range(4)]
        self._frames = [panel(column(*card, margin=8, spacing=0), "card") for card in self._cards]
        for frame in self._frames:
            frame.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setLayout(row(*self._frames))

    def texts(self) -> dict[str, str]:
        return {name.text(): value.text() for name, value in self._cards if name.isVisibleTo(self)}

    def show_extent(self, extent: Extent, unit: Shown, total: Shown | None) -> None:
        known = extent.known
        figures = [
            (tr("Mean"), unit, known.mean() if known.size else None),
            (tr("Peak value"), unit, known.max() if known.size else None),
            (tr("Lowest"), unit, known.min() if known.size else None),
            (tr("Full-load hours") if total and total.label == "h" else tr("Total energy"), total, extent.total),
        ]
        for (name, value), frame, (text, shown, stored) in zip(self._cards, self._frames, figures, strict=True):
            frame.setVisible(shown is not None)
            if shown:
                name.setText(f"{text} ({shown.label})" if shown.label else text)
                value.setText("—" if stored is None else _rounded(stored * shown.factor))
                frame.setToolTip(tip(f"{name.text()}: {value.text()}"))


def _rounded(value: float) -> str:
    return number_text(value, 0 if abs(value) >= 1000 else None)
