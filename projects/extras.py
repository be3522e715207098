"""What a project holds beside its hub, drawing and runs, as plain data for both kinds of file."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from engine.display import DisplayUnits
from engine.errors import HubError
from engine.fields import Record, declare
from engine.hub.mappings import SheetMapping
from engine.hub.parse import explain, to_data
from engine.hub.schemes import Scheme
from projects.project import Project


class Extras(Record):
    """Its keys are those of `Project`, and of a TOML file's top level."""

    # Validating it would build pydantic's machinery before the window's first paint.
    units: DisplayUnits = declare(DisplayUnits.model_construct(), "Units", "The units of the window's forms.")
    schemes: dict[str, Scheme] = declare({}, "Schemes", "Named variants of the hub.")
    imports: tuple[SheetMapping, ...] = declare((), "Imports", "How each kind of sheet was last imported.")


def extras_data(project: Project) -> dict[str, Any]:
    """Only those that differ from a new project's."""
    values = {key: getattr(project, key) for key in Extras.declared()}
    return {key: to_data(value) for key, value in values.items() if value != Extras.model_fields[key].default}


def extras_from(data: Mapping[str, Any]) -> dict[str, Any]:
    """As keyword arguments for `Project`."""
    try:
        return Extras.model_validate(data).written()
    except ValidationError as error:
        raise HubError(list(explain(error, Extras))) from None
