"""A part-load curve from cells that were copied out of a datasheet.

Each row or column is a line: the load, or one bus's power or efficiency. Headers tell which. Without them, the
reading is taken whose efficiencies come closest to those that the machine has now.
"""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import permutations, zip_longest
from typing import Literal

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.forms.context import Context, Machine
from engine.forms.curves import Curve, checked, efficiencies
from engine.forms.quantities import plain
from engine.sheets.numerals import marks_in, split_number, to_float
from engine.sheets.units import meaning, unit_in
from engine.units import Unit
from resources.translations import tr

MOST_POINTS = 50
MOST_CHARACTERS = 20_000

Role = tuple[Literal["load", "power", "efficiency"], str]  # with its bus

_LOAD = re.compile(r"\bload|\bplr\b|负荷|负载")
_EFFICIENCY = re.compile(r"\beff|\bcop|\beer\b|η|效率|能效|性能系数")
_INPUT = re.compile(r"input|consum|\bfuel|输入|消耗|耗|燃料")
_OUTPUT = re.compile(r"output|capacity|输出|出力")
_OTHER = re.compile(r"total|overall|\btemp|heat rate|exhaust|总|综合|温度|热耗率|烟气|排烟")
_CARRIERS = {
    "gas": re.compile(r"\bgas|燃气|天然气|气量"),
    "hydrogen": re.compile(r"hydrogen|\bh2|氢"),
    "cold": re.compile(r"cool|cold|chill|冷"),
    "heat": re.compile(r"heat|therm|热"),
    "electricity": re.compile(r"electr|\belec|\bel\b|kwe|power|电"),
}


@dataclass(frozen=True)
class Line:
    header: str
    values: Floats
    unit: str  # from its header or its cells


@dataclass(frozen=True)
class Pasted:
    curve: Curve
    by_load: bool  # it gave efficiencies
    guessed: bool  # it had no headers
    left_out: tuple[str, ...] = ()


def read_curve(text: str, context: Context, capacity: float, usual: Mapping[str, float]) -> Pasted:
    """`capacity` is the kW at 100 % load, and `usual` each output's present efficiency."""
    machine = context.machine
    assert machine
    if len(text) > MOST_CHARACTERS:
        raise InputError(tr("That is too much for a curve. Copy only its table, with at most 50 points."))
    tables = [lines for cells in _both_ways(text) if len(lines := _lines(cells)) >= 2]
    if not tables:
        raise InputError(tr("No table of numbers was found. Copy the cells with at least two points."))
    headed = [lines for lines in tables if sum(bool(line.header) for line in lines) >= 2]
    found, errors = [], []
    for lines in headed or tables:
        for roles in [_by_headers(lines, context)] if headed else _by_position(lines, machine):
            try:
                curve = _curve(roles, context, capacity)
            except InputError as error:
                errors.append(error)
                continue
            unused = tuple(line.header for line in lines if all(line is not used for used in roles.values()))
            by_load = ("power", machine.input) not in roles and any(what == "efficiency" for what, _ in roles)
            found.append(Pasted(curve, by_load, not headed, unused))
    if found:
        return min(found, key=lambda pasted: _oddness(pasted.curve, machine, usual))
    if errors:
        raise errors[0]
    count = len(machine.outputs) + 1
    raise InputError(tr("Copy the headers too, or exactly {count} rows or columns of numbers.", count=count))


def _both_ways(text: str) -> list[list[list[str]]]:
    text = re.sub(r'"([^"\t]*)"', lambda cell: " ".join(cell[1].split()), text)  # Excel quotes a cell of two lines
    separator = next((mark for mark in ("\t", ";", r"\|") if re.search(mark, text)), None)
    rows = [re.split(separator, row) if separator else _loose_cells(row) for row in text.splitlines() if row.strip()]
    columns = [[plain(cell) for cell in column] for column in zip_longest(*rows, fillvalue="")]
    return [columns, [list(row) for row in zip(*columns, strict=True)]]


def _loose_cells(row: str) -> list[str]:
    """Of CSV, or of a table copied from a PDF, where only spaces part the cells."""
    words = re.sub(r"(?<=\d) %", "%", plain(row)).split()
    if not any(split_number(word) for word in words) or any(word.endswith(",") for word in words) or len(words) == 1:
        return row.split(",") if "," in row else words
    first = next(at for at, word in enumerate(words) if split_number(word))
    return [" ".join(words[:first]), *words[first:]]


def _lines(cells: list[list[str]]) -> list[Line]:
    """Those that have a number for each point. What comes before the points is the header."""
    decimal = "," if marks_in(cell for line in cells for cell in line) == {","} else "."
    parts = [[split_number(cell) for cell in line] for line in cells]
    points = [at for at in range(len(cells[0]) if cells else 0) if sum(bool(line[at]) for line in parts) >= 2]
    lines = []
    for texts, numbers in zip(cells, parts, strict=True) if 2 <= len(points) <= MOST_POINTS else ():
        if len(given := [number for at in points if (number := numbers[at])]) == len(points):
            head = texts[: points[0]]
            unit = given[0][1] or next(filter(None, map(unit_in, reversed(head))), "")
            values = np.array([to_float(digits, decimal) for digits, _ in given])
            lines.append(Line(" ".join(filter(None, head)), values, unit))
        elif len(given) >= 2 and not _OTHER.search(" ".join(texts).lower()):
            return []  # a hole in the table must not shift or drop values unseen
    return lines


