"""The class of each page. It is kept apart from their names, which the welcome page needs without any chart."""

from gui.canvas.page import HubPage
from gui.data.page import DataPage
from gui.day.page import DayPage
from gui.day.replay import ReplayPage
from gui.flexibility.page import FlexibilityPage
from gui.market.page import MarketPage
from gui.payback.page import PaybackPage
from gui.results.page import DispatchPage
from gui.runs.page import RunsPage
from gui.schemes.page import SchemesPage
from gui.sizing.page import SizingPage
from gui.sweep.page import SweepPage
from gui.tariffs.page import TariffsPage
from gui.tradeoffs.page import TradeoffsPage
from gui.trading.page import TradingPage
from gui.uncertainty.page import UncertaintyPage
from gui.widgets.page import Page

PAGE_CLASSES: dict[str, type[Page]] = {
    "hub": HubPage,
    "data": DataPage,
    "tariffs": TariffsPage,
    "day": DayPage,
    "dispatch": DispatchPage,
    "replay": ReplayPage,
    "schemes": SchemesPage,
    "sizing": SizingPage,
    "payback": PaybackPage,
    "runs": RunsPage,
    "sweep": SweepPage,
    "uncertainty": UncertaintyPage,
    "tradeoffs": TradeoffsPage,
    "flexibility": FlexibilityPage,
    "trading": TradingPage,
    "market": MarketPage,
}
