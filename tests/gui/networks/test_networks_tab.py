import pytest

from gui.canvas.placing import settled
from projects.examples import EXAMPLES
from tests.engine.networks.test_reports import HUBS, solved
from tests.gui.canvas.test_layout import assert_tidy
from tests.gui.results.test_dispatch_page import open_tab


def shown(operator, name):
    operator.open_hub(HUBS[name])
    operator.document.add_run(HUBS[name], solved(name)[1])
    return operator.page("dispatch")


def test_the_tab_tells_of_loading_prices_and_pressures(operator):
    page = shown(operator, "gas")
    open_tab(page, "Networks")
    tab = page.tabs.networks
    assert tab.sentence.isVisible()
    assert "Gas pressures are at their limits for 1 h." in tab.sentence.text()
    assert [chart.heading.text() for chart in tab.charts] == ["Gas: Loading", "Gas: Node price", "Gas: Pressure"]
    assert tab.charts[2].traces["lines"][1].values == pytest.approx([30, 40])


def test_the_flow_diagram_shows_both_ends_of_a_heat_pipe(operator):
    page = shown(operator, "heat")
    for name in ("Networks", "Sankey diagram", "Set points, and why", "Flows by time"):
        open_tab(page, name)
    assert page.tabs.networks.charts[2].heading.text() == "Heat: Supply temperature"
    wires = page.tabs.playback.diagram.diagram.wires
    assert (wires["main", "joint"].wire.to_device, wires["main", "school"].wire.to_bus) == (True, True)


def test_a_hub_without_links_has_no_such_tab(operator):
    tabs = shown(operator, "plain").tabs
    assert "Networks" not in [tabs.tabText(index) for index in range(tabs.count())]


def test_the_nine_node_example_is_drawn_as_the_canvas_would_allow():
    project = next(example for example in EXAMPLES if example.file == "nine-node.toml").open()
    assert_tidy(project.hub, places := dict(project.drawing))
    assert [node for node in places if settled(places, [node]) != places] == []
