"""The Excel report. It shows a `PlanView`, as the window does, so the two agree."""

from dataclasses import replace
from pathlib import Path

from engine.display import DisplayUnits
from engine.files import replacing
from engine.hub.inputs import Inputs
from engine.reports.excel.bill import write_bill
from engine.reports.excel.book import Book
from engine.reports.excel.costs import write_costs
from engine.reports.excel.inputs import write_inputs, write_series
from engine.reports.excel.networks import write_networks
from engine.reports.excel.schedules import write_schedules
from engine.reports.excel.summary import write_no_plan, write_summary
from engine.reports.excel.thinning import ChartData
from engine.reports.networks.view import NetworkView, has_links
from engine.reports.view import PlanView
from engine.studies.result import Result
from resources.translations import tr

__all__ = ["write_report"]


def write_report(
    path: Path, inputs: Inputs, result: Result, *, name: str = "", units: DisplayUnits | None = None
) -> None:
    """`name` is the run's, and `units` are the bill's. Raises WriteError, and leaves the file as it was."""
    solved = inputs.hub
    if name:  # it heads every sheet, since a printed page of a what-if must not pass for the plan
        inputs = replace(inputs, hub=solved.changed(name=f"{solved.name or tr('Dispatch plan')} · {name}"))
    with replacing(path) as draft, Book() as book:
        summary = book.page(tr("Summary"))
        chart_data = ChartData(book, inputs.timeline)
        if result.plan is None:
            write_no_plan(summary, inputs, result)
        else:
            view = PlanView(inputs, result.plan)
            write_summary(summary, view, result)
            write_schedules(book, view, chart_data)
            if has_links(view):
                write_networks(book, NetworkView(view), chart_data)
            write_costs(book, view)
            write_bill(book, view, units)
        write_inputs(book, solved)
        write_series(book, inputs)
        chart_data.finish()
        book.save(draft)
