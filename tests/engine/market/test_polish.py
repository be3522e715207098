from engine.hub.sizes import SizeRange
from engine.studies.market_design import Choice, Verdict
from engine.studies.market_genes import Genome
from engine.studies.market_polish import polish
from engine.studies.market_result import Design
from engine.units import Unit

DEMAND, CAPACITY = {"grid": "demand"}, {"grid": "capacity"}


def test_it_finds_the_other_billing_whose_smaller_transformer_needs_a_battery():
    seen = []

    def verdict(choice):
        """The peak is 430 kW. Billed by demand it costs 450, and by capacity 1 for each kVA."""
        grid, battery = choice.sizes.values()
        cost = (450 if choice.billing == DEMAND else grid) + battery / 2
        seen.append(Verdict(Design(choice.sizes, choice.billing, -cost, 0, None, max(430 - grid - battery, 0))))
        return seen[-1]

    ranges = [
        SizeRange("grid", "capacity", Unit.KW, 200, 500, 0, choices=(200, 400, 500)),
        SizeRange("battery", "capacity", Unit.KWH, 0, 100, 0),
    ]
    starts = [Choice({"grid": 500, "battery": 0}, billing) for billing in (DEMAND, CAPACITY)]
    genome = Genome(ranges, [DEMAND, CAPACITY], starts[0], None)
    polish(genome, list(map(verdict, starts)), lambda choices: list(map(verdict, choices)))
    best = max(seen, key=lambda one: one.rank).design
    assert (best.sizes, best.billing) == ({"grid": 400, "battery": 30}, CAPACITY)
