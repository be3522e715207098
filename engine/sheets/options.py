"""Hints as options of the command line."""

import argparse
import datetime as dt
from dataclasses import fields

from engine.sheets.hints import Hints


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("answers to what a sheet leaves open").add_argument
    add("--day-first", action=argparse.BooleanOptionalAction, help="whether 03/04/2025 is the 3rd of April")
    add("--year-first", action=argparse.BooleanOptionalAction, help="whether 25-03-14 is in 2025")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    add("--stamps-end", action=argparse.BooleanOptionalAction, help="whether a time names the end of its interval")
    add("--date", type=dt.date.fromisoformat, help="the first day, where the sheet has no dates: 2025-01-31")
    add("--title-date", action=argparse.BooleanOptionalAction, help="whether that day is the date in the title")
    add("--year", type=_count, help="where the dates have none")
    add("--step-minutes", type=_count, metavar="N", help="where the sheet has no times")
    add("--timezone", metavar="ZONE", help="move times in UTC or with an offset into it: Asia/Shanghai")
    add("--sort", action="store_true", help="put the rows in order of time")
    add("--duplicates", choices=["first", "last", "mean"], help="the value that counts where a time occurs twice")
    add("--snap", action="store_true", help="move each time to the nearest step")
    add("--overnight", action=argparse.BooleanOptionalAction, help="whether a date's times run on past midnight")
    add("--readings", action=argparse.BooleanOptionalAction, help="whether columns that only rise are meter readings")
    add("--header-rows", type=_count, nargs="+", metavar="ROW", help="counted from 1")
    add("--time-columns", type=_count, nargs="+", metavar="COLUMN", help="counted from 1")


def hints_from(arguments: argparse.Namespace) -> Hints:
    given = vars(arguments)
    hints = Hints(**{field.name: given[field.name] for field in fields(Hints) if field.name in given})
    layout = {key: tuple(number - 1 for number in given[key]) for key in ("header_rows", "time_columns") if given[key]}
    return hints.with_sheet("", **layout) if layout else hints


def _count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 9998:
        raise argparse.ArgumentTypeError("must be a whole number from 1 to 9998")
    return int(text)
