"""A result for the command line: one JSON object for programs, or a short table for people."""

import unicodedata
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.hub.inputs import Inputs
from engine.reports.networks import console as networks
from engine.reports.networks.view import NetworkView, has_links
from engine.reports.saving import baseline_text
from engine.reports.table import Table
from engine.reports.uncertainty.wording import confidence_text
from engine.reports.view import PlanView
from engine.reports.wording import quality_text
from engine.studies.result import Result
from engine.units import number_text
from resources.translations import tr

if TYPE_CHECKING:
    from engine.sheets import Reading


def as_json(inputs: Inputs, result: Result) -> dict[str, Any]:
    data: dict[str, Any] = {
        "status": result.status,
        "gap": result.gap,
        "seconds": result.seconds,
        "solver": result.solver,
        "notices": list(result.notices),
    }
    if result.plan is None:
        return data | {"message": result.message, "shortfalls": [vars(entry) for entry in result.shortfalls]}
    plan, view = result.plan, PlanView(inputs, result.plan)
    return data | {
        "cost": plan.cost,
        "costs": {account.value: amount for account, amount in plan.costs.items()},
        "co2_kg": view.co2_kg,
        **{f"{key}_kg": kg for key, kg in view.pollutants_kg.items()},
        "renewable_share": view.renewable_share,
        "curtailed_kwh": view.curtailed_kwh,
        "flows": {name: {bus: kw.tolist() for bus, kw in buses.items()} for name, buses in plan.flows.items()},
        "energy_kwh": {
            name: {bus: inputs.timeline.energy(kw) for bus, kw in buses.items()} for name, buses in plan.flows.items()
        },
        "levels": {name: level.tolist() for name, level in plan.levels.items()},
        "prices": {bus: price.tolist() for bus, price in plan.prices.items()},
        "on": {name: state["on"].astype(int).tolist() for name, state in plan.states.items() if "on" in state},
        "spill": {bus: kw.tolist() for bus, kw in plan.spill.items()},
        **({"networks": networks.as_json(NetworkView(view))} if has_links(view) else {}),
    }


def as_text(view: PlanView, result: Result) -> str:
    figures = [(figure.label, figure.text, figure.unit) for figure in view.figures(result.baseline)]
    costs = [(account.label, number_text(amount, 2), view.money) for account, amount in view.costs()]
    labels = max(display_width(label) for label, _, _ in figures + costs)
    numbers = max(len(number) for _, number, _ in figures + costs)

    def table(rows: list[tuple[str, str, str]]) -> list[str]:
        return [
            f"  {label}{' ' * (labels - display_width(label))}  {value:>{numbers}} {unit}"
            for label, value, unit in rows
        ]

    sentences = [view.headline(result.baseline), baseline_text(result.baseline, view.money), quality_text(result)]
    sentences.append(confidence_text(view.hub))
    sentences += [NetworkView(view).sentence()] if has_links(view) else []
    lines = [*filter(None, sentences), "", *table(figures)]
    return "\n".join([*lines, "", tr("Cost by kind"), *table(costs)] if costs else lines)


def reading_as_text(reading: "Reading") -> str:
    lines = []
    for column in reading.columns:
        facts = [tr("{count} values", count=np.count_nonzero(~np.isnan(column.values)))]
        if column.step_minutes:
            facts.append(tr("every {minutes} min", minutes=column.step_minutes))
        if column.start:
            facts.append(tr("from {start}", start=f"{column.start:%Y-%m-%d %H:%M}"))
        facts.append(column.unit or tr("no unit"))
        lines.append(f"{column.sheet}  {column.name}: {', '.join(facts)}".strip())
    return "\n".join(lines)


def table_lines(table: Table) -> list[str]:
    texts = [list(map(str, row)) for row in (table.headers, *table.rows)]
    widths = [max(map(display_width, column)) for column in zip(*texts, strict=True)]

    def padded(text: str, column: int) -> str:
        room = " " * (widths[column] - display_width(text))
        return room + text if table.holds_numbers(column) else text + room

    rows = ("".join(f"  {padded(text, at)}" for at, text in enumerate(row)).rstrip() for row in texts)
    return [table.heading, *rows, *table.note.splitlines()]


def display_width(text: str) -> int:
    """In a terminal, where a Chinese character takes two cells."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)
