"""The first sheet: the answer in a sentence, the leading figures, and what the money goes on."""

from engine.hub.inputs import Inputs
from engine.reports.excel.book import LEAD, MONEY, NOTE, TEXT, TITLE, TOTAL, Page, Style
from engine.reports.excel.charts import cost_chart
from engine.reports.excel.steps import TIME, number_format
from engine.reports.saving import baseline_text
from engine.reports.uncertainty.wording import confidence_text
from engine.reports.view import PlanView
from engine.reports.wording import made_up_text, period_text, quality_text, with_unit
from engine.studies.result import Result
from resources.translations import tr

WIDTHS = (42, 24, 22)
NOTICE = Style(ink="7A4A00", fill="FFF4DC", rule=None)
UNIT = Style(align="center")
POWER = Style(number_format(1))


def write_summary(page: Page, view: PlanView, result: Result) -> None:
    details = [baseline_text(result.baseline, view.money), quality_text(result)]
    _lead(page, view.inputs, view.headline(result.baseline), details, result)
    page.header([tr("Figure"), tr("Value"), tr("Unit")])
    for figure in view.figures(result.baseline):
        page.row([(figure.label, TEXT), (figure.value, Style(number_format(figure.decimals))), (figure.unit, UNIT)])
    if not (costs := view.costs()):
        return
    page.row()
    page.header([tr("Cost by kind"), tr("Value"), tr("Unit")])
    first = page.rows + 1
    for account, amount in costs:
        page.row([(account.label, TEXT), (amount, MONEY), (view.money, UNIT)])
    titles = tr("Cost by kind"), tr("Kind"), with_unit(tr("Cost (+) and revenue (−)"), view.money)
    chart = cost_chart(page, range(first, page.rows + 1), [amount for _, amount in costs], titles)
    page.row([(tr("Total"), TOTAL), (view.plan.cost, TOTAL), (view.money, Style(align="center", fill=TOTAL.fill))])
    page.sheet.add_chart(chart, f"A{page.rows + 2}")


def write_no_plan(page: Page, inputs: Inputs, result: Result) -> None:
    _lead(page, inputs, tr("There is no plan for {period}.", period=period_text(inputs)), [result.message], result)
    if result.shortfalls:
        page.header([tr("Bus"), tr("Start of step"), tr("Short (+) or surplus (−), kW")])
    for shortfall in result.shortfalls:
        when = inputs.timeline.moment(shortfall.step)
        page.row([(inputs.hub.bus_label(shortfall.bus), TEXT), (when, TIME), (shortfall.kw, POWER)])


def _lead(page: Page, inputs: Inputs, headline: str, details: list[str], result: Result) -> None:
    page.lay_out(WIDTHS)
    page.paragraph(inputs.hub.name or tr("Dispatch plan"), TITLE)
    page.paragraph(headline, LEAD)
    for detail in filter(None, details):
        page.paragraph(detail, NOTE)
    if inputs.timeline.typical:
        page.paragraph(tr("Totals count each typical day as often as its weight says."), NOTE)
    for notice in filter(None, [confidence_text(inputs.hub), made_up_text(inputs), *result.notices]):
        page.paragraph(notice, NOTICE)
    page.row()
