from collections import Counter
from itertools import pairwise

import pytest

from engine.hub.review import inputs_of
from engine.reports.sankey import sankey_of
from engine.reports.sankey_layout import lay_out
from engine.reports.view import PlanView
from engine.reports.why import explain
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from tests.hubs import connection, converter, hub, line, load, plan_of, source, storage
from tests.random_hubs import random_hub


def flows_of(plant):
    sankey = sankey_of(PlanView(inputs_of(plant), plan_of(plant, "highs")))
    return sankey, {(source, target): pytest.approx(kwh) for source, target, kwh in sankey.rows()[1:]}


def test_curtailment_losses_and_a_stores_starting_charge():
    store = storage(100, 50, charge_efficiency=0.8, soc_start=0.1, soc_end=0)
    _, flows = flows_of(hub(2, grid=connection(1), sun=source([200, 0]), store=store, site=load(60), minutes=60))
    assert flows == {
        ("Sun", "Electricity"): 110,
        ("Sun", "Curtailed"): 90,
        ("Grid", "Electricity"): 10,
        ("Electricity", "Store"): 50,
        ("Starting charge", "Store"): 10,
        ("Store", "Electricity"): 50,
        ("Store", "Losses"): 10,
        ("Electricity", "Site"): 120,
    }


def test_a_heat_pump_draws_on_its_surroundings_and_sales_leave_apart():
    grid = connection(1, sell=0.1, export_limit=99)
    pump = converter("power", {"heat": 3}, 99)
    _, flows = flows_of(hub(2, grid=grid, sun=source([25, 0]), pump=pump, rooms=load(30, "heat")))
    assert flows["Surroundings", "Pump"] == 40
    assert (flows["Grid", "Electricity"], flows["Electricity", "Sold to Grid"]) == (10, 15)


def test_a_power_to_gas_loop_is_cut_at_its_smallest_output():
    sankey, flows = flows_of(
        hub(
            2,
            wind=source([100, 0]),
            p2g=converter("power", {"gas": 0.6}, 999),
            holder=storage(999, 999, "gas"),
            engine=converter("gas", {"power": 0.5}, 999),
            site=load([0, 30]),
        )
    )
    assert (flows["P2g", "Gas"], flows["Engine", "Electricity"], flows["Engine", "Losses"]) == (60, 30, 30)
    stubs = {node.label for node in sankey.nodes() if node.kind in ("back", "again")}
    assert stubs == {"Back to Electricity", "From Engine", "Back to Gas", "From Holder"}


def test_a_line_shows_both_its_directions():
    sources = {"a": source([10, 0]), "b": source([0, 4], "far")}
    _, flows = flows_of(hub(2, **sources, tie=line("power", "far", 99), x=load([0, 4]), y=load([10, 0], "far")))
    assert (flows["Tie", "Bus “Far”"], flows["Tie", "Bus “Power”"]) == (10, 4)


@pytest.fixture(scope="module")
def views():
    solved = [(plant, dispatch(plant, Options("highs")).plan) for plant in (random_hub(seed, 6) for seed in range(16))]
    found = [PlanView(inputs_of(plant), plan) for plant, plan in solved if plan]
    assert len(found) > 8
    return found


def test_every_node_of_random_hubs_balances(views):
    for view in views:
        given, taken = Counter(), Counter()
        for stream in sankey_of(view).streams:
            given[stream.source] += stream.kwh
            taken[stream.target] += stream.kwh
        for node in given.keys() & taken.keys():
            assert given[node] == pytest.approx(taken[node], abs=1e-2), node
        assert all(node in given and node in taken for node in [*given, *taken] if node.kind == "bus")


def test_nothing_overlaps_and_ribbons_fill_their_nodes(views):
    for view in views:
        layout = lay_out(sankey_of(view), 400, 30)
        assert len({round(pieces[0].width / stream.kwh, 9) for stream, pieces in layout.ribbons.items()}) <= 1
        for column in layout.columns:
            rooms = [(box.middle - box.room / 2, box.middle + box.room / 2) for box in column]
            edges = [0, *(edge for room in rooms for edge in room), layout.height]
            assert all(upper <= lower + 1e-6 for upper, lower in pairwise(edges))
            for box in column:
                assert all(piece.target.column == box.column + 1 for piece in box.outs)
                for ends in ([(p.leaves, p.width) for p in box.outs], [(p.arrives, p.width) for p in box.ins]):
                    tops = [0, *(top + width for top, width in sorted(ends))]
                    assert tops == pytest.approx([*(top for top, _ in sorted(ends)), box.height * bool(ends)], abs=1e-2)


def test_every_step_of_random_hubs_is_explained_and_few_are_not(views):
    steps = [(view, name, step) for view in views for name in view.hub.devices for step in range(len(view.timeline))]
    found = [explain(*each) for each in steps]
    assert all(each.action and each.reasons for each in found)
    assert sum(each.cause == "unknown" for each in found) < 0.03 * len(found)


@pytest.mark.parametrize(("hops", "buses"), [(3, 4), (4, 1)])
def test_a_large_network_is_one_node(hops, buses):
    names = ["power", *(f"far{at}" for at in range(hops))]
    lines = {f"to_{end}": line(start, end, 99) for start, end in pairwise(names)}
    sankey, flows = flows_of(hub(2, grid=connection(1), site=load(10, names[-1]), **lines))
    assert sum(node.kind == "bus" for node in sankey.nodes()) == buses
    assert [kwh for (_, target), kwh in flows.items() if target == "Site"] == [20]
