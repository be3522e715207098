"""The hub. It is immutable: an edit makes a new one."""

from collections.abc import Iterator

from engine.devices import Device
from engine.devices.device import CONFIDENCE
from engine.errors import Problem
from engine.fields import NOT_NEGATIVE, REQUIRED, Number, Record, Whole, declare, fault
from engine.finance.settings import Finance, Payback
from engine.hub.series import Series
from engine.market.settings import MarketSettings
from engine.time.horizon import Horizon
from engine.units import Unit, title
from resources.translations import later, tr

FORMAT = 1

CARRIERS = {
    "electricity": later("Electricity"),
    "heat": later("Heat"),
    "cold": later("Cold"),
    "gas": later("Gas"),
    "hydrogen": later("Hydrogen"),
    "diesel": later("Diesel"),
}
_LABELS = CARRIERS | {"coal": later("Coal")}  # an example has it, but it is too rare to be offered


def carrier_label(carrier: str) -> str:
    return tr(_LABELS[carrier]) if carrier in _LABELS else title(carrier)


class Bus(Record):
    carrier: str = declare(REQUIRED, "Carrier", "What flows on it: electricity, heat, cold, gas or any other word.")
    spill_cost: Number | None = declare(
        None, "Cost of spilling", "For each kWh dumped. If empty, nothing can be dumped.", Unit.PER_KWH
    )
    pressure: tuple[Number, ...] | None = declare(
        None, "Pressure", "The lowest and the highest, for gas pipes.", Unit.BAR, NOT_NEGATIVE
    )

    def conflicts(self) -> Iterator[Problem]:
        if self.pressure is not None and (len(self.pressure) != 2 or self.pressure[0] > self.pressure[1]):
            yield fault("pressure", tr("Give two pressures, the lower first."))


class Hub(Record):
    format: Whole = FORMAT
    name: str = declare("", "Name", "Shown in the window and in reports.")
    currency: str = declare("CNY", "Currency", "All prices are in this currency.")
    carbon_price: Number = declare(0, "Carbon price", "For each kg of CO₂ imported.", Unit.PER_KG, NOT_NEGATIVE)
    nox_price: Number = declare(0, "NOₓ price", "For each kg emitted.", Unit.PER_KG, NOT_NEGATIVE)
    so2_price: Number = declare(0, "SO₂ price", "For each kg emitted.", Unit.PER_KG, NOT_NEGATIVE)
    confidence: Number | None = declare(
        None,
        "Confidence",
        "Plan so cautiously against fuzzy forecasts. If empty, they are taken as they are.",
        Unit.SHARE,
        CONFIDENCE,
    )
    time: Horizon = declare(REQUIRED, "Time", "The horizon that is planned.")
    finance: Finance | None = declare(None, "Finance", "For sizing and payback.")
    payback: Payback | None = declare(None, "Payback", "What a payback study judges.")
    market: MarketSettings | None = declare(None, "Two markets", "What the study of two markets assumes.")
    buses: dict[str, Bus] = declare({}, "Buses", "Each bus balances exactly in each step.")
    devices: dict[str, Device] = declare({}, "Devices", "The equipment, supplies and loads.")
    series: dict[str, Series] = declare({}, "Series", "Values that change with time.")

    def machine_of(self, name: str) -> str:
        """The device that owns the capacity of `name`: itself, unless it is another's mode."""
        return self.devices[name].shares_capacity_with or name

    @property
    def budget(self) -> float | None:
        return self.finance.budget if self.finance else None

    def caution(self, name: str) -> float:
        """What a load's or a source's forecast is multiplied by, to hold with the credibility that is asked for."""
        device = self.devices[name]
        level = self.confidence and (device.confidence or self.confidence)
        if not level or device.fuzzy is None or len(device.fuzzy) != 4 or "fuzzy" in device.unused:
            return 1
        likely, extreme = device.fuzzy[2:] if device.type == "load" else device.fuzzy[1::-1]
        return (2 - 2 * level) * likely + (2 * level - 1) * extreme

    def is_on(self, name: str) -> bool:
        """A mode is switched off with its machine."""
        return self.devices[name].enabled and self.devices.get(self.machine_of(name), self.devices[name]).enabled

    def switched_on(self) -> "Hub":
        """The hub without the devices that are switched off."""
        devices = {name: device for name, device in self.devices.items() if self.is_on(name)}
        if len(devices) == len(self.devices):
            return self
        new = self.payback and tuple(name for name in self.payback.new if name in devices or name not in self.devices)
        market = self.market and self.market.without(self.devices.keys() - devices.keys())
        return self.changed(devices=devices, payback=self.payback and self.payback.changed(new=new), market=market)

    def carriers(self) -> list[str]:
        """Those in use: the usual ones in their usual order, then the others."""
        used = dict.fromkeys(bus.carrier for bus in self.buses.values())
        return [carrier for carrier in dict.fromkeys([*CARRIERS, *used]) if carrier in used]

    def bus_label(self, name: str) -> str:
        """Its carrier, and its own name too where the carrier has several buses."""
        carrier = self.buses[name].carrier
        if sum(bus.carrier == carrier for bus in self.buses.values()) == 1:
            return carrier_label(carrier)
        return tr("{carrier} at “{bus}”", carrier=carrier_label(carrier), bus=name)
