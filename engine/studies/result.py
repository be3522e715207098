"""The result of a dispatch: plain data that the window, the command line and Excel all render."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

from engine.devices.equations import Account
from engine.plan import Entry, Plan, Shortfall

Status = Literal["optimal", "feasible", "infeasible", "stopped"]


@dataclass(frozen=True)
class Baseline:
    """The plain plant that a plan is compared with. It has a cost only where it was `solved`.

    Otherwise the hub is `plain` itself, the devices are `needed` to serve the loads, or it stayed `unsolved`.
    """

    outcome: Literal["solved", "plain", "needed", "unsolved"]
    cost: float | None = None
    without: tuple[str, ...] = ()  # the devices that it lacks
    kept: tuple[str, ...] = ()  # those that it could not do without
    starting_kwh: float = 0  # the stores' starting charge that the plan uses up, which it gets too


@dataclass(frozen=True, eq=False)
class Result:
    status: Status
    solver: str
    seconds: float = 0
    plan: Plan | None = None  # only ever one that passed the independent check
    gap: float | None = None
    shortfalls: tuple[Shortfall, ...] = ()
    message: str = ""  # why there is no plan
    notices: tuple[str, ...] = ()
    windows: tuple[float, float] | None = None  # of a rolling run: their hours, and those of the look-ahead
    baseline: Baseline | None = None  # None where none was asked for

    def to_data(self) -> dict[str, Any]:
        """Dictionaries, sequences, plain values and arrays."""
        return asdict(self)

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> "Result":
        parts: dict[str, Any] = {
            "shortfalls": tuple(Shortfall(**shortfall) for shortfall in data["shortfalls"]),
            "notices": tuple(data["notices"]),
        }
        if plan := data["plan"]:
            ledger = tuple(Entry(e["owner"], Account(e["account"]), float(e["amount"])) for e in plan["ledger"])
            parts["plan"] = Plan(**plan | {"ledger": ledger})
        if windows := data.get("windows"):
            parts["windows"] = tuple(windows)
        if plain := data.get("baseline"):
            parts["baseline"] = Baseline(**plain | {key: tuple(plain[key]) for key in ("without", "kept")})
        return cls(**data | parts)
