"""Shares that are typed as percentages."""

import re
from collections.abc import Callable
from typing import Any

from engine.errors import InputError
from engine.fields import Range
from engine.forms.quantities import plain
from engine.units import number_text
from gui.inspector.editors import TextEditor
from gui.inspector.notation import Notation
from resources.translations import tr


def percent(within: Range) -> Notation:
    def read(text: str) -> float:
        try:
            share = round(float(plain(text).strip("±% ")) / 100, 12)
        except ValueError:
            raise InputError(tr("“{text}” is not a number.", text=text) + " " + within.demand(100)) from None
        if not within.holds(share):
            raise InputError(within.demand(100))
        return share

    return Notation(read, lambda share: number_text(share * 100).replace(",", ""))


def percents(within: Range) -> Notation:
    one = percent(within)

    def read(text: str) -> tuple[float, ...]:
        return tuple(one.read(item) for item in re.findall(r"[^,;、%\s]+", plain(text)) or [text])

    return Notation(read, lambda shares: ", ".join(map(one.write, shares)))


def editor(
    notation: Notation, name: str, edited: Callable[[Any], None], refused: Callable[[], None], **looks: Any
) -> TextEditor:
    widget = TextEditor(notation, **looks)
    widget.setAccessibleName(name)
    widget.edited.connect(edited)
    widget.refused.connect(lambda _: refused())
    return widget
