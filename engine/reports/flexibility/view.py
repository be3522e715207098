"""A flexibility study in sentences and tables. A figure that is not defined says why."""

from engine.devices import Storage
from engine.display import DisplayUnits
from engine.hub.model import Hub, carrier_label
from engine.hub.review import inputs_of
from engine.reports.flexibility.cut import CutView
from engine.reports.payback.tables import Cell, Figure, Table
from engine.reports.saving import joined, names_text
from engine.reports.sections.section import Section, Units, decimals
from engine.reports.uncertainty.wording import confidence_text
from engine.reports.wording import made_up_text, with_unit
from engine.studies.flexibility_result import Flexibility, Variant
from engine.studies.flexibility_terms import GAS, POWER, bought_carriers, elasticity, substitution_rate, suppliers
from engine.units import Unit, number_text
from resources.translations import tr

Defined = tuple[float | None, str]  # a figure, or why there is none


class FlexibilityView:
    """Of a result that has a plan."""

    def __init__(self, hub: Hub, result: Flexibility, units: DisplayUnits | None = None) -> None:
        self.inputs, self.result = inputs_of(hub), result
        self.units, self.carriers = Units(self.inputs, units or DisplayUnits()), bought_carriers(hub)
        self.cut = CutView(self.inputs, result, result.response, self.units) if result.response else None
        self.variants = {"with_storage": result.with_storage, "without_storage": result.without_storage}
        self._labels = {"with_storage": tr("With storage"), "without_storage": tr("Without storage")}
        if not any(isinstance(device, Storage) for device in self.inputs.hub.devices.values()):
            self.variants = {"without_storage": result.with_storage}

    def sections(self) -> list[Section]:
        has_meter = suppliers(self.inputs.hub, POWER)
        why = tr("Not solved yet.") if has_meter else tr("The hub buys no electricity, so it has no import to cut.")
        cut = self.cut.section() if self.cut else Section(tr("Cut in import"), why)
        cut.remarks.extend(filter(None, [made_up_text(self.inputs), confidence_text(self.inputs.hub)]))
        return [cut, self._substitution(), self._elasticities()]

    def _missing(self, variant: Variant | None) -> str:
        if variant is None:
            return tr("Not solved yet.")
        return "" if variant.bought is not None else tr("Without its stores the hub has no plan.")

    def rate(self, variant: Variant | None) -> Defined:
        found = self.result.substitution
        if not {POWER, GAS} <= set(self.carriers):
            return None, tr("The hub does not buy both electricity and gas.")
        if found is None or variant is None or variant.bought is None:
            return None, self._missing(variant if found else None)
        if found.plain is None:
            return None, tr("No plain plant can serve the loads: it lacks a boiler, a chiller or a supply.")
        rate = substitution_rate(*(variant.bought[one] - found.plain[one] for one in (POWER, GAS)))
        return rate, tr("The hub buys as much gas as the plain plant.") * (rate is None)

    def elasticity(self, variant: Variant | None, raised: str, bought: str) -> Defined:
        if variant is None or variant.before is None:
            return None, self._missing(variant)
        if raised not in variant.after:
            return None, tr("Not solved yet.")
        if (after := variant.after[raised]) is None:
            why = tr("{carrier}: the price is 0 or negative in those hours.", carrier=carrier_label(raised))
            return None, why
        value = elasticity(variant.before[bought], after[bought], self.result.question.rise)
        why = tr("{carrier}: none is bought in those hours at either price.", carrier=carrier_label(bought))
        return value, why * (value is None)

    def _shedding(self) -> list[str]:
        own, bare = self.result.with_storage, self.result.without_storage
        if own is None or bare is None or (more := bare.unserved_kwh - own.unserved_kwh) < 0.01:
            return []
        kwh = self.units.of(Unit.KWH, None).text(more)
        return [tr("Without its stores the hub leaves {kwh} more load unserved, which alters its purchases.", kwh=kwh)]

    def _substitution(self) -> Section:
        name, found = tr("Substitution rate"), self.result.substitution
        rates = {self._labels[key]: self.rate(variant) for key, variant in self.variants.items()}
        (rate, why), own = next(iter(rates.values())), self.result.with_storage
        if not (found and found.plain and own and own.bought and {POWER, GAS} <= set(self.carriers)):
            return Section(name, joined([tr("There is no substitution rate."), why]) if found and own else why)
        power, gas = (own.bought[one] - found.plain[one] for one in (POWER, GAS))
        if rate is None:
            headline = joined([tr("There is no substitution rate."), why])
        elif power * gas > 0:
            headline = tr("The rate is {rate}, but purchases of power and gas move the same way.", rate=f"{rate:.3f}")
        elif gas > 0:
            headline = tr("Each further kWh of gas replaces {rate} kWh of electricity bought.", rate=f"{rate:.3f}")
        else:
            headline = tr("Each kWh of gas saved takes {rate} kWh more electricity.", rate=f"{rate:.3f}")
        remarks = [tr("The plain plant is this hub with no fuel-fired generator, no store and no load moved.")]
        if found.enlarged:
            remarks.append(tr("To serve the loads, it has no limit on {names}.", names=names_text(found.enlarged)))
        remarks += [
            *self._shedding(),
            *dict.fromkeys(reason for _, reason in rates.values() if reason not in ("", why)),
        ]
        figures = [
            Figure(label, tr("Not defined")) if value is None else Figure(label, value, "kWh/kWh", 3)
            for label, (value, _) in rates.items()
        ]
        return Section(name, headline, remarks, figures, [self._purchases(found.plain)])

    def _purchases(self, plain: dict[str, float]) -> tuple[Table, str]:
        shown = {carrier: self.units.of(Unit.KWH, carrier) for carrier in (POWER, GAS)}
        columns = [tr("Plant"), *(with_unit(carrier_label(one), unit.label) for one, unit in shown.items())]
        columns += [with_unit(tr("Change: {carrier}", carrier=carrier_label(c)), u.label) for c, u in shown.items()]
        rows: list[list[Cell]] = [[tr("Plain plant"), *(plain[c] * u.factor for c, u in shown.items()), None, None]]
        for key, variant in self.variants.items():
            if variant and (bought := variant.bought):
                changes = [(bought[one] - plain[one]) * unit.factor for one, unit in shown.items()]
                rows.append([self._labels[key], *(bought[c] * u.factor for c, u in shown.items()), *changes])
        table = Table(tr("Amounts bought"), columns, [0, *[decimals(unit) for unit in shown.values()] * 2], rows)
        return table, tr("The rate is the change in electricity over the change in gas, both in kWh and without sign.")

    def _elasticities(self) -> Section:
        name, question, own = tr("Price elasticities"), self.result.question, self.result.with_storage
        if not self.carriers:
            return Section(name, tr("The hub buys nothing, so no price can be raised."))
        first = self.carriers[0]
        value, why = self.elasticity(own, first, first)
        facts = {"carrier": carrier_label(first).lower(), "rise": number_text(question.rise * 100)}
        if value is None:
            headline = why
        elif round(value, 3) == 0:
            text = tr("With {carrier} {rise} % dearer in {hours}, the hub buys just as much: the elasticity is 0.")
            headline = text.format(hours=question.price_hours, **facts)
        else:
            headline = tr(
                "With {carrier} {rise} % dearer in {hours}, the elasticity of its purchases is {value}.",
                hours=question.price_hours,
                value=number_text(value, 3),
                **facts,
            )
        method = tr(
            "An elasticity is the relative change of purchases in those hours over that of the price, both from the "
            "midpoint. At 0 the hub does not respond; below 0 it buys less."
        )
        tables = [self._matrix(self._labels[key], variant) for key, variant in self.variants.items()]
        return Section(name, headline, [method, *self._shedding()], tables=tables)

    def _matrix(self, heading: str, variant: Variant | None) -> tuple[Table, str]:
        rows: list[list[Cell]] = []
        reasons = []
        for bought in self.carriers:
            cells = [self.elasticity(variant, raised, bought) for raised in self.carriers]
            shown = self.units.of(Unit.KWH, bought)
            before = variant.before[bought] * shown.factor if variant and variant.before else None
            rows.append([with_unit(carrier_label(bought), shown.label), before, *(value for value, _ in cells)])
            reasons += [why for _, why in cells if why]
        columns = [tr("Purchases of"), tr("Bought before the rise")]
        columns += [tr("Elasticity to the price of {carrier}", carrier=carrier_label(c).lower()) for c in self.carriers]
        note = joined([tr("– is not defined."), *dict.fromkeys(reasons)]) if reasons else ""
        return Table(heading, columns, [0, 1, *[3] * len(self.carriers)], rows), note
