"""A comparison for the command line: one JSON object for programs, or a table for people."""

from typing import Any

from engine.reports.compare import Comparison, Entrant
from engine.reports.console import display_width
from resources.translations import tr


def comparison_as_json(comparison: Comparison) -> dict[str, Any]:
    """In the units of files."""
    return {
        "best": [comparison.entrants[at].name for at in comparison.best],
        "schemes": [{"name": entrant.name} | _figures(entrant) for entrant in comparison.entrants],
    }


def _figures(entrant: Entrant) -> dict[str, Any]:
    if entrant.outcome is None:
        return {"status": "faulty", "message": "\n".join(entrant.reasons)}
    result, amounts = entrant.outcome.result, entrant.outcome.amounts
    data: dict[str, Any] = {"status": result.status, "gap": result.gap, "seconds": result.seconds}
    if result.plan is None:
        return data | {"message": result.message, "shortfalls": [vars(entry) for entry in result.shortfalls]}

    def of_kind(wanted: str) -> dict[str, float]:
        return {name: amount for (kind, name), amount in amounts.items() if kind == wanted}

    return data | {
        "cost": result.plan.cost,
        "costs": of_kind("account"),
        "bought_kwh": of_kind("import"),
        "sold_kwh": of_kind("export"),
        "curtailed_kwh": amounts["curtailed", ""],
        "unserved_kwh": amounts["unserved", ""],
        **{f"{name}_kg": kg for name, kg in of_kind("emitted").items()},
    }


def comparison_as_text(comparison: Comparison) -> str:
    columns = [
        [tr("Scheme"), "", *(entrant.name for entrant in comparison.entrants)],
        *([m.label, m.unit, *map(m.text, m.values)] for m in comparison.figures),
        [tr("Outcome"), "", *(entrant.verdict for entrant in comparison.entrants)],
    ]
    padded = [_padded(texts, right=0 < at < len(columns) - 1) for at, texts in enumerate(columns)]
    table = ["  ".join(texts).rstrip() for texts in zip(*padded, strict=True)]
    lead = filter(None, (comparison.headline(), comparison.scope()))
    return "\n".join([*lead, "", *table, "", *comparison.failures()]).rstrip()


def _padded(texts: list[str], *, right: bool) -> list[str]:
    width = max(map(display_width, texts))
    gaps = (" " * (width - display_width(text)) for text in texts)
    return [gap + text if right else text + gap for gap, text in zip(gaps, texts, strict=True)]