def _by_headers(lines: list[Line], context: Context) -> dict[Role, Line]:
    machine = context.machine
    assert machine
    roles: dict[Role, Line] = {}
    for line in lines:
        header, kind = line.header.lower().replace("_", " "), meaning(line.unit).kind
        if _OTHER.search(header) or (line.unit and kind not in ("power", "flow", "share")):
            continue
        bus = _bus_named(header, context)
        if _EFFICIENCY.search(header):
            roles.setdefault(("efficiency", bus if bus in machine.outputs else machine.outputs[0]), line)
        elif kind == "share" or (_LOAD.search(header) and not line.unit):
            roles.setdefault(("load", ""), line)
        elif bus or _LOAD.search(header):
            roles.setdefault(("power", bus or machine.rated), line)
    return roles


def _bus_named(header: str, context: Context) -> str | None:
    machine = context.machine
    assert machine
    if _INPUT.search(header):
        return machine.input
    buses = (*machine.outputs, machine.input)
    for bus in buses:
        if re.sub(r"\s*\(.*", "", header) == bus.lower().replace("_", " "):
            return bus
    for carrier, words in _CARRIERS.items():
        for bus in machine.outputs if _OUTPUT.search(header) else buses:
            if context.carrier_of(bus) == carrier and words.search(header):
                return bus
    return machine.outputs[0] if _OUTPUT.search(header) else None


def _by_position(lines: list[Line], machine: Machine) -> Iterator[dict[Role, Line]]:
    buses = (machine.input, *machine.outputs)
    first = lines[0]
    is_load = first.unit == "%" or (not first.unit and (first.values.max() == 1 or 100 in first.values))
    powers = lines[1:] if is_load and len(lines) == len(buses) + 1 else lines
    if len(powers) == len(buses) <= 5 and not any(line.unit == "%" for line in powers):
        for order in permutations(buses):
            yield {("power", bus): line for bus, line in zip(order, powers, strict=True)}
    if is_load and len(lines) == len(buses):
        roles: list[Role] = [("load", ""), *(("efficiency", bus) for bus in machine.outputs)]
        yield dict(zip(roles, lines, strict=True))


def _curve(roles: dict[Role, Line], context: Context, capacity: float) -> Curve:
    machine = context.machine
    assert machine
    kw = {bus: _kilowatts(line, context.on_bus(bus)) for (what, bus), line in roles.items() if what == "power"}
    shares = {
        bus: _shares(line, 20 if bus in machine.with_cop else 1.5)
        for (what, bus), line in roles.items()
        if what == "efficiency"
    }
    if ("load", "") in roles and machine.rated not in kw and not kw.keys() & {machine.input, *shares}:
        kw[machine.rated] = _shares(roles["load", ""], 1.5) * capacity
    if machine.input not in kw and (known := next((bus for bus in kw if bus in shares), None)):
        with np.errstate(all="ignore"):
            kw[machine.input] = np.where(kw[known] == 0, 0, kw[known] / shares[known])
    for bus in (machine.input, *machine.outputs):
        if bus not in kw and (bus not in shares or machine.input not in kw):
            raise InputError(tr("Neither a power nor an efficiency was found for “{bus}”.", bus=bus))
        if bus not in kw:
            kw[bus] = kw[machine.input] * shares[bus]
    return checked({bus: tuple(float(f"{value:.12g}") for value in values) for bus, values in kw.items()}, machine)


def _kilowatts(line: Line, context: Context) -> Floats:
    if not line.unit:
        return line.values / context.shown(Unit.KW).factor
    found = meaning(line.unit)
    kwh = 1 if found.kind == "power" else context.units.heating_value(context.carrier) if found.kind == "flow" else None
    if kwh is None:
        raise InputError(tr("“{unit}” cannot be converted to {wanted}.", unit=line.unit, wanted="kW"))
    return line.values * found.factor * kwh


def _shares(line: Line, most: float) -> Floats:
    """Above `most`, bare numbers are percentages."""
    return line.values / 100 if line.unit == "%" or line.values.max() > most else line.values


def _oddness(curve: Curve, machine: Machine, usual: Mapping[str, float]) -> float:
    distance = 0.0
    for bus, shares in efficiencies(curve, machine).items():
        with suppress(ValueError, ZeroDivisionError):
            gaps = [abs(math.log(max(share, 1e-6) / usual.get(bus, 1))) for share in shares if not math.isnan(share)]
            distance += sum(gaps) / len(gaps)
    return distance
