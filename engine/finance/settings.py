"""The `[finance]` and `[payback]` tables."""

from engine.fields import NOT_NEGATIVE, SHARE, Flag, Number, Range, Record, Whole, declare
from engine.units import Unit
from resources.translations import later

PRICES = later("Price rises and subsidy")
LOAN = later("Loan")
TAX = later("Income tax")
TYPED = later("Typed figures")

RISE = Range(-0.5, 0.5)
YEARS = Range(1, 200)
LARGEST_SUM = 1e15


class Finance(Record):
    years: Whole | None = declare(None, "Project life", "The years that are judged.", Unit.YEARS, YEARS)
    discount_rate: Number | None = declare(None, "Discount rate", "For each year.", Unit.SHARE, Range(0, 1))
    budget: Number | None = declare(
        None, "Budget", "The most that sizing may spend at the start. No limit if empty.", Unit.MONEY, NOT_NEGATIVE
    )


class Payback(Record):
    new: tuple[str, ...] = declare((), "New devices", "The devices whose purchase is judged.", names="device")
    escalation: Number = declare(
        0,
        "Energy prices rise",
        "Each year after the first. The saving rises with them.",
        Unit.SHARE,
        RISE,
        group=PRICES,
    )
    upkeep_escalation: Number = declare(0, "Upkeep rises", "Each year after the first.", Unit.SHARE, RISE, group=PRICES)
    subsidy_share: Number = declare(
        0,
        "Investment subsidy",
        "The share of the investment that is granted in year 0.",
        Unit.SHARE,
        SHARE,
        group=PRICES,
    )
    loan_share: Number = declare(
        0, "Share borrowed", "Of the investment, after any subsidy.", Unit.SHARE, SHARE, group=LOAN
    )
    loan_rate: Number = declare(
        0, "Interest rate", "The loan is repaid in equal yearly instalments.", Unit.SHARE, SHARE, group=LOAN
    )
    loan_years: Whole | None = declare(
        None, "Term of the loan", "At most the project's life, which it is if empty.", Unit.YEARS, YEARS, group=LOAN
    )
    tax_rate: Number = declare(
        0, "Tax rate", "On the saving, less upkeep, interest and depreciation.", Unit.SHARE, SHARE, group=TAX
    )
    depreciation_years: Whole = declare(
        10, "Depreciation period", "Each purchase is written off in equal yearly parts.", Unit.YEARS, YEARS, group=TAX
    )
    carry_losses: Flag = declare(
        False,
        "Carry losses forward",
        "A loss lowers the tax of later years. Otherwise it lowers that year's tax on the company's other profit.",
        group=TAX,
    )
    typed_investment: Number | None = declare(
        None, "Investment", "For a payback from typed figures.", Unit.MONEY, Range(0, LARGEST_SUM), group=TYPED
    )
    typed_saving: Number | None = declare(
        None, "Yearly saving", "Before upkeep.", Unit.MONEY, Range(-LARGEST_SUM, LARGEST_SUM), group=TYPED
    )
    typed_upkeep: Number = declare(0, "Yearly upkeep", "For each year.", Unit.MONEY, Range(0, LARGEST_SUM), group=TYPED)
