"""Plan every scheme of a hub, one after another."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from engine.display import DisplayUnits
from engine.errors import InputError
from engine.hub.model import Hub
from engine.hub.schemes import Scheme, Variant
from engine.reports.compare import Comparison, Entrant, Outcome
from engine.studies.dispatch import dispatch
from engine.studies.options import Listener, Options, Progress, ignore
from engine.studies.result import Result
from resources.translations import tr


def run_schemes(hub: Hub, options: Options, listen: Listener, *, schemes: Mapping[str, Scheme]) -> None:
    """The listener hears of each scheme, as an `Entrant`, as soon as it is solved."""
    for entrant in _solved(hub, schemes, DisplayUnits(), options, listen):
        listen(entrant)


def compare_schemes(
    hub: Hub, schemes: Mapping[str, Scheme], units: DisplayUnits, options: Options, listen: Listener = ignore
) -> Comparison:
    if not schemes:
        raise InputError(tr("This project has no schemes. Add them on the Schemes page, or as [schemes.NAME] tables."))
    return Comparison(list(_solved(hub, schemes, units, options, listen)), units)


def _solved(
    hub: Hub, schemes: Mapping[str, Scheme], units: DisplayUnits, options: Options, listen: Listener
) -> Iterator[Entrant]:
    """One with no plan does not stop the rest. The time limit holds for each."""
    for count, (name, scheme) in enumerate(schemes.items()):
        variant = Variant.of(hub, scheme)
        if faults := variant.faults(units):
            yield Entrant(name, faults=faults)
            continue
        try:
            result = dispatch(variant.hub, options, partial(_pass_on, listen, count / len(schemes)))
        except InputError as error:  # such as a cost with no lower bound
            result = Result("stopped", options.solver, message=str(error))
        yield Entrant(name, Outcome(variant.hub, result))


def _pass_on(listen: Listener, done: float, event: object) -> None:
    if isinstance(event, Progress):
        listen(replace(event, done=done))
