"""All of a project that a form is built on."""

from dataclasses import dataclass, field, replace

from engine.devices import Converter, Device, Source
from engine.display import DisplayUnits, Shown, main_carrier, shown_unit, size_unit, tank_kwh_per_m3
from engine.fields import Record
from engine.hub.model import Bus, Hub
from engine.units import Unit


@dataclass(frozen=True)
class Machine:
    """What a converter's wording depends on."""

    input: str
    outputs: tuple[str, ...]
    rated: str
    with_cop: frozenset[str]  # the outputs whose efficiency is called a COP


@dataclass(frozen=True)
class Context:
    """While it stays the same, a form only needs new values."""

    currency: str
    buses: tuple[str, ...]
    devices: tuple[str, ...]
    series: tuple[str, ...]
    size_unit: Unit = Unit.KW
    units: DisplayUnits = field(default_factory=DisplayUnits)
    carrier: str | None = None  # what the record's powers and prices refer to
    bus_carriers: tuple[str, ...] = ()
    tank: float | None = None  # a water tank's kWh for each m³
    machine: Machine | None = None
    has_profile: bool = False  # a source's offer is a share of its capacity

    @classmethod
    def of(
        cls, hub: Hub, size_unit: Unit = Unit.KW, *, units: DisplayUnits | None = None, carrier: str | None = None
    ) -> "Context":
        names = tuple(hub.buses), tuple(hub.devices), tuple(hub.series)
        carriers = tuple(bus.carrier for bus in hub.buses.values())
        return cls(hub.currency, *names, size_unit, units or DisplayUnits(), carrier, carriers)

    @classmethod
    def around(cls, hub: Hub, record: Record, units: DisplayUnits | None = None) -> "Context":
        """For one of the hub's devices or buses."""
        if not isinstance(record, Device):
            return cls.of(hub, units=units, carrier=record.carrier if isinstance(record, Bus) else None)
        carrier = main_carrier(hub, record)
        context = cls.of(hub, size_unit(record, carrier), units=units, carrier=carrier)
        machine = _machine(record, context) if isinstance(record, Converter) else None
        has_profile = isinstance(record, Source) and record.profile is not None
        return replace(context, tank=tank_kwh_per_m3(record), machine=machine, has_profile=has_profile)

    def carrier_of(self, bus: str) -> str | None:
        return dict(zip(self.buses, self.bus_carriers, strict=False)).get(bus)

    def on_bus(self, bus: str) -> "Context":
        return replace(self, carrier=self.carrier_of(bus))

    def inside(self, unit: Unit) -> "Context":
        """For a nested record. One that is declared in kW, as a store's power range is, has its sizes in kW."""
        return replace(self, size_unit=Unit.KW) if unit is Unit.KW else self

    def shown(self, unit: Unit) -> Shown:
        return shown_unit(unit, self.carrier, self.currency, self.units, self.size_unit, self.tank)


def _machine(device: Converter, context: Context) -> Machine:
    source, outputs = context.carrier_of(device.input), device.output_buses
    pumps_heat = "heat_pump" in (device.equipment or "")

    def has_cop(bus: str) -> bool:
        carrier = context.carrier_of(bus)
        if carrier == source or carrier not in ("heat", "cold"):
            return False
        if any(context.carrier_of(other) not in ("heat", "cold") for other in outputs):
            return False  # a CCHP's cooling is a share of its fuel
        if device.curve:
            gain = max(device.curve[bus], default=0) > max(device.curve.get(device.input, ()), default=0)
        else:
            given = (device.outputs or {})[bus]
            gain = isinstance(given, str) or given > 1
        return carrier == "cold" or pumps_heat or (source == "electricity" and gain)

    rated = device.rated_bus if device.rated_bus in outputs else device.input
    return Machine(device.input, tuple(outputs), rated, frozenset(filter(has_cop, outputs)))
