"""One point of a sweep: its study, boiled down to figures."""

from collections.abc import Sequence

from engine.display import DisplayUnits
from engine.errors import HubError, InputError
from engine.finance.additions import payback_problems
from engine.finance.appraisal import appraise
from engine.forms.messages import problem_text
from engine.hub.inputs import Inputs
from engine.hub.model import Hub
from engine.hub.places import with_value
from engine.hub.review import inputs_of
from engine.log import log_error
from engine.plan import Plan
from engine.reports.tallies import unserved_kwh
from engine.reports.view import PlanView
from engine.studies.dispatch import dispatch
from engine.studies.options import Options
from engine.studies.payback import payback
from engine.studies.payback_result import PaybackResult
from engine.studies.result import Result
from engine.studies.sizing import size
from engine.studies.sweep_axes import held, hub_at
from engine.studies.sweep_result import BOUGHT, SIZE, SOLD, Axis, Point, Study
from resources.translations import tr

Figures = dict[str, float | None]

PURCHASE_KEYS = ("capex", "capex_fixed", "power_capex", "fixed_om", "life", "replacement", "salvage")
_solved: list[tuple[Hub, Options, PaybackResult]] = []  # a process serves one sweep, so this ends with it


def solve_point(
    hub: Hub,
    options: Options,
    study: Study,
    axes: Sequence[Axis],
    typical_days: int | None,
    units: DisplayUnits,
    index: int,
) -> tuple[Point, tuple[str, ...]]:
    """With the study's notices. Whatever goes wrong is the point's answer, so that the others go on."""
    try:
        variant = hub_at(hub, axes, index)
        if faults := variant.faults(units):
            return Point(index, "faulty", message="\n".join(faults)), ()
        hub = variant.hub
        if study == "size":
            result, figures = _size(held(hub, axes), options, typical_days)
        else:
            result, figures = _dispatch(hub, options) if study == "dispatch" else _payback(hub, options, axes)
    except HubError as error:
        return Point(index, "faulty", message="\n".join(problem_text(hub, one, units) for one in error.problems)), ()
    except InputError as error:  # such as a cost with no lower bound
        return Point(index, "faulty", message=str(error)), ()
    except MemoryError:
        message = tr("There is not enough memory to solve this hub. Plan fewer or longer steps.")
        return Point(index, "crashed", message=message), ()
    except Exception as error:
        log_error(error)
        return Point(index, "crashed", message=f"{tr('The study failed through a fault in Hubwright.')} {error!r}"), ()
    plain = {key: None if value is None else float(value) for key, value in figures.items()}
    return Point(index, result.status, plain, "" if figures else result.message, result.gap), result.notices


def _dispatch(hub: Hub, options: Options) -> tuple[Result, Figures]:
    result = dispatch(hub, options)
    return result, {"cost": result.cost, **_of_plan(inputs_of(hub), result.plan)} if result.plan else {}


def _size(hub: Hub, options: Options, typical_days: int | None) -> tuple[Result, Figures]:
    result = size(hub, options, typical_days=typical_days)
    if not (result.chosen and result.plan):
        return result, {}
    return result, {
        "cost": result.cost,
        "investment": result.chosen.spending.investment,
        **{SIZE + name: value for name, value in result.chosen.sizes.items()},
        **_of_plan(result.inputs(hub), result.plan),
    }


def _years(hub: Hub, options: Options, axes: Sequence[Axis]) -> PaybackResult:
    """Prices of equipment and terms of finance change no plan, so points that differ only in those share a solve."""
    operated = hub
    for axis in axes:
        if axis.place[0] in ("finance", "payback") or (axis.place[0] == "devices" and axis.place[2] in PURCHASE_KEYS):
            operated = with_value(operated, axis.place, axis.values[0])
    known = next((result for *case, result in _solved if case == [operated, options]), None)
    if known and not any(one.blocks for one in payback_problems(hub, known.extents_before, against_scheme=False)):
        return known
    _solved.append((operated, options, result := payback(hub, options)))
    return result


def _payback(hub: Hub, options: Options, axes: Sequence[Axis]) -> tuple[Result, Figures]:
    result = _years(hub, options, axes)
    if result.saving is None:
        return result, {}
    flows = appraise(hub, result).flows
    return result, {
        "npv": flows.npv,
        "simple_payback_years": flows.simple_payback,
        "discounted_payback_years": flows.discounted_payback,
        "irr": flows.irr,
        "roi": flows.roi,
        "annual_saving": flows.saving,
        "investment": flows.investment,
    }


def _of_plan(inputs: Inputs, plan: Plan) -> Figures:
    view = PlanView(inputs, plan)
    traded = {
        prefix + carrier: view.timeline.energy(view.traded(carrier, way))
        for prefix, way in ((BOUGHT, "import"), (SOLD, "export"))
        for carrier in view.hub.carriers()
    }
    return {
        "co2_kg": view.co2_kg,
        "curtailed_kwh": view.curtailed_kwh,
        "renewable_share": view.renewable_share or 0,
        "unserved_kwh": unserved_kwh(inputs, plan),
        "peak_import_kw": view.traded("electricity", "import").max(),
        **traded,
    }
