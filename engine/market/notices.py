"""What the user should know of a simulation of two markets."""

from collections.abc import Iterator

from engine.devices import Connection
from engine.hub.model import Hub
from engine.hub.pipes import of_kind
from engine.hub.yearly import yearly_notices
from engine.market.accounts import has_terms
from engine.market.diary import Diary
from engine.market.known import Known, forecasts_come_true
from engine.reports.saving import joined
from engine.studies.market_result import Line, Outcome, Policy
from engine.units import money_label, number_text
from resources.translations import tr


def setting_notices(hub: Hub, known: Known) -> Iterator[str]:
    if forecasts_come_true(hub):
        yield tr("There are no actual values and no forecast error, so every forecast comes true.")
    if any(hub.caution(name) != 1 for name in known.hub.devices):
        yield tr("The confidence level is not used here: each day is committed on the plain forecasts.")
    if known.timeline.typical:
        yield tr("Each typical day is simulated once, on its own, and its errors count as often as the day does.")
    if any(device.capex or device.capex_fixed for device in known.hub.devices.values()) and not has_terms(hub):
        yield tr("The accounts lack the annuities. Give the project's life and its discount rate.")
    if scaled := yearly_notices(known.timeline):
        yield tr("For the yearly profit: {how}", how=joined(scaled))


def outcome_notices(known: Known, policy: Policy, outcome: Outcome, diary: Diary) -> Iterator[str]:
    for name in sorted(diary.free_ends):
        yield tr("“{name}” could not end every day at its planned level.", name=name)
    for name in sorted(diary.loose):
        yield tr("“{name}” could not keep all its own rules on every day.", name=name)
    meters = [(name, meter) for name, meter in of_kind(known.hub, Connection).items() if meter.bills_demand]
    if policy != "foresight" and len(meters) == 1 and meters[0][1].billing == "cheaper":
        name, meter = meters[0]
        saving = -outcome.accounts.yearly[Line.DEMAND_CHARGE] - 12 * meter.capacity_charge * meter.own_capacity()
        if meter.capacity_charge and saving > 0:
            yield tr(
                "“{name}” is billed by demand here. Billed by its transformer, it would pay {amount} a year less.",
                name=name,
                amount=f"{number_text(saving, 0)} {money_label(known.hub.currency)}",
            )
