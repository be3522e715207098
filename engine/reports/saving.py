"""The saving against the plain plant, in words."""

from collections.abc import Sequence

from engine.studies.result import Baseline
from engine.units import listed, number_text, quoted, title
from resources.translations import tr

MOST_NAMES = 6


def names_text(names: Sequence[str]) -> str:
    shown = [quoted(title(name)) for name in names]
    if len(shown) > MOST_NAMES:
        shown[MOST_NAMES - 1 :] = [tr("{count} other devices", count=len(shown) - MOST_NAMES + 1)]
    return listed(shown)


def baseline_text(baseline: Baseline | None, money: str) -> str:
    """What the saving is measured against, or why there is none. Empty for a run that was not compared."""
    if baseline is None:
        return ""
    names = names_text(baseline.without)
    if baseline.outcome == "plain":
        return tr("No saving is given: with no store, generator, wind or sun, this is a plain plant already.")
    if baseline.outcome == "needed":
        return tr("No saving is given: without {names}, the plant could not serve its loads.", names=names)
    if baseline.cost is None:
        return tr("No saving is given: the cheapest plan without {names} was not found and proven.", names=names)
    amount = f"{number_text(abs(baseline.cost), 2)} {money}"
    sentences = [
        tr("The plain plant is this one without {names}. At its best it costs {amount}.", names=names, amount=amount)
        if baseline.cost >= 0
        else tr(
            "The plain plant is this one without {names}. At its best it earns {amount}.", names=names, amount=amount
        )
    ]
    if baseline.kept:
        sentences.append(tr("It keeps {names}, or it could not serve its loads.", names=names_text(baseline.kept)))
    if baseline.starting_kwh:
        text = tr(
            "It too gets the {kwh} kWh of starting charge that the plan uses up, so that is no saving.",
            kwh=number_text(baseline.starting_kwh),
        )
        sentences.append(text)
    return joined(sentences)


def joined(sentences: list[str]) -> str:
    """Chinese has no space after a full stop."""
    return " ".join(sentences).replace("。 ", "。")
