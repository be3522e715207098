"""Plan every scheme of a hub, one after another."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from engine.errors import InputError
from engine.hub.model import Hub
from engine.hub.schemes import Scheme, Variant
from engine.studies.dispatch import dispatch
from engine.studies.options import Options, Progress
from engine.studies.scheme_result import SchemeResult
from engine.studies.result import Result

SchemeListener = Callable[[Progress | SchemeResult], None]


def run_schemes(hub: Hub, options: Options, listen: SchemeListener, *, schemes: Mapping[str, Scheme]) -> None:
    """The listener hears of each as soon as it is solved. One with no plan does not stop the rest.

    The time limit holds for each scheme.
    """
    for count, (name, scheme) in enumerate(schemes.items()):
        variant = Variant.of(hub, scheme)
        if faults := variant.faults():
            listen(SchemeResult(name, None, tuple(faults)))
            continue
        try:
            result = dispatch(variant.hub, options, partial(_pass_on, listen, count / len(schemes)))
        except InputError as error:  # such as a cost with no lower bound
            result = Result("stopped", options.solver, message=str(error))
        listen(SchemeResult(name, result))


def _pass_on(listen: SchemeListener, done: float, progress: Progress) -> None:
    listen(replace(progress, done=done))
