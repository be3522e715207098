from PySide6.QtWidgets import QApplication

from gui.widgets.table import Cell, FitTable


def test_headers_wrap_before_a_table_scrolls_and_are_copied_whole(qtbot):
    headers = ["Electricity bought (kWh)", "Electricity sold (kWh)"]
    qtbot.addWidget(table := FitTable())
    table.show_cells(headers, [[Cell("1"), Cell("2")]])
    table.resize(900, table.height())
    table.show()
    header, height = table.horizontalHeader(), table.height()
    table.resize(header.sectionSizeHint(0) + header.sectionSizeHint(1) - 20, height)
    QApplication.processEvents()
    assert (table.horizontalScrollBar().maximum(), table.height() > height) == (0, True)
    assert table.texts() == [headers, ["1", "2"]]
    table.resize(900, table.height())
    QApplication.processEvents()
    assert table.height() == height
