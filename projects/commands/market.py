"""The command that simulates two markets, and sizes against them."""

import argparse
from dataclasses import replace

from engine.errors import InputError
from projects.commands.asking import Answer, Asked, rendered_by
from projects.commands.parsing import Commands, at_least_zero
from resources.translations import tr

SETTINGS = ("error", "premium", "price_error", "seed")


def add_to(commands: Commands) -> None:
    add = commands.add_study("market", _market, "simulate day-ahead and real-time trading, day by day").add_argument
    add("--error", type=at_least_zero, metavar="SHARE", help="draw actual values that are missing; 0.1 is usual")
    add("--premium", type=at_least_zero, metavar="SHARE", help="make missing real-time prices so much worse")
    add("--price-error", type=at_least_zero, metavar="SHARE", help="also draw an error on those prices")
    add("--seed", type=whole, metavar="N", help="of the errors and of the search; default 1")
    add("--policy", choices=["optimiser", "rules", "foresight"], help="simulate only this one; by default all three")
    add("--size", action="store_true", help="search for the sizes that earn most")
    add("--customers", type=wholes, metavar="N,N,...", help="search for sizes with each number of outside customers")
    add("--generations", type=whole, metavar="N", help="the most in a search; default 25, or 8 with --customers")


def whole(text: str) -> int:
    if not text.strip().isdecimal() or len(text) > 9:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number from 0 to 999999999")
    return int(text)


def wholes(text: str) -> list[int]:
    return [whole(part) for part in text.split(",")]


def _market(asked: Asked) -> Answer:
    from engine.market.settings import MarketSettings
    from engine.studies.market import market
    from engine.studies.market_customers import market_customers
    from engine.studies.market_result import POLICIES
    from engine.studies.market_size import market_size
    from engine.studies.result import Result

    arguments, hub = asked.arguments, asked.project.hub
    searches = arguments.size or arguments.customers is not None
    if arguments.policy and searches:
        raise InputError(tr("--policy cannot be used with --size or --customers."))
    if arguments.generations is not None and not searches:
        raise InputError(tr("--generations needs --size or --customers."))
    if given := {key: value for key in SETTINGS if (value := getattr(arguments, key)) is not None}:
        hub = hub.changed(market=(hub.market or MarketSettings()).changed(**given))
    length = {} if arguments.generations is None else {"generations": arguments.generations}
    result: Result
    if searches:
        asked.warn_of_sizes()
    if arguments.customers is not None:
        result = market_customers(hub, asked.options, asked.listen, counts=arguments.customers, **length)
    elif arguments.size:
        result = market_size(hub, asked.options, asked.listen, **length)
    else:
        result = market(hub, asked.options, asked.listen, policies=[arguments.policy] if arguments.policy else POLICIES)
    return rendered_by("engine.reports.market", replace(asked.project, hub=hub), result)
